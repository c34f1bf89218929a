# kernel
"""Timetabling: no task runs where the compulsory parts of the others leave it too little."""

from __future__ import annotations

from .arrays import Ints, ints
from .tasks import Tasks

TASKS_BETWEEN_LOOKS: int = 64  # at the deadline


class Timetable:
    """A sure task surely runs from its last start to its first end. The profile is the sum of these parts."""

    tasks: Tasks
    steps: int
    time: Ints  # at which each step of the profile begins
    level: Ints

    def __init__(self, tasks: Tasks) -> None:
        self.tasks = tasks
        self.steps = 0
        self.time = ints(2 * len(tasks.size))
        self.level = ints(2 * len(tasks.size))

    def _first_end(self, task: int) -> int:
        return self.tasks.release[task] + self.tasks.size[task]

    def _last_start(self, task: int) -> int:
        return self.tasks.deadline[task] - self.tasks.size[task]

    def _build_profile(self) -> None:
        tasks = self.tasks
        self.steps = begun = 0
        for ended in range(tasks.sure):
            ending = tasks.by_first_end[ended]
            while begun < tasks.sure and self._last_start(tasks.by_last_start[begun]) < self._first_end(ending):
                task = tasks.by_last_start[begun]
                self._add_event(task, self._last_start(task), tasks.height[task])
                begun += 1
            self._add_event(ending, self._first_end(ending), -tasks.height[ending])

    def _add_event(self, task: int, time: int, change: int) -> None:
        if self._last_start(task) >= self._first_end(task):
            return
        if self.steps == 0 or self.time[self.steps - 1] != time:
            self.time[self.steps] = time
            self.level[self.steps] = self.level[self.steps - 1] if self.steps > 0 else 0
            self.steps += 1
        self.level[self.steps - 1] += change

    def _first_fit(self, task: int) -> int:
        tasks = self.tasks
        spare = tasks.capacity - tasks.height[task]
        start = tasks.release[task] if spare >= 0 else tasks.deadline[task]
        for step in range(self.steps - 1):
            if self.time[step] >= start + tasks.size[task]:
                break
            if self.level[step] > spare and self.time[step + 1] > start:
                is_own: bool = task < tasks.sure and self._last_start(task) <= self.time[step] < self._first_end(task)
                if not is_own:
                    start = self.time[step + 1]
        return start

    def filter(self) -> bool:
        """False when the compulsory parts alone are above the capacity."""
        tasks = self.tasks
        self._build_profile()
        for step in range(self.steps):
            if self.level[step] > tasks.capacity:
                return False
        for task in range(tasks.count):
            tasks.earliest[task] = max(tasks.earliest[task], self._first_fit(task))
            tasks.work += 4 + self.steps // 4
            if (task + 1) % TASKS_BETWEEN_LOOKS == 0:
                tasks.heed()
        return True
