# kernel
"""The temporal network: time windows, presences, differences and alternatives.

Interval i has four views: 4i is its start, 4i + 2 its end, and the odd ones their negations. `low` holds the
lower bound of each view, which is true when the interval is present.
"""

from __future__ import annotations

from .arrays import Ints, ints
from .meter import Meter

ABSENT: int = -1
PRESENT: int = 1
LEAST_WORK: int = 1_000_000
LEAST_PASSES: int = 20


class Network(Meter):
    count: int
    low: Ints
    status: Ints
    first_arc: Ints
    arcs: Ints  # target, lag, and whether the source's interval must be present for the arc to hold
    parent: Ints  # the interval of which each is a mode, or -1
    first_mode: Ints
    modes: Ints
    queue: Ints
    queued: Ints
    visits: Ints
    pusher: Ints  # the view whose arc gave each its bound in this propagation, or -1
    walk: Ints  # the last walk along the pushers that met each view
    walks: int
    head: int
    size: int
    changed: Ints  # the intervals that changed since the owner last looked
    noted: Ints
    changes: int

    def __init__(self, low: Ints, status: Ints, first_arc: Ints, arcs: Ints, first_mode: Ints, modes: Ints) -> None:
        Meter.__init__(self)
        self.count = len(status) - 1
        self.low = low
        self.status = status
        self.first_arc = first_arc
        self.arcs = arcs
        self.first_mode = first_mode
        self.modes = modes
        self.parent = ints(self.count, -1)
        for main in range(self.count):
            for k in range(first_mode[main], first_mode[main + 1]):
                self.parent[modes[k]] = main
        self.queue = ints(4 * self.count)
        self.queued = ints(4 * self.count)
        self.visits = ints(4 * self.count)
        self.pusher = ints(4 * self.count, -1)
        self.walk = ints(4 * self.count)
        self.changed = ints(self.count)
        self.noted = ints(self.count)
        self.head = self.size = self.changes = self.walks = 0
        self.wake_all()

    def wake_all(self) -> None:
        """In the order in which bounds flow when the intervals were declared along their precedences."""
        for point in range(2 * self.count):
            self._wake(2 * point)
        for point in range(2 * self.count - 1, -1, -1):
            self._wake(2 * point + 1)

    def _wake(self, view: int) -> None:
        if not self.queued[view]:
            self.queued[view] = 1
            self.queue[(self.head + self.size) % (4 * self.count)] = view
            self.size += 1
        if not self.noted[view >> 2]:
            self.noted[view >> 2] = 1
            self.changed[self.changes] = view >> 2
            self.changes += 1

    def decide(self, interval: int, status: int) -> bool:
        if self.status[interval] == 0:
            self.status[interval] = status
            for view in range(4 * interval, 4 * interval + 4):
                self._wake(view)
        return self.status[interval] == status

    def tighten(self, view: int, bound: int) -> bool:
        """False when that leaves a present interval no time."""
        if bound <= self.low[view] or self.status[view >> 2] == ABSENT:
            return True
        if bound > -self.low[view ^ 1]:
            return self.decide(view >> 2, ABSENT)
        self.low[view], self.pusher[view] = bound, -1
        self._wake(view)
        return True

    def _alternative(self, main: int, side: int) -> bool:
        live, chosen, last, least = 0, -1, -1, 0
        for k in range(self.first_mode[main], self.first_mode[main + 1]):
            mode = self.modes[k]
            if self.status[mode] != ABSENT:
                least = min(least, self.low[4 * mode + side]) if live else self.low[4 * mode + side]
                live, last = live + 1, mode
                chosen = mode if self.status[mode] == PRESENT else chosen
        self.work += 2 * (self.first_mode[main + 1] - self.first_mode[main])
        if chosen >= 0 or self.status[main] == ABSENT:
            for k in range(self.first_mode[main], self.first_mode[main + 1]):
                if self.modes[k] != chosen and not self.decide(self.modes[k], ABSENT):
                    return False
            return chosen < 0 or self.decide(main, PRESENT)
        if live == 0:
            return self.decide(main, ABSENT)
        if live == 1 and self.status[main] == PRESENT:
            return self.decide(last, PRESENT)
        return self.tighten(4 * main + side, least)

    def _visit(self, view: int) -> bool:
        interval = view >> 2
        self.visits[view] += 1
        if self.visits[view] > 6 * self.count + 8:  # only a cycle of positive length comes back so often
            self.visits[view] = 0
            return self.decide(interval, ABSENT)
        if self.status[interval] != ABSENT:
            at = self.first_arc[view]
            self.work += 4 + self.first_arc[view + 1] - at
            while at < self.first_arc[view + 1]:
                holds = self.status[interval] == PRESENT or not self.arcs[at + 2]
                target, reached = self.arcs[at], self.low[view] + self.arcs[at + 1]
                if holds and reached > self.low[target]:
                    if not self.tighten(target, reached):
                        return False
                    self.pusher[target] = view if self.low[target] == reached else -1
                at += 3
        if self.first_mode[interval] < self.first_mode[interval + 1] and not self._alternative(interval, view & 3):
            return False
        return self.parent[interval] < 0 or self._alternative(self.parent[interval], view & 3)

    def _break_cycles(self) -> bool:
        """Views that pushed one another round a cycle would rise for ever, so their intervals are absent."""
        earlier_walks = self.walks
        for first in range(4 * self.count):
            self.walks += 1
            view = first
            while view >= 0 and self.walk[view] <= earlier_walks:
                self.walk[view] = self.walks
                view = self.pusher[view]
            if view >= 0 and self.walk[view] == self.walks:
                while self.pusher[view] >= 0:
                    if not self.decide(view >> 2, ABSENT):
                        return False
                    behind = self.pusher[view]
                    self.pusher[view] = -1
                    view = behind
        self.work += 8 * self.count
        return True

    def _next(self) -> int:
        view = self.queue[self.head]
        self.head = (self.head + 1) % (4 * self.count)
        self.size -= 1
        self.queued[view] = 0
        return view

    def propagate(self, work: int) -> bool:
        """To a fixpoint, or for this much work, which is sound too. It always has enough for a number of passes."""
        until = self.work + max(work, LEAST_WORK + LEAST_PASSES * len(self.arcs))
        consistent, visited = True, 0
        while consistent and self.size and self.work < until:
            consistent = self._visit(self._next())
            visited += 1
            if consistent and visited == 16 * self.count:  # rarely enough to cost little
                consistent, visited = self._break_cycles(), 0
            if self.work > self.next_look:
                self.heed()
        self.rest()
        return consistent

    def rest(self) -> None:
        """Ends a propagation, and drops what it had left to do."""
        while self.size:
            self._next()
        for k in range(self.changes):
            for view in range(4 * self.changed[k], 4 * self.changed[k] + 4):
                self.visits[view], self.pusher[view] = 0, -1
