"""The papers' own comparisons, in nodes and seconds: each form of their branch and bounds, for at most 5 s.

The just-in-time searches start from the incumbent of preprocessing, and SetTimes from nothing, as in its paper.
"""

import statistics
import time

from bench import instances
from bench.runner import main
from bench.tables import group, markdown

FORMS = {
    "jit-jobshop": {
        "relaxation alone": {"filtering": False},
        "with the constraint, branching on the greater increase": {"by_least": False},
        "with the constraint, branching on both increases": {},
    },
    "weighted-completion": {
        "weighted sum": {"strength": 0},
        "mean-busy-time bound": {"strength": 1},
        "COMPLETION": {"strength": 2},
        "COMPLETION, dominance and no-goods": {},
    },
}


def cases(quick):
    files = [f"jit-jobshop seed={seed} jobs=9 machines=2" for seed in range(1, 6)]
    files += [f"weighted-completion seed=1 jobs=25 release_range={spread}" for spread in (0.2, 0.6, 1.0, 1.5, 2.0)]
    return [{"file": file, "form": form} for file in files[:: 5 if quick else 1] for form in FORMS[file.split()[0]]]


def measure(file, form, repetition):
    from pycsp3_scheduling import preprocess
    from pycsp3_scheduling.host import plain_operators
    from pycsp3_scheduling.search.exact.searchers import OrderingSearch, SetTimesSearch
    from pycsp3_scheduling.search.searcher import Context
    from pycsp3_scheduling.search.tracker import Tracker

    instances.declare(file)
    report = preprocess("optimal" if file.startswith("jit") else "off", filters=[], seed=repetition)
    with plain_operators():
        tracker = Tracker(report.problem)
        if report.reduction.incumbent:
            tracker.offer(report.reduction.incumbent)
        kind = OrderingSearch if file.startswith("jit") else SetTimesSearch
        search, began = kind(Context(tracker, seed=repetition)), time.monotonic()
        for name, value in FORMS[file.split()[0]][form].items():
            setattr(search.kernel, name, value)
        search.run_for(5)
    return {"proved": tracker.proved, "nodes": search.kernel.nodes, "seconds": time.monotonic() - began}


def report(rows):
    table = [
        [
            f"{runs[0]['file'].split()[0]}: {form}",
            f"{sum(run['proved'] for run in runs)}/{len(runs)}",
            f"{statistics.mean(run['nodes'] for run in runs):,.0f}",
            f"{statistics.median(run['nodes'] for run in runs):,.0f}",
            f"{statistics.mean(run['seconds'] for run in runs):.3f}",
            f"{statistics.median(run['seconds'] for run in runs):.3f}",
        ]
        for form, runs in group(rows, "form").items()
    ]
    return markdown(["search", "proved", "mean nodes", "median", "mean seconds", "median"], table)


if __name__ == "__main__":
    main(cases, measure, report)
