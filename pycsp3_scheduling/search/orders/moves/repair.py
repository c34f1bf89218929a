# kernel
"""Finds places for the tasks that have none."""

from __future__ import annotations

from ....filters.arrays import Ints, ints
from ..network import UNLIMITED
from ..rebuilding import MOST_TAKEN
from ..shop import Task
from .move import Tools
from .removals import StringRemoval

MEAN_REMOVED: int = 8
MOST_RETRIED: int = 4  # pending tasks in one move


class Repair(StringRemoval):
    """First offers each pending task a place, in the order of `queue`. Then it makes room for those that found none.

    Other tasks may lose their places for it, if they were refused less often in all. So the hard tasks get placed, and
    the easy ones wander until they fit, as in the fleet minimisation of Christiaens and Vanden Berghe (2020).
    """

    queue: Ints
    offered: int

    def __init__(self, tools: Tools, queue: list[int]) -> None:
        StringRemoval.__init__(self, tools, MEAN_REMOVED)
        self.queue, self.offered = ints(queue), 0

    def attempt(self) -> bool:
        self.workshop.limit = UNLIMITED
        while self.offered < len(self.plan.tasks):
            task = self.plan.tasks[self.queue[self.offered]]
            self.offered += 1
            if task.mode is task.pending:
                return self._offer(task, False) or self._offer(task, True)
        return self._make_room()

    def _offer(self, task: Task, appending: bool) -> bool:
        rebuilding = self.rebuilding
        self.plan.roll_back()
        rebuilding.begin()
        if self.workshop.interlocked and not task.pinned:
            rebuilding.take_job(task, MOST_TAKEN)
        else:
            self.take_with_ties(task)
        rebuilding.pricing.thrift, rebuilding.pricing.appending = 0.5, appending
        self.allow_backtracking()
        return rebuilding.finish()

    def _make_room(self) -> bool:
        rebuilding, random, count = self.rebuilding, self.workshop.random, len(self.plan.tasks)
        self.begin()
        rebuilding.trials = 1
        k, retried = random.below(count), 0
        for _ in range(count):
            k = k + 1 if k + 1 < count else 0
            task = self.plan.tasks[k]
            if task.mode is task.pending:
                task.refusals += 1
                if retried == 0:
                    self._clear_around(task)
                elif retried < MOST_RETRIED:
                    self.take_with_ties(task)
                retried += 1
        self.plan.meter.work += count
        for k in range(rebuilding.taken.size):
            task = self.plan.tasks[rebuilding.taken.items[k]]
            if task.mode is task.pending:
                rebuilding.forgiven += task.refusals + 1
        if self.workshop.interlocked or random.below(4) == 0:
            self.allow_backtracking()
        return rebuilding.finish()

    def _clear_around(self, task: Task) -> None:
        rebuilding, random = self.rebuilding, self.workshop.random
        first = rebuilding.taken.size
        if random.below(2) == 0:
            rebuilding.take_job(task, MOST_TAKEN // 2)
        else:
            self.take_with_ties(task)
        if random.below(2) == 0:  # it goes back in before those that make room for it
            for k in range(first, rebuilding.taken.size):
                self.plan.tasks[rebuilding.taken.items[k]].key = -UNLIMITED
        self.take_around(task if random.below(4) > 0 or len(self.workshop.movable) == 0 else self.workshop.any_task())
