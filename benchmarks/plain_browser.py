"""Chromium as a user has it, with no debugger in its tabs.

Playwright keeps one attached, and recording stack traces for it doubles the time that Plotly takes
to load. Evaluating an expression needs none.
"""

import json
import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager
from http.client import HTTPConnection
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from websockets.sync.client import connect

from tests.browser import driving

_SETTLING_SECONDS = 5  # for the browser's own start, which is not what is timed
_DRAWN = """new Promise((done) => {{
    const look = () => requestAnimationFrame(({condition})() ? () => done(true) : look);
    location.port ? look() : done(false);  // false on the blank page that a tab starts with
}})"""


class PlainBrowser:
    def __init__(self, port: int) -> None:
        self._port = port

    def time_until(self, url: str, condition: str) -> float:
        """Open a tab, and give the clock at the frame after a JavaScript function turns true."""
        tab = json.loads(self._ask(f"new?{url}"))
        expression = {"expression": _DRAWN.format(condition=condition), "awaitPromise": True}
        order = json.dumps({"id": 1, "method": "Runtime.evaluate", "params": expression})
        with connect(tab["webSocketDebuggerUrl"], proxy=None) as link:
            outcome: dict[str, Any] = {}
            while not outcome.get("value"):
                link.send(order)
                reply = json.loads(link.recv(driving.PATIENCE)).get("result", {})
                if "exceptionDetails" in reply:
                    raise RuntimeError(reply["exceptionDetails"])
                outcome = reply.get("result", {})
            shown = time.perf_counter()
        self._ask(f"close/{tab['id']}")
        return shown

    def _ask(self, command: str) -> bytes:
        with closing(HTTPConnection("127.0.0.1", self._port)) as link:
            link.request("PUT", f"/json/{command}")
            return link.getresponse().read()


@contextmanager
def plain_browser() -> Iterator[PlainBrowser]:
    with TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        flags = [
            *driving.OFFLINE,
            "--headless",
            "--no-first-run",
            "--window-size=1366,855",
            "--remote-debugging-port=0",
            f"--user-data-dir={profile}",
            *(["--no-sandbox"] if hasattr(os, "geteuid") and os.geteuid() == 0 else []),
        ]
        command = [driving.chromium_path(), *flags, "about:blank"]
        with subprocess.Popen(command, stderr=subprocess.DEVNULL) as process:
            try:
                time.sleep(_SETTLING_SECONDS)
                yield PlainBrowser(int(Path(profile, "DevToolsActivePort").read_text().split()[0]))
            finally:
                process.terminate()
