"""Intervals, and the constraints and expressions that read nothing but their times."""

import itertools

from .core import (
    Expr,
    Translation,
    all_of,
    any_of,
    boolean,
    choose,
    equate,
    floor_division,
    greatest,
    implies,
    integer,
    least,
    lift,
    model,
    pick,
    post,
    total,
    variable,
)

INTERVAL_MIN, INTERVAL_MAX = 0, 2**30 - 1


class Interval:
    """The times of an absent interval mean nothing."""

    def __init__(self, present, start, end, length, size):
        self.present, self.start, self.end, self.length, self.size = present, start, end, length, size

    def native(self, counts):
        """CP-SAT's own interval, which is present when `counts` holds."""
        times = (variable(self.start), variable(self.length), variable(self.end))
        return model().new_optional_interval_var(*times, variable(counts), "")

    def __ge__(self, t):
        return guarded(self.start >= t, self)

    def __gt__(self, t):
        return guarded(self.start > t, self)

    def __le__(self, t):
        return guarded(self.end <= t, self)

    def __lt__(self, t):
        return guarded(self.end < t, self)


def _attribute(given, most, present):
    low, high = 0, most
    if isinstance(given, int | tuple):
        low, high = given if isinstance(given, tuple) else (given, given)
        assert low <= high
        low, high = max(low, 0), min(high, most)
    if low > high:
        post(~present)
        return lift(0)
    value = integer(low, high)
    equate(value, low, when=~present)  # so that an absent interval is one solution, not many
    if isinstance(given, Expr):
        equate(value, given, when=present)
    return value


def _work_before(time, intensity):
    work = lift(0)
    for (since, rate), (until, _) in itertools.pairwise([*intensity, (INTERVAL_MAX, 0)]):
        work += rate * greatest([0, least([time, until]) - since])
    return work


def IntervalVar(name=None, start=None, end=None, size=None, length=None, intensity=None, granularity=1, optional=False):
    horizon = Translation.current.horizon
    fastest = max(rate for _, rate in intensity) if intensity else 1
    present = boolean() if optional else lift(1)
    start, end = _attribute(start, horizon, present), _attribute(end, horizon, present)
    size = _attribute(size, horizon * fastest, present)
    length = size if length is None and not intensity else _attribute(length, horizon, present)
    equate(start + length, end, when=present)
    if intensity:
        done = _work_before(start, intensity)
        work, but_last_unit = _work_before(end, intensity) - done, _work_before(end - 1, intensity) - done
        needed = size * granularity
        post(implies(present, (work == needed) | ((but_last_unit < needed) & (needed < work))))
    elif length is not size:
        equate(size, length, when=present)
    interval = Interval(present, start, end, length, size)
    Translation.current.intervals.append(interval)
    return interval


class Array(list):
    """A list of intervals, or of such lists, that an expression may index."""

    def __getitem__(self, index):
        return _select(list(self), index) if isinstance(index, Expr) else super().__getitem__(index)


def _select(items, index):
    if isinstance(items[0], list):
        return Array(_select(column, index) for column in zip(*items, strict=True))
    return Interval(**{name: pick([getattr(x, name) for x in items], index) for name in vars(items[0])})


def IntervalVarArray(size, *, size_range=None, name=None, **bounds):
    first, *rest = size if isinstance(size, tuple) else (size,)
    if rest:
        return Array(IntervalVarArray(tuple(rest), size_range=size_range, **bounds) for _ in range(first))
    return Array(IntervalVar(size=size_range, **bounds) for _ in range(first))


def IntervalVarDict(keys, *, size_range=None, name=None, **bounds):
    return {key: IntervalVar(size=size_range, **bounds) for key in keys}


def guarded(condition, *intervals):
    return any_of([*(~x.present for x in intervals), condition])


def _precedence(rule):
    return lambda a, b, delay=0: guarded(rule(a, b, delay), a, b)


start_at_start = _precedence(lambda a, b, delay: b.start == a.start + delay)
start_at_end = _precedence(lambda a, b, delay: b.start == a.end + delay)
end_at_start = _precedence(lambda a, b, delay: a.end == b.start + delay)
end_at_end = _precedence(lambda a, b, delay: b.end == a.end + delay)
start_before_start = _precedence(lambda a, b, delay: b.start >= a.start + delay)
start_before_end = _precedence(lambda a, b, delay: b.end >= a.start + delay)
end_before_start = _precedence(lambda a, b, delay: b.start >= a.end + delay)
end_before_end = _precedence(lambda a, b, delay: b.end >= a.end + delay)


