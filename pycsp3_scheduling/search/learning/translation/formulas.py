"""The expressions of a problem, as literals and linear values."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Protocol

from ....problem.deadline import check
from ....problem.expression import LEAVES, OPPOSITE, ORDER_LEAVES, PREDICATES, Expr, Tree, linear, negation
from ..builder import FALSE, TRUE, Linear, Literal, UnsupportedError, combine, constant, negated
from . import nonlinear
from .logic import Logic
from .tours import Table


class Leaves(Protocol):
    def leaf(self, leaf: Tree) -> Linear | Literal: ...

    def options(self, leaf: Tree) -> dict[int, Literal] | None:
        """The literal of each value that the leaf can take, where it has such literals."""

    def sum_of_tables(self, tables: Sequence[Table], sign: int) -> Linear | None:
        """Their sum, where it can be bounded as a whole."""


class Formulas:
    """`sign` is as in `Logic`."""

    def __init__(self, logic: Logic, leaves: Leaves) -> None:
        self.logic, self.builder, self.leaves = logic, logic.builder, leaves
        self._values: dict[tuple[Expr, int], Linear] = {}
        self._literals: dict[Expr, Literal] = {}

    def require(self, expr: Expr, when: Literal = TRUE) -> None:
        operator = expr[0] if isinstance(expr, tuple) else None
        if isinstance(expr, int) or self._options_compared(expr) is not None:
            self.builder.clause([negated(when), self.literal(expr)])
        elif operator == "and":
            for part in expr[1:]:
                self.require(part, when)
        elif operator == "or":
            self.builder.clause([negated(when), *map(self.literal, expr[1:])])
        elif operator in OPPOSITE and operator != "ne":
            for excess in self._excesses(expr, exact=False):
                self.builder.at_most_zero(excess, when)
        else:
            self.builder.clause([negated(when), self.literal(expr)])

    def _excesses(self, expr: Tree, exact: bool) -> list[Linear]:
        """Values that are all at most 0 just when the comparison holds."""
        relation, left, right = expr
        gap = ("sub", right, left) if relation in ("ge", "gt") else ("sub", left, right)
        if relation == "eq":
            return [self.value(gap), self.value(gap).times(-1)]
        return [self.value(gap, 0 if exact else 1).plus(1 if relation in ("lt", "gt") else 0)]

    def _options_compared(self, expr: Tree) -> dict[int, Literal] | None:
        """Those of a leaf that this equation compares with a constant."""
        return self._options(expr[1]) if expr[0] == "eq" and isinstance(expr[2], int) else None

    def _options(self, expr: Expr) -> dict[int, Literal] | None:
        return self.leaves.options(expr) if isinstance(expr, tuple) and expr[0] in LEAVES else None

    def literal(self, expr: Expr) -> Literal:
        if isinstance(expr, int):
            return TRUE if expr else FALSE
        if (found := self._literals.get(expr)) is None:
            check()
            found = self._literals[expr] = self._new_literal(expr)
        return found

    def _new_literal(self, expr: Tree) -> Literal:
        logic, operator = self.logic, expr[0]
        if operator in LEAVES:
            found = self.leaves.leaf(expr)
            return logic.is_positive(found) if isinstance(found, Linear) else found
        if operator == "not" or operator == "ne":
            return negated(self.literal(negation(expr)))
        if operator == "and" or operator == "or":
            parts = [self.literal(part) for part in expr[1:]]
            return logic.all_of(parts) if operator == "and" else logic.any_of(parts)
        if operator == "in":
            return logic.among(self.value(expr[1]), expr[2].ranges)
        if (options := self._options_compared(expr)) is not None:
            return options.get(expr[2], FALSE)
        if operator == "eq":
            return logic.is_zero(self.value(("sub", *expr[1:])))
        return logic.at_most_zero(self._excesses(expr, exact=True)[0])

    def value(self, expr: Expr, sign: int = 0) -> Linear:
        if isinstance(expr, int):
            return constant(expr)
        if expr[0] in LEAVES and expr[0] != "holds":
            found = self.leaves.leaf(expr)
            return found if isinstance(found, Linear) else self.logic.number(found)
        known = self._values.get((expr, 0)) or self._values.get((expr, sign))
        if known is None:
            check()
            known = self._values[expr, sign] = self._new_value(expr, sign)
        return known

    def _new_value(self, expr: Tree, sign: int) -> Linear:
        logic, operator = self.logic, expr[0]
        if operator in ("add", "sub", "neg") or (operator == "mul" and any(isinstance(x, int) for x in expr[1:])):
            return self._sum(expr, sign)
        if operator in PREDICATES:
            return logic.number(self.literal(expr))
        match operator:
            case "max":
                return logic.maximum([self.value(item, sign) for item in expr[1:]], sign)
            case "min":
                return logic.maximum([self.value(item, sign).times(-1) for item in expr[1:]], -sign).times(-1)
            case "abs":
                return nonlinear.magnitude(logic, self.value(expr[1]), sign)
            case "dist":
                return nonlinear.magnitude(logic, self.value(("sub", *expr[1:])), sign)
            case "if":
                test = self.literal(expr[1])
                then, otherwise = self.value(expr[2], sign), self.value(expr[3], sign)
                return logic.cases([(test, then), (negated(test), otherwise)], sign)
            case "element":
                return self._element(*_as_one_table(expr), sign)
            case "count":
                return self.value(("add", *(("eq", item, expr[1]) for item in expr[2:])))
            case "nvalues":
                fresh = (("and", *(("ne", x, y) for y in expr[1:k])) for k, x in enumerate(expr[1:], 1) if k > 1)
                return self.value(("add", 1, *fresh))
            case "piecewise":
                return nonlinear.piecewise(logic, self.value(expr[1]), expr[2], sign)
            case "mul":
                others = expr[1] if len(expr) == 3 else expr[:-1]
                return nonlinear.product(logic, self.value(others), self.value(expr[-1]), sign)
            case "sqr":
                size = nonlinear.magnitude(logic, self.value(expr[1]))
                return nonlinear.product(logic, size, size, sign)
            case "pow":
                return nonlinear.power(logic, self.value(expr[1]), self.value(expr[2]))
            case "div" | "mod":
                quotient, remainder = nonlinear.division(logic, self.value(expr[1]), self.value(expr[2]))
                return quotient if operator == "div" else remainder
        raise UnsupportedError(f"it has the operator {operator}")

    def _sum(self, expr: Tree, sign: int) -> Linear:
        terms, offset = linear(expr)
        parts = []
        tables = {term: table for term, weight in terms.items() if (table := _table_on_neighbour(term, weight))}
        if tables and (whole := self.leaves.sum_of_tables(list(tables.values()), sign)) is not None:
            parts.append((whole, 1))
            terms = {term: weight for term, weight in terms.items() if term not in tables}
        parts += [(self.value(term, sign if weight > 0 else -sign), weight) for term, weight in terms.items()]
        return combine(parts).plus(offset)

    def _element(self, index: Expr, entries: Tree, sign: int) -> Linear:
        options = self._options(index)
        if options is not None and max(options, default=0) < len(entries):
            return self.logic.cases([(test, self.value(entries[k], sign)) for k, test in options.items()], sign)
        position = self.builder.single(self.value(index))
        self.logic.restrict(position, ((0, len(entries) - 1),))
        if all(isinstance(entry, int) for entry in entries):
            steps = {after - before for before, after in pairwise(entries)}
            if len(steps) == 1:
                return position.times(steps.pop()).plus(entries[0])
        lo, hi = self.builder.bounds(position)
        values = [self.value(entry if lo <= k <= hi else 0, sign) for k, entry in enumerate(entries)]
        on_a_large_order = isinstance(index, tuple) and index[0] in ORDER_LEAVES and options is None
        return self.logic.entry(position, values, sign, by_literals=not on_a_large_order)


def _as_one_table(element: Tree) -> tuple[Expr, Tree]:
    """The index and the entries. A table whose index is an entry of a table of constants is merged with that."""
    index, entries = element[1], element[2:]
    while isinstance(index, tuple) and index[0] == "element":
        if not all(isinstance(k, int) and 0 <= k < len(entries) for k in index[2:]):
            break
        index, entries = index[1], tuple([entries[k] for k in index[2:]])
    return index, entries


def _table_on_neighbour(term: Tree, weight: int) -> Table | None:
    if term[0] != "element":
        return None
    index, entries = _as_one_table(term)
    if isinstance(index, tuple) and index[0] in ("next", "prev") and all(isinstance(x, int) for x in entries):
        return Table(index[0], index[1], index[2], [weight * entry for entry in entries])
    return None
