"""Collects the timelines of a model, the claims of each interval, and the numbers that these read."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...filters.arrays import Ints, ints
from ...problem.expression import Expr
from ...problem.model import Matrix
from ...problem.structure import Structure
from .timeline import Timeline


class Claim(NamedTuple):
    timeline: int
    number: int


class Wiring:
    """A parameter is a constant or an expression of the free variables, such as a height or a capacity.

    Timelines read the present value of each from `values`, so a search can change a variable under them.
    """

    def __init__(self, structure: Structure, tie_breaks: list[int]) -> None:
        self.structure = structure
        self.tie_breaks = tie_breaks  # order the intervals of length 0 that share an instant
        self.timelines: list[Timeline] = []
        self.claims: list[list[Claim]] = [[] for _ in structure.problem.intervals]
        self.parameters: dict[Expr, int] = {0: 0}
        self.values: Ints = ints(self._most_parameters())
        self.readers: dict[int, list[int]] = {}  # the intervals that read each parameter that is no constant
        self.sizes: Ints = ints(len(self.claims))  # of the intervals with an intensity, as they were last taken
        self.leftovers = list(structure.leftovers)  # and what no timeline can hold
        self.supplies: dict[int, list[int]] = {}  # by timeline: the intervals that raise its margin while they run
        self.consumers: set[int] = set()  # the intervals that lower the margin of a stock which always binds
        self._tables: dict[Matrix, Ints] = {}

    def _most_parameters(self) -> int:
        structure = self.structure
        both_sides = sum(2 * (len(level.terms) + len(level.limits) + 1) for level in structure.levels)
        return 1 + both_sides + len(structure.lags) + len(structure.lengths)

    def add(self, timeline: Timeline, intervals: Iterable[int]) -> None:
        """The k-th of these intervals has claim k."""
        for number, interval in enumerate(intervals):
            self.claims[interval].append(Claim(len(self.timelines), number))
        self.timelines.append(timeline)

    def parameter(self, expr: Expr, readers: Iterable[int] = ()) -> int:
        """The place of its value in `values`."""
        index = self.parameters.setdefault(expr, len(self.parameters))
        if isinstance(expr, int):
            self.values[index] = expr
        else:
            self.readers.setdefault(index, []).extend(readers)
        return index

    def changing_parameters(self) -> list[Expr]:
        """Those that are no constants, in the order of `readers`."""
        return [expr for expr in self.parameters if not isinstance(expr, int)]

    def table(self, matrix: Matrix) -> Ints:
        """The rows laid end to end. Machines that have one matrix share one table."""
        if matrix not in self._tables:
            self._tables[matrix] = ints([entry for row in matrix for entry in row])
        return self._tables[matrix]
