# kernel
"""Clauses of bound literals, the model's and the learned ones, with two watched literals each."""

from __future__ import annotations

from ....filters.arrays import Ints, ints
from ....filters.vector import Vector
from ..trail import Trail, grown
from .base import AT_ONCE, Propagator

# A clause is a record in `store`: two fields, then its literals, of which the first two are watched.
SIZE: int = 0
WORTH: int = 1  # the learned clauses of least worth are forgotten
LITERALS: int = 2
# A literal.
VIEW: int = 0
BOUND: int = 1
LITERAL: int = 2
# A watcher is a record in `pool`.
TRIGGER: int = 0  # the bound of its view that makes the watched literal false
CLAUSE: int = 1
BLOCKER_VIEW: int = 2  # another literal of the clause, which spares the visit while it is true
BLOCKER_BOUND: int = 3
WATCHER: int = 4


class Clauses(Propagator):
    """No view occurs twice in a clause. The data of an inference is the clause's place in `store`."""

    store: Ints
    used: int
    given: int  # the model's own clauses end here
    learned: int  # how many follow
    pool: Ints
    pool_used: int
    begin: Ints  # by view: where its watchers begin in `pool`
    cells: Ints  # how many cells they take
    room: Ints

    def __init__(self, trail: Trail, store: Ints, used: int) -> None:
        Propagator.__init__(self, trail, AT_ONCE)
        self.store = store
        self.used = self.given = used
        self.learned = 0
        self.pool = ints(4 * used + 64)
        self.begin = ints(trail.views)
        self.cells = ints(trail.views)
        self.room = ints(trail.views)
        self._rewatch()

    def _end(self, clause: int) -> int:
        return clause + LITERALS + LITERAL * self.store[clause + SIZE]

    def violation(self, values: Vector) -> int:
        for at in range(self.subject + LITERALS, self._end(self.subject), LITERAL):
            if values.items[self.store[at + VIEW]] >= self.store[at + BOUND]:
                return 0
        return 1

    def watches(self) -> list[int]:
        first = self.subject + LITERALS
        return [self.store[at + VIEW] ^ 1 for at in range(first, self._end(self.subject), LITERAL)]

    def _watch(self, clause: int, literal: int, blocker: int) -> None:
        view = self.store[literal + VIEW] ^ 1
        if self.cells[view] == self.room[view]:
            self._move_watchers(view)
        watcher = self.begin[view] + self.cells[view]
        self.pool[watcher + TRIGGER] = 1 - self.store[literal + BOUND]
        self.pool[watcher + CLAUSE] = clause
        self.pool[watcher + BLOCKER_VIEW] = self.store[blocker + VIEW]
        self.pool[watcher + BLOCKER_BOUND] = self.store[blocker + BOUND]
        self.cells[view] += WATCHER

    def _move_watchers(self, view: int) -> None:
        """To the end of the pool, with room for more."""
        self.room[view] = 2 * self.cells[view] + 2 * WATCHER
        if self.pool_used + self.room[view] >= len(self.pool):
            self.pool = grown(self.pool, self.pool_used, 2 * (self.pool_used + self.room[view]))
        for k in range(self.cells[view]):
            self.pool[self.pool_used + k] = self.pool[self.begin[view] + k]
        self.begin[view] = self.pool_used
        self.pool_used += self.room[view]

    def _watch_two(self, clause: int) -> None:
        first = clause + LITERALS
        self._watch(clause, first, first + LITERAL)
        self._watch(clause, first + LITERAL, first)

    def _rewatch(self) -> None:
        self.pool_used = 0
        for view in range(self.trail.views):
            self.cells[view] = self.room[view] = 0
        clause = 0
        while clause < self.used:
            self._watch_two(clause)
            clause = self._end(clause)
        self.trail.work += self.used // 2 + self.trail.views // 4

    def add(self, views: Vector, bounds: Vector, worth: int) -> int:
        clause = self.used
        self.used += LITERALS + LITERAL * views.size
        if self.used >= len(self.store):
            self.store = grown(self.store, clause, 2 * self.used)
        self.store[clause + SIZE] = views.size
        self.store[clause + WORTH] = worth
        for k in range(views.size):
            at = clause + LITERALS + LITERAL * k
            self.store[at + VIEW] = views.items[k]
            self.store[at + BOUND] = bounds.items[k]
        self._watch_two(clause)
        self.learned += 1
        return clause

    def wake(self, view: int) -> bool:
        trail = self.trail
        bound, k, cells = trail.low[view], 0, self.cells[view]
        trail.work += cells >> 3
        while k < cells:
            watcher = self.begin[view] + k
            k += WATCHER
            if self.pool[watcher + TRIGGER] > bound:
                continue
            if trail.low[self.pool[watcher + BLOCKER_VIEW]] >= self.pool[watcher + BLOCKER_BOUND]:
                continue
            clause = self.pool[watcher + CLAUSE]
            first = clause + LITERALS
            second = first + LITERAL
            if self.store[first + VIEW] == view ^ 1:
                self._swap(first, second)
            trail.work += 3
            if trail.low[self.store[first + VIEW]] >= self.store[first + BOUND]:
                self.pool[watcher + BLOCKER_VIEW] = self.store[first + VIEW]
                self.pool[watcher + BLOCKER_BOUND] = self.store[first + BOUND]
                continue
            other, end = second + LITERAL, first + LITERAL * self.store[clause + SIZE]
            while other < end and trail.low[self.store[other + VIEW] ^ 1] > -self.store[other + BOUND]:
                other += LITERAL
            trail.work += (other - second) >> 2
            if other < end:  # it takes the place of the false one, whose watcher gives way to the view's last
                self._swap(second, other)
                cells -= WATCHER
                k -= WATCHER
                for field in range(WATCHER):
                    self.pool[watcher + field] = self.pool[self.begin[view] + cells + field]
                self.cells[view] = cells
                self._watch(clause, second, first)
            elif not trail.set(self.store[first + VIEW], self.store[first + BOUND], self.number, clause):
                return False
        return True

    def _swap(self, a: int, b: int) -> None:
        self.store[a + VIEW], self.store[b + VIEW] = self.store[b + VIEW], self.store[a + VIEW]
        self.store[a + BOUND], self.store[b + BOUND] = self.store[b + BOUND], self.store[a + BOUND]

    def explain(self, data: int, view: int, bound: int, moment: int) -> None:
        at, end = data + LITERALS, self._end(data)
        while at < end:
            if self.store[at + VIEW] != view:
                self.trail.because(self.store[at + VIEW] ^ 1, 1 - self.store[at + BOUND])
            at += LITERAL

    def raise_worth(self, clause: int, worth: int) -> None:
        self.store[clause + WORTH] = max(self.store[clause + WORTH], worth)

    def forget(self, least_worth: int) -> None:
        """Drops the learned clauses of less worth, and those that hold for good. Only at level 0."""
        clause = kept = self.given
        self.learned = 0
        while clause < self.used:
            end = self._end(clause)
            if self.store[clause + WORTH] >= least_worth and not self._holds(clause):
                for k in range(end - clause):
                    self.store[kept + k] = self.store[clause + k]
                kept += end - clause
                self.learned += 1
            clause = end
        self.used = kept
        self._rewatch()

    def _holds(self, clause: int) -> bool:
        at, end = clause + LITERALS, self._end(clause)
        while at < end and self.trail.low[self.store[at + VIEW]] < self.store[at + BOUND]:
            at += LITERAL
        return at < end

    def median_worth(self) -> int:
        worths: list[int] = []
        clause = self.given
        while clause < self.used:
            worths.append(self.store[clause + WORTH])
            clause = self._end(clause)
        return sorted(worths)[self.learned // 2]
