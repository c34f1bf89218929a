"""A flow shop whose machines all take the jobs in one order, each with its own setups between neighbours."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(shop):
    """Returns the intervals by job and machine."""
    task = [
        [IntervalVar(f"job{j}_on{m}", size=duration) for m, duration in enumerate(durations)]
        for j, durations in enumerate(shop.durations)
    ]
    line = [SequenceVar([steps[m] for steps in task], name=f"machine{m}") for m in range(len(shop.setups))]

    satisfy(
        [chain(steps) for steps in task],
        [SeqNoOverlap(machine, setups, is_direct=True) for machine, setups in zip(line, shop.setups, strict=True)],
        [same_sequence(line[0], machine, line[0].intervals, machine.intervals) for machine in line[1:]],
    )
    minimize(makespan(steps[-1] for steps in task))
    return task


if __name__ == "__main__":
    state(readers.flowshop_setups(readers.chosen_file("flowshop-setups.txt")))
    solve(time_limit=10)
    print(last_result())
