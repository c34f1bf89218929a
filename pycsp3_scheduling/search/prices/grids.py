"""Chooses the grid of each stage. Any grid gives a true bound; a finer or a longer one gives a better."""

from __future__ import annotations

import math
from collections import Counter

from ...problem import ranges
from ...problem.deadline import check
from ...problem.ranges import Range
from ...problem.solution import Solution
from .outline import Outline
from .rows import Grid

MOST_CELLS = 1_500_000  # in all tables, which then take about 40 MB
_FEWEST_CELLS = 8  # for each table, however little work there is
_CELLS_PER_TASK = 3  # on the first grid, for a task of the mean length
_FINER = 3  # each grid is so many times as fine as the one before
_BEYOND_INCUMBENT = 1.25  # a grid reaches this much further than the best schedule
_UNITS_TRIED = 60


class Grids:
    def __init__(self, outline: Outline) -> None:
        self.outline, self.moments = outline, outline.moments()
        self.lengths = Counter(mode.shortest for task in outline.tasks for mode in task.modes)
        #: The tables that span the whole grid: one for each limit, and the kernels' scratch even where there is none.
        self.rows = max(len(outline.limits), 1)
        #: The last cell costs as its cheapest time, so it should hold none at which a cost still falls.
        self.last_fall = 0
        for curve in (curve for moment in self.moments for curve in moment.curves):
            falls = [end for end, slope in zip(curve.xs[1:], curve.slopes, strict=True) if slope < 0]
            self.last_fall = max([self.last_fall, *falls])

    def _hulls(self) -> list[Range]:
        return [ranges.hull(moment.times) for moment in self.moments if moment.times]

    def _span(self, hulls: list[Range], incumbent: Solution | None) -> Range:
        origin = max(min((first for first, _ in hulls), default=0), 0)
        end = max((last for _, last in hulls), default=0) + max(self.lengths)
        if incumbent is not None:
            busy = max([self.last_fall, *(placed.end for placed in incumbent.placements if placed)])
            end = min(end, origin + int(_BEYOND_INCUMBENT * (busy - origin)))
        return origin, max(end, origin)

    def _cells(self, grid: Grid, hulls: list[Range]) -> int:
        check()
        in_tables = sum(grid.cell(last) - grid.cell(first) + 1 for first, last in hulls)
        return in_tables + self.rows * grid.last

    def exact(self, most_cells: int) -> Grid | None:
        """With a cell for each time, unless that takes too many."""
        hulls = self._hulls()
        grid = _grid(self._span(hulls, None), 1)
        return grid if self._cells(grid, hulls) <= most_cells else None

    def following(self, older: Grid | None, affordable: float, incumbent: Solution | None) -> Grid:
        """A finer grid than the older one, if its cells can be afforded."""
        hulls = self._hulls()
        span = self._span(hulls, incumbent)
        mean_length = sum(length * count for length, count in self.lengths.items()) // self.lengths.total()
        unit = max(mean_length // _CELLS_PER_TASK if older is None else older.unit // _FINER, 1)
        fewest = _FEWEST_CELLS * (len(hulls) + self.rows)
        unit = self._fitting(unit, span, hulls, max(min(affordable, MOST_CELLS), fewest))
        if older is not None and unit > older.unit:
            unit = self._fitting(older.unit, span, hulls, max(MOST_CELLS, fewest))
        else:
            unit = min(range(unit, min(2 * unit, unit + _UNITS_TRIED)), key=self._loss)
        return _grid(span, unit)

    def _fitting(self, unit: int, span: Range, hulls: list[Range], most_cells: float) -> int:
        while (cells := self._cells(_grid(span, unit), hulls)) > most_cells:
            unit = math.ceil(unit * cells / most_cells)
        return unit

    def _loss(self, unit: int) -> int:
        """Lengths are rounded down, so a unit that divides them is as good as a much smaller one."""
        return sum(count * (2 * (length % unit) + unit) for length, count in self.lengths.items())


def _grid(span: Range, unit: int) -> Grid:
    origin, end = span
    return Grid(origin, unit, -((origin - end) // unit) + 1)
