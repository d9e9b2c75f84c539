"""What the panels beside the map share."""

from html import escape as html

import streamlit as st

from locinv.analysis.names import NAME_LENGTH, shortened
from locinv.analysis.selection import Customer, Dc, Selection
from locinv.ui.tab_state import TabState
from locinv.ui.text import escape


def panel_title(tab: TabState, kind: str, name: str) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
        st.html(
            f'<h2 class="li-title">{html(shortened(name, NAME_LENGTH))} '
            f"<small>{html(kind)}</small></h2>"
        )
        st.button(
            "Back",
            "deselect",
            on_click=setattr,
            args=(tab, "selected", None),
            type="tertiary",
            icon=":material/arrow_back:",
        )


def link(tab: TabState, label: str, target: Selection, icon: str) -> None:
    """A button that selects something else."""
    st.button(
        escape(label),
        on_click=setattr,
        args=(tab, "selected", target),
        type="tertiary",
        icon=f":material/{icon}:",
        key=f"link-{label}",
    )


def link_to(tab: TabState, target: Dc | Customer | None) -> None:
    if isinstance(target, Dc):
        link(tab, f"DC {shortened(target.name)}", target, "warehouse")
    elif target is not None:
        link(tab, f"Customer {shortened(target.name)}", target, "storefront")
