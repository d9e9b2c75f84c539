import socket
import subprocess
import sys
import tomllib

import pytest

from locinv import InputError
from locinv.resources import APP
from locinv.ui.launch import launch
from locinv.ui.visitor import is_personal

LOCAL = {"Host": "localhost:8501", "Origin": "http://localhost:8501"}


@pytest.mark.parametrize(
    ("address", "headers", "personal"),
    [
        ("localhost", LOCAL, True),
        ("::1", {"Host": "[::1]:8501", "Origin": "http://[::1]:8501"}, True),
        ("0.0.0.0", LOCAL, False),
        (None, LOCAL, False),
        ("localhost", {**LOCAL, "Host": "planning.example"}, False),
        ("localhost", {**LOCAL, "Origin": "https://planning.example"}, False),
        ("localhost", {**LOCAL, "X-Forwarded-For": "192.0.2.7"}, False),
    ],
)
def test_only_this_computers_user_gets_the_personal_workspace(address, headers, personal):
    assert is_personal(address, headers) is personal


def test_plain_streamlit_run_is_private_and_quiet():
    config = tomllib.loads((APP.parent / ".streamlit" / "config.toml").read_text())
    assert config["server"]["address"] == config["browser"]["serverAddress"] == "localhost"
    assert config["browser"]["gatherUsageStats"] is False


def test_a_busy_port_is_refused_with_advice():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(InputError, match=rf"port {port}: .*--port"):
            launch(host="127.0.0.1", port=port)


def test_the_server_and_the_page_frame_do_not_wait_for_slow_imports():
    modules = ["cli.check", "cli.generate", "cli.solve", "cli.sweep", "ui.launch", "ui.shell"]
    script = (
        f"import sys, {', '.join(f'locinv.{name}' for name in modules)};"
        "print({'numba', 'pandas', 'pyarrow', 'pyomo'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"
