# kernel
"""A step function of time, from 0 on."""

from __future__ import annotations

from typing import Any

from ....filters.arrays import Ints, ints
from ..timeline import NEVER


class Profile:
    """Step k has `values[k]` during [times[k], times[k + 1]). The last one lasts until NEVER."""

    size: int
    times: Ints
    values: Ints
    work: int

    def __init__(self, steps: Any, changes: int) -> None:
        """`steps` maps times to values. At most `changes` calls of `add` are in force together."""
        self.size = len(steps)
        spare = [0] * (2 * changes + 3)
        self.times = ints([*steps, NEVER, *spare])
        self.values = ints([*steps.values(), 0, *spare])
        self.work = 0

    def step_at(self, time: int) -> int:
        low, high = 0, self.size - 1
        if self.times[high] <= time:
            return high
        while low < high:
            middle = (low + high + 1) >> 1
            if self.times[middle] <= time:
                low = middle
            else:
                high = middle - 1
        return low

    def _split(self, step: int, time: int) -> None:
        """Makes a step begin at a time inside this one."""
        for k in range(self.size, step, -1):
            self.times[k + 1] = self.times[k]
            self.values[k + 1] = self.values[k]
        self.times[step + 1] = time
        self.values[step + 1] = self.values[step]
        self.work += (self.size - step) >> 2
        self.size += 1

    def _merge(self, step: int) -> None:
        """Drops a step that has the value of the one before."""
        if 0 < step < self.size and self.values[step] == self.values[step - 1]:
            for k in range(step, self.size):
                self.times[k] = self.times[k + 1]
                self.values[k] = self.values[k + 1]
            self.work += (self.size - step) >> 2
            self.size -= 1

    def add(self, start: int, end: int, change: int, floor: int) -> int:
        """Changes the value during [start, end). Returns the area that this puts below the floor."""
        if start >= end or change == 0:
            return 0
        first = self.step_at(start)
        if self.times[first] < start:
            self._split(first, start)
            first += 1
        step, area = first, 0
        while self.times[step] < end:
            if self.times[step + 1] > end:
                self._split(step, end)
            self.values[step] += change
            if change < 0 and self.values[step] < floor:
                area += min(floor - self.values[step], -change) * self._duration(step)
            step += 1
        self.work += (step - first) >> 1
        self._merge(step)
        self._merge(first)
        return area

    def _duration(self, step: int) -> int:
        """The endless last step counts as one unit."""
        return 1 if self.times[step + 1] == NEVER else self.times[step + 1] - self.times[step]

    def area_below(self, start: int, end: int, floor: int) -> int:
        step, area = self.step_at(start), 0
        while self.times[step] < end and start < end:
            if self.values[step] < floor:
                until = min(self.times[step + 1], end)
                since = max(self.times[step], start)
                area += (floor - self.values[step]) * (1 if until == NEVER else until - since)
            step += 1
            self.work += 1
        return area

    def first_start(self, start: int, end: int, shortest: int, floor: int) -> int:
        """The first start from which the value stays at the floor or above, until `end` and for `shortest`."""
        if start == end:
            return start
        first = self.step_at(start)
        step = first
        while self.times[step] < end:
            if self.values[step] < floor:
                start = self.times[step + 1]
                if start == NEVER:
                    break
                end = max(end, start + shortest)
            step += 1
        self.work += (step - first) >> 1
        return start

    def last_end(self, end: int, length: int, floor: int) -> int:
        """The last end before which the value is at the floor or above for so long, or from time 0."""
        step = self.step_at(end - 1)
        while step >= 0 and length > 0 and self.times[step + 1] > end - length:
            if self.values[step] < floor:
                end = self.times[step]
            step -= 1
            self.work += 1
        return end

    def holds_from(self, time: int, floor: int) -> int:
        """The first time, not before this one, from which the value never falls below the floor again."""
        step = self.size - 1
        while step >= 0 and self.times[step + 1] > time:
            if self.values[step] < floor:
                return self.times[step + 1]
            step -= 1
            self.work += 1
        return time

    def holds_until(self, time: int, limit: int, floor: int) -> int:
        """The last time, up to the limit, until which the value stays at the floor or above."""
        step = self.step_at(time)
        while self.times[step] < limit:
            if self.values[step] < floor:
                return max(self.times[step], time)
            step += 1
            self.work += 1
        return limit
