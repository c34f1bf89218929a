# kernel
"""What all moves share: the plan, the random numbers, and the terms on which a move is accepted."""

from __future__ import annotations

from ...filters.meter import Meter
from ...filters.randomness import Randomness
from .network import NOBODY, UNLIMITED
from .plan import Plan
from .shop import Task

WEIGHING_PAUSE: int = 10  # units of work for each point between two weighings, which then take a sixth of the time
CRITICAL_DRAWS: int = 12  # how many tasks are drawn in the search for one whose delay would cost


class Workshop:
    plan: Plan
    meter: Meter
    random: Randomness
    movable: list[Task]
    limit: int  # the greatest cost of the plan that this move may leave
    record: int  # a plan that costs less is the best so far
    temperature: float
    extent: int  # how many tasks the move gave a new place
    culprit: int  # a task that a broken constraint reads, or NOBODY
    # What the model says of the worth of time:
    timed: bool  # some cost rises with time. Otherwise the latest times are deadlines.
    least_rate: int  # the least slope of such a cost
    worth: float  # what a unit of a machine's time is typically worth
    interlocked: bool  # lags tie tasks both ways, so that they can only move together
    job_size: float  # how many a task is typically tied to in that way, itself included
    changed: bool  # the plan has changed since the points were weighed
    weighed_at: int

    def __init__(self, plan: Plan, seed: int) -> None:
        self.plan, self.meter, self.random = plan, plan.meter, Randomness(seed)
        self.movable = [task for task in plan.tasks if not task.pinned]
        self.limit, self.record, self.temperature, self.culprit = UNLIMITED, -UNLIMITED, 0.0, NOBODY
        self.timed, self.least_rate, self.worth = False, 0, 0.0
        self.interlocked, self.job_size = False, 1.0
        self.extent, self.changed, self.weighed_at = 0, True, -UNLIMITED

    def weigh(self) -> None:
        """Keeps the rates of the points fresh enough to guide moves."""
        pause = WEIGHING_PAUSE * self.plan.earliest.count
        if self.timed and self.changed and self.meter.work > self.weighed_at + pause:
            self.plan.earliest.weigh()
            self.changed, self.weighed_at = False, self.meter.work

    def any_task(self) -> Task:
        if self.culprit != NOBODY and not self.plan.tasks[self.culprit].pinned:
            return self.plan.tasks[self.culprit]
        return self.movable[self.random.below(len(self.movable))]

    def critical_task(self) -> Task:
        """Most likely a task that holds up a cost."""
        task: Task = self.any_task()
        for _ in range(CRITICAL_DRAWS if self.timed else 0):
            if self.plan.earliest.rate[task.end] > 0 or self.plan.earliest.rate[task.start] > 0:
                break
            task = self.any_task()
            self.meter.work += 2
        return task

    def few(self, mean: float) -> int:
        """A geometric number from 1 up, with about this mean."""
        more = int(self.random.exponential() * (mean - 0.5))
        return 1 + more

    def headroom(self) -> int:
        """By how much a point may pass its latest time without delaying the summit."""
        if self.plan.summit == NOBODY:
            return 0
        return self.plan.earliest.time[self.plan.summit] - self.plan.target

    def overshoot(self, limit: int) -> int:
        """By how much a point may pass its latest time before the cost must pass the limit."""
        if not self.timed:
            return 0
        if self.plan.summit == NOBODY or limit >= UNLIMITED // 2:
            return UNLIMITED
        room = limit - self.plan.charges - self.plan.earliest.cost
        return max(0, self.headroom() + room // self.least_rate)
