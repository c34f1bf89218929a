# kernel
"""How a propagator names the values that it reads."""

from __future__ import annotations

from collections.abc import Sequence

from ....filters.arrays import Ints, ints
from ....filters.vector import Vector
from ..trail import Trail


class Column:
    """A list of values, each a view plus an offset. A constant is view 0 plus itself.

    A literal (view, bound) is kept as the value view − bound, so it is true when that is at least 0.
    """

    trail: Trail
    count: int
    view: Ints
    offset: Ints
    low: Ints  # the bounds at the last `read`
    high: Ints

    def __init__(self, trail: Trail, values: Sequence[tuple[int, int]]) -> None:
        self.trail = trail
        self.count = len(values)
        self.view = ints([value[0] for value in values])
        self.offset = ints([value[1] for value in values])
        self.low = ints(self.count)
        self.high = ints(self.count)

    def read(self) -> None:
        """Copies all the bounds into `low` and `high`, for loops that need them often."""
        trail = self.trail
        for k in range(self.count):
            self.low[k] = self.offset[k] + trail.low[self.view[k]]
            self.high[k] = self.offset[k] - trail.low[self.view[k] ^ 1]

    def least(self, k: int) -> int:
        return self.offset[k] + self.trail.low[self.view[k]]

    def most(self, k: int) -> int:
        return self.offset[k] - self.trail.low[self.view[k] ^ 1]

    def least_before(self, k: int, moment: int) -> int:
        return self.offset[k] + self.trail.low_before(self.view[k], moment)

    def most_before(self, k: int, moment: int) -> int:
        return self.offset[k] - self.trail.low_before(self.view[k] ^ 1, moment)

    def because_at_least(self, k: int, value: int) -> None:
        self.trail.because(self.view[k], value - self.offset[k])

    def because_at_most(self, k: int, value: int) -> None:
        self.trail.because(self.view[k] ^ 1, self.offset[k] - value)

    def because_equal(self, k: int, value: int) -> None:
        self.because_at_least(k, value)
        self.because_at_most(k, value)

    def value_in(self, values: Vector, k: int) -> int:
        """Its value where each view has the one given."""
        return self.offset[k] + values.items[self.view[k]]

    def lows(self) -> list[int]:
        """The views that rise with the lower bounds."""
        return [self.view[k] for k in range(self.count) if self.view[k] > 1]

    def highs(self) -> list[int]:
        return [self.view[k] ^ 1 for k in range(self.count) if self.view[k] > 1]

    def both(self) -> list[int]:
        return self.lows() + self.highs()
