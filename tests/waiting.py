"""For tests of processes: they wait for what they expect, and never for a length of time."""

import time

import psutil


def wait_until(condition):
    """The first true value of the condition."""
    deadline = time.monotonic() + 60
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


def is_gone(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
