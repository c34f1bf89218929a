"""Inequalities that hold under conditions, as linear sums in which a false condition gives way (a "big M").

A clause would say the same more plainly. But Choco lists every tuple of an intension that has up to two million, which
takes it a second for each comparison of two times. A sum loads at once, and filters the bounds just as well.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from ..problem import ranges
from ..problem.expression import OPPOSITE, Expr, Tree, all_of, implies, linear, minus, negation, plus
from ..problem.ranges import Range
from .instance import MAX_VALUE
from .simplifier import weighted
from .writer import Writer, shifted

_Weights = dict[Tree, int]

_FEW_TUPLES = 16
_INEQUALITIES = ("le", "lt", "ge", "gt")


class AtMost(NamedTuple):
    """left <= right"""

    left: Expr
    right: Expr

    @property
    def test(self) -> Tree:
        return ("le", self.left, self.right)


NEVER = AtMost(1, 0)


def post_if(writer: Writer, conditions: Sequence[Expr], inequality: AtMost) -> None:
    """Requires the inequality when all the conditions hold."""
    tests = _tests(writer, conditions)
    if tests is None:
        return
    excess = writer.fold(minus(inequality.left, inequality.right))
    if tests and not _is_cheap(writer, excess):
        terms, constant = _in_variables(writer, excess)
        least, most = _span(writer, terms, constant)
        if least <= 0 < most and _fits(writer, terms, constant, 2 * most * len(tests)):
            held, offset = _count(writer, tests)
            for bit, weight in held.items():
                terms[bit] = terms.get(bit, 0) + weight * most
            _post_sum(writer, terms, constant + (offset - len(tests)) * most)
            return
    writer.post(implies(tests, inequality.test))


def post_equal_if(writer: Writer, conditions: Sequence[Expr], one: Expr, other: Expr) -> None:
    post_if(writer, conditions, AtMost(one, other))
    post_if(writer, conditions, AtMost(other, one))


def post_either(writer: Writer, conditions: Sequence[Expr], usual: AtMost, other: AtMost) -> Expr | None:
    """Requires one of two inequalities when all the conditions hold. The two must then exclude each other.

    A Boolean is 1 exactly when the conditions and `other` hold. Solvers do better by deciding it than by trying times.
    Returns the test of that Boolean, if one was needed.
    """
    tests = _tests(writer, conditions)
    if tests == [] and (chosen := _post_open_order(writer, usual, other)) is not None:
        return chosen
    verdicts = writer.fold(usual.test), writer.fold(other.test)
    if tests is None or 1 in verdicts:
        return None
    if 0 in verdicts:
        post_if(writer, tests, usual if verdicts[1] == 0 else other)
        return None
    if not tests and _gap(writer, usual, other) == 2:  # the two leave out a single value, as with tasks of length 1
        writer.post(("ne", usual.left, plus(usual.right, 1)))
        return None
    chosen = flag(writer, tests, other)
    post_if(writer, [*tests, negation(chosen)], usual)
    return chosen


def _post_open_order(writer: Writer, usual: AtMost, other: AtMost) -> Expr | None:
    """A short cut for x + a <= y or y + b <= x on two wide variables, which is most of a machine with setups.

    Returns None, and posts nothing, for any other pair.
    """
    (x, after_x), (y, before_y) = shifted(usual.left), shifted(usual.right)
    (same_y, after_y), (same_x, before_x) = shifted(other.left), shifted(other.right)
    if x is None or y is None or x == y or (x, y) != (same_x, same_y):
        return None
    instance, a, b = writer.instance, after_x - before_y, after_y - before_x
    least, most = _span(writer, {x: 1, y: -1}, 0)
    is_open = least + a <= 0 < most + a and b - most <= 0 < b - least
    is_wide = min(ranges.count(writer.domain(x)), ranges.count(writer.domain(y))) > _FEW_TUPLES
    if not (is_open and is_wide and a + b > 2 and _fits(writer, {x: 1, y: 1}, abs(a) + abs(b), 4 * (most - least))):
        return None
    swapped = instance.stand_in(other.test, ((0, 1),))
    writer.post_sum({y: 1, x: -1, swapped: b - least}, "le", -least)
    writer.post_sum({x: 1, y: -1, swapped: -(most + a)}, "le", -a)
    return ("eq", swapped, 1)


def flag(writer: Writer, conditions: Sequence[Expr], inequality: AtMost) -> Expr:
    """A new Boolean that implies the conditions and the inequality. The caller says what holds when it is 0."""
    instance, tests = writer.instance, _tests(writer, conditions)
    if tests is None or writer.fold(inequality.test) == 0:
        return 0
    variable = instance.stand_in(inequality.test, ((0, 1),), hint=instance.hint(all_of([*tests, inequality.test])))
    if tests:
        held, offset = _count(writer, tests)
        _post_sum(writer, {variable: len(tests), **{bit: -weight for bit, weight in held.items()}}, -offset)
    post_if(writer, [("eq", variable, 1)], inequality)
    return ("eq", variable, 1)


def post_formula(writer: Writer, formula: Expr) -> None:
    """Requires a predicate. A wide inequality in a clause needs no Boolean, and a choice of two orders only one."""
    clause = writer.fold(formula)
    if isinstance(clause, int) or clause[0] != "or":
        writer.post(clause)
        return
    wide = [part for part in clause[1:] if writer.is_slow_to_list(writer.variables(part))]
    sides = [_as_at_most(part) for part in wide if part[0] in _INEQUALITIES]
    conditions = [negation(part) for part in clause[1:] if part not in wide]
    if len(wide) == len(sides) == 2 and _gap(writer, *sides) > 0:
        post_either(writer, conditions, *sides)
    elif len(wide) == len(sides) == 1 and all(part[0] in OPPOSITE for part in clause[1:]):
        post_if(writer, conditions, sides[0])
    else:
        writer.post(clause)


def _as_at_most(test: Tree) -> AtMost:
    relation, left, right = test
    if relation in ("ge", "gt"):
        left, right = right, left
    return AtMost(plus(left, int(relation in ("lt", "gt"))), right)


def _gap(writer: Writer, one: AtMost, other: AtMost) -> int:
    """For x + a <= y and y + b <= x it is a + b, so they exclude each other if it is positive. For other pairs, 0."""
    terms, constant = linear(writer.fold(plus(minus(*one), minus(*other))))
    return 0 if terms else constant


def define_comparison(writer: Writer, target: Tree, test: Tree) -> bool:
    """Ties a Boolean to a comparison of wide variables, by sums. Returns False, and posts nothing, for any other."""
    relation, scope = test[0], writer.variables(test)
    if relation not in OPPOSITE or len(scope) > 2 or not writer.is_slow_to_list(scope):
        return False
    sides = _as_at_most(test) if relation in _INEQUALITIES else test[1:]
    terms, constant = linear(minus(*sides))
    if any(term[0] != "var" for term in terms):
        return False
    excess = weighted(terms, constant)
    least, most = writer.instance.bounds(excess)
    if not least < 0 < most or not _fits(writer, terms, constant, 4 * (most - least)):
        return False
    holds, fails = ("eq", target, 1), ("eq", target, 0)
    if relation in ("eq", "ne"):
        equal, unequal = (holds, fails) if relation == "eq" else (fails, holds)
        post_equal_if(writer, [equal], excess, 0)
        post_either(writer, [unequal], AtMost(excess, -1), AtMost(1, excess))
    else:
        post_if(writer, [holds], AtMost(excess, 0))
        post_if(writer, [fails], AtMost(1, excess))
    return True


def _fits(writer: Writer, terms: dict[Tree, int], constant: int, margin: int) -> bool:
    """Whether a sum of these terms stays within the integers of the solvers, with this much to spare."""
    reach = sum(abs(weight) * max(map(abs, writer.instance.bounds(term))) for term, weight in terms.items())
    return reach + abs(constant) + margin <= MAX_VALUE


def _is_cheap(writer: Writer, excess: Expr) -> bool:
    """Whether its sign is decided, or it has so few tuples that it can stand in a clause."""
    least, most = writer.instance.bounds(excess)
    return least > 0 or most <= 0 or writer.space(writer.variables(excess)) <= _FEW_TUPLES


def _tests(writer: Writer, conditions: Sequence[Expr]) -> list[Tree] | None:
    """The conditions that are still open; None if one is false."""
    joined = writer.fold(conditions[0] if len(conditions) == 1 else all_of(conditions))
    if isinstance(joined, int):
        return [] if joined else None
    return list(joined[1:]) if joined[0] == "and" else [joined]


def _in_variables(writer: Writer, expr: Expr) -> tuple[_Weights, int]:
    """The expression as a weighted sum of variables, and a constant."""
    terms, constant = linear(expr)
    weights: _Weights = {}
    for term, weight in terms.items():
        variable = writer.name(term)
        weights[variable] = weights.get(variable, 0) + weight
    return weights, constant


def _count(writer: Writer, tests: list[Tree]) -> tuple[_Weights, int]:
    """How many of the tests hold, as a weighted sum of variables, and a constant."""
    weights: _Weights = {}
    constant = 0
    for test in tests:
        variable, sign, offset = _bit(writer, test)
        weights[variable] = weights.get(variable, 0) + sign
        constant += offset
    return weights, constant


def _bit(writer: Writer, test: Tree) -> tuple[Tree, int, int]:
    """A variable, a sign and an offset, such that sign * variable + offset is 1 when the test holds, and else 0."""
    subject = test[1]
    if test[0] == "eq" and isinstance(test[2], int) and subject[0] == "var":
        least, most = writer.instance.leaf_bounds(subject)
        if most == least + 1 and test[2] in (least, most):
            return (subject, 1, -least) if test[2] == most else (subject, -1, most)
    return writer.name(test), 1, 0


def _span(writer: Writer, weights: _Weights, constant: int) -> Range:
    least = most = constant
    for variable, weight in weights.items():
        lo, hi = writer.instance.leaf_bounds(variable)
        least += weight * (lo if weight > 0 else hi)
        most += weight * (hi if weight > 0 else lo)
    return least, most


def _post_sum(writer: Writer, weights: _Weights, constant: int) -> None:
    """Requires that a sum of variables is at most 0. It builds no expression, since a file may have millions."""
    free: _Weights = {}
    for variable, weight in weights.items():
        lo, hi = writer.instance.leaf_bounds(variable)
        if lo == hi:
            constant += weight * lo
        elif weight:
            free[variable] = weight
    least, most = _span(writer, free, constant)
    if len(free) < 2 or least > 0 or most <= 0:
        writer.post(("le", weighted(free), -constant))
    else:
        writer.post_sum(free, "le", -constant)
