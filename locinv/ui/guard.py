"""Errors as messages, never as tracebacks."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import streamlit as st

from locinv.model import InputError
from locinv.ui.text import escape

APOLOGY = (
    "Something went wrong on this page. Your saved work is safe: reload the page to go on. "
    "The details are in the server's log."
)


@contextmanager
def guarded(tell: Callable[[str], None] | None = None) -> Iterator[None]:
    """Show an error in place, or pass its plain text to `tell`."""
    tell = tell or _show
    try:
        yield
    except InputError as error:
        tell(str(error))
    except Exception:
        logging.getLogger("locinv").exception("A page failed")
        tell(APOLOGY)


def _show(text: str) -> None:
    st.error(escape(text), icon=":material/error:")
