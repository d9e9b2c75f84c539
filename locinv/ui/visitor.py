"""Whose work a browser tab shows.

The app on one's own computer has one workspace. A served app has one for each browser, which it
knows by a random token in a cookie.
"""

import json
import re
import secrets
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

import streamlit as st

from locinv.jobs import Job
from locinv.jobs.solving import Solve
from locinv.workspace import Workspace, workspace_path

COOKIE = "locinv_visitor"
_COOKIE_SECONDS = 400 * 24 * 3600  # the longest that browsers allow; each visit renews it
_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
_PROXY_HEADERS = ("Forwarded", "X-Forwarded-For", "X-Forwarded-Host", "X-Real-Ip")


@dataclass(eq=False)
class Visitor:
    """What one person's tabs share. Their jobs outlast a reload."""

    workspace: Workspace
    tasks: dict[tuple[int, str], Job] = field(default_factory=dict)  # by study and key
    solves: dict[int, Solve] = field(default_factory=dict)  # each study's latest


def current() -> Visitor:
    if "visitor" not in st.session_state:
        personal = is_personal(st.get_option("server.address"), st.context.headers)
        st.session_state.token = None if personal else _token()
        st.session_state.visitor = _visitor(workspace_path(st.session_state.token))
    visitor: Visitor = st.session_state.visitor
    return visitor


def is_personal(address: str | None, headers: Mapping[str, str]) -> bool:
    """Whether the app listens on this computer alone, and was asked for as such, by no proxy."""
    asked_for = (f"//{headers.get('Host', 'localhost')}", headers.get("Origin", "//localhost"))
    return (
        address in _THIS_COMPUTER
        and all(urlsplit(url).hostname in _THIS_COMPUTER for url in asked_for)
        and not any(header in headers for header in _PROXY_HEADERS)
    )


def remember() -> None:
    """Have the browser keep its token, if it has one."""
    current()
    if token := st.session_state.token:
        cookie = json.dumps(f"{COOKIE}={token}; max-age={_COOKIE_SECONDS}; path=/; samesite=lax")
        secure = "(location.protocol === 'https:' ? '; secure' : '')"
        with st.container(key="unseen"):
            script = f"<script>document.cookie = {cookie} + {secure}</script>"
            st.html(script, unsafe_allow_javascript=True)


def _token() -> str:
    token = str(st.context.cookies.get(COOKIE, ""))
    return token if re.fullmatch(r"[0-9a-f]{48}", token) else secrets.token_hex(24)


@st.cache_resource(max_entries=50, show_spinner=False)
def _visitor(path: Path) -> Visitor:
    return Visitor(Workspace(path))