def _chain(link):
    def constraint(intervals, delays=None):
        pairs = list(itertools.pairwise(intervals))
        gaps = delays if isinstance(delays, list) else [delays or 0 for _ in pairs]
        return all_of(link(a, b, gap) for (a, b), gap in zip(pairs, gaps, strict=True))

    return constraint


chain, strict_chain = _chain(end_before_start), _chain(start_at_end)


def span(main, subtasks):
    covers = (main.start == earliest_start(subtasks, 0)) & (main.end == latest_end(subtasks))
    return (main.present == presence_or_all(*subtasks)) & guarded(covers, main)


def synchronize(main, intervals):
    return all_of(start_at_start(main, x) & end_at_end(main, x) for x in intervals)


def alternative(main, alternatives, cardinality=1):
    return (count_present(alternatives) == cardinality * main.present) & synchronize(main, alternatives)


def forbid_start(x, periods):
    return guarded(all_of((x.start < u) | (x.start >= v) for u, v in periods), x)


def forbid_end(x, periods):
    return guarded(all_of((x.end <= u) | (x.end > v) for u, v in periods), x)


def forbid_extent(x, periods):
    return guarded(all_of((x.end <= u) | (x.start >= v) for u, v in periods), x)


def release_date(x, time):
    return x >= time


def deadline(x, time):
    return x <= time


def time_window(x, earliest, latest):
    return (x >= earliest) & (x <= latest)


def freeze(plan):
    """Each interval of the plan has a start, or None for absent."""
    return all_of(~x.present if start is None else x.present & (x.start == start) for x, start in plan.items())


def presence_of(x):
    return x.present


def count_present(intervals):
    return total(x.present for x in intervals)


def presence_implies(a, b):
    return implies(a.present, b.present)


def presence_or_all(*intervals):
    return any_of(x.present for x in intervals)


presence_or = presence_or_all


def presence_xor(a, b):
    return a.present ^ b.present


def all_present_or_all_absent(intervals):
    return all_of(a.present == b.present for a, b in itertools.pairwise(intervals))


def at_least_k_present(intervals, k):
    return count_present(intervals) >= k


def at_most_k_present(intervals, k):
    return count_present(intervals) <= k


def exactly_k_present(intervals, k):
    return count_present(intervals) == k


def if_present_then(x, constraint):
    return guarded(constraint, x)


def _shared_time(a, b):
    return least([a.end, b.end]) - greatest([a.start, b.start])


def must_overlap(a, b):
    return guarded((a.start < b.end) & (b.start < a.end), a, b)


def overlap_at_least(a, b, min_overlap):
    return guarded(_shared_time(a, b) >= min_overlap, a, b)


def overlap_length(a, b, absent_value=0):
    return choose(a.present & b.present, greatest([0, _shared_time(a, b)]), absent_value)


def _accessor(attribute):
    return lambda x, absent_value=0: choose(x.present, getattr(x, attribute), absent_value)


start_of, end_of, size_of, length_of = map(_accessor, ("start", "end", "size", "length"))
start_time, end_time, presence_time = start_of, end_of, presence_of  # models read these times when present only


def earliest_start(intervals, absent_value=INTERVAL_MAX):
    horizon = Translation.current.horizon
    return choose(
        presence_or_all(*intervals), least([horizon, *(start_of(x, horizon) for x in intervals)]), absent_value
    )


def latest_end(intervals, absent_value=0):
    return choose(presence_or_all(*intervals), makespan(intervals), absent_value)


def makespan(intervals):
    return greatest([0, *map(end_of, intervals)])


def span_length(intervals, absent_value=0):
    return choose(presence_or_all(*intervals), makespan(intervals) - earliest_start(intervals, 0), absent_value)


def earliness(x, due):
    return choose(x.present, greatest([0, due - x.end]), 0)


def tardiness(x, due):
    return choose(x.present, greatest([0, x.end - due]), 0)


def Piecewise(points, slope_before=0, slope_after=0):
    def f(x):
        (first_x, first_y), (last_x, last_y) = points[0], points[-1]
        value = first_y + slope_before * (x - first_x)
        for (x0, y0), (x1, y1) in itertools.pairwise(points):
            assert x0 <= x1
            if x0 < x1:
                value = choose(x >= x0, y0 + floor_division((y1 - y0) * (x - x0), x1 - x0), value)
        return choose(x >= last_x, last_y + slope_after * (x - last_x), value)

    return f


def _evaluator(attribute):
    return lambda x, f, absent_value=0: choose(x.present, f(getattr(x, attribute)), absent_value)


start_eval, end_eval, size_eval, length_eval = map(_evaluator, ("start", "end", "size", "length"))
