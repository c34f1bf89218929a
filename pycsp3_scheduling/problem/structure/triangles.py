"""The triangle inequality of a matrix of transitions."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache

from ..deadline import watched
from ..model import FORBIDDEN, Matrix


def is_triangular(matrix: Matrix, kinds: Iterable[int], shortest: int = 0) -> bool:
    """Whether going through a third of these kinds, which takes `shortest`, is never quicker than going direct."""
    return _is_triangular(matrix, tuple(sorted(set(kinds))), shortest)


@lru_cache(maxsize=32)  # the test is cubic, and parallel machines often have one matrix
def _is_triangular(matrix: Matrix, used: tuple[int, ...], shortest: int) -> bool:
    import numpy  # here, to keep it out of the package's import

    if not used:
        return True
    times = numpy.array(matrix, dtype=numpy.int64)[numpy.ix_(used, used)]
    never = 2 * max(int(times.max()), 0) + shortest + 1
    times[times == FORBIDDEN] = never
    times = times.astype(numpy.min_scalar_type(3 * never))  # narrow numbers are several times as quick
    return all((times <= times[:, [k]] + shortest + times[[k], :]).all() for k in watched(range(len(used))))
