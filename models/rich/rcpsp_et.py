"""A project in which each activity has a wished start, and pays for being early or late."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(project):
    """Returns the activities."""
    task = [
        IntervalVar(f"activity{i}", start=(0, project.last_start), size=a.duration)
        for i, a in enumerate(project.activities)
    ]
    pairs = list(zip(task, project.activities, strict=True))

    satisfy(
        [end_before_start(x, task[k]) for x, a in pairs for k in a.successors],
        [sum(pulse(x, a.demands[r]) for x, a in pairs) <= most for r, most in enumerate(project.capacities)],
    )

    def cost(x, a):
        due = a.wished_start + a.duration
        return a.early * earliness(x, due) + a.late * tardiness(x, due)

    minimize(Sum(cost(x, a) for x, a in pairs))
    return task


if __name__ == "__main__":
    state(readers.rcpsp_et(readers.chosen_file("rcpsp-et.dzn")))
    solve(time_limit=10)
    print(last_result())
