# kernel
"""Energetic reasoning (Erschler and Lopez, 1990): the work that must fall in a period fits there."""

from __future__ import annotations

from .tasks import Tasks


class Energetic:
    """The periods begin at a release or a latest start, and end at a deadline or an earliest end. O(n³)."""

    tasks: Tasks

    def __init__(self, tasks: Tasks) -> None:
        self.tasks = tasks

    def _inside(self, task: int, begin: int, end: int) -> int:
        """How long the task runs in the period at least: it is least when the task is at one end of its window."""
        tasks = self.tasks
        early, late = tasks.release[task] + tasks.size[task] - begin, end - tasks.deadline[task] + tasks.size[task]
        return max(0, min(end - begin, tasks.size[task], early, late))

    def _period(self, begin: int, end: int, largest: int) -> bool:
        """Delays the tasks that would take more than the period has to spare. No task has more work than `largest`."""
        tasks = self.tasks
        spare = tasks.capacity * (end - begin)
        for task in range(tasks.sure):
            spare -= tasks.height[task] * self._inside(task, begin, end)
        tasks.work += tasks.sure
        if spare >= largest or spare < 0:
            return spare >= 0
        for task in range(tasks.count):
            allowed = spare // tasks.height[task] + (self._inside(task, begin, end) if task < tasks.sure else 0)
            if min(end, tasks.release[task] + tasks.size[task]) - max(begin, tasks.release[task]) > allowed:
                tasks.earliest[task] = max(tasks.earliest[task], end - allowed)
        tasks.work += 2 * tasks.count
        return True

    def _begin(self, k: int) -> int:
        """The k-th time at which a period may begin, out of twice the sure tasks."""
        tasks = self.tasks
        if k < tasks.sure:
            return tasks.release[tasks.by_release[k]]
        task = tasks.by_last_start[k - tasks.sure]
        return tasks.deadline[task] - tasks.size[task]

    def _end(self, k: int) -> int:
        tasks = self.tasks
        if k < tasks.sure:
            return tasks.deadline[tasks.by_deadline[k]]
        task = tasks.by_first_end[k - tasks.sure]
        return tasks.release[task] + tasks.size[task]

    def filter(self) -> bool:
        """False when some period is overloaded."""
        tasks, largest = self.tasks, 0
        for task in range(tasks.count):
            largest = max(largest, tasks.size[task] * tasks.height[task])
        for i in range(2 * tasks.sure):
            begin = self._begin(i)
            if i > 0 and begin == self._begin(i - 1):
                continue
            tasks.heed()
            for j in range(2 * tasks.sure):
                end = self._end(j)
                if begin < end and (j == 0 or end != self._end(j - 1)) and not self._period(begin, end, largest):
                    return False
        return True
