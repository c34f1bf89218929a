"""General expressions as clauses, differences and sums."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise

from ...problem import ranges
from ...problem.arithmetic import UndefinedError, evaluate
from ...problem.deadline import check
from ...problem.expression import LEAVES, OPPOSITE, PREDICATES, Expr, Tree, leaves, linear, negation
from ...problem.piecewise import PiecewiseLinear
from ...problem.ranges import Ranges
from .builder import FALSE, TRUE, Builder, Linear, Literal, UnsupportedError, combine, constant, negated

_CASES = 3000  # values of a variable that may be taken one by one
_LONG_TABLE = 256  # entries, beyond which a table of constants gets no literal for each


class Formulas:
    """`sign` tells what a value is needed for: 1 to be at least the expression, -1 at most, 0 equal."""

    def __init__(self, builder: Builder, leaf: Callable[[Tree], Linear | Literal]) -> None:
        self.builder, self._leaf = builder, leaf
        self._values: dict[tuple[Expr, int], Linear] = {}
        self._literals: dict[object, Literal] = {}

    def require(self, expr: Expr, when: Literal = TRUE) -> None:
        builder = self.builder
        if isinstance(expr, tuple) and expr[0] == "and":
            for part in expr[1:]:
                self.require(part, when)
        elif isinstance(expr, tuple) and expr[0] == "or":
            builder.clause([negated(when), *map(self.literal, expr[1:])])
        elif isinstance(expr, tuple) and expr[0] in OPPOSITE and expr[0] != "ne":
            for excess in self._excesses(expr, exact=False):
                builder.at_most_zero(excess, when)
        else:
            builder.clause([negated(when), self.literal(expr)])

    def _excesses(self, expr: Tree, exact: bool) -> list[Linear]:
        """Values that are all at most 0 just when the comparison holds."""
        relation, left, right = expr
        gap = ("sub", right, left) if relation[0] == "g" else ("sub", left, right)
        if relation == "eq":
            return [self.value(gap), self.value(gap).times(-1)]
        return [self.value(gap, 0 if exact else 1).plus(int(relation[1] == "t"))]

    def literal(self, expr: Expr) -> Literal:
        if isinstance(expr, int):
            return TRUE if expr else FALSE
        if expr not in self._literals:
            self._literals[expr] = self._new_literal(expr)
        return self._literals[expr]

    def _new_literal(self, expr: Tree) -> Literal:
        operator = expr[0]
        if operator in LEAVES:
            found = self._leaf(expr)
            return self.at_most_zero(constant(1).plus(found, -1)) if isinstance(found, Linear) else found
        if operator == "not" or operator == "ne":
            return negated(self.literal(negation(expr)))
        if operator == "and" or operator == "or":
            parts = [self.literal(part) for part in expr[1:]]
            return self.all_of(parts) if operator == "and" else self.any_of(parts)
        if operator == "in":
            return self.among(self.value(expr[1]), expr[2].ranges)
        if operator == "eq":
            return self.is_zero(self.value(("sub", *expr[1:])))
        return self.at_most_zero(self._excesses(expr, exact=True)[0])

    def at_most_zero(self, value: Linear) -> Literal:
        check()
        if (found := self.builder.as_literal(value)) is not None:
            return found
        key = (tuple(sorted(value.terms.items())), value.constant)
        if key not in self._literals:
            literal = self._literals[key] = self.builder.boolean()
            opposite = constant(1).plus(value, -1)
            self._literals[tuple(sorted(opposite.terms.items())), opposite.constant] = negated(literal)
            self.builder.at_most_zero(value, literal)
            self.builder.at_most_zero(opposite, negated(literal))
        return self._literals[key]

    def is_zero(self, value: Linear) -> Literal:
        return self.all_of([self.at_most_zero(value), self.at_most_zero(value.times(-1))])

    def all_of(self, literals: Sequence[Literal]) -> Literal:
        parts = {part: None for part in map(self.builder.settled, literals) if part != TRUE}
        if FALSE in parts or len(parts) < 2:
            return FALSE if FALSE in parts else next(iter(parts), TRUE)
        key = frozenset(parts)
        if key not in self._literals:
            both = self._literals[key] = self.builder.boolean()
            self.builder.clause([both, *map(negated, parts)])
            for part in parts:
                self.builder.clause([negated(both), part])
        return self._literals[key]

    def any_of(self, literals: Sequence[Literal]) -> Literal:
        return negated(self.all_of([negated(literal) for literal in literals]))

    def among(self, value: Linear, allowed: Ranges) -> Literal:
        value = self.builder.single(value)
        tests = [[value.times(-1).plus(lo), value.plus(-hi)] for lo, hi in allowed]
        return self.any_of([self.all_of([self.at_most_zero(side) for side in test]) for test in tests])

    def restrict(self, value: Linear, allowed: Ranges, when: Literal = TRUE) -> None:
        builder = self.builder
        if not allowed:
            return builder.clause([negated(when)])
        builder.at_most_zero(value.times(-1).plus(allowed[0][0]), when)
        builder.at_most_zero(value.plus(-allowed[-1][1]), when)
        for (_, before), (after, _) in pairwise(allowed):
            value = builder.single(value)
            sides = value.plus(-before), value.times(-1).plus(after)
            builder.clause([negated(when), *map(self.at_most_zero, sides)])
        return None

    def number(self, literal: Literal) -> Linear:
        view, bound = literal = self.builder.settled(literal)
        if view == 0:
            return constant(1 - bound)
        low = self.builder.low
        if low[view] + 1 == -low[view ^ 1]:
            return Linear({view >> 1: -1 if view & 1 else 1}, -low[view])
        key = (("number", *literal), 0)
        if key not in self._values:
            twin = self.builder.boolean()
            self.builder.clause([twin, negated(literal)])
            self.builder.clause([negated(twin), literal])
            self._values[key] = Linear({twin[0] >> 1: 1})
        return self._values[key]

    def value(self, expr: Expr, sign: int = 0) -> Linear:
        if isinstance(expr, int):
            return constant(expr)
        check()
        found = self._values.get((expr, 0)) or self._values.get((expr, sign))
        if found is None:
            found = self._values[expr, sign] = self._new_value(expr, sign)
        return found

    def _new_value(self, expr: Tree, sign: int) -> Linear:
        operator = expr[0]
        terms, offset = linear(expr)
        if expr not in terms:
            parts = ((self.value(term, sign if weight > 0 else -sign), weight) for term, weight in terms.items())
            return combine(parts).plus(offset)
        if operator in PREDICATES:
            return self.number(self.literal(expr))
        match operator:
            case _ if operator in LEAVES:
                found = self._leaf(expr)
                return found if isinstance(found, Linear) else self.number(found)
            case "max":
                return self.maximum([self.value(item, sign) for item in expr[1:]], sign)
            case "min":
                return self.maximum([self.value(item, sign).times(-1) for item in expr[1:]], -sign).times(-1)
            case "abs" | "dist":
                inner = self.value(expr[1] if operator == "abs" else ("sub", *expr[1:]))
                return self.maximum([inner, inner.times(-1), constant(0)], sign)
            case "if":
                test = self.literal(expr[1])
                return self.cases([(test, self.value(expr[2], sign)), (negated(test), self.value(expr[3], sign))], sign)
            case "element":
                return self._element(expr, sign)
            case "count":
                return self.value(("add", *(("eq", item, expr[1]) for item in expr[2:])))
            case "nvalues":
                fresh = (("and", *(("ne", x, y) for y in expr[1:k])) for k, x in enumerate(expr[1:], 1) if k > 1)
                return self.value(("add", 1, *fresh))
            case "piecewise":
                return self._piecewise(self.builder.single(self.value(expr[1])), expr[2], sign)
            case "div" | "mod" if isinstance(expr[2], int) and expr[2] > 0:
                dividend = self.value(expr[1])
                if self.builder.bounds(dividend)[0] >= 0:
                    quotient = self._quotient(dividend, expr[2])
                    return quotient if operator == "div" else dividend.plus(quotient, -expr[2])
        return self._by_values(expr, sign)

    def maximum(self, items: list[Linear], sign: int) -> Linear:
        builder = self.builder
        spans = [builder.bounds(item) for item in items]
        top = builder.variable(max(lo for lo, _ in spans), max(hi for _, hi in spans), passive=sign > 0)
        for item in items if sign >= 0 else ():
            builder.at_most_zero(item.plus(top, -1))
        if sign <= 0:
            builder.clause([self.at_most_zero(top.plus(item, -1)) for item in items])
        return top

    def cases(self, cases: list[tuple[Literal, Linear]], sign: int = 0) -> Linear:
        """The value of the case that holds; exactly one does."""
        builder = self.builder
        cases = [(test, value) for test, value in cases if builder.settled(test) != FALSE]
        if len(cases) < 2:
            builder.clause([test for test, _ in cases])
            return cases[0][1] if cases else constant(0)
        if len(cases) == 2 and not cases[0][1].terms and not cases[1][1].terms:
            return cases[1][1].plus(self.number(cases[0][0]), cases[0][1].constant - cases[1][1].constant)
        spans = [builder.bounds(value) for _, value in cases]
        result = builder.variable(min(lo for lo, _ in spans), max(hi for _, hi in spans), passive=sign >= 0)
        for direction in (sign,) if sign else (1, -1):
            for test, value in cases:
                builder.at_most_zero(value.plus(result, -1).times(direction), test)
            steps: dict[int, list[Literal]] = {}  # the result reaches a bound only through a case that does
            for (test, _), span in zip(cases, spans, strict=True):
                steps.setdefault(direction * span[direction < 0], []).append(test)
            reached = FALSE
            for limit, following in pairwise(sorted(steps)):
                beyond = self.at_most_zero(result.times(-direction).plus(following))
                if len(steps) > 2 or len(steps[limit]) > 1:
                    reached = self.any_of([reached, *steps[limit]])
                    builder.clause([reached, beyond])
                else:
                    builder.clause([*steps[limit], beyond])
        return result

    def equals(self, value: Linear, number: int) -> Literal:
        return self.is_zero(self.builder.single(value).plus(-number))

    def _element(self, expr: Tree, sign: int) -> Linear:
        index = self.builder.single(self.value(expr[1]))
        self.restrict(index, ((0, len(expr) - 3),))
        lo, hi = self.builder.bounds(index)
        if all(isinstance(entry, int) for entry in expr[2:]):
            steps = {after - before for before, after in pairwise(expr[2:])}
            if len(steps) == 1:
                return index.times(steps.pop()).plus(expr[2])
            if hi - lo >= _LONG_TABLE:
                return self.builder.lookup(index, expr[2:], sign)
        cases = [(self.equals(index, k), self.value(x, sign)) for k, x in enumerate(expr[2:]) if lo <= k <= hi]
        return self.cases(cases, sign)

    def _quotient(self, dividend: Linear, divisor: int) -> Linear:
        lo, hi = self.builder.bounds(dividend)
        quotient = self.builder.variable(lo // divisor, hi // divisor, passive=True)
        self.restrict(dividend.plus(quotient, -divisor), ((0, divisor - 1),))
        return quotient

    def _piecewise(self, x: Linear, function: PiecewiseLinear, sign: int) -> Linear:
        lo, hi = self.builder.bounds(x)
        points = [(lo, function(lo))] * (lo < function.points[0][0]) + list(function.points)
        points += [(hi + 1, function(hi + 1))] * (hi >= points[-1][0])
        cases = []
        for (x0, y0), (x1, y1) in pairwise(points):
            if x0 < x1 and x0 <= hi and x1 > lo:
                slope, rest = divmod(y1 - y0, x1 - x0)
                line = x.plus(-x0).times(slope).plus(y0)
                line = line.plus(self._quotient(x.plus(-x0).times(rest), x1 - x0)) if rest else line
                cases.append((self.among(x, ((x0, x1 - 1),)), line))
        result = self.cases(cases, sign)
        self.restrict(result, (function.bounds(lo, hi),))
        return result

    def _by_values(self, expr: Tree, sign: int) -> Linear:
        """A product or the like, case by case on the operand that has the fewest values."""
        operands = {item: self.value(item) for item in expr[1:] if not isinstance(item, int)}
        spans = {item: self.builder.bounds(value) for item, value in operands.items()}
        if not spans:
            return constant(evaluate(expr, lambda _: 0))
        chosen = min(spans, key=lambda item: spans[item][1] - spans[item][0])
        if ranges.count((spans[chosen],)) > (_CASES if len(spans) == 1 else 100):
            raise UnsupportedError(f"it has the operator {expr[0]} on wide variables")
        cases = []
        for number in ranges.values((spans[chosen],)):
            case = (expr[0], *(number if item == chosen else item for item in expr[1:]))
            try:
                value = self.value(case, sign) if next(leaves(case), None) else constant(evaluate(case, lambda _: 0))
            except UndefinedError:
                self.builder.clause([negated(self.equals(operands[chosen], number))])
            else:
                cases.append((self.equals(operands[chosen], number), value))
        return self.cases(cases, sign)
