"""The linear model as a file, for those who have another solver."""

from functools import partial

import streamlit as st

from locinv.model import InputError
from locinv.solvers.export import FORMATS, check_model_file, model_file
from locinv.ui import layout, session, tasks
from locinv.ui.text import escape, file_stem


def model_download() -> None:
    instance, best = session.applied(), session.tab().best
    design = None if best is None else best.design
    with layout.card("model-file", "For another solver"):
        try:
            check_model_file(instance, FORMATS[0])
        except InputError as error:
            st.caption(escape(str(error)))
            return
        exact = " They are exact at the best design known." if design else ""
        st.caption(
            "The present scenario as a mixed-integer linear model, with every lane and level. "
            f"Secants stand in for the square roots, so its optimum is a lower bound.{exact}"
        )
        with st.container(horizontal=True):
            for form in FORMATS:
                st.download_button(
                    f"Model as {form.upper()} file",
                    partial(tasks.compute, partial(model_file, instance, form, design)),
                    f"{file_stem(session.scenario().name)}-model.{form}",
                    icon=":material/download:",
                    on_click="ignore",
                )
