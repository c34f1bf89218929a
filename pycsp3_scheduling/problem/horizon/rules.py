"""Protects the units of time that each kind of declaration and constraint needs."""

from __future__ import annotations

import math
from collections.abc import Callable

from .. import deadline, scope
from ..model import (
    Alternative,
    Calendar,
    Constraint,
    CumulBound,
    Difference,
    Formula,
    Global,
    Interval,
    NoOverlap,
    Span,
    StateFunction,
    StateRule,
)
from ..ranges import INTERVAL_MAX
from ..structure import is_triangular
from .expressions import Expressions
from .limits import Limits
from .protection import Protection
from .timeline import late_length


class Rules:
    """A cut never reverses two points, and removes one unit from the levels of resources and states.

    So it keeps most rules true by itself. It may make two points equal, and thus make true a rule that was false.
    """

    def __init__(self, protection: Protection, limits: Callable[[], Limits]) -> None:
        self.protection, self.timeline, self.problem = protection, protection.timeline, protection.timeline.problem
        self.expressions = Expressions(protection, limits, self.keep)
        self._segment_units = [_units_of_a_segment(function) for function in self.problem.state_functions]

    def declarations(self) -> None:
        for i, interval in deadline.watched(enumerate(self.problem.intervals)):
            if ("end", i) in self.timeline.moving:
                self._open_interval(i, interval)
            else:
                self.protection.until(interval.end[1])
        for leaf, (earliest, _) in self.timeline.moving.items():
            if leaf[0] == "var" and self.timeline.is_point(leaf):
                self.protection.until(earliest)
        for function, units in zip(self.problem.state_functions, self._segment_units, strict=True):
            if function.initial_state is not None:
                self.protection.elsewhere(None, units)

    def _open_interval(self, i: int, interval: Interval) -> None:
        """Its first unit is always protected, so that no overlap and no length vanishes."""
        start, may_shrink = ("start", i), ("length", i) in self.timeline.moving
        self.protection.until(interval.end[0] if may_shrink else interval.start[0])
        self.protection.until(interval.end[0] - interval.length[0])
        length = interval.length[0] if may_shrink else self.timeline.leaf_bounds(("length", i))[1]
        if interval.intensity:
            last_change, rate = interval.intensity[-1]
            self.protection.until(last_change)
            if rate and may_shrink:  # whole units of work must go, and the least size must stay
                length = max(length, late_length(interval, interval.size[0]) + 1)
                for point in (start, ("end", i)):
                    self.protection.repeat(point, interval.granularity // math.gcd(interval.granularity, rate))
            elif rate:  # it needs no more than this after the last change, wherever it starts
                length = min(length, late_length(interval, interval.size[1]))
        self.protection.after(start, max(length, 1))

    def keep(self, rule: Constraint, truth: bool) -> None:
        """A constraint that has this truth value still has it after a cut."""
        match rule:
            case Difference() if truth:
                if rule.target in self.timeline.moving:
                    self.protection.after(rule.source, rule.lag)
            case Difference():
                if rule.source in self.timeline.moving:
                    self.protection.after(rule.target, 1 - rule.lag)
            case NoOverlap():
                self._no_overlap(rule)
            case Calendar():
                self._calendar(rule)
            case CumulBound():
                self._cumul_bound(rule)
            case StateRule():
                self.protection.elsewhere(rule.interval, self._segment_units[rule.function])
                self.protection.after(("end", rule.interval), 1)
            case Formula():
                self.expressions.keep(rule.expr, truth)
            case Global():
                self._global(rule)
        if not truth and isinstance(rule, (Alternative, Span, CumulBound)):
            self.protection.until(1)
            for i in scope.intervals(self.problem, rule):
                self.protection.after(("start", i), 1)
                self.protection.after(("end", i), 1)

    def _no_overlap(self, rule: NoOverlap) -> None:
        if rule.transitions:
            sequence = self.problem.sequences[rule.sequence]
            longest = [max(row) for row in rule.transitions]
            for i, kind in zip(sequence.members, sequence.types, strict=True):
                self.protection.after(("end", i), longest[kind])

    def _calendar(self, rule: Calendar) -> None:
        if ("end", rule.interval) in self.timeline.moving:
            self._period(*rule.periods[-1])

    def _period(self, begin: int, end: int) -> None:
        """One that lasts to the end of time has no far side for a task to be moved from."""
        self.protection.until((begin if end >= INTERVAL_MAX else end) + 1)

    def _cumul_bound(self, rule: CumulBound) -> None:
        for term in rule.terms:
            if term.kind == "time":
                self.protection.until(term.at + 1)
        if isinstance(rule.during, tuple):
            self._period(*rule.during)
        for expr in scope.expressions(rule):
            self.expressions.fix(expr)

    def _global(self, rule: Global) -> None:
        items = scope.expressions(rule)
        if rule.name == "allDifferent" and [part.tag for part in rule.parts] == ["list"]:
            self.expressions.keep_apart(items)
        else:
            for item in items:
                self.expressions.fix(item)


def _units_of_a_segment(function: StateFunction) -> int:
    """For the segment that one rule asks for: a unit of it, and the change to the next, perhaps by other states."""
    matrix = function.transitions
    if not matrix:
        return 2
    longest = max(max(row) for row in matrix)
    stops = 1 if is_triangular(matrix, range(len(matrix))) else len(matrix)
    return stops * (1 + max(longest, 1))
