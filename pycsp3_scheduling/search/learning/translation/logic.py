"""Literals for comparisons and connectives, and values that depend on literals."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations, pairwise

from ....problem.deadline import check
from ....problem.ranges import Ranges
from ..builder import FALSE, TRUE, Builder, Linear, Literal, combine, constant, negated, opposite
from ..propagators.element import Element

_FEW_HOLES = 3  # in a domain, up to which each is a clause
_FEW_OPTIONS = 12  # up to which each pair is a clause; more are a sum
_LONG_TABLE = 256  # entries, from which on a table gets no literal for each


class Logic:
    """`sign` tells what a value is needed for: 1 to be at least what it stands for, -1 at most, 0 equal."""

    def __init__(self, builder: Builder) -> None:
        self.builder = builder
        self._tests: dict[object, Literal] = {}
        self._numbers: dict[Literal, Linear] = {}

    def at_most_zero(self, value: Linear) -> Literal:
        if (found := self.builder.as_literal(value)) is not None:
            return found
        key = (tuple(sorted(value.terms.items())), value.constant)
        if key not in self._tests:
            literal = self._tests[key] = self.builder.boolean()
            contrary = constant(1).plus(value, -1)
            self._tests[tuple(sorted(contrary.terms.items())), contrary.constant] = negated(literal)
            self.builder.at_most_zero(value, literal)
            self.builder.at_most_zero(contrary, negated(literal))
        return self._tests[key]

    def at_most(self, left: Linear, right: Linear | int) -> Literal:
        return self.at_most_zero(left.plus(right, -1))

    def is_positive(self, value: Linear) -> Literal:
        return negated(self.at_most_zero(value))

    def is_zero(self, value: Linear) -> Literal:
        return self.all_of([self.at_most_zero(value), self.at_most_zero(value.times(-1))])

    def equals(self, value: Linear, number: int) -> Literal:
        return self.is_zero(self.builder.single(value).plus(-number))

    def all_of(self, literals: Sequence[Literal]) -> Literal:
        parts = {part: None for part in map(self.builder.settled, literals) if part != TRUE}
        if FALSE in parts:
            return FALSE
        if len(parts) < 2:
            return next(iter(parts), TRUE)
        key = frozenset(parts)
        if key not in self._tests:
            both = self._tests[key] = self.builder.boolean()
            self.builder.clause([both, *map(negated, parts)])
            for part in parts:
                self.builder.implies(both, part)
        return self._tests[key]

    def any_of(self, literals: Sequence[Literal]) -> Literal:
        return negated(self.all_of([negated(literal) for literal in literals]))

    def among(self, value: Linear, allowed: Ranges) -> Literal:
        value = self.builder.single(value)
        inside = [[self.at_most(constant(lo), value), self.at_most(value, hi)] for lo, hi in allowed]
        return self.any_of([self.all_of(sides) for sides in inside])

    def restrict(self, value: Linear, allowed: Ranges, when: Literal = TRUE) -> None:
        builder = self.builder
        if not allowed:
            return builder.clause([negated(when)])
        lo, hi = builder.bounds(value)
        if lo < allowed[0][0]:
            builder.at_most_zero(constant(allowed[0][0]).plus(value, -1), when)
        if hi > allowed[-1][1]:
            builder.at_most_zero(value.plus(-allowed[-1][1]), when)
        if len(allowed) == 1:
            return None
        value = builder.single(value)
        holes = tuple((before + 1, after) for (_, before), (after, _) in pairwise(allowed))
        if len(holes) > _FEW_HOLES:
            return builder.avoid(value.plus(1), value, holes, when)
        for first, after in holes:
            builder.clause([negated(when), self.at_most(value, first - 1), self.at_most(constant(after), value)])
        return None

    def exactly(self, count: int, options: Sequence[Literal], main: Literal) -> None:
        """So many options hold if `main` does, and else none."""
        builder = self.builder
        if count == 1:
            builder.clause([negated(main), *options])
        if count == 1 and len(options) <= _FEW_OPTIONS:
            for a, b in combinations(options if main == TRUE else [*options, negated(main)], 2):
                builder.clause([negated(a), negated(b)])
            return
        excess = combine((self.number(option), 1) for option in options).plus(self.number(main), -count)
        builder.at_most_zero(excess)
        if count != 1:
            builder.at_most_zero(excess.times(-1))

    def number(self, literal: Literal) -> Linear:
        """1 when it holds, and else 0."""
        view, bound = literal = self.builder.settled(literal)
        if view == 0:
            return constant(1 - bound)
        low = self.builder.low
        if low[view] + 1 == -low[view ^ 1]:
            return Linear({view >> 1: -1 if view & 1 else 1}, -low[view])
        if literal not in self._numbers:
            twin = self.builder.boolean()
            self.builder.implies(twin, literal)
            self.builder.implies(negated(twin), negated(literal))
            self._numbers[literal] = Linear({twin[0] >> 1: 1})
        return self._numbers[literal]

    def only_if(self, test: Literal, value: Linear) -> Linear:
        """The value when the test holds, and else 0."""
        return value if test == TRUE else self.cases([(test, value), (negated(test), constant(0))])

    def cases(self, cases: Sequence[tuple[Literal, Linear]], sign: int = 0) -> Linear:
        """The value of the case that holds; exactly one does."""
        check()
        builder = self.builder
        cases = [(test, value) for test, value in cases if builder.settled(test) != FALSE]
        if len(cases) < 2:
            builder.clause([test for test, _ in cases])
            return cases[0][1] if cases else constant(0)
        constants = not any(value.terms for _, value in cases)
        if constants and len(cases) == 2:
            return cases[1][1].plus(self.number(cases[0][0]), cases[0][1].constant - cases[1][1].constant)
        spans = [builder.bounds(value) for _, value in cases]
        result = builder.variable(min(lo for lo, _ in spans), max(hi for _, hi in spans), passive=sign >= 0)
        if not result.terms:
            return result
        for direction in (sign,) if sign else (1, -1):
            tests_by_floor: dict[int, list[Literal]] = {}  # the least that each case gives to direction · result
            for (test, _), (lo, hi) in zip(cases, spans, strict=True):
                tests_by_floor.setdefault(lo if direction > 0 else -hi, []).append(test)
            view = builder.view(result)[0] + (direction < 0)
            if constants:
                self._take_constants(view, tests_by_floor)
            else:
                for test, value in cases:
                    builder.at_most_zero(value.plus(result, -1).times(direction), test)
                self._reach_floors(view, tests_by_floor)
        return result

    def _take_constants(self, view: int, tests_by_value: dict[int, list[Literal]]) -> None:
        """The view is at least the value of the case that holds, and less than the next."""
        for value, tests in tests_by_value.items():
            for test in tests:
                self.builder.clause([negated(test), (view, value)])
        for value, following in pairwise(sorted(tests_by_value)):
            self.builder.clause([negated((view, value)), (view, following), *tests_by_value[value]])

    def _reach_floors(self, view: int, tests_by_floor: dict[int, list[Literal]]) -> None:
        """The view stays below a floor only through a case with a lower one."""
        lower_case = FALSE
        for floor, following in pairwise(sorted(tests_by_floor)):
            lower_case = self.any_of([lower_case, *tests_by_floor[floor]])
            self.builder.clause([lower_case, (view, following)])

    def maximum(self, items: Sequence[Linear], sign: int) -> Linear:
        builder = self.builder
        spans = [builder.bounds(item) for item in items]
        floor = max(lo for lo, _ in spans)
        top = builder.variable(floor, max(hi for _, hi in spans), passive=sign > 0)
        if sign >= 0:
            for item, (_, hi) in zip(items, spans, strict=True):
                if hi > floor:
                    builder.at_most_zero(item.plus(top, -1))
        if sign <= 0:
            builder.clause([self.at_most(top, item) for item in items])
        return top

    def entry(self, index: Linear, entries: Sequence[Linear], sign: int, *, by_literals: bool = True) -> Linear:
        """`entries[index]`, for an index that is within the list."""
        builder = self.builder
        index = builder.single(index)
        lo, hi = builder.bounds(index)
        reached = range(max(lo, 0), min(hi + 1, len(entries)))
        if len(reached) < 2 or (by_literals and len(reached) < _LONG_TABLE):
            return self.cases([(self.equals(index, k), entries[k]) for k in reached], sign)
        spans = [builder.bounds(entries[k]) for k in reached]
        result = builder.variable(min(lo for lo, _ in spans), max(hi for _, hi in spans), passive=sign >= 0)
        views = [builder.view(entry) if entry.terms else (0, entry.constant) for entry in entries]
        if sign >= 0:
            builder.post(Element, builder.view(index), builder.view(result), views)
        if sign <= 0:
            builder.post(Element, builder.view(index), opposite(builder.view(result)), list(map(opposite, views)))
        return result
