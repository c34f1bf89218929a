"""Forbidden periods and intensity, by their events and never by time points."""

from __future__ import annotations

from functools import cache
from itertools import pairwise
from math import gcd

from ..problem import ranges
from ..problem.expression import Expr, Values, all_of, any_of, implies, minus, times
from ..problem.model import Calendar
from ..problem.piecewise import PiecewiseLinear
from .encoding import Encoding


def formula(encoding: Encoding, rule: Calendar) -> Expr:
    task = encoding.task(rule.interval)

    def avoids(time: Expr, before: int, after: int) -> Expr:
        banned = ranges.union((u + before, v + after) for u, v in rule.periods)
        return ("in", time, Values(ranges.subtract(((0, encoding.latest),), banned)))

    if rule.kind != "extent":
        return implies([task.presence], avoids(task.start, 0, -1) if rule.kind == "start" else avoids(task.end, 1, 0))
    shortest, longest = encoding.reduction.lengths[rule.interval]
    tests = [avoids(task.start, 1 - shortest, -1)]
    if shortest < longest:  # it ends by the beginning of the first period that ends after its start
        limits = [min(max(u, -1), encoding.latest) for u, _ in rule.periods] + [encoding.latest]
        steps = [(v, y) for (_, v), pair in zip(rule.periods, pairwise(limits), strict=True) for y in pair]
        tests.append(("le", task.end, ("piecewise", task.start, PiecewiseLinear(tuple(steps)))))
    return implies([task.presence], all_of(tests))


@cache
def _work(steps: tuple[tuple[int, int], ...], unit: int) -> PiecewiseLinear:
    """The sum of the intensity before each time, in this unit."""
    points = [(steps[0][0], 0)]
    for (since, rate), (until, _) in pairwise(steps):
        points.append((until, points[-1][1] + rate // unit * (until - since)))
    return PiecewiseLinear(tuple(points), 0, steps[-1][1] // unit)


def post_intensity(encoding: Encoding, i: int) -> None:
    interval, task = encoding.problem.intervals[i], encoding.task(i)
    steps = interval.intensity or ((0, 0),)
    unit = gcd(interval.granularity, *(rate for _, rate in steps))
    work = _work(steps, unit)
    needed = times(task.size, interval.granularity // unit)
    done = minus(("piecewise", task.end, work), ("piecewise", task.start, work))
    rule: Expr = ("eq", done, needed)
    if any(rate > unit for _, rate in steps):  # the work may run out inside the last unit of time
        shifted = PiecewiseLinear(tuple((x + 1, y) for x, y in work.points), 0, work.slope_after)
        nearly = minus(("piecewise", task.end, shifted), ("piecewise", task.start, work))
        rule = all_of([("ge", done, needed), any_of([("le", done, needed), ("lt", nearly, needed)])])
    encoding.writer.post(implies([task.presence], rule))
