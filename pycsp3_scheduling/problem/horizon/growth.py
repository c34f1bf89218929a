"""Recognises an objective that improves for ever, as some task moves later."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable

from .. import scope
from ..arithmetic import bounds
from ..expression import ATTRIBUTES, LEAVES, PREDICATES, Expr, Tree, leaves, linear
from ..model import Alternative, CumulBound, Difference, Formula, Global, Problem, Span, StateRule
from .closing import FAR

Points = dict[Tree, None]


def _pushes(problem: Problem) -> dict[Tree | None, list[Tree | None]]:
    """For each point, those that must follow it when it moves later. None is time 0, which cannot."""
    pushed: dict[Tree | None, list[Tree | None]] = defaultdict(list)
    for i, x in enumerate(problem.intervals):
        start, end = ("start", i), ("end", i)
        pushed[start] += [end] if x.start[1] >= FAR else [end, None]
        ends_with_work = x.intensity and x.intensity[-1][1] and x.size[1] < FAR // 100
        pushed[end] += [start] * bool(x.length[1] < FAR or ends_with_work) + [None] * (x.end[1] < FAR)
    for rule in problem.constraints:
        if isinstance(rule, Difference) and rule.source:
            pushed[rule.source].append(rule.target)
        elif isinstance(rule, (Alternative, Span)):
            for i in rule.members:
                for point in ("start", "end"):
                    pushed[point, rule.main].append((point, i))
                    if point == "end" or isinstance(rule, Alternative):
                        pushed[point, i].append((point, rule.main))
    return pushed


def _closure(edges: dict[Tree | None, list[Tree | None]], seeds: Iterable[Tree | None]) -> dict[Tree | None, None]:
    reached = dict.fromkeys(seeds)
    stack = list(reached)
    while stack:
        for point in edges.get(stack.pop(), ()):
            if point not in reached:
                reached[point] = None
                stack.append(point)
    return reached


def _unbounded_points(problem: Problem) -> Points:
    """The starts and ends that no deadline holds back."""
    dated = any(x.start[1] < FAR or x.end[1] < FAR for x in problem.intervals) or any(
        isinstance(rule, Difference) and rule.target is None for rule in problem.constraints
    )
    pulled: dict[Tree | None, list[Tree | None]] = defaultdict(list)
    for point, followers in _pushes(problem).items() if dated else ():
        for follower in followers:
            pulled[follower].append(point)
    held = _closure(pulled, [None])
    points = ((kind, i) for i in range(len(problem.intervals)) for kind in ("start", "end"))
    return {point: None for point in points if point not in held}


def improves_for_ever(problem: Problem) -> str | None:
    """The name of an interval whose delay surely lowers the cost without limit."""
    free = _unbounded_points(problem)
    if not free or (cost := _falling_cost(problem)) is None:
        return None
    restrained = {i: None for rule in problem.constraints if _may_restrain(problem, rule)
                  for i in scope.intervals(problem, rule)}  # fmt: skip
    pushes = _pushes(problem)
    for group in _groups(problem, cost, free):
        moving = {point: None for point in _closure(pushes, group) if point}
        if not any(point[1] in restrained for point in moving):
            slope = _slope(cost, moving)
            if slope is not None and slope < 0:
                return problem.label(group[0][1])
    return None


def _falling_cost(problem: Problem) -> Expr | None:
    """The cost, unless it cannot fall far."""
    if problem.objective is None or bounds(problem.objective.cost, problem.leaf_bounds)[0] > -FAR // 2:
        return None
    return problem.objective.cost


def _points(expr: Expr) -> Points:
    timed = (leaf for leaf in leaves(expr) if leaf[0] in ATTRIBUTES)
    return {("start" if leaf[0] == "start" else "end", leaf[1]): None for leaf in timed}


def _groups(problem: Problem, cost: Expr, free: Points) -> list[list[Tree]]:
    """The delays that are tried: of all the free points that the cost reads, then of single ones."""
    seeds = [point for point in _points(cost) if point in free]
    return [seeds, *([point] for point in seeds[: 1 + 2_000 // len(problem.intervals)])] if seeds else []


def _may_restrain(problem: Problem, rule: object) -> bool:
    if isinstance(rule, (Formula, Global)):
        return any(leaf[0] != "presence" and leaf[0] != "var" for leaf in scope.leaves(rule))
    if isinstance(rule, CumulBound):
        return rule.during is not None or any(term.kind != "pulse" for term in rule.terms)
    return isinstance(rule, StateRule) and problem.state_functions[rule.function].transitions is not None


def _slope(expr: Expr, moving: Points) -> float | None:
    """The rate of change once the moving points are far out; None where it cannot be told."""
    if isinstance(expr, int) or expr[0] in PREDICATES:
        return 0
    operator = expr[0]
    if operator in LEAVES:
        if operator == "length":
            return (("end", expr[1]) in moving) - (("start", expr[1]) in moving)
        return int(expr in moving)
    terms = linear(expr)[0]
    items = list(terms) if expr not in terms else [x for x in expr[1:] if isinstance(x, (int, tuple))]
    found = [_slope(item, moving) for item in items]
    slopes = [slope for slope in found if slope is not None]
    if len(slopes) < len(found):
        return None
    if expr not in terms:
        return sum(slope * weight for slope, weight in zip(slopes, terms.values(), strict=True))
    match operator:
        case "max":
            return max(slopes)
        case "min":
            return min(slopes)
        case "abs" | "dist":
            return abs(slopes[0] - sum(slopes[1:]))
        case "if" if expr[1][0] == "presence" or expr[1][0] == "or":
            return slopes[1]
        case "piecewise":
            return slopes[0] * float(expr[2].slope_after if slopes[0] > 0 else expr[2].slope_before)
    return None if any(slopes) else 0
