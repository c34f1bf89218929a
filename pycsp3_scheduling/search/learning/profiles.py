# kernel
"""Cumulative resources by their compulsory parts, explained at one point in time (Schutt et al., 2011)."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from .trail import Trail

LISTED: int = 7
# The fields of a task. Its length is a view plus a constant, and its height a view times a constant.
START: int = 0
LENGTH: int = 1
EXTRA: int = 2
HEIGHT: int = 3
UNIT: int = 4
WIDTH: int = 5
MOST_HOPS: int = 16  # a task that is so much shorter than what bars it passes it in one move, with one reason


class Profiles:
    trail: Trail
    first: Ints  # where the tasks of each resource begin
    tasks: Ints
    capacity: Ints  # a view and a constant for each resource
    reasons: Ints  # each is its size, then its literals
    reasons_used: int
    rise: Ints  # the compulsory part of each task of the resource at hand
    fall: Ints
    need: Ints
    order: Ints  # the events of each resource, nearly sorted from the last time
    time: Ints
    level: Ints

    def __init__(self, trail: Trail, first: Ints, tasks: Ints, capacity: Ints) -> None:
        self.trail = trail
        self.first = first
        self.tasks = tasks
        self.capacity = capacity
        self.reasons = ints(1024)
        self.reasons_used = 0
        count = len(tasks) // WIDTH
        self.rise = ints(count)
        self.fall = ints(count)
        self.need = ints(count)
        self.order = ints(range(2 * count))
        self.time = ints(2 * count + 2)
        self.level = ints(2 * count + 2)

    def _when(self, event: int) -> int:
        return self.fall[event >> 1] if event & 1 else self.rise[event >> 1]

    def _build(self, begin: int, end: int) -> int:
        """Fills `time` and `level` with the steps of the profile, and returns their number."""
        trail = self.trail
        for task in range(begin, end):
            at = task * WIDTH
            start = self.tasks[at + START]
            self.rise[task] = -trail.low[start ^ 1]
            self.fall[task] = trail.low[start] + trail.low[self.tasks[at + LENGTH]] + self.tasks[at + EXTRA]
            self.need[task] = trail.low[self.tasks[at + HEIGHT]] * self.tasks[at + UNIT]
        for k in range(2 * begin + 1, 2 * end):
            event, j = self.order[k], k
            while j > 2 * begin and self._when(self.order[j - 1]) > self._when(event):
                self.order[j] = self.order[j - 1]
                j -= 1
            self.order[j] = event
            if k - j > 16:
                trail.work += (k - j) >> 2
                trail.heed()
        steps = height = 0
        for k in range(2 * begin, 2 * end):
            event = self.order[k]
            task = event >> 1
            if self.rise[task] < self.fall[task] and self.need[task] > 0:
                height += -self.need[task] if event & 1 else self.need[task]
                if steps == 0 or self.time[steps - 1] != self._when(event):
                    steps += 1
                self.time[steps - 1] = self._when(event)
                self.level[steps - 1] = height
        trail.work += 8 * (end - begin)
        return steps

    def propagate(self, resource: int) -> bool:
        trail = self.trail
        begin, end = self.first[resource], self.first[resource + 1]
        steps = self._build(begin, end)
        limit, extra = self.capacity[2 * resource], self.capacity[2 * resource + 1]
        highest = top = 0
        for step in range(steps - 1):
            if self.level[step] > highest:
                highest, top = self.level[step], step
        if highest - extra > trail.low[limit]:
            highest = min(highest, extra - trail.low[limit ^ 1] + 1)
            point = (self.time[top] + self.time[top + 1] - 1) // 2
            reason = self._covering(resource, -1, point, point, highest)
            if not trail.set(limit, highest - extra, LISTED, self._close(reason)):
                return False
        for task in range(begin, end):
            if not self._filter(resource, task, steps, extra - trail.low[limit ^ 1], highest):
                return False
        return True

    def _filter(self, resource: int, task: int, steps: int, capacity: int, highest: int) -> bool:
        trail = self.trail
        at = task * WIDTH
        start, height, need = self.tasks[at + START], self.tasks[at + HEIGHT], self.need[task]
        length = trail.low[self.tasks[at + LENGTH]] + self.tasks[at + EXTRA]
        most = -trail.low[height ^ 1] * self.tasks[at + UNIT]
        if length <= 0 or most + highest <= capacity:
            return True
        trail.heed()
        if most > need:
            trail.work += steps >> 2
            for step in range(steps - 1):
                if self.time[step] < self.fall[task] and self.rise[task] < min(self.time[step + 1], self.fall[task]):
                    allowed = (capacity - self.level[step] + need) // self.tasks[at + UNIT]
                    if allowed < -trail.low[height ^ 1]:
                        point = max(self.time[step], self.rise[task])
                        reason = self._blocked(resource, task, point, point, (allowed + 1) * self.tasks[at + UNIT])
                        self._add(start, point + 1 - length)
                        self._add(start ^ 1, -point)
                        if not trail.set(height ^ 1, -allowed, LISTED, self._close(reason)):
                            return False
        if need == 0 or trail.low[start] == -trail.low[start ^ 1]:
            return True
        trail.work += steps
        for step in range(steps - 1):
            if self.time[step] >= trail.low[start] + length:
                break
            if self._bars(task, step, capacity):
                while trail.low[start] < self.time[step + 1]:
                    point = min(self.time[step + 1], trail.low[start] + length) - 1
                    last = self.time[step + 1] - 1 if (self.time[step + 1] - point) // MOST_HOPS > length else point
                    reason = self._blocked(resource, task, point, last, need)
                    self._add(height, trail.low[height])
                    self._add(start, point + 1 - length)
                    if not trail.set(start, last + 1, LISTED, self._close(reason)):
                        return False
        for step in range(steps - 2, -1, -1):
            if self.time[step + 1] <= -trail.low[start ^ 1]:
                break
            if self._bars(task, step, capacity):
                while length - trail.low[start ^ 1] > self.time[step]:
                    point = max(self.time[step], -trail.low[start ^ 1])
                    first = self.time[step] if (point - self.time[step]) // MOST_HOPS > length else point
                    reason = self._blocked(resource, task, first, point, need)
                    self._add(height, trail.low[height])
                    self._add(start ^ 1, -point)
                    if not trail.set(start ^ 1, length - first, LISTED, self._close(reason)):
                        return False
        return True

    def _bars(self, task: int, step: int, capacity: int) -> bool:
        own = self.rise[task] <= self.time[step] < self.fall[task]
        return not own and self.level[step] + self.need[task] > capacity

    def _blocked(self, resource: int, task: int, first: int, last: int, need: int) -> int:
        """Opens a reason why the task cannot have this height at any time from the first to the last."""
        limit, length = self.capacity[2 * resource] ^ 1, self.tasks[task * WIDTH + LENGTH]
        capacity = self.capacity[2 * resource + 1] - self.trail.low[limit]
        reason = self._covering(resource, task, first, last, capacity + 1 - need)
        self._add(limit, self.trail.low[limit])
        self._add(length, self.trail.low[length])
        return reason

    def _covering(self, resource: int, skipped: int, first: int, last: int, wanted: int) -> int:
        """Opens a reason that lists other tasks which surely use this much from the first time to the last."""
        trail = self.trail
        begin, end = self.first[resource], self.first[resource + 1]
        if self.reasons_used + 8 * (end - begin) + 16 >= len(self.reasons):
            self.reasons = trail.wider(self.reasons, self.reasons_used, 2 * self.reasons_used + 8 * (end - begin) + 16)
        reason = self.reasons_used
        self.reasons_used += 1
        spare = -wanted
        for task in range(begin, end):
            if task != skipped and self.rise[task] <= first and last < self.fall[task]:
                spare += self.need[task]
        for task in range(begin, end):
            if task != skipped and self.rise[task] <= first and last < self.fall[task]:
                at = task * WIDTH
                if self.need[task] <= spare:
                    spare -= self.need[task]
                    continue
                start, length = self.tasks[at + START], self.tasks[at + LENGTH]
                self._add(start, last + 1 - trail.low[length] - self.tasks[at + EXTRA])
                self._add(start ^ 1, -first)
                self._add(length, trail.low[length])
                self._add(self.tasks[at + HEIGHT], self.need[task] // self.tasks[at + UNIT])
        trail.work += 2 * (end - begin)
        trail.heed()
        return reason

    def _add(self, view: int, bound: int) -> None:
        if bound > self.trail.root[view]:
            self.reasons[self.reasons_used] = view
            self.reasons[self.reasons_used + 1] = bound
            self.reasons_used += 2

    def _close(self, reason: int) -> int:
        self.reasons[reason] = self.reasons_used
        return reason

    def explain(self, reason: int) -> None:
        at = reason + 1
        while at < self.reasons[reason]:
            self.trail.because(self.reasons[at], self.reasons[at + 1])
            at += 2
