# kernel
"""A pool: intervals hold some of a capacity while they run, and that capacity may change with time."""

from __future__ import annotations

from typing import Any

from ....filters.arrays import Ints, ints
from ..timeline import NEVER, Slot, Timeline
from .profile import Profile


class PoolTimeline(Timeline):
    """What is free at a time is the profile's value plus the parameter `capacity`."""

    free: Profile
    values: Ints  # of the parameters
    capacity: int
    heights: Ints  # by claim: a parameter
    taken_start: Ints
    taken_end: Ints
    taken_height: Ints

    def __init__(self, steps: Any, capacity: int, heights: Any, values: Ints) -> None:
        super().__init__()
        count = len(heights)
        self.free = Profile(steps, count)
        self.values = values
        self.capacity = capacity
        self.heights = ints(heights)
        self.taken_start, self.taken_end, self.taken_height = ints(count), ints(count), ints(count)

    def _floor(self, claim: int) -> int:
        return max(self.values[self.heights[claim]], self.asked) - self.values[self.capacity]

    def fit(self, claim: int, slot: Slot) -> bool:
        start = self.free.first_start(slot.start, slot.end, slot.shortest, self._floor(claim))
        if start == NEVER:
            return False
        if start > slot.start:
            slot.delay(start)
        return True

    def fit_backward(self, claim: int, slot: Slot) -> None:
        slot.bring_forward(self.free.last_end(slot.end, slot.end - slot.start, self._floor(claim)))

    def take(self, claim: int, start: int, end: int) -> int:
        height = self.values[self.heights[claim]]
        self.taken_start[claim] = start
        self.taken_end[claim] = end
        self.taken_height[claim] = height
        return self.free.add(start, end, -height, -self.values[self.capacity])

    def give_back(self, claim: int) -> None:
        self.free.add(self.taken_start[claim], self.taken_end[claim], self.taken_height[claim], 0)
        self.work += 4 + self.free.work
        self.free.work = 0

    def amount(self, claim: int) -> int:
        return self.values[self.heights[claim]]
