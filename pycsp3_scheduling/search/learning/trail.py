# kernel
"""The bounds of the variables, and the reason for each change.

Variable x has two views: 2x is x, and 2x + 1 is −x. Only lower bounds of views are kept. A literal
(view, bound) says view ≥ bound, and its negation is (view ^ 1, 1 − bound). Variable 0 is the constant 0.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.meter import Meter
from ...filters.vector import Vector

NONE: int = -(2**62)  # in place of a bound or a value
FAR: int = 2**58  # beyond all values of all variables
DECISION: int = 0  # the author of a change that no propagator made


def grown(old: Ints, used: int, room: int) -> Ints:
    """A larger array that begins with the same `used` values."""
    new: Ints = ints(room)
    for k in range(used):
        new[k] = old[k]
    return new


class Trail(Meter):
    """A change is an entry. A moment is a position on the trail, at which the entries before it have been made."""

    views: int
    low: Ints
    root: Ints  # the bounds below which nothing needs a reason
    last: Ints  # the latest entry of each view, or -1
    level: int  # how many decisions are in force

    size: int
    room: int
    view: Ints
    old: Ints  # the bound that the entry replaced
    earlier: Ints  # the previous entry of the same view
    author: Ints  # the number of the propagator
    data: Ints  # what that propagator needs to explain the entry
    depth: Ints  # the level at which it was made
    notes: Vector  # where a propagator keeps more than one number; backtracking drops them

    failed_view: int  # the change that last contradicted the bounds
    failed_author: int
    failed_data: int

    reason_size: int  # the literals of the explanation being built
    reason_view: Ints
    reason_bound: Ints

    def __init__(self, low: Ints, views: int) -> None:
        Meter.__init__(self)
        self.views = views
        self.low = ints(low)
        self.root = ints(low)
        self.last = ints(views, -1)
        self.size = self.level = self.reason_size = 0
        self.room = views + 64
        self.view = ints(self.room)
        self.old = ints(self.room)
        self.earlier = ints(self.room)
        self.author = ints(self.room)
        self.data = ints(self.room)
        self.depth = ints(self.room)
        self.notes = Vector()
        self.failed_view = self.failed_author = self.failed_data = 0
        self.reason_view = ints(64)
        self.reason_bound = ints(64)

    def _grow(self) -> None:
        self.room += self.room // 2
        self.view = grown(self.view, self.size, self.room)
        self.old = grown(self.old, self.size, self.room)
        self.earlier = grown(self.earlier, self.size, self.room)
        self.author = grown(self.author, self.size, self.room)
        self.data = grown(self.data, self.size, self.room)
        self.depth = grown(self.depth, self.size, self.room)

    def set(self, view: int, bound: int, author: int, data: int) -> bool:
        """Makes a literal true. False when it contradicts the bounds."""
        if bound <= self.low[view]:
            return True
        if bound > -self.low[view ^ 1]:
            self.failed_view, self.failed_author, self.failed_data = view, author, data
            return False
        if self.size == self.room:
            self._grow()
        entry = self.size
        self.view[entry] = view
        self.old[entry] = self.low[view]
        self.earlier[entry] = self.last[view]
        self.author[entry] = author
        self.data[entry] = data
        self.depth[entry] = self.level
        self.last[view] = entry
        self.low[view] = bound
        self.size = entry + 1
        return True

    def low_before(self, view: int, moment: int) -> int:
        bound, entry = self.low[view], self.last[view]
        while entry >= moment:
            bound, entry = self.old[entry], self.earlier[entry]
            self.work += 1
        return bound

    def cause(self, view: int, bound: int) -> int:
        """The entry that made a true literal true, which must be above the root."""
        entry = self.last[view]
        while self.old[entry] >= bound:
            entry = self.earlier[entry]
            self.work += 1
        return entry

    def because(self, view: int, bound: int) -> None:
        """Adds a true literal to the explanation being built."""
        if bound > self.root[view]:
            if self.reason_size == len(self.reason_view):
                self._grow_reason()
            self.reason_view[self.reason_size] = view
            self.reason_bound[self.reason_size] = bound
            self.reason_size += 1

    def _grow_reason(self) -> None:
        self.reason_view = grown(self.reason_view, self.reason_size, 2 * self.reason_size)
        self.reason_bound = grown(self.reason_bound, self.reason_size, 2 * self.reason_size)

    def settle(self) -> None:
        """Takes the present bounds for granted."""
        for view in range(self.views):
            self.root[view] = self.low[view]
