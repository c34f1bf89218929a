# kernel
"""When the guard holds, each period (u, v) has early ≤ u or v ≤ late.

With the end as `early` and the start as `late`, a task meets no period. With x + 1 and x, the value x is in none.
"""

from __future__ import annotations

from ....filters.arrays import Ints
from ....filters.vector import Vector
from ..trail import Trail
from .base import CHEAP, Propagator
from .column import Column

GUARD: int = 0
EARLY: int = 1
LATE: int = 2


class Calendar(Propagator):
    """The periods are sorted and disjoint. Many propagators share their two arrays."""

    terms: Column
    count: int
    opens: Ints
    closes: Ints

    def __init__(
        self,
        trail: Trail,
        guard: tuple[int, int],
        early: tuple[int, int],
        late: tuple[int, int],
        opens: Ints,
        closes: Ints,
    ) -> None:
        Propagator.__init__(self, trail, CHEAP)
        self.terms = Column(trail, [guard, early, late])
        self.count = len(opens) - 1
        self.opens = opens
        self.closes = closes

    def violation(self, values: Vector) -> int:
        if self.terms.value_in(values, GUARD) < 0:
            return 0
        early, late = self.terms.value_in(values, EARLY), self.terms.value_in(values, LATE)
        total = 0
        for period in range(self.count):
            total += max(min(early - self.opens[period], self.closes[period] - late), 0)
        return total

    def watches(self) -> list[int]:
        return [self.terms.view[GUARD], self.terms.view[EARLY], self.terms.view[LATE] ^ 1]

    def propagate(self) -> bool:
        terms = self.terms
        if terms.most(GUARD) < 0:
            return True
        unpassed = self._first_closing_after(terms.most(LATE))  # this period and the later ones are surely ahead
        if terms.least(GUARD) < 0:
            if unpassed == self.count or terms.least(EARLY) <= self.opens[unpassed]:
                return True
            terms.because_at_least(EARLY, self.opens[unpassed] + 1)
            terms.because_at_most(LATE, self.closes[unpassed] - 1)
            return self.lower_to(terms, GUARD, -1)
        period = self._first_closing_after(terms.least(LATE))
        while period < self.count and self.opens[period] < terms.least(EARLY):
            terms.because_at_least(GUARD, 0)
            terms.because_at_least(EARLY, self.opens[period] + 1)
            if not self.raise_to(terms, LATE, self.closes[period]):
                return False
            period += 1
        while unpassed < self.count and self.opens[unpassed] < terms.most(EARLY):
            terms.because_at_least(GUARD, 0)
            terms.because_at_most(LATE, self.closes[unpassed] - 1)
            if not self.lower_to(terms, EARLY, self.opens[unpassed]):
                return False
            unpassed = self._first_closing_after(terms.most(LATE))
        return True

    def _first_closing_after(self, time: int) -> int:
        low, high = 0, self.count
        while low < high:
            middle = (low + high) >> 1
            if self.closes[middle] <= time:
                low = middle + 1
            else:
                high = middle
        self.trail.work += 6
        return low
