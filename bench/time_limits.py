"""How late `solve` returns after its time limit and after Ctrl-C, on models that are hard to stop."""

import os
import signal
import threading
import time
import warnings

from bench.runner import main
from bench.tables import group, markdown

MODELS = """matrix matrix_with_rules dips many_dips tables all_different stocks large_stocks states batches intensity
setup_costs large_setups calendars job_shop huge_job_shop just_in_time one_machine huge_machine huge_project
alternatives no_wait spans_in_seconds long_cycle rounding piecewise_costs overlaps shifts""".split()
OTHER_SEARCHES = ["bb", "lns", "solver"]
LIMITS = {"short limit": 0.5, "limit": 1.0, "long limit": 2.0}  # seconds
CTRL_C_AT = (0.3, 0.7, 1.5)  # seconds


def cases(quick):
    """Each model gets both limits and a Ctrl-C under "auto", and one other search; repetitions take these in turn."""
    runs = [("auto", "short limit"), ("auto", "long limit"), ("other", "limit"), ("auto", "Ctrl-C")]
    return [
        {"model": m, "search": search, "stop": stop} for m in MODELS[: 3 if quick else None] for search, stop in runs
    ]


def measure(model, search, stop, repetition):
    import pycsp3_scheduling as scheduling
    from bench import awkward
    from pycsp3_scheduling.search.tracker import UnsuitableSearchError

    warnings.simplefilter("ignore")
    awkward.declare(model)
    turn = MODELS.index(model) + repetition
    if search == "other":
        search = OTHER_SEARCHES[turn % len(OTHER_SEARCHES)]
    if stop == "Ctrl-C":
        due, limit, allowed = CTRL_C_AT[turn % len(CTRL_C_AT)], None, 1.0
        signal.signal(signal.SIGINT, signal.default_int_handler)
        timer = threading.Timer(due, os.kill, (os.getpid(), signal.SIGINT))
        timer.daemon = True
        timer.start()
    else:
        due = limit = LIMITS[stop]
        allowed = 0.1 * limit + 0.5
    began = time.monotonic()
    try:
        status = scheduling.solve(search=search, time_limit=limit).name
    except KeyboardInterrupt:
        status = "interrupted"
    except UnsuitableSearchError:
        status = "refused"
    late = time.monotonic() - began - due
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    return {"late": max(late, 0), "allowed": allowed, "status": status, "search_used": search}


def report(rows):
    table = []
    for model, runs in group(rows, "model").items():
        limited = [run["late"] for run in runs if run["stop"] != "Ctrl-C"]
        interrupted = [run["late"] for run in runs if run["stop"] == "Ctrl-C"]
        status = next((run["status"] for run in runs if run["stop"] == "long limit"), "")
        too_late = sum(run["late"] > run["allowed"] for run in runs)
        table.append([model, max(limited, default=None), max(interrupted, default=None), too_late, status])
    heads = ["model", "seconds after the limit", "after Ctrl-C", "runs that were too late", "status at the long limit"]
    return markdown(heads, table)


if __name__ == "__main__":
    main(cases, measure, report, timeout=60)
