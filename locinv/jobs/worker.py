"""A worker process: it runs the functions that arrive on its standard input, one at a time."""

import gc
import inspect
import logging
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import IO, Any

from locinv.jobs.channel import receive, send
from locinv.model import InputError

Order = tuple[bytes, threading.Event]  # a pickled function, and its signal to stop


def main(niceness: int) -> None:
    # The pipes move out of reach of solvers, which print to and redirect the standard streams.
    inbox, outbox = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)

    orders: SimpleQueue[Order] = SimpleQueue()
    threading.Thread(target=_listen, args=(inbox, orders), daemon=True).start()
    sending = threading.Lock()

    def reply(kind: str, content: object) -> None:
        with sending:
            try:
                send(outbox, (kind, content))
            except OSError:  # the server has gone: a broken pipe, or EINVAL on Windows
                _exit_with_children()

    gc.disable()  # imports make many objects and no garbage
    _run(*orders.get(), reply)  # the warm-up, which the first design waits for
    gc.enable()
    if sys.platform != "win32":
        os.nice(niceness)
    while True:
        _run(*orders.get(), reply)


def _listen(inbox: IO[bytes], orders: SimpleQueue[Order]) -> None:
    stop = threading.Event()
    while (message := receive(inbox)) is not None:
        if message == "stop":
            stop.set()
        else:
            stop = threading.Event()
            orders.put((message, stop))
    _exit_with_children()  # the pipe closes when the server ends, however it ends


def _exit_with_children() -> None:
    """End at once, with any processes that a job has started."""
    if sys.platform != "win32" and os.getpgrp() == os.getpid():
        os.killpg(0, signal.SIGKILL)
    os._exit(0)


def _run(order: bytes, stop: threading.Event, reply: Callable[[str, object], None]) -> None:
    try:
        function = pickle.loads(order)
        offered: dict[str, Any] = {
            "on_progress": lambda update: reply("update", update),
            "should_stop": stop.is_set,
        }
        wanted = inspect.signature(function).parameters.keys() & offered.keys()
        reply("value", function(**{name: offered[name] for name in wanted}))
    except InputError as error:
        reply("error", str(error))
    except MemoryError:
        reply("error", "The computer ran out of memory. Try a smaller network.")
    except Exception as error:
        logging.getLogger("locinv").exception("A background job failed")
        reply("error", f"The run failed ({type(error).__name__}). The server's log has details.")


if __name__ == "__main__":
    main(int(sys.argv[1]))
