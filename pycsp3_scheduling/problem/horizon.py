"""Closes the open upper bounds of a problem.

Some optimal schedule lies at a vertex, where each time is tied to time 0 by a tree of tight
rules. So none need end after the last date that the model names, plus for each interval the
greatest step that a rule can take to reach it: its length, a transition and a delay. That holds
while each rule compares one time with a date or with one other time; any other gets a warning.
No such tree joins two independent parts, so only the longest part counts.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from . import pieces, scope, wording
from .arithmetic import bounds
from .expression import LEAVES, Expr, Tree, leaves, linear, negation, subtrees
from .growth import improves_for_ever, may_improve_for_ever, unbounded_points
from .model import (
    Calendar,
    Constraint,
    CumulBound,
    Difference,
    Formula,
    Global,
    Interval,
    NoOverlap,
    Origin,
    Problem,
    StateRule,
)
from .parts import independent_parts
from .ranges import INTERVAL_MAX
from .structure import alternative_members


def narrowed(interval: Interval, horizon: int | None = None) -> Interval | None:
    """The interval with each bound narrowed by the others; None when they cannot hold together.

    A `horizon` takes the place of its latest end.
    """
    (s0, s1), (e0, e1), (z0, z1), (n0, n1) = interval.start, interval.end, interval.size, interval.length
    s0, e1, z0, n0 = max(s0, 0), e1 if horizon is None else horizon, max(z0, 0), max(n0, 0)
    fastest = max(value for _, value in interval.intensity) if interval.intensity else 0
    if interval.intensity is None:
        n0, n1 = max(n0, z0), min(n1, z1)
    elif fastest:
        n0 = max(n0, -(-z0 * interval.granularity // fastest))
    n0, n1 = max(n0, e0 - s1), min(n1, e1 - s0)
    s0, s1, e0, e1 = max(s0, e0 - n1), min(s1, e1 - n0), max(e0, s0 + n0), min(e1, s1 + n1)
    z0, z1 = (n0, n1) if interval.intensity is None else (z0, min(z1, n1 * fastest // interval.granularity))
    if s0 > s1 or e0 > e1 or z0 > z1 or n0 > n1:
        return None
    return Interval(
        interval.name, (s0, s1), (e0, e1), (z0, z1), (n0, n1), interval.optional, interval.intensity,
        interval.granularity, interval.hidden, interval.origin,
    )  # fmt: skip


def placeholder(interval: Interval) -> Interval:
    """Stands for an interval that cannot be present. A constraint must say so.

    Its bounds are not single values, so that no expression takes them for constants.
    """
    return replace(interval, start=(0, 1), end=(0, 2), size=(0, 1), length=(0, 1), intensity=None)


def is_open(interval: Interval) -> bool:
    return interval.end[1] == INTERVAL_MAX and interval.end[0] < INTERVAL_MAX and not interval.hidden


def close(problem: Problem, horizon: int | None, warn: Callable[[str], object], date: int = 0) -> Problem:
    """The problem with every open end at most `horizon`. If that is None, it is computed to pass `date` too."""
    opened = [i for i, interval in enumerate(problem.intervals) if is_open(interval)]
    if not opened:
        return problem
    if horizon is None:
        horizon = _computed(problem, date, warn)
    intervals, impossible = list(problem.intervals), []
    for i in opened:
        interval = intervals[i]
        closed = narrowed(interval, horizon)
        intervals[i] = closed or placeholder(interval)
        if closed is None:
            origin = replace(interval.origin, text=f"{interval.origin.text} with horizon={horizon}")
            impossible.append(Formula(negation(problem.presence(i)), origin=origin))
    for i, interval in enumerate(intervals):  # tasks of raw constraints over open times
        if interval.hidden and interval.end[1] >= INTERVAL_MAX // 2:
            intervals[i] = _tied(problem, intervals, i)
    variables = tuple(
        replace(v, domain=((min(v.domain[0][0], horizon), horizon),))
        if v.role == "auxiliary" and v.name.startswith(("start_time(", "end_time(")) and v.domain[-1][1] > horizon
        else v
        for v in problem.variables
    )
    constraints = (*problem.constraints, *impossible)
    return replace(problem, intervals=tuple(intervals), variables=variables, constraints=constraints)


def _tied(problem: Problem, intervals: list[Interval], i: int) -> Interval:
    """A hidden interval, narrowed by the closed bounds of the expressions that define it."""
    view, interval = replace(problem, intervals=tuple(intervals)), intervals[i]
    limits = {"start": interval.start[1], "length": interval.length[1]}
    for rule in problem.constraints:
        if rule.origin is not interval.origin:
            continue
        if isinstance(rule, Difference) and rule.source == ("start", i):
            limits["start"] = min(limits["start"], bounds(rule.target or 0, view.leaf_bounds)[1] - rule.lag)
        elif isinstance(rule, Formula) and isinstance(rule.expr, tuple) and rule.expr[0] == "eq":
            for kind in limits:
                if rule.expr[1] == (kind, i):
                    limits[kind] = min(limits[kind], bounds(rule.expr[2], view.leaf_bounds)[1])
    if limits["start"] >= INTERVAL_MAX // 2:
        limits["start"] = min(limits["start"], max(x.end[1] for x in intervals if not x.hidden))
    start = (interval.start[0], max(interval.start[0], limits["start"]))
    length = (interval.length[0], max(interval.length[0], limits["length"]))
    return replace(interval, start=start, length=length, size=length, end=(interval.end[0], start[1] + length[1]))


def _computed(problem: Problem, date: int, warn: Callable[[str], object]) -> int:
    free = unbounded_points(problem)
    if culprit := improves_for_ever(problem, free):
        raise ValueError(
            f"the objective improves for ever as {culprit} moves later: "
            "give it a deadline, or set horizon= in solve, export or configure"
        )
    survey = _Survey(problem, free)
    survey.date = date
    if problem.objective and may_improve_for_ever(problem):
        survey.doubt = problem.objective.origin
    for constraint in scope.all_constraints(problem):
        survey.read(constraint)
    horizon = min(survey.total(), INTERVAL_MAX)
    if survey.doubt is not None:
        where = f"{survey.doubt.file}:{survey.doubt.line}: " if survey.doubt.file else ""
        warn(
            f"The horizon was set to {horizon}, which may be too short for {where}"
            f"{wording.call(problem, survey.doubt)}. To be sure, set horizon= in solve, export or configure, "
            "or give the intervals an end."
        )
    return horizon


class _Survey:
    """Collects the last date of a model and the steps between its times."""

    def __init__(self, problem: Problem, free: dict[Tree, None]) -> None:
        self.problem, self.free = problem, free
        self.open = [is_open(x) or (x.hidden and x.end[1] >= INTERVAL_MAX // 2) for x in problem.intervals]
        self.date = 0
        self.delays: dict[Tree, int] = {}
        self.transitions = [0] * len(problem.intervals)
        self.doubt: Origin | None = None
        self.posted = {id(constraint): None for constraint in problem.constraints}
        self.either_way = not _is_regular(problem)

    def total(self) -> int:
        steps = [0] * len(self.open)
        for i, x in enumerate(self.problem.intervals):
            self.date = max(self.date, x.end[0] - x.length[0] if self.open[i] else x.end[1])
            if self.open[i]:
                if x.start[1] < INTERVAL_MAX // 2:
                    self.date = max(self.date, x.start[1])
                delays = self.delays.get(("start", i), 0) + self.delays.get(("end", i), 0)
                steps[i] = self._length(x) + self.transitions[i] + delays
        for main, members in alternative_members(self.problem).items():  # one of them is present
            longest = max((steps[i] for i in members), default=0)
            for i in members:
                steps[i] = 0
            steps[main] += longest - min(self._length(self.problem.intervals[main]), longest) * (steps[main] > 0)
        goal = self.problem.objective
        if self.doubt is None and goal and len(linear(goal.expr)[0]) > 1:  # other models seldom fall apart
            return self.date + max(sum(steps[i] for i in part) for part in independent_parts(self.problem))
        return self.date + sum(steps)

    def _length(self, x: Interval) -> int:
        unlimited = x.length[1] >= INTERVAL_MAX // 2
        length = max(x.length[0], 1) if unlimited else x.length[1]
        if x.intensity:
            self.date = max(self.date, x.intensity[-1][0])
            size = x.size[0] if x.size[1] >= INTERVAL_MAX // 200 else x.size[1]
            length = max(length, -(-size * x.granularity // (x.intensity[-1][1] or INTERVAL_MAX)))
        return length

    def _delay(self, point: Tree, amount: int) -> None:
        self.delays[point] = max(self.delays.get(point, 0), amount)

    def read(self, rule: Constraint) -> None:
        exact = id(rule) in self.posted
        match rule:
            case Difference(source, target, lag):
                if source is None or target is None:
                    if source is None or self.either_way or not exact:
                        self.date = max(self.date, abs(lag) + (not exact))
                else:
                    self._delay(target, lag + (not exact))
                    if self.either_way or not exact:
                        self._delay(source, -lag + (not exact))
            case NoOverlap():
                sequence = self.problem.sequences[rule.sequence]
                for i, kind in zip(sequence.members, sequence.types, strict=True):
                    longest = max(rule.transitions[kind]) if rule.transitions else 0
                    self.transitions[i] = max(self.transitions[i], longest + (not exact))
            case Calendar():
                self.date = max(self.date, rule.periods[-1][1] + 1)
            case StateRule():
                matrix = self.problem.state_functions[rule.function].transitions or ((0,),)
                self.transitions[rule.interval] += max(max(row, default=0) for row in matrix) + 2
            case CumulBound():
                dates = [term.at for term in rule.terms if term.kind == "time"]
                self.date = max([self.date, *dates, rule.during[1] if isinstance(rule.during, tuple) else 0])
                if not exact or rule.during is not None:
                    for i in scope.intervals(self.problem, rule):
                        self._delay(("start", i), 1)
            case Formula() | Global():
                pass
            case _ if not exact:
                for i in scope.intervals(self.problem, rule):
                    self._delay(("start", i), 1)
                    self._delay(("end", i), 1)
        for expr in scope.expressions(rule):
            if isinstance(rule, Formula):
                self._expression(expr, rule.origin)
            elif self._times(expr):  # an open time as a height, or in a global
                self._compare(expr, 0, rule.origin, sure=isinstance(rule, Global) and rule.name == "allDifferent")
                for point in self._times(expr):
                    self._delay(point, len(scope.expressions(rule)) > 1)

    def _times(self, expr: Expr) -> list[Tree]:
        points: dict[Tree, None] = {}
        for leaf in leaves(expr):
            if leaf[0] in {"start": 0, "end": 0, "length": 0, "size": 0} and self.open[leaf[1]]:
                if leaf[0] == "start" or leaf[0] == "end":
                    points[leaf] = None
                elif pieces.is_time(self.problem, leaf):
                    points["end", leaf[1]] = None
        return list(points)

    def _expression(self, expr: Expr, origin: Origin) -> None:
        if not pieces.reads_time(self.problem, expr):
            return
        goal = self.problem.objective
        monotone = not self.either_way and goal is not None and expr is goal.expr
        for tree in subtrees(expr):
            for left, right in pieces.comparisons(self.problem, tree, monotone):
                self._compare(left, right, origin)
            if (
                tree[0] in {"div": 0, "mod": 0, "pow": 0, "sqr": 0, "mul": 0}
                and pieces.rates(self.problem, tree) is None
            ):
                self._compare(tree, 0, origin, sure=False)

    def _compare(self, left: Expr, right: Expr, origin: Origin, sure: bool = True) -> None:
        difference = ("sub", left, right)
        rates = pieces.rates(self.problem, difference)
        if rates == (0, 0):
            return
        lo, hi = pieces.constants(self.problem, difference)
        offset = max((abs(end) for end in (lo, hi) if abs(end) < INTERVAL_MAX // 2), default=0)
        weights = [abs(w) for term, w in linear(difference)[0].items() if pieces.rates(self.problem, term) != (0, 0)]
        unit = min(weights, default=1)
        offset, points = -(-offset // unit) + 1, self._times(difference)
        between_times = rates is None or min(rates) > 0
        if between_times:
            for point in points:
                self._delay(point, offset)
        if not between_times or any(tree[0] != "add" and tree[0] != "sub" and tree[0] not in LEAVES
                                    for tree in subtrees(difference)):  # fmt: skip
            self.date = max(self.date, offset)
        sure = sure and rates is not None and (min(rates) == 0 or rates == (unit, unit))
        if not sure and self.doubt is None and any(point in self.free for point in points):
            self.doubt = origin


def _is_regular(problem: Problem) -> bool:
    """Whether no time gains by being later, so that deadlines and maximum delays set no date."""

    def grows(expr: Expr) -> bool:
        if isinstance(expr, int) or expr[0] in LEAVES:
            return isinstance(expr, int) or (expr[0] != "length" and expr[0] != "size" and expr[0] != "holds")
        if expr[0] == "if":
            return expr[1][0] == "presence" and grows(expr[2]) and grows(expr[3])
        if expr[0] == "max" or expr[0] == "min":
            return all(map(grows, expr[1:]))
        terms = linear(expr)[0]
        return expr not in terms and all(weight > 0 and grows(term) for term, weight in terms.items())

    goals = [goal for goal in (problem.objective, *problem.tie_breakers) if goal]
    return all(grows(goal.cost) for goal in goals)
