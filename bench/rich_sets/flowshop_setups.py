"""Other spellings of models/rich/flowshop_setups.py."""

from itertools import pairwise

from pycsp3 import *

from pycsp3_scheduling import *


def _lines(shop):
    task = [
        [IntervalVar(f"job{j}_on{m}", size=duration) for m, duration in enumerate(durations)]
        for j, durations in enumerate(shop.durations)
    ]
    line = [SequenceVar([steps[m] for steps in task], range(len(task)), f"machine{m}") for m in range(len(shop.setups))]
    satisfy(
        [end_before_start(a, b) for steps in task for a, b in pairwise(steps)],
        [SeqNoOverlap(q, TransitionMatrix(setups), True) for q, setups in zip(line, shop.setups, strict=True)],
    )
    minimize(Maximum(end_of(steps[-1]) for steps in task))
    return task, line


def subsequences(shop):
    """Each machine has the order of the one before."""
    task, line = _lines(shop)
    satisfy(same_common_subsequence(q, r, q.intervals, r.intervals) for q, r in pairwise(line))
    return task


def successors(shop):
    """A job has the same successor on all machines."""
    task, line = _lines(shop)
    none = len(task)
    satisfy(
        type_of_next(line[0], steps[0], none) == type_of_next(line[m], steps[m], none)
        for steps in task
        for m in range(1, len(line))
    )
    return task
