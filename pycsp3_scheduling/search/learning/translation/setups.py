"""What the setups between neighbours imply for all pairs."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from ....problem.deadline import watched
from ....problem.model import Matrix
from .pairs import Slot

NEVER = 2**40  # a gap that is longer than any horizon


@lru_cache(maxsize=8)  # the machines of a model tend to share one matrix
def shortest_gaps(gaps: Matrix, stays: tuple[int, ...]) -> Matrix:
    """The least time from each kind to each other, by Floyd and Warshall. To pass through a kind takes its stay."""
    import numpy  # here, to keep it out of the package's import

    times = numpy.array(gaps, dtype=numpy.int64)
    for kind in watched(range(len(gaps))):
        numpy.minimum(times, times[:, kind, None] + stays[kind] + times[kind], out=times)
    return tuple(map(tuple, times.tolist()))


def shortest_stays(slots: Sequence[Slot], kinds: Sequence[int], lengths: Sequence[int]) -> tuple[int, ...]:
    """For each kind, the least length of a slot that can lie between two others. A depot, for one, cannot."""
    stays = [NEVER] * (max(kinds) + 1)
    first_ends = sorted((slot.earliest_end, k) for k, slot in enumerate(slots))[:2]
    last_starts = sorted((slot.latest_start, k) for k, slot in enumerate(slots))[-2:]
    for k, slot in enumerate(slots):
        may_follow = any(end <= slot.latest_start for end, other in first_ends if other != k)
        may_precede = any(slot.earliest_end <= start for start, other in last_starts if other != k)
        if may_follow and may_precede:
            stays[kinds[k]] = min(stays[kinds[k]], lengths[k])
    return tuple(stays)
