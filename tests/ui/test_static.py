import asyncio
import re
import signal
import sys
from contextlib import closing
from http.client import HTTPConnection

import pytest
from starlette.responses import Response

from locinv.ui import static
from locinv.ui.static import FIRST_ELEMENTS, PLOTLY
from tests.browser.driving import Server


def get(server, path):
    with closing(HTTPConnection("localhost", server.port, timeout=30)) as link:
        link.request("GET", path)
        response = link.getresponse()
        return response, response.read()


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("home")) as running:
        yield running


def test_the_home_page_names_the_first_scripts_and_the_browser_may_keep_them(server):
    response, page = get(server, "/")
    assert response.headers["Cache-Control"] == "no-cache"
    scripts = {
        name: get(server, path)
        for path, name in re.findall(r'<script[^>]* src="\.(/static/js/(\w+)[^"]*)', page.decode())
    }
    assert scripts.keys() == {"index", "plotly", *FIRST_ELEMENTS}
    assert scripts["plotly"][1] == PLOTLY.read_bytes()
    for response, _ in scripts.values():
        assert "javascript" in response.headers["Content-Type"]
        assert "immutable" in response.headers["Cache-Control"]


def test_other_addresses_are_left_to_streamlit(server):
    assert get(server, "/_stcore/health")[1] == b"ok"
    assert b'<div id="root">' in get(server, "/compare")[1]
    assert get(server, "/static/js/../../../__init__.py")[0].status == 400


@pytest.mark.parametrize("path", ["/", "/static/js/index.123.js"])
def test_a_streamlit_that_is_laid_out_otherwise_answers_for_itself(tmp_path, monkeypatch, path):
    monkeypatch.setattr(static, "STREAMLIT", tmp_path)
    sent = []

    async def send(message):
        sent.append(message)

    request = {"type": "http", "method": "GET", "path": path, "headers": []}
    asyncio.run(static.StaticFiles(Response(b"its own", 202))(request, None, send))
    assert (sent[0]["status"], sent[1]["body"]) == (202, b"its own")


def test_scripts_keep_their_type_whatever_the_windows_registry_says(tmp_path, monkeypatch):
    monkeypatch.setattr("mimetypes.guess_type", lambda path: ("text/plain", None))
    (tmp_path / "index.js").touch()
    assert static._file(tmp_path / "index.js").media_type == "text/javascript"


def test_streamlits_variables_apply_such_as_a_base_path(tmp_path):
    with Server(tmp_path, env={"STREAMLIT_SERVER_BASE_URL_PATH": "team/plan"}) as server:
        assert get(server, "/")[0].status == 404
        (path,) = re.findall(r'id="plotly".*?src="\.(.*?)"', get(server, "/team/plan/")[1].decode())
        assert get(server, f"/team/plan{path}")[1] == PLOTLY.read_bytes()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGINT to send")
def test_ctrl_c_ends_the_server_quietly(tmp_path):
    with Server(tmp_path) as server:
        server.process.send_signal(signal.SIGINT)
        assert server.process.wait(30) == 0
    assert server.log.read_text().startswith("locinv is at http://localhost")
    assert "Traceback" not in server.log.read_text()
