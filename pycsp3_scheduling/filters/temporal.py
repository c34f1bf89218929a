# kernel
"""The temporal network: time windows, presences, differences and alternatives.

An interval has four views: its start, its end, and their negations. `low` holds the lower bound of each view, which is
true when the interval is present. So an upper bound is the lower bound of a negation, and each rule is written once.
"""

from __future__ import annotations

from typing import Any

from .arrays import Ints, grouped, ints
from .meter import Meter

# The status of an interval.
ABSENT: int = -1
UNDECIDED: int = 0
PRESENT: int = 1
# The sides of an interval, in the order of its views.
START: int = 0
NEGATED_START: int = 1
END: int = 2
NEGATED_END: int = 3
SIDES: int = 4

NOTHING: int = -1  # no view, or no interval
# A propagation may always do this much work, and this much more for each arc, which is twenty passes over them.
LEAST_WORK: int = 1_000_000
LEAST_WORK_PER_ARC: int = 60
VISITS_BETWEEN_SEARCHES: int = 16  # for each interval, between two searches for cycles, which then cost little


def view_at(interval: int, side: int) -> int:
    return SIDES * interval + side


def interval_of(view: int) -> int:
    return view >> 2


def side_of(view: int) -> int:
    return view & (SIDES - 1)


def negated(view: int) -> int:
    return view ^ 1


