"""Starting the dashboard, as the `locinv` command does."""

import contextlib
import gc
import socket
import sys
import threading
import webbrowser
from collections.abc import AsyncIterator
from pathlib import Path
from typing import NamedTuple, TypeVar

from locinv.data.answers import Answers
from locinv.model import InputError, Instance
from locinv.resources import APP
from locinv.ui.preloading import preload
from locinv.ui.workers import pool

USUAL_PORT = 8501
_EVERY_INTERFACE = ("0.0.0.0", "::")


class Unsettled(NamedTuple):
    """Files given at launch that the guided import must ask about."""

    path: Path
    answers: Answers


Given = TypeVar("Given", Instance, Unsettled)

_preloaded: list[Instance | Unsettled] = []
_greeted: set[Path] = set()


def launch(
    instance: Instance | Unsettled | None = None,
    host: str = "localhost",
    port: int | None = None,
    open_browser: bool = True,
) -> None:
    """Serve the dashboard until interrupted. With no port, the first free one from 8501."""
    port = _free_port(host, port)
    gc.set_threshold(50_000)  # at Python's 700, collecting takes a fifth of the start
    # Or each file that the browser asks for waits on a busy page. Windows times nothing shorter.
    sys.setswitchinterval(0.001)
    pool()  # the first worker warms up while Streamlit and the browser load
    _preloaded.extend([instance] if instance else [])

    import streamlit as st
    from starlette.middleware import Middleware

    from locinv.ui.static import StaticFiles
    from locinv.ui.streamlit_patches import options_from_environment, patch_streamlit

    patch_streamlit()

    @contextlib.asynccontextmanager
    async def serving(app: object) -> AsyncIterator[None]:
        threading.Thread(target=_welcome, args=(host, port, open_browser), daemon=True).start()
        yield

    options = options_from_environment() | {
        "server.address": host,
        "server.port": port,
        "server.headless": True,
        "server.fileWatcherType": "none",
        "logger.hideWelcomeMessage": True,
        "logger.level": "warning",
    }
    sys.argv[:] = [str(APP)]  # Streamlit looks for its configuration beside the first of these
    with contextlib.suppress(KeyboardInterrupt):
        st.App(APP, lifespan=serving, middleware=[Middleware(StaticFiles)]).run(config=options)


def preloaded_for(workspace: Path, kind: type[Given]) -> Given | None:
    """What was given at launch, if it is of this kind, the first time that each workspace asks."""
    if not _preloaded or not isinstance(_preloaded[0], kind) or workspace in _greeted:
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
    """Say where the server is, and prepare the first page as the browser loads."""
    name = "localhost" if host in _EVERY_INTERFACE else host
    url = f"http://{f'[{name}]' if ':' in name else name}:{port}"
    others = f" Others reach it on port {port} of this computer." * (host in _EVERY_INTERFACE)
    print(f"locinv is at {url} (Ctrl-C stops it).{others}", flush=True)
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(url,), daemon=True).start()
    preload()
