"""Each patch works on the installed Streamlit, and does no harm on one that has changed."""

import sys

import pytest
from streamlit import net_util
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.runtime.forward_msg_queue import ForwardMsgQueue
from streamlit.runtime.pages_manager import PagesManager
from streamlit.web import cli
from streamlit.web.server.server_util import is_url_from_allowed_origins

from locinv.ui import streamlit_patches
from locinv.ui.streamlit_patches import enter_through_app, options_from_environment, patch_streamlit


@pytest.fixture(autouse=True)
def reruns(monkeypatch):
    """Those asked for. Streamlit starts as it does beside a folder of pages."""
    asked = []
    for lookup in ("get_internal_ip", "get_external_ip"):
        monkeypatch.setattr(net_util, lookup, lambda: pytest.fail("it asked an outside host"))
    monkeypatch.setattr(PagesManager, "uses_pages_directory", True)
    monkeypatch.setattr("streamlit.rerun", lambda: asked.append(True))
    monkeypatch.setenv("STREAMLIT_SERVER_MAX_UPLOAD_SIZE", "7")
    streamlit_patches._warn_once.cache_clear()
    return asked


def test_streamlit_is_kept_from_looking_up_its_address(caplog):
    patch_streamlit()
    assert not is_url_from_allowed_origins("http://planning.example")
    assert caplog.text == ""


def test_a_page_that_was_run_on_its_own_starts_again_once(reruns):
    enter_through_app()
    enter_through_app()
    assert (reruns, PagesManager.uses_pages_directory) == ([True], False)


def test_a_fragments_refresh_drops_nothing_unsent_but_a_whole_run_still_does():
    patch_streamlit()
    element = ForwardMsg(delta={"fragment_id": "map", "new_element": {"empty": {}}})
    for fragments, kept in ((["map"], True), (None, False)):
        queue = ForwardMsgQueue()
        queue.enqueue(element)
        queue.clear(retain_lifecycle_msgs=True, fragment_ids_this_run=fragments)
        assert (element in queue.flush()) is kept


def test_the_queue_is_patched_once_and_only_while_it_takes_the_same_arguments(monkeypatch):
    patch_streamlit()
    for clear in (ForwardMsgQueue.clear, lambda self, run: None):
        monkeypatch.setattr(ForwardMsgQueue, "clear", clear)
        patch_streamlit()
        assert ForwardMsgQueue.clear is clear


def test_variables_become_options():
    assert options_from_environment()["server.maxUploadSize"] == 7


@pytest.mark.parametrize("change", ["modules gone", "names gone", "kinds changed"])
def test_every_patch_stands_down_when_streamlit_has_changed(monkeypatch, caplog, reruns, change):
    names = [
        (net_util, "get_external_ip"),
        (PagesManager, "uses_pages_directory"),
        (cli, "main_run"),
        (ForwardMsgQueue, "clear"),
    ]
    for owner, name in names:
        if change == "modules gone":
            monkeypatch.setitem(sys.modules, getattr(owner, "__module__", owner.__name__), None)
        elif change == "names gone":
            monkeypatch.delattr(owner, name)
        else:
            monkeypatch.setattr(owner, name, "something else")
    before = [getattr(owner, name, None) for owner, name in names]

    for _ in range(2):
        patch_streamlit()
        enter_through_app()
        assert options_from_environment() == {}
    assert ([getattr(owner, name, None) for owner, name in names], reruns) == (before, [])
    assert caplog.text.count("outside host") == caplog.text.count("STREAMLIT_") == 1
