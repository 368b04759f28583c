"""Runs on a warehouse, and dies by SIGKILL at the given step. With step 0 it lives, and prints its steps."""

import os
import signal
import sys

import forewarn
from forewarn.publish.database import Publication

warehouse, fatal_step = sys.argv[1], int(sys.argv[2])
steps = []


def step(name):
    steps.append(name)
    if len(steps) == fatal_step:
        os.kill(os.getpid(), signal.SIGKILL)


def on_event(event, arguments):
    is_write = event == "open" and arguments[2] & (os.O_WRONLY | os.O_RDWR)
    if (is_write or event in {"os.rename", "os.remove", "shutil.rmtree"}) and warehouse in str(arguments[0]):
        step(event)


def followed_by_step(method):
    def wrapper(*arguments):
        method(*arguments)
        step(method.__name__)

    return wrapper


# DuckDB's own writes raise no audit event.
for name in ("remove", "add", "finish"):
    setattr(Publication, name, followed_by_step(getattr(Publication, name)))
sys.addaudithook(on_event)
forewarn.run(warehouse=warehouse)
print(*steps)
