"""What Ctrl-C does. This is imported before it is handled, so it imports next to nothing."""

import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager

INTERRUPTED = 130


def exit_on_ctrl_c() -> None:
    """End the process at once.

    A `KeyboardInterrupt` would not do: an import, a compiler's callback or a finaliser that it
    lands in may print it, swallow it or turn it into another error.
    """
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:  # as a shell's background job has it
        signal.signal(signal.SIGINT, _exit)
    # The process that tidies up after a sweep's workers would otherwise say that it has to.
    os.environ.setdefault("PYTHONWARNINGS", "ignore:resource_tracker")


def succeed_on_ctrl_c() -> None:
    """For a server, which Ctrl-C is the usual way to end."""
    if signal.getsignal(signal.SIGINT) is _exit:
        signal.signal(signal.SIGINT, lambda *_: os._exit(0))


def _exit(*_: object) -> None:
    os._exit(INTERRUPTED)


@contextmanager
def interruptible(*, work_to_keep: bool = False) -> Iterator[Callable[[], bool]]:
    """Gives a `should_stop` that one Ctrl-C sets. A second one ends the program.

    So does one that comes before there is work to keep: by default, before `should_stop` is asked.
    """
    before = signal.getsignal(signal.SIGINT)
    pressed = False

    def should_stop() -> bool:
        nonlocal work_to_keep
        work_to_keep = True
        return pressed

    def on_interrupt(number: int, _: object) -> None:
        nonlocal pressed
        if callable(before) and (pressed or not work_to_keep):
            before(number, None)
        pressed = True

    if before != signal.SIG_IGN:
        signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield should_stop
    finally:
        signal.signal(signal.SIGINT, before)
