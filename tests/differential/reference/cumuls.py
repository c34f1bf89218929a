"""Cumulative functions. One keeps its value between two events, so a bound is checked at each event."""

from typing import NamedTuple

from .core import Expr, Rule, all_of, choose, implies, integer, lift, model, post, total, variable
from .intervals import Interval, guarded


class Term(NamedTuple):
    """It adds `height` from the time `since`. A pulse ends with its `interval`, and a step has none."""

    present: Expr
    since: Expr
    height: Expr
    interval: Interval | None = None

    def at(self, time):
        lasts = True if self.interval is None else time < self.interval.end
        return choose(all_of([self.present, self.since <= time, lasts]), self.height, 0)


class CumulFunction:
    def __init__(self, expressions=(), name=None, terms=()):
        self.terms = [*terms, *(term for f in expressions for term in f.terms)]

    def __add__(self, other):
        return self if isinstance(other, int) else CumulFunction([self, other])

    __radd__ = __add__

    def __neg__(self):
        return CumulFunction(terms=[term._replace(height=-term.height) for term in self.terms])

    def __sub__(self, other):
        return self + -other

    def at(self, time):
        return total(term.at(time) for term in self.terms)

    def throughout(self, test, since=0, until=None):
        """Whether the value passes the test at each time in [since, until)."""
        events = [lift(since), *(term.since for term in self.terms)]
        events += [term.interval.end for term in self.terms if term.interval]
        return all_of(implies([t >= since, until is None or t < until], test(self.at(t))) for t in events)

    def __le__(self, capacity):
        def enforce():
            tasks = [term.interval.native(term.present) for term in self.terms]
            post(lift(capacity) >= 0)
            model().add_cumulative(tasks, [variable(term.height) for term in self.terms], variable(capacity))

        # CP-SAT's constraint is trusted only with pulses that last and take something.
        if all(term.interval and term.interval.length.low > 0 and term.height.low > 0 for term in self.terms):
            return Rule(lambda: cumul_range(self, 0, capacity), enforce)
        return cumul_range(self, 0, capacity)

    def __lt__(self, capacity):
        return self <= capacity - 1

    def __ge__(self, bound):
        return self.throughout(lambda value: value >= bound)

    def __gt__(self, bound):
        return self >= bound + 1


def _term(make):
    def term(x, height=None, height_min=None, height_max=None):
        return CumulFunction(terms=[make(x, integer(height_min, height_max) if height is None else lift(height))])

    return term


pulse = _term(lambda x, height: Term(x.present, x.start, height, x))
step_at_start = _term(lambda x, height: Term(x.present, x.start, height))
step_at_end = _term(lambda x, height: Term(x.present, x.end, height))


def step_at(time, height):
    return CumulFunction(terms=[Term(lift(1), lift(time), lift(height))])


def height_of(function):
    (term,) = function.terms
    return choose(term.present, term.height, 0)


def _within(low, high):
    return lambda value: (value >= low) & (value <= high)


def cumul_range(function, low, high):
    return function.throughout(_within(low, high))


def level_always_in(function, during, low, high):
    if isinstance(during, tuple):
        return function.throughout(_within(low, high), max(during[0], 0), during[1])
    return guarded(function.throughout(_within(low, high), during.start, during.end), during)


def SeqCumulative(intervals, heights, capacity):
    return CumulFunction([pulse(x, height) for x, height in zip(intervals, heights, strict=True)]) <= capacity


def height_at_start(x, function, absent_value=0):
    return choose(x.present, function.at(x.start), absent_value)


def height_at_end(x, function, absent_value=0):
    return choose(x.present, function.at(x.end), absent_value)
