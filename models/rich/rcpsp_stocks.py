"""A project whose activities take from stocks when they start, and add to them when they end."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(project):
    """Returns the activities."""
    task = [IntervalVar(f"activity{i}", size=a.duration) for i, a in enumerate(project.activities)]
    pairs = list(zip(task, project.activities, strict=True))

    satisfy(end_before_start(x, task[k]) for x, a in pairs for k in a.successors)
    for r, capacity in enumerate(project.capacities):
        satisfy(sum(pulse(x, a.demands[r]) for x, a in pairs) <= capacity)
    for s, initial in enumerate(project.stocks):
        taken = sum(step_at_start(x, a.takes[s]) for x, a in pairs)
        given = sum(step_at_end(x, a.gives[s]) for x, a in pairs)
        satisfy(step_at(0, initial) + given - taken >= 0)

    minimize(makespan(task))
    return task


if __name__ == "__main__":
    state(readers.rcpsp_stocks(readers.chosen_file("rcpsp-stocks.rcp")))
    solve(time_limit=10)
    print(last_result())
