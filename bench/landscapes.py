"""The LNS alone, with objective landscapes and without: the time that each takes to reach the worse final cost."""

import statistics
import time

from bench import instances
from bench.runner import main
from bench.tables import geomean, group, markdown

FILES = [
    ("flowshop-et seed=1 jobs=30 machines=4", ""),
    ("flowshop-et seed=2 jobs=50 machines=3", ""),
    ("common-due-date/sch50.txt", "k=1 h=0.4"),
    ("common-due-date/sch50.txt", "k=2 h=0.8"),
]


def cases(quick):
    return [
        {"file": file, "case": case, "on": on} for file, case in FILES[:: 2 if quick else 1] for on in (False, True)
    ]


def measure(file, case, on, repetition):
    from pycsp3_scheduling import preprocess
    from pycsp3_scheduling.host import plain_operators
    from pycsp3_scheduling.search.lns.searcher import Lns
    from pycsp3_scheduling.search.registry import first_schedule
    from pycsp3_scheduling.search.searcher import Context
    from pycsp3_scheduling.search.tracker import Tracker

    instances.declare(file, case)
    report = preprocess("off")
    with plain_operators():
        context = Context(tracker := Tracker(report.problem), report.reduction, repetition)
        first_schedule(context)
        search, began, trace = Lns(context, landscapes=on), time.monotonic(), [(0.001, tracker.cost)]
        tracker.on_change = lambda _: trace.append((round(time.monotonic() - began, 4), tracker.cost))
        search.run_for(5)
    return {"trace": trace}


def report(rows):
    gains = {}
    for (file, case, _), runs in group(rows, "file", "case", "repetition").items():
        worse = max(run["trace"][-1][1] for run in runs)
        off, on = (next(seconds for seconds, cost in run["trace"] if cost <= worse) for run in runs)
        gains.setdefault(f"{file} {case}", []).append(off / on)
    gains["**all**"] = [gain for own in gains.values() for gain in own]
    table = [[name, geomean(own), statistics.median(own), min(own), max(own)] for name, own in gains.items()]
    return markdown(["instance", "times sooner with landscapes", "median", "least", "most"], table)


if __name__ == "__main__":
    main(cases, measure, report, repetitions=5)
