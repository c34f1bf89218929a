"""Intervals, and the constraints and expressions that read nothing but their times."""

import itertools
import math
from fractions import Fraction
from typing import NamedTuple

from .core import INTERVAL_MAX, Decision, Expr, apply, lift, of, post


class Placed(NamedTuple):
    s: int
    e: int
    size: int

    @property
    def length(self):
        return self.e - self.s


class IntervalVar(Decision):
    """Its value is a `Placed`, or None when absent."""

    shown = True

    def __init__(
        self,
        name=None,
        start=None,
        end=None,
        size=None,
        length=None,
        intensity=None,
        granularity=1,
        optional=False,
    ):
        super().__init__()
        self.name, self.intensity, self.granularity = name, intensity, granularity
        bounds = {}
        for attribute, given in {"s": start, "e": end, "size": size, "length": length}.items():
            if isinstance(given, Expr):
                post(apply(lambda x, v, a=attribute: not x or getattr(x, a) == v, of(self), given))
            elif given is not None:
                bounds[attribute] = given if isinstance(given, tuple) else (given, given)
        times = range(self.model.horizon + 1)
        every = [Placed(s, e, size) for s in times for e in times[s:] for size in self._sizes(s, e)]
        self.placements = [x for x in every if all(lo <= getattr(x, a) <= hi for a, (lo, hi) in bounds.items())]
        self.optional = optional

    def _work(self, s, e):
        return sum(([0] + [v for since, v in self.intensity if since <= t])[-1] for t in range(s, e))

    def _sizes(self, s, e):
        if self.intensity is None:
            return [e - s]
        g, work, before = self.granularity, self._work(s, e), self._work(s, e - 1)
        return [size for size in range(work + 1) if work == size * g or before < size * g < work]

    def choices(self, world):
        return self.placements + ([None] if self.optional else [])

    def __ge__(self, t):
        return guarded(lambda x: x.s >= t, self)

    def __gt__(self, t):
        return guarded(lambda x: x.s > t, self)

    def __le__(self, t):
        return guarded(lambda x: x.e <= t, self)

    def __lt__(self, t):
        return guarded(lambda x: x.e < t, self)


class Array(list):
    """A list that an expression may index."""

    def __getitem__(self, index):
        return Selected(self, index) if isinstance(index, Expr) else super().__getitem__(index)


class Selected(NamedTuple):
    items: list
    position: Expr

    def __getitem__(self, index):
        return Selected([row[index] for row in self.items], self.position)


def IntervalVarArray(size, *, size_range=None, name=None, **bounds):
    first, *rest = size if isinstance(size, tuple) else (size,)
    if rest:
        return Array(IntervalVarArray(tuple(rest), size_range=size_range, **bounds) for _ in range(first))
    return Array(IntervalVar(size=size_range, **bounds) for _ in range(first))


def IntervalVarDict(keys, *, size_range=None, name=None, **bounds):
    return {key: IntervalVar(size=size_range, **bounds) for key in keys}


def pick(entries, index):
    """entries[index], with the index held to its range."""
    if isinstance(index, int):
        return entries[index]
    n = len(entries)
    picked = apply(lambda i, *values: values[i % n], index, *entries)
    picked.needs = [*picked.needs, apply(lambda i: 0 <= i < n, index)]
    return picked


def placed(x):
    if isinstance(x, Selected):
        return pick([placed(item) for item in x.items], x.position)
    return of(x)


def guarded(rule, *intervals):
    return apply(lambda *xs: not all(xs) or rule(*xs), *map(placed, intervals))


def over_present(rule, intervals):
    return apply(lambda *xs: rule([x for x in xs if x]), *map(placed, intervals))


def _precedence(rule):
    return lambda a, b, delay=0: guarded(lambda x, y: rule(x, y, delay), a, b)


start_at_start = _precedence(lambda a, b, d: b.s == a.s + d)
start_at_end = _precedence(lambda a, b, d: b.s == a.e + d)
end_at_start = _precedence(lambda a, b, d: a.e == b.s + d)
end_at_end = _precedence(lambda a, b, d: b.e == a.e + d)
start_before_start = _precedence(lambda a, b, d: b.s >= a.s + d)
start_before_end = _precedence(lambda a, b, d: b.e >= a.s + d)
end_before_start = _precedence(lambda a, b, d: b.s >= a.e + d)
end_before_end = _precedence(lambda a, b, d: b.e >= a.e + d)


def _group(rule, main, members):
    return apply(rule, placed(main), over_present(list, members))


def span(main, subtasks):
    def rule(m, xs):
        if not m or not xs:
            return not m and not xs
        return m.s == min(x.s for x in xs) and m.e == max(x.e for x in xs)

    return _group(rule, main, subtasks)


