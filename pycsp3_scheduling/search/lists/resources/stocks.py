# kernel
"""One side of a stock: a margin that intervals raise and lower, for a while or for good. It may not fall below 0."""

from __future__ import annotations

from typing import Any

from ....filters.arrays import Ints, ints
from ..timeline import NEVER, Slot, Timeline
from .profile import Profile


class StockTimeline(Timeline):
    """The margin is the profile's value plus the parameter `offset`.

    A later activity can make up for an earlier one, so only the whole schedule is judged. A claim changes the margin
    by its `during` while it runs, and by its `after` from its end on. A watcher is a claim that changes nothing, and
    needs the margin to be at least its `during` while it runs.
    """

    margin: Profile
    values: Ints  # of the parameters
    offset: int
    bounded: bool  # else only the watchers bind
    first_watcher: int
    claims: int
    during: Ints  # by claim: a parameter
    after: Ints
    taken_start: Ints
    taken_end: Ints
    taken_during: Ints
    taken_after: Ints
    watching: Ints  # the watchers that are taken
    watched: int

    def __init__(self, side: Any, values: Ints) -> None:
        super().__init__()
        self.lasting = True
        self.settles = False
        self.audited = True
        self.claims = len(side.during)
        self.margin = Profile(side.steps, self.claims + 1)
        self.values = values
        self.offset = side.offset
        self.bounded = side.bounded
        self.first_watcher = len(side.after)
        self.during, self.after = ints(side.during), ints(side.after)
        self.taken_start, self.taken_end = ints(self.claims), ints(self.claims)
        self.taken_during, self.taken_after = ints(self.claims), ints(self.claims)
        self.watching = ints(self.claims)
        self.watched = 0

    def fit(self, claim: int, slot: Slot) -> bool:
        floor = -self.values[self.offset]
        during = self.values[self.during[claim]]
        start, end = slot.start, slot.end
        if claim >= self.first_watcher:
            start = self.margin.first_start(start, end, slot.shortest, floor + during)
        else:
            after = self.values[self.after[claim]]
            if self.bounded and during < 0:
                start = self.margin.first_start(start, end, slot.shortest, floor - during)
            if self.bounded and after < 0:
                end = self.margin.holds_from(end, floor - after)
            if during < 0:
                start = self._clear_of_watchers(start, end, floor - during)
        if start == NEVER or end == NEVER:
            slot.waits = True
            return False
        if end > slot.end:
            slot.delay_end(end)
        if start > slot.start:
            slot.delay(start)
        return True

    def _clear_of_watchers(self, start: int, end: int, floor: int) -> int:
        """The end of a watcher that a claim in [start, end) would leave short; else the start."""
        self.work += self.watched >> 1
        for k in range(self.watched):
            watcher = self.watching[k]
            since, until = max(start, self.taken_start[watcher]), min(end, self.taken_end[watcher])
            if since < until and self.margin.area_below(since, until, floor + self.taken_during[watcher]) > 0:
                return self.taken_end[watcher]
        return start

    def fit_backward(self, claim: int, slot: Slot) -> None:
        """What the claim gives may come no later than it is needed. Its old place tells from when it was not."""
        if claim >= self.first_watcher or not self.bounded:
            return
        floor = -self.values[self.offset]
        during, after = self.values[self.during[claim]], self.values[self.after[claim]]
        if during > 0:
            start = self.margin.holds_until(self.taken_start[claim], slot.start, floor)
            slot.bring_forward(start + slot.end - slot.start)
        if after > during:
            slot.bring_forward(self.margin.holds_until(self.taken_end[claim], slot.end, floor - min(during, 0)))

    def take(self, claim: int, start: int, end: int) -> int:
        self.taken_start[claim] = start
        self.taken_end[claim] = end
        self.taken_during[claim] = self.values[self.during[claim]]
        if claim >= self.first_watcher:
            self.watching[self.watched] = claim
            self.watched += 1
            return 0
        self.taken_after[claim] = self.values[self.after[claim]]
        self._change(claim, 1)
        return 0

    def give_back(self, claim: int) -> None:
        if claim < self.first_watcher:
            self._change(claim, -1)
            return
        self.watched -= 1
        k = self.watched
        while self.watching[k] != claim:
            k -= 1
        self.watching[k] = self.watching[self.watched]

    def _change(self, claim: int, sign: int) -> None:
        start, end = self.taken_start[claim], self.taken_end[claim]
        during, after = sign * self.taken_during[claim], sign * self.taken_after[claim]
        if during == after:
            self.margin.add(start, NEVER, after, -NEVER)
        else:
            self.margin.add(start, end, during, -NEVER)
            self.margin.add(end, NEVER, after, -NEVER)
        self.work += 4 + self.margin.work
        self.margin.work = 0

    def audit(self) -> int:
        floor = -self.values[self.offset]
        area = self.margin.area_below(0, NEVER, floor) if self.bounded else 0
        for k in range(self.watched):
            watcher = self.watching[k]
            needed = floor + self.taken_during[watcher]
            area += self.margin.area_below(self.taken_start[watcher], self.taken_end[watcher], needed)
        return area
