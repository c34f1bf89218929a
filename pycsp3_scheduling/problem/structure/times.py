"""Reads what binds the times of one interval or of two: windows, lags and states."""

from __future__ import annotations

from ..expression import Expr, Tree
from ..model import Difference, Problem, StateRule
from ..ranges import Range
from .draft import Draft
from .parts import Lag, States, Window

_EMPTY = (1, 0)


class Times:
    """The windows and the lags that are read so far."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.lags: list[Lag] = []
        self.lengths: dict[int, Expr] = {}
        self._narrowed: dict[int, dict[str, Range]] = {}

    def narrow(self, attribute: Tree, least: int | None, most: int | None) -> None:
        kind, i = attribute
        known = self._narrowed.setdefault(i, {})
        lo, hi = known.get(kind) or getattr(self.problem.intervals[i], kind)
        known[kind] = (lo if least is None else max(lo, least), hi if most is None else min(hi, most))

    def forbid(self, interval: int) -> None:
        self.narrow(("length", interval), *_EMPTY)

    def add_difference(self, source: Tree | None, target: Tree | None, lag: int) -> str:
        """Takes in source + lag <= target, of which one side may be time 0. Gives the field that says it."""
        if source and target:
            if source[1] != target[1]:
                self.lags.append(Lag(source[1], source[0] == "end", target[1], target[0] == "end", lag))
                return "lags"
            if source == target:
                if lag > 0:
                    self.forbid(source[1])
            elif source[0] == "start":
                self.narrow(("length", source[1]), lag, None)
            else:
                self.narrow(("length", source[1]), None, -lag)
        elif source:
            self.narrow(source, None, -lag)
        elif target:
            self.narrow(target, lag, None)
        return "windows"

    def windows(self) -> tuple[Window, ...]:
        found = [Window(x.start, x.end, x.length, x.size) for x in self.problem.intervals]
        for i, narrowed in self._narrowed.items():
            found[i] = _consistent(found[i]._replace(**narrowed), self.problem.intervals[i].intensity is None)
        return tuple(found)


def _meet(first: Range, second: Range) -> Range:
    return max(first[0], second[0]), min(first[1], second[1])


def _consistent(window: Window, size_is_length: bool) -> Window:
    """The window in which each range has narrowed the others."""
    start, end, length, size = window
    if size_is_length:
        length = _meet(length, size)
    length = _meet(length, (end[0] - start[1], end[1] - start[0]))
    start = _meet(start, (end[0] - length[1], end[1] - length[0]))
    end = _meet(end, (start[0] + length[0], start[1] + length[1]))
    return Window(start, end, length, length if size_is_length else size)


def read_differences(draft: Draft, times: Times) -> None:
    for key, rule in draft.each(Difference):
        if rule.source or rule.target:
            draft.take([key], times.add_difference(rule.source, rule.target, rule.lag))


def read_states(draft: Draft) -> tuple[States, ...]:
    rules: list[list[StateRule]] = [[] for _ in draft.problem.state_functions]
    for key, rule in draft.each(StateRule):
        rules[rule.function].append(rule)
        draft.take([key], "states")
    return tuple(States(function, tuple(each)) for function, each in enumerate(rules))
