# kernel
"""The tasks of one resource, as the filters take them."""

from __future__ import annotations

from .arrays import Ints, ints
from .meter import Meter


class Tasks(Meter):
    """A filter reads the windows and raises `earliest`; `mirror` turns time round for the other side.

    The first `sure` tasks are present. The others may be absent: they can be filtered, and filter nothing.
    """

    count: int
    sure: int
    capacity: int
    release: Ints
    deadline: Ints
    size: Ints
    height: Ints
    earliest: Ints
    latest: Ints
    by_release: Ints  # the sure tasks in four orders, after `sort`
    by_deadline: Ints
    by_first_end: Ints
    by_last_start: Ints
    key: Ints

    def __init__(self, room: int) -> None:
        Meter.__init__(self)
        self.count = self.sure = 0
        self.capacity = 1
        self.release = ints(room)
        self.deadline = ints(room)
        self.size = ints(room)
        self.height = ints(room)
        self.earliest = ints(room)
        self.latest = ints(room)
        self.by_release = ints(room)
        self.by_deadline = ints(room)
        self.by_first_end = ints(room)
        self.by_last_start = ints(room)
        self.key = ints(room)

    def add(self, release: int, deadline: int, size: int, height: int) -> None:
        k = self.count
        self.release[k] = self.earliest[k] = release
        self.deadline[k] = self.latest[k] = deadline
        self.size[k], self.height[k] = size, height
        self.count += 1

    def order(self, items: Ints, count: int) -> None:
        """Sorts 0..count − 1 by `key`, then by index (Shell's method)."""
        for k in range(count):
            items[k] = k
        gap = 1
        while gap < count // 4:
            gap = 3 * gap + 1
        while gap > 0:
            for k in range(gap, count):
                item, j = items[k], k
                while j >= gap and self._goes_before(item, items[j - gap]):
                    items[j] = items[j - gap]
                    j -= gap
                items[j] = item
            gap //= 3
            self.work += 3 * count
        self.heed()

    def _goes_before(self, a: int, b: int) -> bool:
        return self.key[a] < self.key[b] or (self.key[a] == self.key[b] and a < b)

    def sort(self) -> None:
        for k in range(self.sure):
            self.key[k] = self.release[k]
        self.order(self.by_release, self.sure)
        for k in range(self.sure):
            self.key[k] += self.size[k]
        self.order(self.by_first_end, self.sure)
        for k in range(self.sure):
            self.key[k] = self.deadline[k]
        self.order(self.by_deadline, self.sure)
        for k in range(self.sure):
            self.key[k] -= self.size[k]
        self.order(self.by_last_start, self.sure)

    def mirror(self) -> None:
        for k in range(self.count):
            self.release[k], self.deadline[k] = -self.deadline[k], -self.release[k]
            self.earliest[k], self.latest[k] = -self.latest[k], -self.earliest[k]
        for k in range(self.sure):  # an order of the one side, read backwards, is an order of the other
            other = self.sure - 1 - k
            self.by_release[k], self.by_deadline[other] = self.by_deadline[other], self.by_release[k]
            self.by_first_end[k], self.by_last_start[other] = self.by_last_start[other], self.by_first_end[k]
