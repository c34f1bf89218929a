"""A benchmark small enough to test the runner with."""

import os
import time

from bench.tables import markdown


def cases(quick):
    return [{"n": n} for n in ([2] if quick else [2, 3])]


def measure(n, repetition):
    if n == "slow":
        time.sleep(60)
    if n == "large":
        return {"bytes": len(b"x" * 200_000_000)}
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else 1
    return {"value": 12 // n + repetition, "process": os.getpid(), "cores": cores}


def report(rows):
    return markdown(["n", "value"], [[row["n"], row["value"]] for row in rows])
