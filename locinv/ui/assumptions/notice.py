"""The reminder, on every page, that some figures are assumed."""

import streamlit as st

from locinv.model.wording import counted
from locinv.ui import session

PAGE = "pages/assumptions.py"


def starter_notice() -> None:
    if count := len(session.instance().starter_values):
        with st.container(key="assumed"):
            st.page_link(
                PAGE,
                label=f"**{counted(count, 'figure')} assumed.** Review",
                icon=":material/rule:",
                width="stretch",
            )
