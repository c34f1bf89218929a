"""Piecewise-linear functions of one integer."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from dataclasses import dataclass
from functools import lru_cache


@dataclass(frozen=True, slots=True)
class PiecewiseLinear:
    """Linear between `points`, rounded down. Of two points with one x, the later holds at x."""

    points: tuple[tuple[int, int], ...]
    slope_before: int = 0
    slope_after: int = 0

    def __call__(self, x: int) -> int:
        position = bisect_right(self.points, x, key=lambda point: point[0])
        if position == 0:
            x0, y0 = self.points[0]
            return y0 + self.slope_before * (x - x0)
        x0, y0 = self.points[position - 1]
        if position == len(self.points):
            return y0 + self.slope_after * (x - x0)
        x1, y1 = self.points[position]
        return y0 + (y1 - y0) * (x - x0) // (x1 - x0)

    def bounds(self, lo: int, hi: int) -> tuple[int, int]:
        """The least and the greatest value on lo..hi."""
        xs, ys = _corners(self)
        found = [self(lo), self(hi), *ys[bisect_left(xs, lo) : bisect_right(xs, hi)]]
        return min(found), max(found)


@lru_cache(maxsize=64)  # many tasks tend to share a few functions
def _corners(function: PiecewiseLinear) -> tuple[list[int], list[int]]:
    """The places at which the function can be extreme, in order, and its values there."""
    xs = sorted({x + side for x, _ in function.points for side in (-1, 0)})
    return xs, [function(x) for x in xs]
