# kernel
"""Clauses of bound literals, with two watches each."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .trail import Trail

CLAUSE: int = 1


class Clauses:
    """A clause in `store` is its size, its worth, then its literals. The first two are watched.

    A watcher is the bound of its view that wakes it, the clause, and a literal that may spare the visit.
    """

    trail: Trail
    store: Ints
    used: int
    given: int  # the model's own clauses end here
    learned: int
    pool: Ints
    pool_used: int
    begin: Ints
    count: Ints
    room: Ints

    def __init__(self, trail: Trail, store: Ints, used: int) -> None:
        self.trail = trail
        self.store = ints(store)
        self.used = self.given = used
        self.learned = 0
        self.pool = ints(2 * used + 64)
        self.begin = ints(trail.views)
        self.count = ints(trail.views)
        self.room = ints(trail.views)
        self._rewatch()

    def _watch(self, clause: int, slot: int) -> None:
        at = clause + 2 + 2 * slot
        view = self.store[at] ^ 1
        count = self.count[view]
        if count == self.room[view]:
            self.room[view] = 2 * count + 8
            if self.pool_used + self.room[view] >= len(self.pool):
                self.pool = self.trail.wider(self.pool, self.pool_used, 2 * (self.pool_used + self.room[view]))
            for k in range(count):
                self.pool[self.pool_used + k] = self.pool[self.begin[view] + k]
            self.begin[view] = self.pool_used
            self.pool_used += self.room[view]
        k = self.begin[view] + count
        other = clause + 4 - 2 * slot
        self.pool[k] = 1 - self.store[at + 1]
        self.pool[k + 1] = clause
        self.pool[k + 2] = self.store[other]
        self.pool[k + 3] = self.store[other + 1]
        self.count[view] = count + 4

    def _rewatch(self) -> None:
        self.pool_used = 0
        for view in range(self.trail.views):
            self.count[view] = self.room[view] = 0
        clause = 0
        while clause < self.used:
            self._watch(clause, 0)
            self._watch(clause, 1)
            clause += 2 + 2 * self.store[clause]
        self.trail.work += self.used // 2 + self.trail.views // 4

    def add(self, literals: Ints, size: int, worth: int) -> int:
        clause = self.used
        self.used += 2 + 2 * size
        if self.used >= len(self.store):
            self.store = self.trail.wider(self.store, clause, 2 * self.used)
        self.store[clause] = size
        self.store[clause + 1] = worth
        for k in range(2 * size):
            self.store[clause + 2 + k] = literals[k]
        self._watch(clause, 0)
        self._watch(clause, 1)
        self.learned += 1
        return clause

    def wake(self, view: int) -> bool:
        trail = self.trail
        bound, k, count = trail.low[view], 0, self.count[view]
        trail.work += count >> 3
        while k < count:
            at = self.begin[view] + k
            k += 4
            if self.pool[at] > bound or trail.low[self.pool[at + 2]] >= self.pool[at + 3]:
                continue
            clause = self.pool[at + 1]
            first, second = clause + 2, clause + 4
            if self.store[first] == view ^ 1:
                self._swap(first, second)
            trail.work += 3
            if trail.low[self.store[first]] >= self.store[first + 1]:
                self.pool[at + 2], self.pool[at + 3] = self.store[first], self.store[first + 1]
                continue
            other, end = clause + 6, clause + 2 + 2 * self.store[clause]
            while other < end and trail.low[self.store[other] ^ 1] > -self.store[other + 1]:
                other += 2
            trail.work += (other - second) >> 2
            if other < end:
                self._swap(second, other)
                count -= 4
                k -= 4
                for part in range(4):
                    self.pool[at + part] = self.pool[self.begin[view] + count + part]
                self.count[view] = count
                self._watch(clause, 1)
            elif not trail.set(self.store[first], self.store[first + 1], CLAUSE, clause):
                return False
        return True

    def _swap(self, a: int, b: int) -> None:
        self.store[a], self.store[b] = self.store[b], self.store[a]
        self.store[a + 1], self.store[b + 1] = self.store[b + 1], self.store[a + 1]

    def explain(self, clause: int, view: int) -> None:
        """No view occurs twice in a clause."""
        at, end = clause + 2, clause + 2 + 2 * self.store[clause]
        while at < end:
            if self.store[at] != view:
                self.trail.because(self.store[at] ^ 1, 1 - self.store[at + 1])
            at += 2

    def forget(self, least_worth: int) -> None:
        """Drops the learned clauses of less worth, and those that hold for good. Only at level 0."""
        clause = kept = self.given
        self.learned = 0
        while clause < self.used:
            length = 2 + 2 * self.store[clause]
            keep = self.store[clause + 1] >= least_worth
            at = clause + 2
            while keep and at < clause + length:
                keep = self.trail.low[self.store[at]] < self.store[at + 1]
                at += 2
            if keep:
                for k in range(length):
                    self.store[kept + k] = self.store[clause + k]
                kept += length
                self.learned += 1
            clause += length
        self.used = kept
        self._rewatch()

    def median_worth(self) -> int:
        worths: Ints = ints(self.learned)
        self._list_worths(worths)
        return int(sorted(worths)[self.learned // 2 + 1])

    def _list_worths(self, worths: Ints) -> None:
        clause = self.given
        for k in range(self.learned):
            worths[k] = self.store[clause + 1]
            clause += 2 + 2 * self.store[clause]
