# kernel
"""What a move is."""

from __future__ import annotations

from ..plan import Plan
from ..rebuilding import Rebuilding
from ..rewriting import Rewriting
from ..shop import Seat, Task
from ..workshop import Workshop


class Tools:
    """The two ways to change a plan."""

    workshop: Workshop
    rebuilding: Rebuilding
    rewriting: Rewriting

    def __init__(self, workshop: Workshop) -> None:
        self.workshop, self.rebuilding, self.rewriting = workshop, Rebuilding(workshop), Rewriting(workshop)


class Move:
    """A random change to the plan. The annealing gives it time in proportion to what it gains."""

    workshop: Workshop
    plan: Plan
    rebuilding: Rebuilding
    rewriting: Rewriting
    gain: float  # of late
    work: float

    def __init__(self, tools: Tools) -> None:
        self.workshop, self.plan = tools.workshop, tools.workshop.plan
        self.rebuilding, self.rewriting = tools.rebuilding, tools.rewriting
        self.gain = self.work = 0.0

    def attempt(self) -> bool:
        """True if the plan is settled again, at a cost of at most `workshop.limit`. If not, it will be rolled back."""
        raise NotImplementedError

    def any_seat(self, task: Task) -> Seat:
        """A seat that the task holds, or a gate if it holds none."""
        if len(task.mode.seats) == 0:
            return self.plan.lines[0].gate
        return task.mode.seats[self.workshop.random.below(len(task.mode.seats))]

    def ahead(self, seat: Seat, steps: int) -> Seat:
        """The seat so many places on, or back if that is negative. It stops at the end of the machine."""
        self.plan.meter.work += abs(steps) // 2
        while steps > 0 and not seat.after.is_gate and not seat.after.is_last:
            seat, steps = seat.after, steps - 1
        while steps < 0 and not seat.before.is_gate and not seat.before.is_first:
            seat, steps = seat.before, steps + 1
        return seat
