# kernel
"""Cheap moves between two machines."""

from __future__ import annotations

from ..shop import Line, Seat, Task
from .move import Move, Tools

MODE_WORK: int = 30  # a mode drawn at random is seldom in the processor's cache
WHOLE: int = 2**20  # more tasks than a machine has


class Exchange(Move):
    """A run of tasks goes to another machine at about the same time, and a run of that machine comes back.

    The runs are about `given` and `taken` long. With `taken` 0 that is a relocation, and with both WHOLE the machines
    exchange their tails.
    """

    given: float
    taken: float

    def __init__(self, tools: Tools, given: float, taken: float) -> None:
        Move.__init__(self, tools)
        self.given, self.taken = given, taken

    def attempt(self) -> bool:
        workshop, rewriting = self.workshop, self.rewriting
        task: Task = workshop.critical_task() if workshop.random.below(2) == 0 else workshop.any_task()
        if len(task.mode.seats) != 1:
            return False
        mode = task.modes[workshop.random.below(len(task.modes))]
        first = task.mode.seats[0]
        if len(mode.seats) != 1 or mode.seats[0].line is first.line:
            return False
        self.plan.meter.work += MODE_WORK
        line = mode.seats[0].line
        last: Seat = self._run_from(first, self.given)
        left: Seat = self._seat_near(line, self.plan.earliest.time[task.start])
        right = left.after
        rewriting.begin()
        rewriting.open(first.before)
        if self.taken > 0 and not right.is_gate and not right.is_last:
            right = self._run_from(right, self.taken).after
            rewriting.add_run(left.after, right.before, first.line)
        rewriting.close(last.after)
        rewriting.open(left)
        rewriting.add(mode.seats[0])
        if last is not first:
            rewriting.add_run(first.after, last, line)
        rewriting.close(right)
        return rewriting.finish()

    def _run_from(self, first: Seat, mean: float) -> Seat:
        steps = WHOLE if mean >= WHOLE else self.workshop.few(mean) - 1
        while steps > 0 and not first.after.is_gate and not first.after.is_last:
            first, steps = first.after, steps - 1
            self.plan.meter.work += 1
        return first

    def _seat_near(self, line: Line, time: int) -> Seat:
        """The last seat that starts before this time, give or take a few places. It may be the gate."""
        seat = line.gate
        while (
            not seat.after.is_gate
            and not seat.after.is_last
            and (self.plan.earliest.time[seat.after.start] < time or seat.after.is_first)
        ):
            seat = seat.after
            self.plan.meter.work += 2
        steps = self.workshop.few(1.3) - 1
        if self.workshop.random.below(2) == 0:
            return self.ahead(seat, steps)
        while steps > 0 and not seat.is_gate and not seat.is_first:
            seat, steps = seat.before, steps - 1
        return seat
