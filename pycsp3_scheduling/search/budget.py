"""What a portfolio may spend: an amount of work, or the time up to a deadline. Both are counted in units of work."""

from __future__ import annotations

import math
import time

from ..problem.deadline import Deadline, current
from .searcher import COMPILED_WORK_PER_SECOND, WORK_PER_SECOND


class Budget:
    """It counts the work that the searches report, and never reads the clock. So a run on it can be repeated."""

    def __init__(self, total: float = math.inf) -> None:
        self.total = total
        #: The work that policies take for a second. A fixed amount is shared out alike with and without a compiler.
        self.second = WORK_PER_SECOND if math.isinf(total) else COMPILED_WORK_PER_SECOND
        self._charged = 0.0

    def charge(self, work: float) -> None:
        self._charged += work

    def spent(self) -> float:
        return self._charged

    def left(self) -> float:
        return max(self.total - self.spent(), 0)

    def allows(self, work: float) -> bool:
        """Whether a piece of work that cannot be paused may begin."""
        return work <= self.left()

    def limit_for(self, work: float) -> Deadline | None:
        """When to give up a piece of work that may turn out longer than this. Only a clock can tell."""
        return None


class TimeBudget(Budget):
    """It goes by the clock, whatever work the searches report."""

    def __init__(self, deadline: Deadline) -> None:
        self.deadline = deadline
        self._began = time.monotonic()
        super().__init__(self.left())
        self.second = WORK_PER_SECOND

    def spent(self) -> float:
        return (time.monotonic() - self._began) * WORK_PER_SECOND

    def left(self) -> float:
        seconds = self.deadline.remaining()
        return math.inf if seconds is None else seconds * WORK_PER_SECOND

    def allows(self, work: float) -> bool:
        return True  # the deadline ends it in time

    def limit_for(self, work: float) -> Deadline | None:
        return Deadline.after(work / self.second, current())


def budget_until(deadline: Deadline) -> Budget:
    """With no time limit the budget is one of work, so that the search can be repeated."""
    return Budget() if deadline.remaining() is None else TimeBudget(deadline)
