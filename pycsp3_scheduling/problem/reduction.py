"""What preprocessing learned, as lowering and search read it."""

from __future__ import annotations

from dataclasses import dataclass

from .model import Problem
from .ranges import Range, Ranges
from .solution import Solution


@dataclass(frozen=True)
class Reduction:
    """Facts that hold in every schedule that preprocessing keeps. They add to the constraints.

    `starts`, `ends` and `lengths` hold when the interval is present; no start means that it is
    absent. `required` lists optional intervals that are present. A precedence (a, b) says
    end(a) <= start(b) when both are present. `lower` and `upper` bound the cost, inclusively.
    The `incumbent` has passed the checker, and agrees with all of these.
    """

    starts: tuple[Ranges, ...]
    ends: tuple[Range, ...]
    lengths: tuple[Range, ...]
    required: tuple[int, ...] = ()
    precedences: tuple[tuple[int, int], ...] = ()
    lower: int | None = None
    upper: int | None = None
    incumbent: Solution | None = None
    infeasible: bool = False

    @classmethod
    def declared(cls, problem: Problem) -> Reduction:
        """No more than the user declared."""
        return cls(
            starts=tuple((interval.start,) for interval in problem.intervals),
            ends=tuple(interval.end for interval in problem.intervals),
            lengths=tuple(interval.length for interval in problem.intervals),
        )
