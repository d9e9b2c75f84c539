"""What the three views have in common: running, going out of date, and what is proven."""

from collections.abc import Callable, Sequence
from html import escape as html
from pathlib import Path
from typing import Any, TypeVar, cast

import streamlit as st

from locinv.analysis.changes import describe
from locinv.analysis.decide import Decision, Regrets
from locinv.analysis.point import Point
from locinv.model import Instance, Scenario
from locinv.ui import layout, outcomes, session, tasks
from locinv.ui.controls import action
from locinv.workspace.outcome_json import DECISION_KINDS
from locinv.workspace.outcomes import SavedOutcome

Kind = TypeVar("Kind", bound=Decision)


def add_style() -> None:
    st.html(Path(__file__).parents[1] / "assets" / "decide.css")


def last(kind: type[Kind]) -> Kind | None:
    saved = outcomes.latest(DECISION_KINDS[kind])
    return None if saved is None else cast(Kind, saved.outcome)


def finished_decisions(scenarios: Sequence[Scenario]) -> list[Decision]:
    """Those that speak of the present data, and of any of these scenarios."""
    found = []
    for kind in DECISION_KINDS.values():
        if not outcomes.running(kind) and (saved := outcomes.latest(kind)) and saved.current:
            decision = cast(Decision, saved.outcome)
            about = decision.compared if isinstance(decision, Regrets) else (decision.scenario,)
            if any(scenario in about for scenario in scenarios):
                found.append(decision)
    return found


def run_and_show(
    kind: type[Kind],
    work: Callable[..., Kind] | None,
    *,
    label: str,
    changed: Callable[[Kind], str],
    draw: Callable[[Kind, Instance, bool], None],
    fraction: Callable[[Any], float] = lambda found: found.share_done,
) -> None:
    """Show the study's latest outcome of this kind. `work` runs at once if there is none.

    `changed` says what has changed since an outcome was found, if anything. `draw` is given the
    outcome, the data that it is for, and whether its networks can be saved now.
    """
    name, known, scenario = DECISION_KINDS[kind], session.tab().known, session.scenario()

    def share(found: Decision) -> None:
        known.share([scenario], [point.design for point in found.points if point is not None])

    def start() -> None:
        if work is not None:
            outcomes.start(name, work, then=share)

    def view(saved: SavedOutcome, running: bool) -> None:
        found = cast(Kind, saved.outcome)
        draw(found, saved.data, saved.current and not running)
        if not running:
            _evidence(found)

    saved = outcomes.latest(name, outcomes.warn)
    again = st.sidebar.button(
        "Run", type="primary", icon=":material/play_arrow:", width="stretch", disabled=work is None
    )
    if again or (saved is None and tasks.get(name) is None):
        start()
    elif saved is not None and not outcomes.running(name):
        cause = changed(cast(Kind, saved.outcome)) if saved.current else "the data has been edited"
        if cause and outcomes.out_of_date(cause):
            start()
            st.rerun()
    outcomes.show(name, label=label, fraction=fraction, draw=view)


def other_scenario(then: Scenario) -> str:
    """Why an outcome is out of date when the open scenario has changed."""
    changes = ", ".join(f"{label}: {text}" for label, text in describe(then).items())
    return f"this is for another scenario than the open one ({changes or 'no changes'})"


def verdict(text: str) -> None:
    st.html(f'<p class="li-verdict">{html(text)}</p>')


def save_button(point: Point, data: Instance, *, key: str, enabled: bool) -> None:
    def save() -> None:
        entry = session.save(point.scenario, point.result(data))
        session.notify(f"Saved “{entry.name}”. It is on the Compare page.")

    st.button(
        "Save",
        key=key,
        icon=":material/bookmark_add:",
        help="Save this network as a scenario.",
        disabled=not enabled,
        on_click=action(save),
    )


def _evidence(found: Decision) -> None:
    titles = ("What is proven", "What is not proven")
    for column, title, sentences in zip(st.columns(2), titles, found.evidence(), strict=True):
        with column, st.container(key=f"card-{title}", height="stretch"):
            st.html(f'<h2 class="li-title">{title}</h2>')
            st.markdown(layout.bullets(sentences) or "Nothing yet.")
