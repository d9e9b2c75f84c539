"""What the first page needs and is slow only once, done while the browser is still loading."""

import importlib
import threading

HEAD_START = 1.0  # seconds that the browser has the server to itself, to fetch its scripts

_under_way = threading.Lock()
_too_late = threading.Event()


def preload() -> None:
    _too_late.wait(HEAD_START)
    with _under_way:
        if _too_late.is_set():
            return
        for module in ("answer", "details", "toolbar"):
            importlib.import_module(f"locinv.ui.design.{module}")

        from locinv.charts.assignment import assignment_map
        from locinv.data.samples import DEFAULT_SAMPLE, read_sample

        assignment_map(read_sample(DEFAULT_SAMPLE), None).to_json(validate=False)


def end_preloading() -> None:
    """Wait for it, or call it off: a page that ran alongside could meet a half-imported module."""
    with _under_way:
        _too_late.set()
