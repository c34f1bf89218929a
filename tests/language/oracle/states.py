"""State functions: every way to cut a short stretch of time into segments.

There are tens of thousands, so a rule judges them all at once, as rows of arrays. The value of a
function is then the verdicts of its rules, once for each different list of verdicts.
"""

import functools
from typing import NamedTuple

import numpy as np

from .core import Decision, apply, of

FORBIDDEN = -1
ANY_STATE = (0, 1, 2)  # stands for all states: models name no other
UNDEFINED = -1


class Values(NamedTuple):
    """Indexed [value of the function, time]: the state, and the segment [since, until) that has it."""

    state: np.ndarray
    since: np.ndarray
    until: np.ndarray


@functools.lru_cache(maxsize=64)
def _values(points, states, transitions, initial_state):
    def extend(cells, latest):
        t = len(cells)
        if t == points:
            yield cells
            return
        yield from extend([*cells, (UNDEFINED, -1, -1)], latest)
        for state in states:
            gap = transitions[latest[0]][state] if latest and transitions else 0
            if gap != FORBIDDEN and (not latest or latest[2] + gap <= t):
                for until in range(t + 1, points + 1):
                    segment = (state, t, until)
                    yield from extend(cells + [segment for _ in range(t, until)], segment)

    rows = [row for row in extend([], None) if initial_state is None or row[0][0] == initial_state]
    return Values(*np.array(rows, dtype=np.int8).reshape(len(rows), points, 3).transpose(2, 0, 1))


def TransitionMatrix(matrix, name=None):
    return matrix


class StateFunction(Decision):
    stage = 2

    def __init__(self, name=None, transitions=None, initial_state=None, states=None):
        super().__init__()
        self.transitions = transitions and tuple(map(tuple, transitions))
        self.initial_state = initial_state
        self.states = tuple(states or (range(len(transitions)) if transitions else ANY_STATE))
        self.rules, self.verdicts = [], {}
        self.model.constraints.append(apply(lambda verdicts: True, of(self)))

    @functools.cached_property
    def values(self):
        points = 1 + max((x.e for interval, _ in self.rules for x in interval.placements), default=0)
        assert points <= 7, "too long for brute force"
        return _values(points, self.states, self.transitions, self.initial_state)

    def _meeting(self, k, x):
        """The values that meet rule k, as the bits of an integer."""
        if (k, x) not in self.verdicts:
            verdict = self.rules[k][1](self.values, x) if x else True
            bits = np.packbits(np.broadcast_to(verdict, len(self.values.state)), bitorder="little")
            self.verdicts[k, x] = int.from_bytes(bits.tobytes(), "little")
        return self.verdicts[k, x]

    def choices(self, world):
        classes = [((), 2 ** len(self.values.state) - 1)]
        for k, (interval, _) in enumerate(self.rules):
            met = self._meeting(k, world[interval.slot])
            classes = [
                ((*verdicts, verdict), part)
                for verdicts, values in classes
                for verdict, part in ((True, values & met), (False, values & ~met))
                if part
            ]
        return [verdicts for verdicts, values in classes if values]

    def rule(self, interval, judge):
        k = len(self.rules)
        self.rules.append((interval, judge))
        return apply(lambda verdicts: verdicts[k], of(self))


def always_equal(func, interval, value, is_start_aligned=False, is_end_aligned=False):
    def judge(f, x):
        if x.length == 0:
            return True
        verdict = f.until[:, x.s] >= x.e
        if value is not None:
            verdict &= f.state[:, x.s] == value
        if is_start_aligned:
            verdict &= f.since[:, x.s] == x.s
        if is_end_aligned:
            verdict &= f.until[:, x.s] == x.e
        return verdict

    return func.rule(interval, judge)


def always_constant(func, interval, is_start_aligned=False, is_end_aligned=False):
    return always_equal(func, interval, None, is_start_aligned, is_end_aligned)


def requires_state(interval, func, state):
    return always_equal(func, interval, state)


def state_always_in(func, interval, low, high, is_start_aligned=False, is_end_aligned=False):
    def judge(f, x):
        met = f.state[:, x.s : x.e]
        return ((met == UNDEFINED) | ((low <= met) & (met <= high))).all(axis=1)

    return func.rule(interval, judge)


def always_no_state(func, interval, is_start_aligned=False, is_end_aligned=False):
    return func.rule(interval, lambda f, x: (f.state[:, x.s : x.e] == UNDEFINED).all(axis=1))


def sets_state(interval, func, before, after):
    def judge(f, x):
        return (f.state[:, x.e] == after) & (True if before is None else f.state[:, x.s] == before)

    return func.rule(interval, judge)
