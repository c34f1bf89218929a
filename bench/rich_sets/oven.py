"""Other spellings of models/rich/oven.py."""

from itertools import pairwise

from pycsp3 import *

from pycsp3_scheduling import *


def _jobs(plant):
    """An interval for each job, those by job and oven, and the cost of the late jobs."""
    task, run = [], {}
    for j, job in enumerate(plant.jobs):
        bounds = {"start": (job.release, plant.horizon), "end": (0, plant.horizon), "size": job.lengths}
        task.append(IntervalVar(f"job{j}", **bounds))
        run |= {(j, m): IntervalVar(f"job{j}_oven{m}", optional=True, **bounds) for m in job.ovens}
        satisfy(alternative(task[j], [run[j, m] for m in job.ovens]))
    return task, run, plant.late_weight * Sum(end_of(x) > job.due for x, job in zip(task, plant.jobs, strict=True))


def _batches_in_turn(plant, m, batches, attributes):
    """Puts a setup task before each of an oven's batches, and returns their cost."""
    oven, costs = plant.ovens[m], []
    seams = [closes for (_, closes), (opens, _) in pairwise(oven.shifts) if closes == opens]
    order = SequenceVar(batches, attributes, f"oven{m}")
    satisfy(SeqNoOverlap(order, plant.setup_times, is_direct=True))
    for batch, attribute in zip(batches, attributes, strict=True):
        before = type_of_prev(order, batch, oven.first_attribute, absent_value=len(plant.setup_times))
        times, prices = ([*(row[attribute] for row in matrix), 0] for matrix in (plant.setup_times, plant.setup_costs))
        setup = IntervalVar(f"setup_{batch.name}", end=(0, plant.horizon), size=(0, max(times)), optional=True)
        satisfy(
            presence_of(setup) == presence_of(batch),
            end_at_start(setup, batch),
            length_of(setup) == element(times, before),
            forbid_extent(setup, oven.breaks),
            forbid_extent(batch, oven.breaks),
            [(end_of(batch) <= seam) | (start_of(setup) >= seam) for seam in seams],
        )
        costs += [plant.runtime_weight * length_of(batch), plant.setup_weight * element(prices, before)]
    return costs


def leaders(plant):
    """Each job may lead a batch, and runs only while some batch does. A state function aligns them."""
    _, run, late = _jobs(plant)
    costs = [late]
    for m, oven in enumerate(plant.ovens):
        here = [(x, plant.jobs[j]) for (j, where), x in run.items() if where == m]
        batches = [IntervalVar(f"led_by_{x.name}", end=x.end, size=job.lengths, optional=True) for x, job in here]
        heat, running = StateFunction(f"heat{m}"), CumulFunction(pulse(batch, 1) for batch in batches)
        for (x, job), batch in zip(here, batches, strict=True):
            satisfy(
                always_equal(heat, x, job.attribute, True, True),
                presence_implies(batch, x),
                synchronize(x, [batch]),
                always_in(running, x, 1, 1),
            )
        satisfy(sum(pulse(x, job.size) for x, job in here) <= oven.capacity)
        costs += _batches_in_turn(plant, m, batches, [job.attribute for _, job in here])
    minimize(Sum(costs))
    return run


def slots(plant):
    """Each oven has a row of batch slots for each attribute. A slot that is used supplies the room that jobs take."""
    _, run, late = _jobs(plant)
    costs = [late]
    for m, oven in enumerate(plant.ovens):
        here = [(x, plant.jobs[j]) for (j, where), x in run.items() if where == m]
        attributes = sorted(job.attribute for _, job in here)
        lengths = (1, max(job.lengths[1] for job in plant.jobs))
        slot = IntervalVarArray(len(here), end=(0, plant.horizon), size_range=lengths, optional=True, name=f"slot{m}")
        heat = StateFunction(f"heat{m}")
        used = CumulFunction(pulse(x, job.size) for x, job in here)
        satisfy(
            [always_equal(heat, x, job.attribute, True, True) for x, job in here],
            [always_equal(heat, x, attribute, True, True) for x, attribute in zip(slot, attributes, strict=True)],
            CumulFunction(pulse(x, oven.capacity) for x in slot) - used >= 0,
            [always_in(used, x, 1, oven.capacity) for x in slot],
            [
                [presence_implies(slot[k], slot[k - 1]), end_before_start(slot[k - 1], slot[k])]
                for k in range(1, len(slot))
                if attributes[k - 1] == attributes[k]
            ],
        )
        costs += _batches_in_turn(plant, m, slot, attributes)
    minimize(Sum(costs))
    return run


def indices(plant):
    """No state function: a variable names the job that leads each job's batch, the first of the batch in the file."""
    task, run, late = _jobs(plant)
    jobs, costs = plant.jobs, [late]
    kin = [[k for k in range(j + 1) if jobs[k].attribute == job.attribute] for j, job in enumerate(jobs)]
    leader = [Var(dom=range(len(kin[j])), id=f"leader{j}") for j in range(len(jobs))]
    batch = {key: IntervalVar(f"led_by_{x.name}", end=x.end, size=x.size, optional=True) for key, x in run.items()}
    for j, job in enumerate(jobs):
        rank = len(kin[j]) - 1
        satisfy(
            start_of(task[j]) == element([start_of(task[k]) for k in kin[j]], leader[j]),
            end_of(task[j]) == element([end_of(task[k]) for k in kin[j]], leader[j]),
            count_present(batch[j, m] for m in job.ovens) == (leader[j] == rank),
        )
        followers = [k for k in range(j, len(jobs)) if jobs[k].attribute == job.attribute]
        load = Sum(jobs[k].size * (leader[k] == rank) for k in followers)
        satisfy(load <= Sum(plant.ovens[m].capacity * presence_of(batch[j, m]) for m in job.ovens))
        for m in job.ovens:
            led_here = [presence_of(batch[k, m]) if (k, m) in batch else 0 for k in kin[j]]
            satisfy(synchronize(run[j, m], [batch[j, m]]), presence_of(run[j, m]) == element(led_here, leader[j]))
    for m in range(len(plant.ovens)):
        here = [j for j, where in batch if where == m]
        costs += _batches_in_turn(plant, m, [batch[j, m] for j in here], [jobs[j].attribute for j in here])
    minimize(Sum(costs))
    return run
