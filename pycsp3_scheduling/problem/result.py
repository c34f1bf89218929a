"""What `solve`, `check` and `explain` hand back."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from .model import Problem
from .schedule import Schedule
from .solution import Solution

if TYPE_CHECKING:
    from .report import Report


@dataclass(frozen=True, repr=False)
class Result:
    """The outcome of one `solve`. Objective values are as the user wrote them.

    `bound` is the best proved bound. `trace` holds (seconds, objective) for each better
    schedule, and `bounds` (seconds, bound) for each better bound. `schedules` is filled when
    `sols` is given.
    """

    status: Any
    objective: Any
    bound: Any
    schedule: Schedule | None
    schedules: tuple[Schedule, ...]
    trace: tuple[tuple[float, Any], ...]
    bounds: tuple[tuple[float, int], ...]
    report: Report
    seconds: float
    problem: Problem = field(compare=False)
    solution: Solution | None = field(compare=False)

    if TYPE_CHECKING:  # the layers above add this

        def gantt(self, path: Any = None, ax: Any = None, *, title: str | None = None) -> Any: ...

    @property
    def gap(self) -> float | None:
        """|objective - bound| / max(|objective|, 1); of a ranked objective, its first open rank."""
        if self.objective is None or self.bound is None:
            return None
        if not isinstance(self.objective, tuple):
            return relative_gap(self.objective, self.bound)
        ranks = zip(self.objective, self.bound, strict=True)
        value, bound = next((pair for pair in ranks if pair[0] != pair[1]), (0, 0))
        return None if bound is None else relative_gap(value, bound)

    def __repr__(self) -> str:
        facts = [f"{getattr(self.status, 'name', self.status)} in {self.seconds:.2f} s"]
        if self.objective is not None:
            facts.append(f"objective {self.objective}")
        if self.bound is not None:
            facts.append(f"bound {self.bound}")
        if self.gap:
            facts.append(f"gap {self.gap:.1%}")
        if len(self.schedules) > 1:
            facts.append(f"{len(self.schedules)} schedules")
        return f"Result({', '.join(facts)})"


def relative_gap(objective: int, bound: int) -> float:
    return abs(objective - bound) / max(abs(objective), 1)


@dataclass(frozen=True)
class Citation:
    """One call of the user's, with its values, and where it stands."""

    text: str
    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.text}" if self.file else self.text


@dataclass(frozen=True)
class Violation(Citation):
    """A posted constraint that a plan breaks, and the intervals to blame."""

    intervals: tuple[Any, ...] = ()


@dataclass(frozen=True)
class Conflict:
    """Constraints that cannot hold together. When `minimal`, any fewer of them can."""

    constraints: tuple[Citation, ...]
    intervals: tuple[Any, ...]
    minimal: bool

    def __str__(self) -> str:
        head = "These constraints cannot hold together"
        if not self.minimal:
            head += " (time ran out: fewer of them may be enough)"
        return "\n".join([head + ":", *(f"  {citation}" for citation in self.constraints)])
