"""A job shop without buffers: a job holds its machine until the next one takes it. Jobs may swap machines."""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(shop):
    """Returns the intervals by job and step."""
    stay, on_machine = [], [[] for _ in range(shop.machines)]
    for j, job in enumerate(shop.jobs):
        stay.append([])
        for k, (machine, duration) in enumerate(job):
            longest = duration if k == len(job) - 1 else INTERVAL_MAX
            stay[j].append(IntervalVar(f"job{j}_step{k}", size=(duration, longest)))
            on_machine[machine].append(stay[j][k])

    satisfy([strict_chain(steps) for steps in stay], [SeqNoOverlap(stays) for stays in on_machine])
    minimize(makespan(steps[-1] for steps in stay))
    return stay


if __name__ == "__main__":
    state(readers.jobshop(readers.chosen_file("blocking-jobshop.txt")))
    solve(time_limit=10)
    print(last_result())
