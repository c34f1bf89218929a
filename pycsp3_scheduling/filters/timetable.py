# kernel
"""Timetabling: no task runs where the compulsory parts of the others leave it too little."""

from __future__ import annotations

from .arrays import Ints, ints
from .tasks import Tasks


class Timetable:
    tasks: Tasks
    time: Ints
    level: Ints

    def __init__(self, tasks: Tasks) -> None:
        self.tasks = tasks
        self.time = ints(2 * len(tasks.size))
        self.level = ints(2 * len(tasks.size))

    def _profile(self) -> int:
        tasks = self.tasks
        rises = falls = steps = level = 0
        while falls < tasks.sure:
            task = tasks.by_first_end[falls]
            time, change = tasks.release[task] + tasks.size[task], -1
            other = tasks.by_last_start[min(rises, tasks.sure - 1)]
            if rises < tasks.sure and tasks.deadline[other] - tasks.size[other] < time:
                task, time, change = other, tasks.deadline[other] - tasks.size[other], 1
            rises += change > 0
            falls += change < 0
            if tasks.deadline[task] - tasks.size[task] < tasks.release[task] + tasks.size[task]:
                level += change * tasks.height[task]
                steps += steps == 0 or self.time[steps - 1] != time
                self.time[steps - 1], self.level[steps - 1] = time, level
        return steps

    def filter(self) -> bool:
        """False when the compulsory parts alone are above the capacity."""
        tasks = self.tasks
        steps = self._profile()
        for step in range(steps):
            if self.level[step] > tasks.capacity:
                return False
        for task in range(tasks.count):
            start, size = tasks.release[task], tasks.size[task]
            if tasks.height[task] > tasks.capacity:
                start = tasks.deadline[task]
            for step in range(steps - 1):
                if self.time[step] >= start + size:
                    break
                own = task < tasks.sure and tasks.deadline[task] - size <= self.time[step] < tasks.release[task] + size
                if not own and self.time[step + 1] > start and self.level[step] + tasks.height[task] > tasks.capacity:
                    start = self.time[step + 1]
            tasks.earliest[task] = max(tasks.earliest[task], start)
            tasks.work += 4 + steps // 4
            if task & 63 == 63:
                tasks.heed()
        return True
