"""Starting the dashboard, as the `locinv` command does."""

import contextlib
import gc
import importlib
import socket
import sys
import threading
import time
import webbrowser
from pathlib import Path

from locinv.charts.outlines import world
from locinv.model import InputError, Instance
from locinv.resources import APP
from locinv.ui.workers import pool

USUAL_PORT = 8501
_EVERY_INTERFACE = ("0.0.0.0", "::")

_preloaded: list[Instance] = []
_greeted: set[Path] = set()


def launch(
    instance: Instance | None = None,
    host: str = "localhost",
    port: int | None = None,
    open_browser: bool = True,
) -> None:
    """Serve the dashboard until interrupted. With no port, the first free one from 8501."""
    port = _free_port(host, port)
    gc.set_threshold(50_000)  # at Python's 700, collecting takes a fifth of the start
    sys.setswitchinterval(0.0005)  # or each file that the browser asks for waits on a busy page
    pool()  # the first worker warms up while Streamlit and the browser load
    _preloaded.extend([instance] if instance else [])

    from streamlit.web import cli

    from locinv.ui.quirks import tame_streamlit

    tame_streamlit()
    threading.Thread(target=_welcome, args=(host, port, open_browser), daemon=True).start()
    options = {
        "server.address": host,
        "server.port": port,
        "server.headless": "true",
        "server.fileWatcherType": "none",
        "logger.hideWelcomeMessage": "true",
        "logger.level": "warning",
    }
    flags = [f"--{name}={value}" for name, value in options.items()]
    cli.main(["run", str(APP), *flags], prog_name="streamlit", standalone_mode=False)


def preloaded_for(workspace: Path) -> Instance | None:
    """The instance given at launch, the first time that each workspace is opened."""
    if not _preloaded or workspace in _greeted:
        return None
    _greeted.add(workspace)
    return _preloaded[0]


def _free_port(host: str, wanted: int | None) -> int:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    for port in range(USUAL_PORT, USUAL_PORT + 100) if wanted is None else [wanted]:
        try:
            with socket.create_server((host, port), family=family) as trial:
                return int(trial.getsockname()[1])
        except (OSError, OverflowError) as error:
            cause = str(getattr(error, "strerror", error)).split(" (while")[0]
    raise InputError(f"Cannot listen on {host}, port {port}: {cause}. Change --host or --port.")


def _welcome(host: str, port: int, open_browser: bool) -> None:
    """Once the server answers, say where it is, and prepare the first page as the browser loads."""
    name = "localhost" if host in _EVERY_INTERFACE else host
    while True:
        with contextlib.suppress(OSError), socket.create_connection((name, port), timeout=1):
            break
        time.sleep(0.05)
    url = f"http://{f'[{name}]' if ':' in name else name}:{port}"
    others = f" Others reach it on port {port} of this computer." * (host in _EVERY_INTERFACE)
    print(f"locinv is at {url} (Ctrl-C stops it).{others}", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    importlib.import_module("locinv.data.reading")
    world()
