"""A quicker first visit: the browser's scripts and fonts from memory, and the large ones early.

A first visit asks for over a hundred files. Streamlit reads each in several steps on other threads,
and every step waits its turn while the first page is being worked out. Files that are not where
this module expects them are left to Streamlit.
"""

import mimetypes
from functools import cache
from importlib.resources import files
from pathlib import Path

import plotly
import streamlit as st
from starlette.datastructures import MutableHeaders
from starlette.responses import Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

PLOTLY = Path(str(files("plotly") / "package_data" / "plotly.min.js"))
STREAMLIT = Path(str(files("streamlit") / "static"))
# The elements of the Design page, by the names of Streamlit's scripts for them.
FIRST_ELEMENTS = (
    "BidiComponent", "Button", "ButtonGroup", "DownloadButton", "Html", "NumberInput", "Selectbox",
    "Slider",
)  # fmt: skip

_PLOTLY_PATH = f"/static/js/plotly.{plotly.__version__}.js"
_FOR_GOOD = {"Cache-Control": "public, immutable, max-age=31536000"}  # names change with contents
_KINDS = {".js": "text/javascript", ".css": "text/css"}
# Without these, the home page comes back whole and as plain text.
_SHORTCUTS = (b"accept-encoding", b"if-modified-since", b"if-none-match", b"range")


class StaticFiles:
    """ASGI middleware."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
        self._home = f"{base}/"
        self._files = {base + _PLOTLY_PATH: PLOTLY} | {
            f"{base}/{path.relative_to(STREAMLIT).as_posix()}": path
            for path in STREAMLIT.glob("static/*/*.*")
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope["path"] if scope.get("method") == "GET" else ""
        if path == self._home:
            await self._home_page(scope, receive, send)
        elif path in self._files:
            await _file(self._files[path])(scope, receive, send)
        elif path.endswith(f"/{PLOTLY.name}"):  # Streamlit would compress it anew for each visitor
            await _file(PLOTLY)(scope, receive, send)
        else:
            await self._app(scope, receive, send)

    async def _home_page(self, scope: Scope, receive: Receive, send: Send) -> None:
        """Streamlit's own answer, with the scripts that it would ask for only when it draws."""
        messages: list[Message] = []

        async def hold(message: Message) -> None:
            messages.append(message)

        headers = [pair for pair in scope["headers"] if pair[0] not in _SHORTCUTS]
        await self._app({**scope, "headers": headers}, receive, hold)
        start, *parts = messages
        page = b"".join(part.get("body", b"") for part in parts)
        if b"</head>" in page:
            page = page.replace(b"</head>", _early_scripts() + b"</head>", 1)
            MutableHeaders(scope=start)["content-length"] = str(len(page))
            parts = [{"type": "http.response.body", "body": page}]
        for message in (start, *parts):
            await send(message)


@cache
def _file(path: Path) -> Response:
    # Python asks the registry on Windows, which can call a script text/plain. Browsers refuse that.
    kind = _KINDS.get(path.suffix) or mimetypes.guess_type(path)[0]
    return Response(path.read_bytes(), headers=_FOR_GOOD, media_type=kind)


@cache
def _early_scripts() -> bytes:
    scripts = [
        f'<script id="plotly" async src=".{_PLOTLY_PATH}" onerror="this.remove()"></script>',
        *(
            f'<script type="module" src="./static/js/{path.name}"></script>'
            for element in FIRST_ELEMENTS
            for path in STREAMLIT.glob(f"static/js/{element}.*.js")
        ),
    ]
    return "".join(scripts).encode()
