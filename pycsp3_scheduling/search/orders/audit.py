# kernel
"""Holds a plan to the whole model, of which it may know only a part.

The evaluator gives the true cost, and says how far the constraints that the plan knows nothing of are from holding.
While it has nothing to add to what the plan says, it is asked only about a new best plan, and so it costs nothing.
"""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.randomness import Randomness
from ..evaluation.evaluator import Evaluator
from .network import NEVER, NOBODY, UNLIMITED, is_end, task_at
from .plan import Level, Plan
from .shop import ABSENT, PENDING, Mode, Presence, Snapshot, Task

FIRST_PATIENCE: int = 30  # inspections without news after which the audit rests. Each rude awakening doubles it.
SMOOTHING: float = 0.02
PENALTY_STEP: float = 1.003  # by which the price of a violation rises while there is one, and falls while there is none
MENDING_WORK: int = 300
GREATEST_ALLOWANCE: float = 1e17


class Span:
    """A task that lasts from the first start to the last end of its members. In the plan it only encloses them."""

    task: Task
    members: list[Task]
    presences: list[Presence]

    def __init__(self, task: Task, members: list[Task], presences: list[Presence]) -> None:
        self.task, self.members, self.presences = task, members, presences


class Audit:
    plan: Plan
    evaluator: Evaluator
    random: Randomness
    spans: list[Span]
    intervals: Ints  # of all modes, from `Mode.first_interval` on
    has_intensity: Ints  # by interval
    task_of: Ints
    schedule: Snapshot  # of the plan last inspected
    shown: Snapshot  # what the evaluator holds
    level: Level
    # Of the committed plan, and of the one last inspected: the true cost less the plan's own, and the violation.
    rest: int
    violation: int
    seen_rest: int
    seen_violation: int
    spread: float  # by how much the rest typically changes in a move
    penalty: float
    least_penalty: float
    calm: int
    patience: int

    def __init__(self, plan: Plan, evaluator: Evaluator, random: Randomness, spans: list[Span], task_of: Ints) -> None:
        self.plan, self.evaluator, self.random, self.spans, self.task_of = plan, evaluator, random, spans, task_of
        intervals: list[int] = []
        for task in plan.tasks:
            for mode in task.modes:
                mode.first_interval = len(intervals)
                intervals += mode.intervals
                mode.last_interval = len(intervals)
        self.intervals, self.has_intensity = ints(intervals), ints(len(task_of))
        self.schedule, self.shown = Snapshot(len(plan.tasks), len(plan.seats)), Snapshot(len(plan.tasks), 0)
        self.level = Level()
        self.rest = self.violation = self.seen_rest = self.seen_violation = self.calm = 0
        self.spread, self.penalty, self.least_penalty, self.patience = 0.0, 1.0, 1.0, FIRST_PATIENCE

    def is_idle(self) -> bool:
        return self.calm > self.patience

    def allowance(self) -> int:
        """By how much more the plan's own cost may rise in a move, in the hope that the rest falls."""
        hope: float = 2 * self.spread * self.random.exponential() + self.penalty * self.violation
        return int(min(hope, GREATEST_ALLOWANCE))

    def culprit(self) -> int:
        """Now and then, a task that a broken constraint reads."""
        if self.violation == 0 or self.evaluator.violation == 0 or self.random.below(2) == 0:
            return NOBODY
        interval = self.evaluator.culprit(self.random.below(NEVER >> 10))
        return self.task_of[interval] if 0 <= interval < self.evaluator.intervals else NOBODY

    def inspect(self) -> None:
        """Judges the plan, which is settled and complete."""
        evaluator = self.evaluator
        began = evaluator.graph.work
        self._read_schedule()
        faults = 0
        for k in range(len(self.spans)):
            self._tighten(self.spans[k])
        for k in range(len(self.spans)):
            faults += self._faults(self.spans[k].task)
        self._show()
        if evaluator.violation > 0 and evaluator.free_count > 0:
            evaluator.mend_variables(MENDING_WORK, self.random)
        evaluator.commit()
        self.seen_rest, self.seen_violation = evaluator.cost - self.plan.cost(), evaluator.violation + faults
        self.plan.meter.work += evaluator.graph.work - began
        if self.seen_rest == self.rest and self.seen_violation == 0 and self.violation == 0:
            self.calm += 1
        else:
            if self.is_idle():
                self.patience *= 2
            self.calm = 0

    def surprise(self) -> float:
        """What the inspected plan adds to the change in its own cost."""
        change: float = self.seen_rest - self.rest
        self.spread += SMOOTHING * (abs(change) - self.spread)
        if self.violation > 0:
            self.penalty = min(self.penalty * PENALTY_STEP, GREATEST_ALLOWANCE)
        else:
            self.penalty = max(self.penalty / PENALTY_STEP, self.least_penalty)
        return change + self.penalty * (self.seen_violation - self.violation)

    def agree(self) -> None:
        """The inspected plan is the one that is committed."""
        self.rest, self.violation = self.seen_rest, self.seen_violation

    def copy_to(self, snapshot: Snapshot) -> None:
        """Gives the snapshot the inspected schedule."""
        for k in range(len(self.plan.tasks)):
            snapshot.modes[k] = self.schedule.modes[k]
            snapshot.starts[k], snapshot.ends[k] = self.schedule.starts[k], self.schedule.ends[k]
        snapshot.seated = self.schedule.seated
        for k in range(snapshot.seated):
            snapshot.order[k] = self.schedule.order[k]

    def _read_schedule(self) -> None:
        """Each point whose cost falls with time waits as long as it can, and all others are as early as they can be."""
        plan = self.plan
        if not plan.waits:
            plan.store(self.schedule)
            return
        plan.mark(self.level)
        for point in range(plan.latest.count):
            if plan.latest.costed[point] and -plan.latest.time[point] > plan.earliest.time[point]:
                plan.earliest.set_floor(point, -plan.latest.time[point])
        if not plan.earliest.settle(UNLIMITED):
            plan.return_to(self.level)
        plan.store(self.schedule)
        plan.return_to(self.level)

    def _tighten(self, span: Span) -> None:
        start, end = NEVER, -NEVER
        for k in range(len(span.members)):
            member = span.members[k].index
            if span.presences[k].on and self.schedule.modes[member] != ABSENT:
                start, end = min(start, self.schedule.starts[member]), max(end, self.schedule.ends[member])
        self.schedule.starts[span.task.index], self.schedule.ends[span.task.index] = start, end
        if start == NEVER and span.task.optional:
            self.schedule.modes[span.task.index] = ABSENT

    def _faults(self, task: Task) -> int:
        """How far a span is from its own rules, now that it is drawn tight."""
        if self.schedule.modes[task.index] == ABSENT:
            return 0
        mode, start, end = task.mode, self.schedule.starts[task.index], self.schedule.ends[task.index]
        if start > end:
            self.schedule.starts[task.index] = self.schedule.ends[task.index] = self.plan.earliest.time[task.start]
            return 1
        faults = max(0, start - mode.start.ceiling) + max(0, mode.end.floor - end)
        if mode.on_calendar:
            faults += mode.calendar.next_start(start, 0) != start or mode.calendar.next_end(end) != end
        wave = self.plan.earliest
        for arc in range(wave.first_out[task.start], wave.first_out[task.start + 1]):
            faults += max(0, start + wave.delays[arc] - self._time_of(wave.targets[arc]))
        for twin in range(wave.first_in[task.end], wave.first_in[task.end + 1]):
            faults += max(0, self._time_of(wave.sources[twin]) + wave.delays_in[twin] - end)
        return faults

    def _time_of(self, point: int) -> int:
        return self.schedule.ends[task_at(point)] if is_end(point) else self.schedule.starts[task_at(point)]

    def _show(self) -> None:
        """Tells the evaluator what has changed since it last looked."""
        plan, schedule, shown = self.plan, self.schedule, self.shown
        for k in range(len(plan.tasks)):
            if shown.modes[k] != schedule.modes[k] and shown.modes[k] != PENDING:
                old: Mode = plan.mode_of(plan.tasks[k], shown.modes[k])
                for i in range(old.first_interval, old.last_interval):
                    self.evaluator.remove(self.intervals[i])
        for k in range(len(plan.tasks)):
            start, end = schedule.starts[k], schedule.ends[k]
            if shown.modes[k] != schedule.modes[k] or shown.starts[k] != start or shown.ends[k] != end:
                shown.modes[k], shown.starts[k], shown.ends[k] = schedule.modes[k], start, end
                mode: Mode = plan.mode_of(plan.tasks[k], schedule.modes[k])
                for i in range(mode.first_interval, mode.last_interval):
                    self.evaluator.place(self.intervals[i], start, end, self._size(self.intervals[i], mode, start, end))
                plan.meter.work += 4
        plan.meter.work += len(plan.tasks)
        self.evaluator.settle()

    def _size(self, interval: int, mode: Mode, start: int, end: int) -> int:
        if not self.has_intensity[interval]:
            return end - start
        done = mode.calendar.work_until(end) - mode.calendar.work_until(start)
        return min(done // mode.calendar.granularity, mode.end_pace.size)  # its last unit may do more than is needed
