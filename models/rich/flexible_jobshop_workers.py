"""A job shop in which each operation chooses a machine and a worker, and the pair decides its duration."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(shop):
    """Returns the intervals by job, step, machine and worker."""
    way, lasts = {}, []
    for j, job in enumerate(shop.jobs):
        steps = [IntervalVar(f"job{j}_step{k}") for k in range(len(job))]
        for k, durations in enumerate(job):
            for (m, w), duration in durations.items():
                way[j, k, m, w] = IntervalVar(f"job{j}_step{k}_on{m}_by{w}", size=duration, optional=True)
            satisfy(alternative(steps[k], [way[j, k, m, w] for m, w in durations]))
        satisfy(chain(steps))
        lasts.append(steps[-1])

    satisfy(
        [SeqNoOverlap(x for (_, _, where, _), x in way.items() if where == m) for m in range(shop.machines)],
        [SeqNoOverlap(x for (_, _, _, who), x in way.items() if who == w) for w in range(shop.workers)],
    )
    minimize(makespan(lasts))
    return way


if __name__ == "__main__":
    state(readers.flexible_jobshop_workers(readers.chosen_file("flexible-jobshop-workers.fjs")))
    solve(time_limit=10)
    print(last_result())
