"""The triangle inequality of a matrix of transitions."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import lru_cache

from ..deadline import watched
from ..model import FORBIDDEN, Matrix

#: For so few kinds, plain Python is done long before numpy would be imported.
_FEW_KINDS = 40


def is_triangular(matrix: Matrix, kinds: Iterable[int], shortest: int = 0) -> bool:
    """Whether going through a third of these kinds, which takes `shortest`, is never quicker than going direct."""
    return _is_triangular(matrix, tuple(sorted(set(kinds))), shortest)


@lru_cache(maxsize=32)  # the test is cubic, and parallel machines often have one matrix
def _is_triangular(matrix: Matrix, used: tuple[int, ...], shortest: int) -> bool:
    if len(used) <= _FEW_KINDS:
        rows = [[math.inf if matrix[a][b] == FORBIDDEN else matrix[a][b] for b in used] for a in used]
        return all(
            direct <= to_third + shortest + from_third
            for row in rows
            for to_third, third in zip(row, rows, strict=True)
            for direct, from_third in zip(row, third, strict=True)
        )

    import numpy  # here, to keep it out of the package's import

    times = numpy.array(matrix, dtype=numpy.int64)[numpy.ix_(used, used)]
    never = 2 * max(int(times.max()), 0) + shortest + 1
    times[times == FORBIDDEN] = never
    times = times.astype(numpy.min_scalar_type(3 * never))  # narrow numbers are several times as quick
    return all((times <= times[:, [k]] + shortest + times[[k], :]).all() for k in watched(range(len(used))))