class Network(Meter):
    count: int
    views: int
    low: Ints
    status: Ints
    first_arc: Ints  # by view, into the three next arrays
    arc_target: Ints
    arc_lag: Ints
    arc_needs_source: Ints  # whether the arc holds only when the source's interval is present
    parent: Ints  # the interval of which each is a mode, or NOTHING
    first_mode: Ints
    modes: Ints
    queue: Ints  # a ring of `size` views, from `head` on
    head: int
    size: int
    queued: Ints
    visits: Ints
    pusher: Ints  # the view whose arc gave each its bound in this propagation, or NOTHING
    walk: Ints  # the last walk along the pushers that met each view
    walks: int
    changed: Ints  # the intervals that changed since the owner last looked
    changes: int
    noted: Ints  # whether an interval is among those

    def __init__(self, low: Ints, status: Ints, arcs: Any, modes: Any) -> None:
        """`arcs` has a list of (target, lag, needs_source) for each view, and `modes` a list for each interval."""
        Meter.__init__(self)
        self.count = len(modes)
        self.views = SIDES * self.count
        self.low = low
        self.status = status
        self.first_arc, self.arc_target = grouped([[target for target, _, _ in own] for own in arcs])
        self.arc_lag = ints([lag for own in arcs for _, lag, _ in own])
        self.arc_needs_source = ints([needs_source for own in arcs for _, _, needs_source in own])
        self.first_mode, self.modes = grouped(modes)
        self.parent = ints(self.count, NOTHING)
        for main, own in enumerate(modes):
            for mode in own:
                self.parent[mode] = main
        self.queue = ints(self.views)
        self.queued = ints(self.views)
        self.visits = ints(self.views)
        self.pusher = ints(self.views, NOTHING)
        self.walk = ints(self.views)
        self.changed = ints(self.count)
        self.noted = ints(self.count)
        self.head = self.size = self.changes = self.walks = 0
        self.wake_all()

    def earliest_start(self, interval: int) -> int:
        return self.low[view_at(interval, START)]

    def latest_start(self, interval: int) -> int:
        return -self.low[view_at(interval, NEGATED_START)]

    def earliest_end(self, interval: int) -> int:
        return self.low[view_at(interval, END)]

    def latest_end(self, interval: int) -> int:
        return -self.low[view_at(interval, NEGATED_END)]

    def wake_all(self) -> None:
        """In the order in which bounds flow when the intervals were declared along their precedences."""
        for interval in range(self.count):
            self._wake(view_at(interval, START))
            self._wake(view_at(interval, END))
        for interval in range(self.count - 1, -1, -1):
            self._wake(view_at(interval, NEGATED_END))
            self._wake(view_at(interval, NEGATED_START))

    def _wake(self, view: int) -> None:
        if not self.queued[view]:
            self.queued[view] = True
            position = self.head + self.size
            self.queue[position if position < self.views else position - self.views] = view
            self.size += 1
        interval = interval_of(view)
        if not self.noted[interval]:
            self.noted[interval] = True
            self.changed[self.changes] = interval
            self.changes += 1

    def _next(self) -> int:
        view = self.queue[self.head]
        self.head = self.head + 1 if self.head + 1 < self.views else 0
        self.size -= 1
        self.queued[view] = False
        return view

    def decide(self, interval: int, status: int) -> bool:
        """False when the interval has the other status already."""
        if self.status[interval] == UNDECIDED:
            self.status[interval] = status
            for side in range(SIDES):
                self._wake(view_at(interval, side))
        return self.status[interval] == status

    def tighten(self, view: int, bound: int) -> bool:
        """False when that leaves a present interval no time."""
        if bound <= self.low[view] or self.status[interval_of(view)] == ABSENT:
            return True
        if bound > -self.low[negated(view)]:
            return self.decide(interval_of(view), ABSENT)
        self.low[view] = bound
        self.pusher[view] = NOTHING
        self._wake(view)
        return True

    def _alternative(self, main: int, side: int) -> bool:
        """Exactly one mode of a present main is present, so the main is no lower than the lowest that is left."""
        possible, last_possible, chosen, lowest = 0, NOTHING, NOTHING, 0
        for k in range(self.first_mode[main], self.first_mode[main + 1]):
            mode = self.modes[k]
            if self.status[mode] != ABSENT:
                bound = self.low[view_at(mode, side)]
                lowest = bound if possible == 0 else min(lowest, bound)
                possible += 1
                last_possible = mode
                if self.status[mode] == PRESENT:
                    chosen = mode
        self.work += 2 * (self.first_mode[main + 1] - self.first_mode[main])
        if chosen != NOTHING or self.status[main] == ABSENT:
            for k in range(self.first_mode[main], self.first_mode[main + 1]):
                if self.modes[k] != chosen and not self.decide(self.modes[k], ABSENT):
                    return False
            return chosen == NOTHING or self.decide(main, PRESENT)
        if possible == 0:
            return self.decide(main, ABSENT)
        if possible == 1 and self.status[main] == PRESENT:
            return self.decide(last_possible, PRESENT)
        return self.tighten(view_at(main, side), lowest)

    def _push(self, view: int) -> bool:
        """Carries a bound along its arcs."""
        self.work += 4 + 3 * (self.first_arc[view + 1] - self.first_arc[view])
        for arc in range(self.first_arc[view], self.first_arc[view + 1]):
            target, reached = self.arc_target[arc], self.low[view] + self.arc_lag[arc]
            if reached <= self.low[target]:
                continue
            if self.status[interval_of(view)] == PRESENT or not self.arc_needs_source[arc]:
                if not self.tighten(target, reached):
                    return False
                self.pusher[target] = view if self.low[target] == reached else NOTHING
        return True

    def _visit(self, view: int) -> bool:
        interval = interval_of(view)
        self.visits[view] += 1
        if self.visits[view] > 6 * self.count + 8:  # only a cycle of positive length comes back so often
            self.visits[view] = 0
            return self.decide(interval, ABSENT)
        if self.status[interval] != ABSENT and not self._push(view):
            return False
        has_modes: bool = self.first_mode[interval] < self.first_mode[interval + 1]
        if has_modes and not self._alternative(interval, side_of(view)):
            return False
        return self.parent[interval] == NOTHING or self._alternative(self.parent[interval], side_of(view))

    def _break_cycles(self) -> bool:
        """Views that pushed one another round a cycle would rise for ever, so their intervals are absent."""
        earlier_walks = self.walks
        for first in range(self.views):
            self.walks += 1
            view = first
            while view != NOTHING and self.walk[view] <= earlier_walks:
                self.walk[view] = self.walks
                view = self.pusher[view]
            if view != NOTHING and self.walk[view] == self.walks:
                while self.pusher[view] != NOTHING:
                    if not self.decide(interval_of(view), ABSENT):
                        return False
                    behind = self.pusher[view]
                    self.pusher[view] = NOTHING
                    view = behind
        self.work += 2 * self.views
        return True

    def propagate(self, work: int) -> bool:
        """To a fixpoint, or for this much work, which is sound too. False when there is no schedule."""
        until = self.work + max(work, LEAST_WORK + LEAST_WORK_PER_ARC * self.first_arc[self.views])
        consistent: bool = True
        visited = 0
        while consistent and self.size > 0 and self.work < until:
            consistent = self._visit(self._next())
            visited += 1
            if consistent and visited == VISITS_BETWEEN_SEARCHES * self.count:
                consistent = self._break_cycles()
                visited = 0
            if self.work > self.next_look:
                self.heed()
        self.rest()
        return consistent

    def rest(self) -> None:
        """Ends a propagation, and drops what it had left to do."""
        while self.size > 0:
            self._next()
        for k in range(self.changes):
            for side in range(SIDES):
                view = view_at(self.changed[k], side)
                self.visits[view] = 0
                self.pusher[view] = NOTHING
