"""Other spellings of models/rich/rcpsp_stocks.py."""

from pycsp3 import *

from pycsp3_scheduling import *


def ranges(project):
    """`SeqCumulative`, stocks that count from 0 within a range, raw precedences, and the end of the last dummy."""
    activities = project.activities
    horizon = sum(a.duration for a in activities)
    task = [IntervalVar(f"activity{i}", end=(0, horizon), size=a.duration) for i, a in enumerate(activities)]
    satisfy(
        [end_of(task[i]) <= start_of(task[k]) for i, a in enumerate(activities) for k in a.successors],
        [end_before_start(task[i], task[-1]) for i, a in enumerate(activities[:-1]) if not a.successors],
        [SeqCumulative(task, [a.demands[r] for a in activities], most) for r, most in enumerate(project.capacities)],
    )
    for s, initial in enumerate(project.stocks):
        level = CumulFunction()
        for x, a in zip(task, activities, strict=True):
            level += step_at_start(x, -a.takes[s]) + step_at_end(x, a.gives[s])
        satisfy(cumul_range(level, -initial, sum(a.gives[s] for a in activities)))
    minimize(end_of(task[-1]))
    return task
