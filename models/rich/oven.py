"""Ovens treat jobs in batches of one attribute. A setup precedes each batch, in the same shift.

The cost weighs the time that the ovens run, the setups and the late jobs.
"""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(plant):
    """Returns the intervals by job, oven and shift."""
    run, costs = {}, []
    for j, job in enumerate(plant.jobs):
        task = IntervalVar(f"job{j}", start=(job.release, plant.horizon), size=job.lengths)
        ways = {
            (j, m, k): IntervalVar(f"job{j}_oven{m}_shift{k}", start=shift, end=shift, size=job.lengths, optional=True)
            for m in job.ovens
            for k, shift in enumerate(plant.ovens[m].shifts)
        }
        satisfy(alternative(task, ways.values()))
        costs.append(plant.late_weight * (end_of(task) > job.due))
        run |= ways

    for m, oven in enumerate(plant.ovens):
        here = [(x, plant.jobs[j], oven.shifts[k]) for (j, where, k), x in run.items() if where == m]
        heat = StateFunction(f"heat{m}", TransitionMatrix(plant.setup_times))
        order = SequenceVar([x for x, _, _ in here], [job.attribute for _, job, _ in here], f"oven{m}")
        satisfy(
            [always_equal(heat, x, job.attribute, is_start_aligned=True, is_end_aligned=True) for x, job, _ in here],
            sum(pulse(x, job.size) for x, job, _ in here) <= oven.capacity,
        )
        # Of the jobs in a batch, the first in the order leads it: it bears the setup and the running time.
        for x, job, (opens, _) in here:
            before = type_of_prev(order, x, first_value=oven.first_attribute)
            free = end_of_prev(order, x, first_value=0, absent_value=1)
            leads = free <= start_of(x)
            setup_time = element([row[job.attribute] for row in plant.setup_times], before)
            setup_cost = element([row[job.attribute] for row in plant.setup_costs], before)
            satisfy(If(leads, Then=expr_max(opens, free) + setup_time <= start_of(x)))
            costs.append(leads * (plant.runtime_weight * length_of(x) + plant.setup_weight * setup_cost))

    minimize(Sum(costs))
    return run


if __name__ == "__main__":
    state(readers.oven(readers.chosen_file("oven.dzn")))
    solve(time_limit=10)
    print(last_result())
