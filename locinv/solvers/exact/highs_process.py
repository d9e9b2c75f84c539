"""The program that runs HiGHS, in a process of its own. `bridge.py` starts it and talks to it.

HiGHS can go many seconds without heeding a stop, and can crash. A process can be killed, and takes
nothing with it. This file imports nothing of locinv, so that it starts quickly.
"""

import math
import os
import pickle
import queue
import signal
import sys
import threading
from collections.abc import Callable
from typing import Any


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # whatever HiGHS prints must not reach the pipe
    tasks: queue.SimpleQueue[tuple[dict[str, Any], threading.Event]] = queue.SimpleQueue()

    def reply(*message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    def listen() -> None:
        stop = threading.Event()
        try:
            while True:
                if (task := pickle.load(sys.stdin.buffer)) is None:
                    stop.set()
                else:
                    tasks.put((task, stop := threading.Event()))
        finally:
            os._exit(0)  # the parent has gone

    import highspy

    threading.Thread(target=listen, daemon=True).start()
    while True:
        _solve(highspy, *tasks.get(), reply)


def _solve(
    highspy: Any, task: dict[str, Any], stop: threading.Event, reply: Callable[..., None]
) -> None:
    highs, highest = highspy.Highs(), -math.inf
    for name, value in task["options"].items():
        highs.setOptionValue(name, value)
    if highs.passModel(*task["model"]) == highspy.HighsStatus.kError:
        reply("end", "kModelError")
        return
    if task["start"] is not None:
        highs.setSolution(len(task["start"][0]), *task["start"])

    def on_bound(bound: float) -> None:
        nonlocal highest
        if highest < bound < math.inf:
            reply("bound", highest := bound)

    def on_interrupt(event: Any) -> None:
        on_bound(event.data_out.mip_dual_bound)
        event.interrupt(stop.is_set())

    highs.cbMipInterrupt.subscribe(on_interrupt)
    highs.cbMipImprovingSolution.subscribe(
        lambda event: reply("solution", event.data_out.mip_solution.copy())
    )
    highs.run()

    status = highs.getModelStatus().name
    if status in ("kOptimal", "kTimeLimit", "kInterrupt"):
        if highs.getSolution().value_valid:
            reply("solution", highs.getSolution().col_value)
        on_bound(highs.getInfo().mip_dual_bound)
    reply("end", status)


if __name__ == "__main__":
    main()
