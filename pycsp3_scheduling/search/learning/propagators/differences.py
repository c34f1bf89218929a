# kernel
"""Difference constraints under a condition: when the guard holds, target ≥ source + lag."""

from __future__ import annotations

from ....filters.arrays import Ints, ints
from ....filters.vector import Vector
from ..trail import Trail, grown
from .base import AT_ONCE, Inequality, Propagator

# An arc is a record in `store`. The builder gives the fields before NEXT_OUT.
SOURCE: int = 0
TARGET: int = 1
LAG: int = 2
GUARD_VIEW: int = 3
GUARD_BOUND: int = 4
NEXT_OUT: int = 5  # the next arc from the same source
NEXT_GUARDED: int = 6  # the next arc whose guard is on the same view
ARC: int = 7


class Differences(Propagator):
    """A difference is two arcs, one for each direction of time.

    The data of an inference is the arc that pushed its target, or the complement of one whose guard was ruled out.
    """

    store: Ints
    used: int
    first_out: Ints  # by view
    first_guarded: Ints

    def __init__(self, trail: Trail, rows: Ints, cells: int) -> None:
        Propagator.__init__(self, trail, AT_ONCE)
        self.store = ints(2 * ARC * (cells // NEXT_OUT))
        self.used = 0
        self.first_out = ints(trail.views, -1)
        self.first_guarded = ints(trail.views, -1)
        self._add_rows(rows, cells)

    def _add_rows(self, rows: Ints, cells: int) -> None:
        for k in range(cells // NEXT_OUT):
            at = k * NEXT_OUT
            self.add(
                rows[at + SOURCE], rows[at + TARGET], rows[at + LAG], rows[at + GUARD_VIEW], rows[at + GUARD_BOUND]
            )

    def add(self, source: int, target: int, lag: int, guard_view: int, guard_bound: int) -> None:
        if self.used + 2 * ARC >= len(self.store):
            self.store = grown(self.store, self.used, 2 * self.used + 4 * ARC)
        self._link(source, target, lag, guard_view, guard_bound)
        self._link(target ^ 1, source ^ 1, lag, guard_view, guard_bound)

    def _link(self, source: int, target: int, lag: int, guard_view: int, guard_bound: int) -> None:
        arc = self.used
        self.used += ARC
        self.store[arc + SOURCE] = source
        self.store[arc + TARGET] = target
        self.store[arc + LAG] = lag
        self.store[arc + GUARD_VIEW] = guard_view
        self.store[arc + GUARD_BOUND] = guard_bound
        self.store[arc + NEXT_OUT] = self.first_out[source]
        self.store[arc + NEXT_GUARDED] = self.first_guarded[guard_view]
        self.first_out[source] = self.first_guarded[guard_view] = arc

    def keep(self, used: int) -> None:
        """Removes the arcs that were added since `used` had this value."""
        while self.used > used:
            self.used -= ARC
            self.first_out[self.store[self.used + SOURCE]] = self.store[self.used + NEXT_OUT]
            self.first_guarded[self.store[self.used + GUARD_VIEW]] = self.store[self.used + NEXT_GUARDED]

    def violation(self, values: Vector) -> int:
        arc = max(self.subject, ~self.subject)
        if values.items[self.store[arc + GUARD_VIEW]] < self.store[arc + GUARD_BOUND]:
            return 0
        source, target = values.items[self.store[arc + SOURCE]], values.items[self.store[arc + TARGET]]
        return max(source + self.store[arc + LAG] - target, 0)

    def watches(self) -> list[int]:
        arc = max(self.subject, ~self.subject)
        return [self.store[arc + SOURCE], self.store[arc + TARGET] ^ 1, self.store[arc + GUARD_VIEW]]

    def wake(self, view: int) -> bool:
        trail = self.trail
        arc = self.first_out[view]
        while arc >= 0:
            trail.work += 1
            reached = trail.low[view] + self.store[arc + LAG]
            target = self.store[arc + TARGET]
            if reached > trail.low[target]:
                guard, bound = self.store[arc + GUARD_VIEW], self.store[arc + GUARD_BOUND]
                if trail.low[guard] >= bound:
                    trail.work += 4
                    if not trail.set(target, reached, self.number, arc):
                        return False
                elif reached > -trail.low[target ^ 1] and -trail.low[guard ^ 1] >= bound:
                    trail.set(guard ^ 1, 1 - bound, self.number, ~arc)
            arc = self.store[arc + NEXT_OUT]
        arc = self.first_guarded[view]
        while arc >= 0:
            trail.work += 1
            reached = trail.low[self.store[arc + SOURCE]] + self.store[arc + LAG]
            target = self.store[arc + TARGET]
            if trail.low[view] >= self.store[arc + GUARD_BOUND] and reached > trail.low[target]:
                trail.work += 4
                if not trail.set(target, reached, self.number, arc):
                    return False
            arc = self.store[arc + NEXT_GUARDED]
        return True

    def explain(self, data: int, view: int, bound: int, moment: int) -> None:
        trail = self.trail
        arc = max(data, ~data)
        source, target, lag = self.store[arc + SOURCE], self.store[arc + TARGET], self.store[arc + LAG]
        if data >= 0:
            trail.because(self.store[arc + GUARD_VIEW], self.store[arc + GUARD_BOUND])
            trail.because(source, bound - lag)
            return
        # The two bounds share what they have to spare, unless it is enough to drop the source's.
        earliest = trail.low_before(source, moment)
        spare = earliest + lag + trail.low_before(target ^ 1, moment) - 1
        earliest -= spare if earliest - spare <= trail.root[source] else spare // 2
        earliest = max(earliest, trail.root[source])
        trail.because(source, earliest)
        trail.because(target ^ 1, 1 - earliest - lag)

    def linear_rule(self, data: int, rule: Inequality) -> bool:
        if data < 0:
            return False
        rule.begin(self.store[data + GUARD_VIEW], self.store[data + GUARD_BOUND], -self.store[data + LAG])
        rule.add(self.store[data + SOURCE], 1)
        rule.add(self.store[data + TARGET] ^ 1, 1)
        return True
