"""Other spellings of models/rich/tardiness_setups.py."""

from pycsp3 import *

from pycsp3_scheduling import *


def _setup_before(shop, machine, j):
    before = type_of_prev(machine, machine[j], first_value=len(machine))
    return element([row[j] for row in shop.setups], before)


def no_depot(shop):
    """A matrix between the jobs, and a line for the one that comes first. The cost is a variable."""
    job = [IntervalVar(f"job{j}", size=duration) for j, duration in enumerate(shop.durations)]
    machine, count = SequenceVar(job, name="machine"), len(job)
    longest = sum(shop.durations) + count * max(map(max, shop.setups))
    cost = Var(dom=range(longest * sum(shop.weights) + 1), id="cost")
    satisfy(
        SeqNoOverlap(machine, shop.setups[:-1], is_direct=True),
        [If(type_of_prev(machine, x, count) == count, Then=x >= shop.setups[-1][j]) for j, x in enumerate(job)],
        cost == Sum(shop.weights[j] * expr_max(0, end_of(x) - shop.dues[j]) for j, x in enumerate(job)),
    )
    minimize(cost)
    return job


def predecessors(shop):
    """No matrix in the sequence: each job starts after its predecessor and a setup that `type_of_prev` picks."""
    longest = sum(shop.durations) + len(shop.durations) * max(map(max, shop.setups))
    job = [IntervalVar(f"job{j}", end=(0, longest), size=duration) for j, duration in enumerate(shop.durations)]
    machine = SequenceVar(job, name="machine")
    satisfy(
        SeqNoOverlap(machine),
        [start_of(x) >= end_of_prev(machine, x) + _setup_before(shop, machine, j) for j, x in enumerate(job)],
    )
    minimize(Sum(shop.weights[j] * tardiness(x, shop.dues[j]) for j, x in enumerate(job)))
    return job
