"""State functions. A rule that needs a segment brings one, and any two segments are the same or lie apart.

A rule is a condition that may be false although it is met, which is right wherever it is not negated.
The specification leaves detours open, so no matrix may make one pay. All pairs of segments then obey the matrix.
"""

import itertools
import math
from typing import NamedTuple

from .core import Expr, Translation, all_of, any_of, boolean, equate, implies, integer, post

FORBIDDEN = -1
_ANY_STATE = range(4)  # stands for all states: models name no other


class Segment(NamedTuple):
    exists: Expr
    start: Expr
    end: Expr
    state: Expr
    is_in: dict  # for each state, whether it is that one


def TransitionMatrix(matrix, name=None):
    return matrix


def _has_shortcut(matrix):
    times = [[math.inf if time == FORBIDDEN else time for time in row] for row in matrix]
    triples = itertools.product(range(len(times)), repeat=3)
    return any(times[i][j] > times[i][k] + 1 + times[k][j] for i, j, k in triples)


class StateFunction:
    def __init__(self, name=None, transitions=None, initial_state=None, states=None):
        assert not transitions or not _has_shortcut(transitions)
        self.transitions = transitions
        self.states = states or (range(len(transitions)) if transitions else _ANY_STATE)
        self.segments = []
        self.limits = []  # (whether it applies, an interval, a test of each state that meets it)
        Translation.current.state_functions.append(self)
        if initial_state is not None:
            post(self.segment(lambda s: (s.start == 0) & (s.state == initial_state)))

    def segment(self, test):
        """Whether the function has a segment that passes the test."""
        horizon = Translation.current.horizon
        state = integer(0, max(self.states))
        s = Segment(
            boolean(), integer(0, horizon), integer(1, horizon + 1), state, {k: state == k for k in self.states}
        )
        post(implies(s.exists, [s.start < s.end, any_of(s.is_in.values()), test(s)]))
        for unused in (s.start, s.end, s.state):
            equate(unused, unused.low, when=~s.exists)
        self.segments.append(s)
        return s.exists

    def limit(self, x, test):
        applies = boolean()
        self.limits.append((applies, x, test))
        return _exempt(x) | applies

    def _follows(self, a, b):
        if not self.transitions:
            return a.end <= b.start
        cases = []
        for i, j in itertools.product(self.states, repeat=2):
            gap = self.transitions[i][j]
            cases.append(implies([a.is_in[i], b.is_in[j]], gap != FORBIDDEN and a.end + gap <= b.start))
        return all_of(cases)

    def finish(self):
        """Relates the segments, once all are known."""
        for a, b in itertools.combinations(self.segments, 2):
            same = all_of([a.start == b.start, a.end == b.end, a.state == b.state])
            post(implies([a.exists, b.exists], any_of([same, self._follows(a, b), self._follows(b, a)])))
        for (applies, x, test), s in itertools.product(self.limits, self.segments):
            post(implies([applies, s.exists, s.start < x.end, x.start < s.end], test(s.state)))


def _exempt(x):
    return ~x.present | (x.length == 0)


def always_equal(function, x, value, is_start_aligned=False, is_end_aligned=False):
    def holds_x(s):
        return [
            s.start == x.start if is_start_aligned else s.start <= x.start,
            s.end == x.end if is_end_aligned else s.end >= x.end,
            value is None or s.state == value,
        ]

    return _exempt(x) | function.segment(holds_x)


def always_constant(function, x, is_start_aligned=False, is_end_aligned=False):
    return always_equal(function, x, None, is_start_aligned, is_end_aligned)


def requires_state(x, function, state):
    return always_equal(function, x, state)


def state_always_in(function, x, low, high, is_start_aligned=False, is_end_aligned=False):
    return function.limit(x, lambda state: (state >= low) & (state <= high))


def always_no_state(function, x, is_start_aligned=False, is_end_aligned=False):
    return function.limit(x, lambda state: False)


def sets_state(x, function, before, after):
    def has(time, state):
        return function.segment(lambda s: [s.start <= time, time < s.end, s.state == state])

    return ~x.present | all_of([before is None or has(x.start, before), has(x.end, after)])
