"""Functions for workers to run."""

import os
import subprocess
import sys
import time

from locinv import InputError, Result
from locinv.model import Progress


def nothing():
    pass


def count_to(last, on_progress):
    print("noise on the standard output")
    for number in range(1, last + 1):
        on_progress(number)
    return os.getpid()


def until_stopped(on_progress, should_stop):
    on_progress(os.getpid())
    while not should_stop():
        time.sleep(0.005)
    return "best so far"


def deaf(on_progress):
    on_progress(os.getpid())
    time.sleep(60)


def deaf_with_child(on_progress):
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(60)"])
    on_progress((os.getpid(), child.pid))
    time.sleep(60)


def crash():
    os._exit(1)


def crash_after_a_design(instance, start, on_progress, **options):
    on_progress(Progress(0.1, 1.0, None, design=start))
    on_progress(Progress(0.2, 1.0, 100.0, bound_source="lagrangian"))
    crash()


def unsolved(instance, method, **options):
    return Result(instance, method, None)


def refuse():
    raise InputError("The demand is negative.")


def slip():
    return 1 / 0
