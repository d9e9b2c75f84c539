"""The frame round every page."""

from pathlib import Path

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from locinv.ui import figures, session, visitor
from locinv.ui.assumptions.notice import starter_notice
from locinv.ui.data import upload
from locinv.ui.guard import guarded
from locinv.ui.invitation import invite
from locinv.ui.preloading import end_preloading
from locinv.ui.streamlit_patches import patch_streamlit
from locinv.ui.studies import study_switcher
from locinv.ui.workers import pool

_ASSETS = Path(__file__).with_name("assets")


def run(pages: list[StreamlitPage]) -> None:
    patch_streamlit()
    pool()
    icon = str(_ASSETS / "icon.svg")
    # This comes first, or the browser would fetch the page's own icon from Google for its tab.
    st.set_page_config(page_icon=icon, layout="wide", initial_sidebar_state=300)
    page = st.navigation(pages, position="top")
    st.set_page_config(f"{page.title} · locinv")
    st.logo(str(_ASSETS / "logo.svg"), icon_image=icon, size="large")
    st.html(_ASSETS / "style.css")
    with guarded():
        figures.begin_page()
        end_preloading()
        with st.sidebar:
            visitor.remember()
        pool().interactive.expect(visitor.current())
        with st.container(key="unseen-notices"):
            session.refresh()
        with st.sidebar:
            study_switcher()
            invite(on_first_page=page is pages[0])
            starter_notice()
        if upload.take_up_files_given_at_launch():
            st.switch_page("pages/data.py")
        page.run()
