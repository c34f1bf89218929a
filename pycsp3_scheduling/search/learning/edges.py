# kernel
"""Differences under a condition: when a literal holds, target ≥ source + lag."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .trail import Trail

PUSH: int = 2
RULE_OUT: int = 3
# The fields of an edge.
SOURCE: int = 0
TARGET: int = 1
LAG: int = 2
VIEW: int = 3
BOUND: int = 4
NEXT_OUT: int = 5
NEXT_GUARDED: int = 6
WIDTH: int = 7


class Edges:
    trail: Trail
    store: Ints
    used: int
    out: Ints  # the first edge from each view
    guarded: Ints  # the first edge whose condition is on each view

    def __init__(self, trail: Trail, rows: Ints, count: int) -> None:
        """A row is source, target, lag and the two halves of the condition."""
        self.trail = trail
        self.store = ints(2 * WIDTH * count)
        self.used = 0
        self.out = ints(trail.views, -1)
        self.guarded = ints(trail.views, -1)
        for k in range(count):
            self.add(rows[5 * k], rows[5 * k + 1], rows[5 * k + 2], rows[5 * k + 3], rows[5 * k + 4])

    def add(self, source: int, target: int, lag: int, view: int, bound: int) -> None:
        if self.used + 2 * WIDTH >= len(self.store):
            self.store = self.trail.wider(self.store, self.used, 2 * self.used + 4 * WIDTH)
        self._link(source, target, lag, view, bound)
        self._link(target ^ 1, source ^ 1, lag, view, bound)

    def _link(self, source: int, target: int, lag: int, view: int, bound: int) -> None:
        edge = self.used
        self.used += WIDTH
        self.store[edge + SOURCE] = source
        self.store[edge + TARGET] = target
        self.store[edge + LAG] = lag
        self.store[edge + VIEW] = view
        self.store[edge + BOUND] = bound
        self.store[edge + NEXT_OUT] = self.out[source]
        self.store[edge + NEXT_GUARDED] = self.guarded[view]
        self.out[source] = self.guarded[view] = edge

    def source(self, edge: int) -> int:
        return self.store[edge + SOURCE]

    def target(self, edge: int) -> int:
        return self.store[edge + TARGET]

    def lag(self, edge: int) -> int:
        return self.store[edge + LAG]

    def guard(self, edge: int) -> int:
        return self.store[edge + VIEW]

    def guard_bound(self, edge: int) -> int:
        return self.store[edge + BOUND]

    def keep(self, used: int) -> None:
        """Removes the edges that were added since `used` had this value."""
        while self.used > used:
            self.used -= WIDTH
            self.out[self.store[self.used + SOURCE]] = self.store[self.used + NEXT_OUT]
            self.guarded[self.store[self.used + VIEW]] = self.store[self.used + NEXT_GUARDED]

    def wake(self, view: int) -> bool:
        trail = self.trail
        edge = self.out[view]
        while edge >= 0:
            trail.work += 1
            reached = trail.low[view] + self.store[edge + LAG]
            target = self.store[edge + TARGET]
            if reached > trail.low[target]:
                guard, bound = self.store[edge + VIEW], self.store[edge + BOUND]
                if trail.low[guard] >= bound:
                    if not self._push(edge, target, reached):
                        return False
                elif reached > -trail.low[target ^ 1] and -trail.low[guard ^ 1] >= bound:
                    trail.set(guard ^ 1, 1 - bound, RULE_OUT, edge)
            edge = self.store[edge + NEXT_OUT]
        edge = self.guarded[view]
        while edge >= 0:
            trail.work += 1
            reached = trail.low[self.store[edge + SOURCE]] + self.store[edge + LAG]
            target = self.store[edge + TARGET]
            active = trail.low[view] >= self.store[edge + BOUND]
            if active and reached > trail.low[target] and not self._push(edge, target, reached):
                return False
            edge = self.store[edge + NEXT_GUARDED]
        return True

    def _push(self, edge: int, target: int, reached: int) -> bool:
        self.trail.work += 4
        return self.trail.set(target, reached, PUSH, edge)

    def explain(self, kind: int, edge: int, bound: int, moment: int) -> None:
        trail = self.trail
        source, target, lag = self.store[edge + SOURCE], self.store[edge + TARGET], self.store[edge + LAG]
        if kind == RULE_OUT:
            earliest = trail.low_before(source, moment)
            spare = earliest + lag + trail.low_before(target ^ 1, moment) - 1
            earliest -= spare if earliest - spare <= trail.root[source] else spare // 2
            earliest = max(earliest, trail.root[source])
            trail.because(source, earliest)
            trail.because(target ^ 1, 1 - earliest - lag)
            return
        trail.because(self.store[edge + VIEW], self.store[edge + BOUND])
        trail.because(source, bound - lag)
