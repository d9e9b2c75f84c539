"""The first screen's invitation to drop a file, for one who has only seen the samples."""

import streamlit as st

from locinv.data.samples import SAMPLES
from locinv.ui import session
from locinv.ui.data import upload

_TITLES = {sample.title for sample in SAMPLES.values()}


def invite(*, on_first_page: bool) -> None:
    """A file that is dropped here leads to the guided import."""
    pending, offered_in = upload.current(), st.session_state.pop("invited", None)
    if not on_first_page:
        return
    if pending.files and offered_in not in (None, pending.round):
        st.switch_page("pages/data.py")
    if all(study.name in _TITLES for study in session.tab().workspace.studies()):
        st.session_state.invited = pending.round
        with st.container(key="invitation"):
            st.html("<p><b>Drop your own file here</b><br>Order lines or a customer list</p>")
            upload.file_picker()
