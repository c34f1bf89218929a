"""Ovens treat jobs in batches of one attribute. A setup precedes each batch, in the same shift.

The cost weighs the time that the ovens run, the setups and the late jobs.
"""

from pycsp3 import *

from models.rich import readers
from pycsp3_scheduling import *


def state(plant):
    """Returns the intervals by job and oven."""
    run, costs = {}, []
    for j, job in enumerate(plant.jobs):
        bounds = {"start": (job.release, plant.horizon), "end": (0, plant.horizon), "size": job.lengths}
        task = IntervalVar(f"job{j}", **bounds)
        run |= {(j, m): IntervalVar(f"job{j}_oven{m}", **bounds, optional=True) for m in job.ovens}
        satisfy(alternative(task, [run[j, m] for m in job.ovens]))
        costs.append(plant.late_weight * (end_of(task) > job.due))

    for m, oven in enumerate(plant.ovens):
        here = [(x, plant.jobs[j]) for (j, where), x in run.items() if where == m]
        heat = StateFunction(f"heat{m}", TransitionMatrix(plant.setup_times))
        order = SequenceVar([x for x, _ in here], [job.attribute for _, job in here], f"oven{m}")
        satisfy(
            [always_equal(heat, x, job.attribute, is_start_aligned=True, is_end_aligned=True) for x, job in here],
            sum(pulse(x, job.size) for x, job in here) <= oven.capacity,
            [forbid_extent(x, oven.breaks) for x, _ in here],
        )
        # Of the jobs in a batch, the first in the order leads it: it bears the setup and the running time.
        for x, job in here:
            free = end_of_prev(order, x, first_value=0)
            leads = presence_of(x) & (free <= start_of(x))
            before = type_of_prev(order, x, first_value=oven.first_attribute)
            setup_start = start_of(x) - element([row[job.attribute] for row in plant.setup_times], before)
            setup_cost = element([row[job.attribute] for row in plant.setup_costs], before)
            in_a_shift = disjunction((opens <= setup_start) & (end_of(x) <= closes) for opens, closes in oven.shifts)
            satisfy(If(leads, Then=[free <= setup_start, in_a_shift]))
            costs.append(leads * (plant.runtime_weight * length_of(x) + plant.setup_weight * setup_cost))

    minimize(Sum(costs))
    return run


if __name__ == "__main__":
    state(readers.oven(readers.chosen_file("oven.dzn")))
    solve(time_limit=10)
    print(last_result())
