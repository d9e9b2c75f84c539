"""The switch for how much of a network the solver may change."""

import streamlit as st

from locinv.analysis.editing import Freedom, can_keep_today, freedom_of, with_freedom
from locinv.model import InputError
from locinv.ui import reference, session
from locinv.ui.controls import bind
from locinv.ui.design.sliders import change

_LABELS: dict[Freedom, str] = {
    "nothing": "Nothing",
    "customers": "Customers only",
    "sites": "A few sites",
    "everything": "Everything",
}
_TODAY, _BASELINE = "Today's network", "The baseline's network"


def freedom_switch() -> None:
    scenario = session.scenario()
    freedom = freedom_of(scenario)
    with st.container(key="freedom"):
        st.pills(
            "What the solver may change",
            _LABELS,
            default=freedom,
            required=True,
            format_func=_LABELS.__getitem__,
            help="Your own changes always apply. Beyond them:\n"
            "- **Nothing** prices the network as it is.\n"
            "- **Customers only** keeps its DCs and their levels.\n"
            "- **A few sites** limits how many DCs open or close.\n"
            "- **Everything** designs it afresh.",
            **bind("freedom", freedom, lambda new: _set(new, not session.scenario().kept_levels)),
        )
    if (count := scenario.max_site_changes) is not None:
        st.number_input(
            "Most DCs opened or closed",
            0,
            value=count,
            help="Those that you open or close yourself count too.",
            **bind("max_site_changes", count, lambda new: change(max_site_changes=new)),
        )
    if freedom == "everything":
        return
    offered = [_TODAY] * can_keep_today(session.instance(), freedom) + [_BASELINE]
    kept = _BASELINE if scenario.kept_levels else offered[0]
    st.selectbox(
        "Starting from",
        offered,
        offered.index(kept),
        help="The baseline is the best design for the unchanged data.",
        **bind("kept", kept, lambda new: _set(freedom, new == _TODAY)),
    )


def _set(freedom: Freedom, from_today: bool) -> None:
    kept = None
    if freedom != "everything" and not (from_today and can_keep_today(session.instance(), freedom)):
        if (baseline := reference.case_of(reference.choices()[0])) is None:
            raise InputError("There is no network to keep until the baseline has a design.")
        kept = baseline.design
    session.revise(with_freedom(session.scenario(), freedom, kept))
