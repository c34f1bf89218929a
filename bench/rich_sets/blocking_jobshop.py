"""Other spellings of models/rich/blocking_jobshop.py."""

from itertools import pairwise

from pycsp3 import *

from pycsp3_scheduling import *


def _one_at_a_time(shop, stay):
    for m in range(shop.machines):
        there = [stay[j][k] for j, job in enumerate(shop.jobs) for k, (machine, _) in enumerate(job) if machine == m]
        satisfy(SeqNoOverlap(SequenceVar(there, name=f"machine{m}")))


def holds(shop):
    """Operations have their own durations, and further intervals hold the machines."""
    stay = []
    for j, job in enumerate(shop.jobs):
        steps = [IntervalVar(f"job{j}_step{k}", size=duration) for k, (_, duration) in enumerate(job)]
        stay.append([*(IntervalVar(f"job{j}_hold{k}") for k in range(len(job) - 1)), steps[-1]])
        satisfy(chain(steps))
        for k, (step, following) in enumerate(pairwise(steps)):
            satisfy(start_at_start(step, stay[j][k]), end_at_start(stay[j][k], following))
    _one_at_a_time(shop, stay)
    minimize(makespan(own[-1] for own in stay))
    return stay


def equations(shop):
    """Raw equations, a horizon of the modeller's, and a makespan that is a variable."""
    horizon = sum(duration for job in shop.jobs for _, duration in job)
    finish = Var(dom=range(horizon + 1), id="finish")
    stay = [
        [IntervalVar(f"job{j}_step{k}", end=(0, horizon), size=(least, horizon)) for k, (_, least) in enumerate(job)]
        for j, job in enumerate(shop.jobs)
    ]
    satisfy(
        [end_of(a) == start_of(b) for own in stay for a, b in pairwise(own)],
        [size_of(own[-1]) == job[-1][1] for own, job in zip(stay, shop.jobs, strict=True)],
        finish == Maximum(end_of(own[-1]) for own in stay),
    )
    _one_at_a_time(shop, stay)
    minimize(finish)
    return stay