def alternative(main, alternatives, cardinality=1):
    def rule(m, xs):
        return len(xs) == (cardinality if m else 0) and all((x.s, x.e) == (m.s, m.e) for x in xs)

    return _group(rule, main, alternatives)


def synchronize(main, intervals):
    return _group(lambda m, xs: not m or all((x.s, x.e) == (m.s, m.e) for x in xs), main, intervals)


def forbid_start(interval, periods):
    return guarded(lambda x: not any(u <= x.s < v for u, v in periods), interval)


def forbid_end(interval, periods):
    return guarded(lambda x: not any(u < x.e <= v for u, v in periods), interval)


def forbid_extent(interval, periods):
    return guarded(lambda x: all(x.e <= u or v <= x.s for u, v in periods), interval)


def release_date(interval, time):
    return interval >= time


def deadline(interval, time):
    return interval <= time


def time_window(interval, earliest, latest):
    return (interval >= earliest) & (interval <= latest)


def _chain(link):
    def constraint(intervals, delays=None):
        gaps = delays if isinstance(delays, list) else itertools.repeat(delays or 0)
        return lift([link(a, b, d) for (a, b), d in zip(itertools.pairwise(intervals), gaps, strict=False)])

    return constraint


chain, strict_chain = _chain(end_before_start), _chain(start_at_end)


def presence_of(interval):
    return apply(lambda x: 1 if x else 0, placed(interval))


def count_present(intervals):
    return over_present(len, intervals)


def presence_implies(a, b):
    return presence_of(a) <= presence_of(b)


def presence_or(a, b):
    return count_present([a, b]) >= 1


def presence_xor(a, b):
    return count_present([a, b]) == 1


def all_present_or_all_absent(intervals):
    return (count_present(intervals) == 0) | (count_present(intervals) == len(intervals))


def presence_or_all(*intervals):
    return count_present(intervals) >= 1


def at_least_k_present(intervals, k):
    return count_present(intervals) >= k


def at_most_k_present(intervals, k):
    return count_present(intervals) <= k


def exactly_k_present(intervals, k):
    return count_present(intervals) == k


def if_present_then(interval, constraint):
    return (presence_of(interval) == 0) | lift(constraint)


def must_overlap(a, b):
    return guarded(lambda x, y: x.s < y.e and y.s < x.e, a, b)


def overlap_at_least(a, b, least):
    return guarded(lambda x, y: min(x.e, y.e) - max(x.s, y.s) >= least, a, b)


def no_overlap_pairwise(intervals):
    pairs = itertools.combinations(intervals, 2)
    return lift([guarded(lambda x, y: x.e <= y.s or y.e <= x.s, a, b) for a, b in pairs])


def _accessor(attribute):
    def accessor(interval, absent_value=0):
        return apply(lambda x: getattr(x, attribute) if x else absent_value, placed(interval))

    return accessor


start_of, end_of, size_of, length_of = map(_accessor, ("s", "e", "size", "length"))
start_time, end_time, presence_time = start_of, end_of, presence_of  # times: for present intervals only


def overlap_length(a, b, absent_value=0):
    def value(x, y):
        return max(0, min(x.e, y.e) - max(x.s, y.s)) if x and y else absent_value

    return apply(value, placed(a), placed(b))


def earliest_start(intervals, absent_value=INTERVAL_MAX):
    return over_present(lambda xs: min((x.s for x in xs), default=absent_value), intervals)


def latest_end(intervals, absent_value=0):
    return over_present(lambda xs: max((x.e for x in xs), default=absent_value), intervals)


def makespan(intervals):
    return latest_end(intervals)


def span_length(intervals, absent_value=0):
    def value(xs):
        return max(x.e for x in xs) - min(x.s for x in xs) if xs else absent_value

    return over_present(value, intervals)


def earliness(interval, due):
    return apply(lambda x: max(0, due - x.e) if x else 0, placed(interval))


def tardiness(interval, due):
    return apply(lambda x: max(0, x.e - due) if x else 0, placed(interval))


def Piecewise(points, slope_before=0, slope_after=0):
    def f(x):
        reached = [point for point in points if point[0] <= x]
        if not reached:
            return points[0][1] + slope_before * (x - points[0][0])
        x0, y0 = reached[-1]
        if len(reached) == len(points):
            return y0 + slope_after * (x - x0)
        x1, y1 = points[len(reached)]
        return math.floor(y0 + Fraction(y1 - y0, x1 - x0) * (x - x0))

    return f


def _evaluator(attribute):
    def evaluator(interval, f, absent_value=0):
        return apply(lambda x: f(getattr(x, attribute)) if x else absent_value, placed(interval))

    return evaluator


start_eval, end_eval, size_eval, length_eval = map(_evaluator, ("s", "e", "size", "length"))
