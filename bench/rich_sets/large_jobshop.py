"""Other spellings of models/rich/large_jobshop.py."""

from itertools import pairwise

from pycsp3 import *

from pycsp3_scheduling import *


def pulses(shop):
    """Machines are pools of capacity 1, and the makespan is the end of a span."""
    task, loads = [], [[] for _ in range(shop.machines)]
    for j, job in enumerate(shop.jobs):
        task.append([IntervalVar(f"job{j}_step{k}", size=duration) for k, (_, duration) in enumerate(job)])
        for x, (machine, _) in zip(task[j], job, strict=True):
            loads[machine].append(pulse(x, 1))
    whole = IntervalVar("whole")
    satisfy(
        [end_before_start(a, b) for steps in task for a, b in pairwise(steps)],
        [CumulFunction(load) <= 1 for load in loads],
        span(whole, [x for steps in task for x in steps]),
    )
    minimize(end_of(whole))
    return task
