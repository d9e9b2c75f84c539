"""`locinv` as a process of its own: its standard streams, and Ctrl-C."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import locinv
from locinv.cli import streams
from locinv.resources import SAMPLE_DATA

TINY = str(SAMPLE_DATA / "tiny")
posix = pytest.mark.skipif(sys.platform == "win32", reason="needs signals and process groups")


def program(*words, first="", **options):
    """Runs the command, after the code `first`."""
    script = f"import os, signal, sys\n{first}\nfrom locinv.cli import main\nsys.exit(main())"
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | options
    command = [sys.executable, "-c", script, *map(str, words)]
    return subprocess.run(command, text=True, timeout=300, **options)


@pytest.fixture
def closed_pipe():
    reading, writing = os.pipe()
    os.close(reading)
    yield writing
    os.close(writing)


class TestStreams:
    @pytest.mark.parametrize(
        ("words", "status"),
        [
            (["solve", "--json"], 0),
            (["solve", "--capacity-scale", 0.1], 3),
            (["sweep", "--vary", "z=1,2", "--workers", 1], 0),
        ],
    )
    def test_a_reader_that_leaves_changes_neither_files_nor_status(
        self, closed_pipe, tmp_path, words, status
    ):
        out = tmp_path / "r.xlsx"
        done = program(*words, TINY, "--out", out, stdout=closed_pipe, stderr=closed_pipe)
        assert (done.returncode, out.read_bytes()[:2]) == (status, b"PK")

    def test_nor_is_it_complained_of(self, closed_pipe):
        done = program("check", TINY, "--capacity-scale", 0.1, stdout=closed_pipe)
        assert (done.returncode, done.stderr) == (3, "")

    @posix
    def test_standard_output_may_be_closed(self, tmp_path):
        words = ("generate", tmp_path, "--customers", 3, "--dcs", 2)
        done = program(*words, preexec_fn=lambda: os.close(1))
        assert (done.returncode, done.stderr, len(locinv.read(tmp_path).dcs)) == (0, "", 2)

    @pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is full")
    def test_a_full_disk_is_an_error(self):
        with Path("/dev/full").open("w") as full:
            done = program("check", TINY, "--json", stdout=full)
        assert done.returncode == 2
        assert done.stderr.startswith("error: Standard output cannot be written: No space")

    @posix
    def test_what_libraries_print_stays_out_of_the_json(self):
        noisy = """
import atexit, ctypes
def banner():
    print("from Python")
    print("from the original stream", file=sys.__stdout__)
    ctypes.CDLL(None).puts(b"from C, buffered until exit")
    os.system("echo from a child")
def on_event(event, arguments):
    if event == "import" and arguments[0] in ("numpy", "pandas"):
        banner()
sys.addaudithook(on_event)
atexit.register(banner)
"""
        done = program("check", TINY, "--json", first=noisy)
        assert json.loads(done.stdout)["valid"]
        for source in ("Python", "the original", "C", "a child"):
            assert done.stderr.count(f"from {source}") >= 3

    def test_on_windows_a_broken_pipe_is_an_invalid_argument(self, monkeypatch):
        for platform in ("linux", "win32"):
            monkeypatch.setattr(sys, "platform", platform)
            assert streams.reader_has_left(OSError(22, "")) == (platform == "win32")


@posix
class TestCtrlC:
    @pytest.mark.parametrize(
        ("module", "words"),
        [
            ("numpy", ["--version"]),
            ("pandas", ["check", TINY]),
            ("numba", ["solve", TINY]),
            ("locinv.analysis.sweep", ["sweep", TINY, "--vary", "z=1,2"]),
            ("pandas", ["generate", "made", "--customers", 3, "--dcs", 2]),
            ("streamlit", ["--no-browser", "--port", 0]),
        ],
    )
    def test_during_an_import_it_ends_the_program_quietly(self, module, words, tmp_path):
        # In a finaliser, which would print a KeyboardInterrupt and carry on.
        pressing = f"""
class Press:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)
sys.addaudithook(lambda event, what: event == "import" and what[0] == {module!r} and Press())
"""
        done = program(*words, first=pressing, cwd=tmp_path)
        status = 0 if module == "streamlit" else 130
        assert (done.returncode, done.stdout, list(tmp_path.iterdir())) == (status, "", [])
        assert "Traceback" not in done.stderr

    def test_workers_that_are_still_starting_do_not_hear_it(self, tmp_path):
        (tmp_path / "sitecustomize.py").write_text(
            "import os, signal, sys\n"
            "if '--multiprocessing-fork' in sys.orig_argv: os.killpg(0, signal.SIGINT)\n"
        )
        path = os.pathsep.join([str(tmp_path), *sys.path])
        words = ("sweep", TINY, "--vary", "z=1,2", "--workers", 1, "--json", "--quiet")
        done = program(*words, env=os.environ | {"PYTHONPATH": path}, process_group=0)
        assert (done.returncode, done.stderr) == (1, "Only 0 of 2 points were solved.\n")

    def test_pressed_twice_in_a_sweep_it_keeps_the_finished_points(self, tmp_path):
        pressing = """
from concurrent.futures import ProcessPoolExecutor
ProcessPoolExecutor.shutdown = lambda *_, **__: [signal.raise_signal(signal.SIGINT) for _ in "12"]
"""
        words = ("sweep", TINY, "--vary", "z=1,2", "--workers", 1, "--json", "--quiet")
        done = program(*words, "--out", tmp_path / "points.csv", first=pressing)
        assert (done.returncode, done.stderr, len(json.loads(done.stdout))) == (130, "", 2)
        assert len((tmp_path / "points.csv").read_text().splitlines()) == 3

    def test_it_waits_for_tables_that_are_being_written(self, tmp_path):
        pressing = """
sys.addaudithook(
    lambda event, what: event == "open" and str(what[0]).endswith("levels.csv")
    and signal.raise_signal(signal.SIGINT)
)
"""
        done = program("generate", tmp_path, "--customers", 3, "--dcs", 2, first=pressing)
        assert (done.returncode, len(locinv.read(tmp_path).lanes)) == (0, 6)

    def test_a_background_job_goes_on_ignoring_it(self):
        pressing = """
signal.signal(signal.SIGINT, signal.SIG_IGN)
sys.addaudithook(lambda event, _: event == "import" and signal.raise_signal(signal.SIGINT))
"""
        assert program("--version", first=pressing).returncode == 0
