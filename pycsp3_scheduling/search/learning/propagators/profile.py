# kernel
"""Events in order of time, and the step function that they add up to."""

from __future__ import annotations

from ....filters.arrays import Ints, ints
from ..trail import FAR, Trail

PATIENCE: int = 8  # moves for each item, after which insertion gives way to Shell's sort
BLOCK_BITS: int = 5  # a search for a high step skips blocks of 32 low ones


class Ordering:
    """Items by their keys. It keeps its order between two sorts, since few keys change."""

    trail: Trail
    count: int
    key: Ints
    item: Ints  # by position

    def __init__(self, trail: Trail, count: int) -> None:
        self.trail = trail
        self.count = count
        self.key = ints(count)
        self.item = ints(range(count))

    def sort(self) -> None:
        if not self._insert_all(1, PATIENCE * self.count):
            gap = 1
            while 3 * gap < self.count:
                gap = 3 * gap + 1
            while gap:
                self._insert_all(gap, FAR)
                gap //= 3

    def _insert_all(self, gap: int, most_moves: int) -> bool:
        moves = 0
        for position in range(gap, self.count):
            item, to = self.item[position], position
            while to >= gap and self.key[self.item[to - gap]] > self.key[item]:
                self.item[to] = self.item[to - gap]
                to -= gap
                moves += 1
            self.item[to] = item
            if moves > most_moves:
                break
        self.trail.work += (self.count + moves) >> 1
        return moves <= most_moves

    def count_below(self, key: int) -> int:
        """How many items have a lower key."""
        low, high = 0, self.count
        while low < high:
            middle = (low + high) >> 1
            if self.key[self.item[middle]] < key:
                low = middle + 1
            else:
                high = middle
        return low


class Profile:
    """The sum of one rectangle for each task, from time 0 on. Step k has `level[k]` from `time[k]` to `time[k + 1]`."""

    trail: Trail
    tasks: int
    events: Ordering  # the rise of each task, then the fall of each
    change: Ints  # by event
    steps: int
    time: Ints
    level: Ints
    block_top: Ints
    peak: int  # the first of the highest steps

    def __init__(self, trail: Trail, tasks: int) -> None:
        self.trail = trail
        self.tasks = tasks
        self.events = Ordering(trail, 2 * tasks)
        self.change = ints(2 * tasks)
        self.time = ints(2 * tasks + 2)
        self.level = ints(2 * tasks + 2)
        self.block_top = ints((2 * tasks >> BLOCK_BITS) + 1)
        self.steps = self.peak = 0

    def place(self, task: int, rise: int, fall: int, height: int) -> None:
        if rise < fall and height != 0:
            self.events.key[task], self.events.key[self.tasks + task] = rise, fall
        else:
            height = 0
        self.change[task], self.change[self.tasks + task] = height, -height

    def build(self) -> None:
        events = self.events
        events.sort()
        step = level = 0
        self.time[0] = self.level[0] = 0
        for position in range(events.count):
            event = events.item[position]
            if self.change[event] != 0 and events.key[event] < FAR:
                if events.key[event] > self.time[step]:
                    step += 1
                    self.time[step] = events.key[event]
                level += self.change[event]
                self.level[step] = level
        self.steps = step + 1
        self.time[self.steps] = FAR
        self.peak = 0
        for step in range(self.steps):
            block = step >> BLOCK_BITS
            if step == block << BLOCK_BITS or self.level[step] > self.block_top[block]:
                self.block_top[block] = self.level[step]
            if self.level[step] > self.level[self.peak]:
                self.peak = step
        self.trail.work += self.tasks + self.steps

    def _step_at(self, time: int) -> int:
        step, width = 0, self.steps
        while width > 1:
            half = width >> 1
            step += half if self.time[step + half] <= time else 0
            width -= half
        self.trail.work += 3
        return step

    def first_above(self, begin: int, end: int, level: int) -> int:
        """The first step that meets [begin, end) and is above the level, or -1."""
        step = self._step_at(begin)
        while begin < end and step < self.steps and self.time[step] < end:
            if self.level[step] > level:
                return step
            block = step >> BLOCK_BITS
            step = step + 1 if self.block_top[block] > level else (block + 1) << BLOCK_BITS
            self.trail.work += 1
        return -1

    def last_above(self, begin: int, end: int, level: int) -> int:
        """The last such step, or -1."""
        step = self._step_at(end - 1)
        while begin < end and step >= 0 and self.time[step + 1] > begin:
            if self.level[step] > level:
                return step
            block = step >> BLOCK_BITS
            step = step - 1 if self.block_top[block] > level else (block << BLOCK_BITS) - 1
            self.trail.work += 1
        return -1
