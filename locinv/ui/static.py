"""The browser's scripts and fonts, handed out from memory.

A first visit asks for over a hundred files. Streamlit reads each in several steps on other threads,
and every step waits its turn while the first page is being worked out.
"""

import mimetypes
from functools import cache
from importlib.resources import files
from pathlib import Path

import plotly
import streamlit as st
from starlette.responses import HTMLResponse, Response
from starlette.types import ASGIApp, Receive, Scope, Send

PLOTLY = Path(str(files("plotly") / "package_data" / "plotly.min.js"))
STREAMLIT = Path(str(files("streamlit") / "static"))
# The elements of the Design page, by the names of Streamlit's scripts for them.
FIRST_ELEMENTS = (
    "BidiComponent", "Button", "ButtonGroup", "DownloadButton", "Html", "NumberInput", "Selectbox",
    "Slider",
)  # fmt: skip

_PLOTLY_PATH = f"/static/js/plotly.{plotly.__version__}.js"
_FOR_GOOD = {"Cache-Control": "public, immutable, max-age=31536000"}  # names change with contents


class StaticFiles:
    """ASGI middleware. Whatever is not in its list goes on to Streamlit."""

    def __init__(self, app: ASGIApp) -> None:
        self._app = app
        base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
        self._home = f"{base}/"
        self._files = {base + _PLOTLY_PATH: PLOTLY} | {
            f"{base}/{path.relative_to(STREAMLIT).as_posix()}": path
            for path in STREAMLIT.glob("static/*/*.*")
        }

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path = scope["path"] if scope.get("method") == "GET" else None
        answer = self._app
        if path == self._home:
            answer = _home_page()
        elif path in self._files:
            answer = _file(self._files[path])
        await answer(scope, receive, send)


@cache
def _file(path: Path) -> Response:
    return Response(path.read_bytes(), headers=_FOR_GOOD, media_type=mimetypes.guess_type(path)[0])


@cache
def _home_page() -> Response:
    """Streamlit's page, with the scripts that it would ask for only once it came to draw."""
    scripts = [
        f'<script id="plotly" async src=".{_PLOTLY_PATH}" onerror="this.remove()"></script>',
        *(
            f'<script type="module" src="./static/js/{path.name}"></script>'
            for element in FIRST_ELEMENTS
            for path in STREAMLIT.glob(f"static/js/{element}.*.js")
        ),
    ]
    page = (STREAMLIT / "index.html").read_text(encoding="utf-8")
    return HTMLResponse(
        page.replace("</head>", "".join([*scripts, "</head>"])),
        headers={"Cache-Control": "no-cache"},
    )
