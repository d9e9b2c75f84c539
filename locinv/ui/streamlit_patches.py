"""What reaches into Streamlit's insides, for behaviour that has no setting."""

from typing import Any

import streamlit as st
from streamlit import delta_generator, net_util
from streamlit.runtime.pages_manager import PagesManager
from streamlit.web import cli
from streamlit.web.server.starlette import starlette_gzip_middleware


def tame_streamlit() -> None:
    # To vet a connection from another origin, it would ask outside hosts for its own address.
    vars(net_util).update(get_external_ip=lambda: None, get_internal_ip=lambda: None)
    # Until `st.navigation` has run once, it would open a link to a page without running app.py.
    PagesManager.uses_pages_directory = False
    # It would compress plotly.js anew for each visitor, which holds up all others meanwhile.
    vars(starlette_gzip_middleware).update(_should_bypass_gzip=lambda *_, **__: True)
    # The first element would look up every loaded module's file, to warn the users of a prompt.
    vars(delta_generator).update(_use_warning_has_been_displayed=True)


def options_from_environment() -> dict[str, Any]:
    """Those that STREAMLIT_… variables set. `streamlit run` reads them, but `st.App` does not."""
    given = cli.main_run.make_context("run", []).params
    return {
        name.replace("_", "."): value
        for name, value in given.items()
        if "_" in name and value not in (None, ())
    }


def enter_through_app() -> None:
    """Start again from app.py if Streamlit has run a page on its own."""
    if PagesManager.uses_pages_directory:
        tame_streamlit()
        st.rerun()
