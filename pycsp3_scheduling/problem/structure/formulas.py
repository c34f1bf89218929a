"""The forms in which the readers look at a formula."""

from __future__ import annotations

from collections.abc import Container, Iterable, Mapping
from contextlib import suppress
from typing import NamedTuple

from .. import scope
from ..arithmetic import OPERATORS, UndefinedError, bounds
from ..expression import (
    ATTRIBUTES,
    LEAVES,
    Expr,
    Tree,
    all_of,
    any_of,
    branches,
    extremum,
    linear,
    negation,
    plus,
    times,
    total,
)
from ..model import Difference, Problem

#: The kinds of leaves that tell of one interval.
ON_INTERVALS = dict.fromkeys(("presence", *ATTRIBUTES))


class Sum(NamedTuple):
    """Σ weight · term + constant. The terms are leaves, or not linear."""

    weights: dict[Tree, int]
    constant: int

    def negated(self) -> Sum:
        return Sum({term: -weight for term, weight in self.weights.items()}, -self.constant)

    def without(self, left_out: Tree) -> Sum:
        return Sum({term: weight for term, weight in self.weights.items() if term != left_out}, self.constant)

    def expr(self) -> Expr:
        return total([*(times(term, weight) for term, weight in self.weights.items()), self.constant])


def added(sums: Iterable[Sum]) -> Sum:
    weights: dict[Tree, int] = {}
    constant = 0
    for each in sums:
        constant += each.constant
        for term, weight in each.weights.items():
            weights[term] = weights.get(term, 0) + weight
    return Sum({term: weight for term, weight in weights.items() if weight}, constant)


def excesses(test: Expr) -> list[Sum]:
    """Sums that are all at most 0 exactly when a comparison holds: one, or two for an equation. Else none."""
    if isinstance(test, int) or len(test) != 3:
        return []
    relation, left, right = test
    if relation == "ge" or relation == "gt":
        left, right = right, left
    elif relation != "le" and relation != "lt" and relation != "eq":
        return []
    weights, constant = linear(("sub", left, right))
    excess = Sum(weights, constant + (relation == "lt" or relation == "gt"))
    return [excess, excess.negated()] if relation == "eq" else [excess]


def literals(expr: Tree) -> tuple[Expr, ...]:
    """The formula as a disjunction."""
    return expr[1:] if expr[0] == "or" else (expr,)


def flattened(problem: Problem, expr: Tree) -> Tree:
    """The formula with the disjunctions that hide among its literals opened; the same object if none can hide."""
    if expr[0] != "or" and expr[0] != "not":
        return expr
    given = literals(expr)
    for literal in given:
        if isinstance(literal, tuple) and (literal[0] == "holds" or (literal[0] == "not" and is_a("and", literal[1]))):
            break
    else:
        return expr
    hidden = [_hidden_literals(problem, literal) for literal in given]
    flat = any_of(item for literal, inner in zip(given, hidden, strict=True) for item in inner or [literal])
    return expr if isinstance(flat, int) else flat


def _hidden_literals(problem: Problem, literal: Expr) -> list[Expr]:
    if isinstance(literal, int):
        return []
    if literal[0] == "not" and is_a("and", literal[1]):
        return [negation(item) for item in literal[1][1:]]
    if literal[0] == "holds" and isinstance(rule := literal[1], Difference):
        absences = [negation(problem.presence(point[1])) for point in (rule.source, rule.target) if point]
        return [*absences, ("le", plus(rule.source or 0, rule.lag), rule.target or 0)]
    return []


def absent_in(literal: Expr) -> int | None:
    """The interval of which this says that it is absent."""
    if isinstance(literal, tuple) and literal[0] == "not" and isinstance(literal[1], tuple):
        return int(literal[1][1]) if literal[1][0] == "presence" else None
    return None


def guards_and_tests(expr: Tree) -> tuple[dict[int, None], list[Expr]]:
    """The formula as: when these intervals are all present, one of these tests holds."""
    guards: dict[int, None] = {}
    tests = []
    for literal in literals(expr):
        if (interval := absent_in(literal)) is None:
            tests.append(literal)
        else:
            guards[interval] = None
    return guards, tests


def guards_just(problem: Problem, guards: dict[int, None], intervals: Iterable[int]) -> bool:
    """Whether the guards excuse a formula exactly when one of these intervals is absent."""
    return guards == {i: None for i in intervals if problem.intervals[i].optional}


def is_a(operator: str, expr: Expr) -> bool:
    return isinstance(expr, tuple) and expr[0] == operator


def assuming(problem: Problem, expr: Expr, present: Mapping[int, bool]) -> Expr:
    """The expression, simplified, when these intervals have these presences.

    A part that has no value may vanish. Other constraints of the problem say that each part has one.
    """
    if type(expr) is not tuple:
        return expr
    operator = expr[0]
    if operator == "presence":
        return int(present[expr[1]]) if expr[1] in present else expr
    if operator in LEAVES:
        return 0 if operator in ATTRIBUTES and not present.get(expr[1], True) else expr
    first = assuming(problem, expr[1], present)
    if isinstance(first, int) and operator == "if":
        return assuming(problem, expr[2] if first else expr[3], present)
    if isinstance(first, int) and operator == "element" and 0 <= first < len(expr) - 2:
        return assuming(problem, expr[2 + first], present)
    items = [first, *(assuming(problem, item, present) if type(item) is tuple else item for item in expr[2:])]
    return _folded(problem, operator, items)


def _folded(problem: Problem, operator: str, items: list[Expr]) -> Expr:
    moving = [item for item in items if type(item) is tuple]
    if not moving:
        with suppress(UndefinedError):
            return int(OPERATORS[operator](*items))
    elif operator == "mul" and len(items) == 2:
        return times(*items)
    elif operator == "add":
        return total(items)
    elif operator == "and" or operator == "or":
        return all_of(items) if operator == "and" else any_of(items)
    elif (operator == "min" or operator == "max") and len(moving) == 1:
        lo, hi = bounds(moving[0], problem.leaf_bounds)
        is_idle = all(x <= lo if operator == "max" else x >= hi for x in items if isinstance(x, int))
        return moving[0] if is_idle else extremum(operator, items)
    return (operator, *items)


def leaves_of(expr: Expr) -> list[Tree]:
    """The leaves in any order. It passes quickly over the constants of a long table."""
    found = []
    stack = [expr] if isinstance(expr, tuple) else []
    while stack:
        tree = stack.pop()
        if tree[0] in LEAVES:
            found.append(tree)
        else:
            stack += branches(tree)
    return found


def reads_only(expr: Expr, kinds: Container[str]) -> bool:
    """Whether all leaves are of these kinds. It gives up early, so that a reader passes quickly over other formulas."""
    stack = [expr] if isinstance(expr, tuple) else []
    while stack:
        tree = stack.pop()
        if tree[0] == "element" and not reads_only(tree[1], kinds):
            return False
        if tree[0] not in LEAVES:
            stack += branches(tree)
        elif tree[0] not in kinds:
            return False
    return True


def variables_of(expr: Expr) -> dict[int, None]:
    found: dict[int, None] = {}
    for leaf in leaves_of(expr):
        if leaf[0] == "var":
            found[leaf[1]] = None
        elif leaf[0] == "holds":
            found.update(dict.fromkeys(scope.variables(leaf[1])))
    return found
