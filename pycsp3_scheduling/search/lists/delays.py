"""Finds the activities that may gain from starting later, or lasting longer, than they must."""

from __future__ import annotations

from ...problem import scope
from ...problem.deadline import check, watched
from ...problem.expression import ATTRIBUTES, LEAVES, Expr, operands
from ...problem.model import Constraint, Formula
from .outline import Outline

# How the wish for a smaller value passes to the operands of an operator.
_SAME, _OPPOSITE, _BOTH = 1, -1, 0
_RISING = dict.fromkeys(("add", "min", "max", "and", "or"))
_DIFFERENCES = {"sub": _SAME, "gt": _SAME, "ge": _SAME, "lt": _OPPOSITE, "le": _OPPOSITE, "imp": _OPPOSITE}


def restless_activities(outline: Outline, leftovers: list[Constraint]) -> set[int]:
    structure = outline.structure
    objective = structure.problem.objective
    wishes = [(objective.cost, _SAME)] if objective else []
    intervals: set[int] = set()
    for rule in watched(leftovers):
        if isinstance(rule, Formula):
            wishes.append((rule.expr, _OPPOSITE))
        else:
            intervals.update(scope.intervals(structure.problem, rule))
    intervals |= _wished_later(outline, wishes)
    for level in structure.levels:
        if not level.pool:
            intervals.update(term.at for term in level.terms if term.kind != "time")
            intervals.update(limit.during for limit in level.limits if isinstance(limit.during, int))
    intervals.update(rule.interval for states in structure.states for rule in states.rules)
    for main, members in reversed(structure.groups):
        window = outline.windows[main]
        tight = window.length[0] > 0 or window.length[1] < window.end[1] - window.start[0]
        if main in intervals or tight or outline.claims[main] or outline.lags_into[main]:
            intervals.update(members)
    return {outline.activity_of[i] for i in intervals}


def _wished_later(outline: Outline, wishes: list[tuple[Expr, int]]) -> set[int]:
    """Each expression is wished smaller (_SAME), greater (_OPPOSITE), or either."""
    structure = outline.structure
    found: set[int] = set()
    visited: set[tuple[int, int]] = set()
    while wishes:
        check()
        expr, wish = wishes.pop()
        if isinstance(expr, int):
            continue
        operator = expr[0]
        if operator == "var" and expr[1] in structure.definitions and (expr[1], wish) not in visited:
            visited.add((expr[1], wish))
            wishes.append((structure.definitions[expr[1]], wish))
        elif operator == "holds":
            found.update(scope.intervals(structure.problem, Formula(expr)))
        elif operator in ATTRIBUTES:
            is_span = bool(outline.parts_of[outline.activity_of[expr[1]]])
            if wish != _SAME or (is_span and operator != "start" and operator != "end"):
                found.add(expr[1])
        elif operator not in LEAVES:
            items = operands(expr)
            if operator == "element":
                items = [item for item in items if not isinstance(item, int)]
            wishes += [(item, wish * way) for item, way in zip(items, _ways(operator, items), strict=True)]
    return found


def _ways(operator: str, items: list[Expr]) -> list[int]:
    if operator in _RISING:
        return [_SAME] * len(items)
    if operator == "neg" or operator == "not":
        return [_OPPOSITE]
    if operator in _DIFFERENCES and len(items) == 2:
        return [_DIFFERENCES[operator], -_DIFFERENCES[operator]]
    if operator == "if":
        steps_up = isinstance(items[1], int) and isinstance(items[2], int) and items[1] >= items[2]
        return [_SAME if steps_up else _BOTH, _SAME, _SAME]
    if operator == "mul" and len(items) == 2:
        factors = [item for item in items if isinstance(item, int) or item[0] == "presence"]
        if factors:
            return [_OPPOSITE if isinstance(factors[0], int) and factors[0] < 0 else _SAME] * 2
    return [_BOTH] * len(items)
