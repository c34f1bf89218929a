# kernel
"""Learns a clause from a conflict, at its first unique implication point, and jumps back to where the clause acts."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.vector import Vector
from .propagation import Propagation
from .trail import DECISION, NONE, Trail

# A clause is worth the count of conflicts at its last use, or at its birth with a lead for spanning few levels.
FEW_LEVELS: int = 2
LEAD_OF_FEW: int = 40_000
LEAD: int = 30_000  # divided by the count of levels


class Analysis:
    trail: Trail
    propagation: Propagation
    floor: int  # the literals of this level and below are taken for granted
    conflicts: int
    needed: Ints  # by entry of the conflict's level: the bound that the conflict needs of it, or NONE
    waiting: int  # how many such entries there are
    kept: Ints  # by view: the same for the earlier levels
    kept_views: Vector
    views: Vector  # the clause
    bounds: Vector
    stamp: Ints  # by level: the last conflict whose clause had it
    pivot_view: int  # the literal that the last clause rules out
    pivot_bound: int

    def __init__(self, propagation: Propagation) -> None:
        self.trail = propagation.trail
        self.propagation = propagation
        self.needed = ints(0, NONE)
        self.kept = ints(self.trail.views, NONE)
        self.kept_views = Vector()
        self.views = Vector()
        self.bounds = Vector()
        self.stamp = ints(0)
        self.floor = self.conflicts = self.waiting = self.pivot_view = self.pivot_bound = 0

    def learn(self, floor: int, conflicts: int) -> bool:
        """False when the conflict needs no decision above the floor."""
        trail, propagation = self.trail, self.propagation
        self.floor, self.conflicts = floor, conflicts
        level = self._explain_conflict()
        if level == floor:
            return False
        propagation.backtrack(level)
        if len(self.needed) <= trail.size:
            self.needed = ints(2 * trail.size, NONE)
        if len(self.stamp) <= level:
            self.stamp = ints(2 * level)
        self.kept_views.clear()
        entry = trail.size
        while True:
            self._take_reason(level)
            entry -= 1
            while self.needed[entry] == NONE:
                entry -= 1
            view, bound = trail.view[entry], self.needed[entry]
            self.needed[entry] = NONE
            self.waiting -= 1
            if self.waiting == 0:
                self.pivot_view, self.pivot_bound = view, bound
                self._assert_clause()
                return True
            propagation.undo(entry + 1)  # so that the way back to each cause stays short
            propagation.explain(trail.author[entry], trail.data[entry], view, bound, entry)
            if trail.author[entry] == propagation.clauses.number:
                propagation.clauses.raise_worth(trail.data[entry], conflicts)

    def _explain_conflict(self) -> int:
        """Leaves true literals on the trail that cannot hold together, and returns the highest of their levels."""
        trail, propagation = self.trail, self.propagation
        if propagation.creeping.wary_for and propagation.cycles.restates_conflict():
            trail.set(0, 1, propagation.cycles.number, 0)
        view = trail.failed_view
        propagation.explain(trail.failed_author, trail.failed_data, view, 1 - trail.low[view ^ 1], trail.size)
        trail.because(view ^ 1, trail.low[view ^ 1])
        level = self.floor
        for k in range(trail.reason_size):
            level = max(level, trail.depth[trail.cause(trail.reason_view[k], trail.reason_bound[k])])
        return level

    def _take_reason(self, level: int) -> None:
        trail, branching = self.trail, self.propagation.branching
        for k in range(trail.reason_size):
            view, bound = trail.reason_view[k], trail.reason_bound[k]
            cause = trail.cause(view, bound)
            if trail.depth[cause] == level:
                if self.needed[cause] == NONE:
                    self.waiting += 1
                    branching.note_conflict_on(view, bound)
                self.needed[cause] = max(self.needed[cause], bound)
            elif trail.depth[cause] > self.floor:
                if self.kept[view] == NONE:
                    self.kept_views.push(view)
                    branching.note_conflict_on(view, bound)
                self.kept[view] = max(self.kept[view], bound)

    def _is_implied(self, view: int) -> bool:
        """Whether the other literals of the conflict, which came before it, imply this one."""
        trail = self.trail
        entry = trail.cause(view, self.kept[view])
        if trail.author[entry] == DECISION:
            return False
        self.propagation.explain(trail.author[entry], trail.data[entry], view, self.kept[view], entry)
        for k in range(trail.reason_size):
            other, bound = trail.reason_view[k], trail.reason_bound[k]
            if (other == view or self.kept[other] < bound) and trail.depth[trail.cause(other, bound)] > self.floor:
                return False
        return True

    def _assert_clause(self) -> None:
        """The clause has the pivot's opposite first, and the literal of the highest other level second."""
        trail, views, bounds = self.trail, self.views, self.bounds
        views.clear()
        bounds.clear()
        views.push(self.pivot_view ^ 1)
        bounds.push(1 - self.pivot_bound)
        levels, level = 0, self.floor
        for k in range(self.kept_views.size):
            view = self.kept_views.items[k]
            if view == self.pivot_view or self._is_implied(view):
                self.kept[view] = NONE
                continue
            depth = trail.depth[trail.cause(view, self.kept[view])]
            if self.stamp[depth] != self.conflicts:
                self.stamp[depth] = self.conflicts
                levels += 1
            views.push(view ^ 1)
            bounds.push(1 - self.kept[view])
            if depth > level:
                level, last = depth, views.size - 1
                views.items[1], views.items[last] = views.items[last], views.items[1]
                bounds.items[1], bounds.items[last] = bounds.items[last], bounds.items[1]
        for k in range(self.kept_views.size):
            self.kept[self.kept_views.items[k]] = NONE
        self.propagation.backtrack(level)
        if views.size == 1:
            trail.set(views.items[0], bounds.items[0], DECISION, 0)
            trail.root[views.items[0]] = bounds.items[0]
        else:
            clauses = self.propagation.clauses
            worth = self.conflicts + (LEAD_OF_FEW if levels <= FEW_LEVELS else LEAD // levels)
            trail.set(views.items[0], bounds.items[0], clauses.number, clauses.add(views, bounds, worth))
        self.propagation.branching.heap.decay()
