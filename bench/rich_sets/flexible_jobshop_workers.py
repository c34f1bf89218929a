"""Other spellings of models/rich/flexible_jobshop_workers.py."""

from itertools import pairwise

from pycsp3 import *

from pycsp3_scheduling import *


def _ways(shop):
    return {
        (j, k, m, w): IntervalVar(f"job{j}_step{k}_on{m}_by{w}", size=duration, optional=True)
        for j, job in enumerate(shop.jobs)
        for k, durations in enumerate(job)
        for (m, w), duration in durations.items()
    }


def bare(shop):
    """Optional tasks alone. An operation's start and end are sums over its ways, of which one is present."""
    way, ends = _ways(shop), []
    for j, job in enumerate(shop.jobs):
        steps = [[way[j, k, m, w] for m, w in durations] for k, durations in enumerate(job)]
        satisfy(
            [exactly_k_present(step, 1) for step in steps],
            [Sum(end_of(x) for x in one) <= Sum(start_of(x) for x in other) for one, other in pairwise(steps)],
        )
        ends += steps[-1]
    satisfy(
        [SeqNoOverlap([x for key, x in way.items() if key[2] == m]) for m in range(shop.machines)],
        [SeqNoOverlap([x for key, x in way.items() if key[3] == w]) for w in range(shop.workers)],
    )
    minimize(makespan(ends))
    return way


def nested(shop):
    """An operation chooses its machine, and that choice chooses its worker. The makespan is a variable."""
    way, on_machine = _ways(shop), [[] for _ in range(shop.machines)]
    longest = sum(max(durations.values()) for job in shop.jobs for durations in job)
    finish = Var(dom=range(longest + 1), id="finish")
    for j, job in enumerate(shop.jobs):
        steps = [IntervalVar(f"job{j}_step{k}", size=(min(d.values()), max(d.values()))) for k, d in enumerate(job)]
        for k, durations in enumerate(job):
            places = {m: IntervalVar(f"job{j}_step{k}_on{m}", optional=True) for m in sorted({m for m, _ in durations})}
            satisfy(alternative(steps[k], places.values()))
            for m, x in places.items():
                satisfy(alternative(x, [way[j, k, m, w] for where, w in durations if where == m]))
                on_machine[m].append(x)
        satisfy([end_before_start(a, b) for a, b in pairwise(steps)], end_of(steps[-1]) <= finish)
    satisfy(
        [SeqNoOverlap(tasks) for tasks in on_machine],
        [SeqNoOverlap([x for key, x in way.items() if key[3] == w]) for w in range(shop.workers)],
    )
    minimize(finish)
    return way
