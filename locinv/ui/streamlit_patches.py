"""What reaches into Streamlit's internals, for behaviour that has no setting.

Each patch looks for what it needs, and does nothing if a newer Streamlit has changed that.
"""

import importlib
import inspect
import logging
import os
from functools import cache
from typing import Any

import streamlit as st

_ADDRESS_LOOKUPS = ("get_external_ip", "get_internal_ip")


def patch_streamlit() -> None:
    _skip_address_lookups()
    _ignore_pages_folder()
    _keep_unsent_elements()


def enter_through_app() -> None:
    """Start again from app.py if Streamlit has run a page on its own."""
    if _ignore_pages_folder():
        st.rerun()


def options_from_environment() -> dict[str, Any]:
    """Those that STREAMLIT_… variables set. `streamlit run` reads them, but `st.App` does not."""
    if not any(name.startswith("STREAMLIT_") for name in os.environ):
        return {}
    try:
        given = _internal("web.cli", "main_run").make_context("run", []).params
    except (AttributeError, TypeError):
        _warn_once("may ignore STREAMLIT_… variables. Use .streamlit/config.toml")
        return {}
    return {
        name.replace("_", "."): value
        for name, value in given.items()
        if "_" in name and value not in (None, ())
    }


def _skip_address_lookups() -> None:
    """To vet a connection from another origin, it would ask outside hosts for its own address."""
    for name in _ADDRESS_LOOKUPS:
        if callable(_internal("net_util", name)):
            setattr(importlib.import_module("streamlit.net_util"), name, lambda *_, **__: None)
        else:
            _warn_once("may ask an outside host for this computer's address")


def _ignore_pages_folder() -> bool:
    """Until `st.navigation` has run once, it would open a link to a page without running app.py.

    Returns whether it was doing so.
    """
    manager = _internal("runtime.pages_manager", "PagesManager")
    before = getattr(manager, "uses_pages_directory", False)
    if before is None or before is True:
        manager.uses_pages_directory = False
    return before is True


def _keep_unsent_elements() -> None:
    """A fragment's refresh would drop what the page's run has yet to send of that fragment.

    The browser would still hear that the run had finished, and remove the map as no longer drawn.
    """
    queue = _internal("runtime.forward_msg_queue", "ForwardMsgQueue")
    theirs = getattr(queue, "clear", None)
    if not inspect.isfunction(theirs) or theirs.__module__ == __name__:
        return

    def clear(
        self: Any, retain_lifecycle_msgs: bool = False, fragment_ids_this_run: Any = None
    ) -> None:
        theirs(self, retain_lifecycle_msgs, fragment_ids_this_run and [])

    if list(inspect.signature(theirs).parameters) == list(inspect.signature(clear).parameters):
        queue.clear = clear


def _internal(module: str, name: str) -> Any:
    """None if this version of Streamlit lacks it."""
    try:
        return getattr(importlib.import_module(f"streamlit.{module}"), name, None)
    except ImportError:
        return None


@cache
def _warn_once(consequence: str) -> None:
    logging.getLogger("locinv").warning(
        "Streamlit %s is newer than locinv knows, and %s.", st.__version__, consequence
    )
