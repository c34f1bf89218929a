# kernel
"""The bounds of the variables, and the reason for each change.

Variable x has two views: 2x is x, and 2x + 1 is −x. Only lower bounds of views are kept. A literal
(view, bound) says view ≥ bound, and its negation is (view ^ 1, 1 − bound). Variable 0 is the constant 0.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.meter import Meter


class Trail(Meter):
    views: int
    low: Ints
    root: Ints  # the bounds below which nothing needs a reason
    last: Ints  # the latest entry of each view, or -1
    size: int
    room: int
    view: Ints
    old: Ints
    earlier: Ints  # the previous entry of the same view
    kind: Ints
    data: Ints
    depth: Ints  # the decision level of each entry
    level: int
    failed_view: int
    failed_bound: int
    failed_kind: int
    failed_data: int
    reason: Ints  # the literals of the explanation being built
    reason_size: int

    def __init__(self, low: Ints, views: int) -> None:
        Meter.__init__(self)
        self.views = views
        self.low = ints(low)
        self.root = ints(low)
        self.last = ints(views, -1)
        self.reason = ints(8 * views + 64)
        self.size = self.level = self.reason_size = 0
        self.room = 2 * views + 64
        self.view = ints(self.room)
        self.old = ints(self.room)
        self.earlier = ints(self.room)
        self.kind = ints(self.room)
        self.data = ints(self.room)
        self.depth = ints(self.room)

    def wider(self, old: Ints, used: int, room: int) -> Ints:
        new: Ints = ints(room)
        self._copy(old, new, used)
        return new

    def _copy(self, old: Ints, new: Ints, used: int) -> None:
        for k in range(used):
            new[k] = old[k]

    def _grow(self) -> None:
        self.room *= 2
        self.view = self.wider(self.view, self.size, self.room)
        self.old = self.wider(self.old, self.size, self.room)
        self.earlier = self.wider(self.earlier, self.size, self.room)
        self.kind = self.wider(self.kind, self.size, self.room)
        self.data = self.wider(self.data, self.size, self.room)
        self.depth = self.wider(self.depth, self.size, self.room)

    def set(self, view: int, bound: int, kind: int, data: int) -> bool:
        """Makes a literal true. False when it contradicts the bounds."""
        if bound <= self.low[view]:
            return True
        if bound > -self.low[view ^ 1]:
            self.failed_view, self.failed_bound, self.failed_kind, self.failed_data = view, bound, kind, data
            return False
        if self.size == self.room:
            self._grow()
        k = self.size
        self.view[k] = view
        self.old[k] = self.low[view]
        self.earlier[k] = self.last[view]
        self.kind[k] = kind
        self.data[k] = data
        self.depth[k] = self.level
        self.last[view] = k
        self.low[view] = bound
        self.size = k + 1
        return True

    def low_before(self, view: int, moment: int) -> int:
        bound, k = self.low[view], self.last[view]
        while k >= moment:
            bound, k = self.old[k], self.earlier[k]
            self.work += 1
        return bound

    def cause(self, view: int, bound: int) -> int:
        """The entry that made a true literal true, which must be above the root."""
        k = self.last[view]
        while self.old[k] >= bound:
            k = self.earlier[k]
            self.work += 1
        return k

    def because(self, view: int, bound: int) -> None:
        if bound > self.root[view]:
            if self.reason_size + 2 >= len(self.reason):
                self.reason = self.wider(self.reason, self.reason_size, 2 * self.reason_size + 4)
            self.reason[self.reason_size] = view
            self.reason[self.reason_size + 1] = bound
            self.reason_size += 2

    def settle(self) -> None:
        """Takes the present bounds for granted."""
        self._copy(self.low, self.root, self.views)
