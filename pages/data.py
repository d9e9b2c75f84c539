"""Bring a network in, look at its tables, change them, and take them out again."""

import streamlit as st

from locinv.ui import layout, session
from locinv.ui.data import editor, loading, reader, upload
from locinv.ui.data.guided import guided_import

pending = upload.current()
if pending.files:
    layout.heading("Import", "Your current work stays as it is. The files become a new study.")
    guided_import(pending)
    st.stop()

layout.heading("Data", "Bring your own network, or start from one of ours.")

own, ours = st.columns(2)
with own, layout.card("upload", "Your files"):
    st.caption(
        "Drop what you have, as it is: an export of order lines, a list of customers with their "
        "towns, or tables of sites and lanes. You will see how it was read, and can fill in what "
        "is missing."
    )
    upload.file_picker()
    reader.readers()  # so that a worker is ready by the time the files are chosen
    loading.template_buttons()
with ours, layout.card("ready-made"):
    samples, generator = st.tabs(["Samples", "Generator"])
    with samples:
        loading.sample_picker()
    with generator:
        loading.generator()

with layout.card("tables", f"The tables of {session.instance().name}"):
    editor.show_tables()
