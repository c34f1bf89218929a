"""A job shop of up to 100,000 operations. Jobs differ in length, and may come back to a machine."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(shop):
    """Returns the intervals by job and step."""
    task, on_machine = [], [[] for _ in range(shop.machines)]
    for j, job in enumerate(shop.jobs):
        task.append([IntervalVar(f"job{j}_step{k}", size=duration) for k, (_, duration) in enumerate(job)])
        for x, (machine, _) in zip(task[j], job, strict=True):
            on_machine[machine].append(x)

    satisfy([chain(steps) for steps in task], [SeqNoOverlap(tasks) for tasks in on_machine])
    minimize(makespan(steps[-1] for steps in task))
    return task


if __name__ == "__main__":
    state(readers.jobshop(readers.chosen_file("large-jobshop.txt")))
    solve(time_limit=10)
    print(last_result())
