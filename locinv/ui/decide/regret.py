"""The view of which compared network holds up under the other scenarios."""

from functools import partial

import streamlit as st

from locinv.analysis.decide import Regrets, regrets
from locinv.analysis.decide.regret_search import has_site_rules
from locinv.model import Instance
from locinv.report.regret_table import failures, regret_note, regret_table
from locinv.ui import layout, session
from locinv.ui.decide import frame
from locinv.ui.text import escape
from locinv.ui.whatifs.choosing import chosen_cases
from locinv.ui.whatifs.effort import seconds_a_solve


def regret_view() -> None:
    cases, last = chosen_cases(), frame.last(Regrets)
    if not cases and last is None:
        return
    with st.sidebar:
        site_rules = any(has_site_rules(case.scenario) for case in cases) and st.toggle(
            "Site rules bind every network",
            value=last is not None and last.site_rules,
            key=f"site-rules-{session.study_id()}",
            persist_state="session",
            help="Off, closing a DC in a scenario only shapes that scenario's own network. On, "
            "the DC is lost in that scenario, and a network that uses it cannot cope.",
        )
        seconds = seconds_a_solve()

    def changed(found: Regrets) -> str:
        then, now = found.compared, [case.scenario for case in cases]
        if cases and not (all(s in then for s in now) and all(s in now for s in then)):
            return "other scenarios are ticked now"
        return "the site rules count differently now" if found.site_rules != site_rules else ""

    work = partial(regrets, session.instance(), cases, site_rules=site_rules, time_limit=seconds)
    label = "Pricing each network in each scenario"
    frame.run_and_show(Regrets, work if cases else None, label=label, changed=changed, draw=_draw)


def _draw(found: Regrets, data: Instance, settled: bool) -> None:
    with layout.card("regrets"):
        frame.verdict(found.summary())
        st.html(regret_table(found))
        st.caption(escape(regret_note(found)))
    if causes := list(failures(found)):
        with layout.card("failures", "Where a network cannot cope"):
            st.markdown(layout.bullets(causes))
