"""One machine, with setups that depend on the job before, for the least weighted tardiness."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(shop):
    """Returns the jobs."""
    job = [IntervalVar(f"job{j}", size=duration) for j, duration in enumerate(shop.durations)]
    idle = IntervalVar("idle", start=0, size=0)  # the first job is set up from this state
    machine = SequenceVar([*job, idle], name="machine")

    satisfy(SeqNoOverlap(machine, [[*row, 0] for row in shop.setups], is_direct=True), first(machine, idle))
    minimize(Sum(weight * tardiness(x, due) for x, weight, due in zip(job, shop.weights, shop.dues, strict=True)))
    return job


if __name__ == "__main__":
    state(readers.tardiness_setups(readers.chosen_file("tardiness-setups.txt")))
    solve(time_limit=10)
    print(last_result())
