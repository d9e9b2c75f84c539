"""Which starter values matter, worked out in the background."""

from functools import partial
from html import escape as html

import streamlit as st

from locinv.analysis.changes import changes_of
from locinv.analysis.starter_effects import Effect, at_stake, by_importance, starter_effects, trials
from locinv.jobs import Job
from locinv.model import Instance, Result
from locinv.model.wording import listed
from locinv.report.starter_values import (
    FACTOR_WORDS,
    SLIGHT,
    effect_sentence,
    starters_of,
    summary_of,
)
from locinv.ui import session, tasks
from locinv.ui.controls import action
from locinv.ui.solving import require_result
from locinv.ui.text import escape

_KEY = "starter-effects"


def show_effects() -> None:
    """Under the working scenario. The test starts by itself."""
    scenario = session.scenario()
    if scenario.may_change != "everything":
        st.caption("This scenario keeps its sites. To test, let them change on the Design page.")
        return
    changes = "; ".join(map(str, changes_of(scenario, session.instance().settings.units)))
    under = f", under the open scenario ({changes})" if changes else ""
    lead = f"Each is halved and doubled in turn{under}. The costliest to get wrong comes first."
    st.caption(escape(lead))
    result = require_result()
    job, instance = tasks.get(_KEY, tag=_tag(result)), session.instance()
    if job is None or job.state == "cancelled":
        job = _start(result)
    planned = len(trials(instance))
    tasks.watch(
        job,
        label="Halving and doubling each one",
        fraction=lambda job: len(job.updates) / planned,
        draw=lambda job: _draw(instance, list(job.updates), complete=job.state == "done"),
    )
    if job.state in ("stopped", "failed"):
        st.caption(f"Stopped after {len(job.updates)} of {planned} trials.")
        st.button("Test again", icon=":material/play_arrow:", on_click=action(_start, result))


def finished_effects(result: Result) -> list[Effect]:
    """Empty unless the whole test has been run on these sites."""
    job = tasks.get(_KEY, tag=_tag(result))
    return job.value if job is not None and job.state == "done" else []


def _tag(result: Result) -> object:
    return result.instance, result.design and set(result.design.levels)


def _start(result: Result) -> Job:
    tab = session.tab()
    assert result.design is not None
    work = partial(
        starter_effects, tab.instance, result.design, tab.scenario, **tab.search._asdict()
    )
    return tasks.start(_KEY, work, tag=_tag(result))


def _draw(instance: Instance, effects: list[Effect], *, complete: bool) -> None:
    labels = {starter.name: starter.label for starter in starters_of(instance)}
    rows, harmless = [], []
    for name, pair in by_importance(effects).items():
        if all(effect.verdict == "same" for effect in pair):
            harmless += [labels[name]] if complete or len(pair) == len(FACTOR_WORDS) else []
            continue
        lines = (
            f"{FACTOR_WORDS[effect.factor]}: {effect_sentence(effect, instance.settings.units)}"
            for effect in pair
        )
        rows.append(
            _entry(labels[name], summary_of(pair), [*lines], marked=at_stake(pair) >= SLIGHT)
        )
    if harmless:
        proof = "Halved or doubled, the present sites stay the best, proven to within 0.01%."
        rows.append(_entry(", ".join(harmless), "Same sites", [proof]))
    if complete and (zero := [labels[n] for n, v in instance.starter_values.items() if not v]):
        rows.append(_entry(listed(zero), "Not tested", ["A value of 0 has no half or double."]))
    st.html(f'<div class="li-effects">{"".join(rows)}</div>')


def _entry(title: str, verdict: str, lines: list[str], *, marked: bool = False) -> str:
    return (
        f'<div><p><b>{html(title)}</b><span class="li-chip{" li-marked" * marked}">'
        f"{html(verdict)}</span></p>{''.join(f'<small>{html(t)}</small>' for t in lines)}</div>"
    )
