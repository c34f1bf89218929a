"""Reads lags, windows and lengths from comparisons, however these treat absent intervals.

A comparison on one or two tasks is split into cases. A task is an interval, which may be absent, or a choice of one
member. The comparison is read when each case is a lag or a window, is always true, or is always false: a clause.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from itertools import product
from typing import NamedTuple

from ..arithmetic import bounds
from ..deadline import watched
from ..expression import ATTRIBUTES, Expr, Tree, linear, substitute, times
from ..model import Problem
from .activities import Forest
from .draft import Draft
from .formulas import (
    ON_INTERVALS,
    Sum,
    added,
    assuming,
    excesses,
    guards_and_tests,
    guards_just,
    leaves_of,
    reads_only,
    variables_of,
)
from .parts import NO_INTERVAL, Choice, Clause, Lag
from .times import Times

#: `max(...) <= min(...)` is split into a comparison for each pair of operands, if they are no more than this.
_MOST_PAIRS = 2_500
_READABLE = ON_INTERVALS | {"var": None}


class _Bound(NamedTuple):
    attribute: Tree
    least: int | None
    most: int | None


class _Case(NamedTuple):
    """What the terms of one task come to when an interval is present, or absent."""

    interval: int
    present: bool
    value: Sum


_Fact = Lag | _Bound | Clause


class _UnreadableError(Exception):
    """The comparison says more than parts can."""


def read_comparisons(
    draft: Draft, forest: Forest, definitions: dict[int, Expr], found: Times, clauses: list[Clause]
) -> None:
    reader = _Reader(forest, definitions)

    def add(facts: list[_Fact]) -> None:
        for fact in facts:
            if isinstance(fact, Lag):
                found.lags.append(fact)
            elif isinstance(fact, _Bound):
                found.narrow(*fact)
            else:
                clauses.append(fact)

    for key, expr in watched(draft.formulas()):
        guards, tests = guards_and_tests(expr)
        if len(tests) != 1 or not reader.may_read(expr):
            continue
        sums = excesses(assuming(draft.problem, tests[0], dict.fromkeys(guards, True)) if guards else tests[0])
        if len(sums) == 2 and (length := reader.length(sums[0], guards)) and length[0] not in found.lengths:
            found.lengths[length[0]] = length[1]
            draft.take([key], "lengths")
        elif sums:
            with suppress(_UnreadableError):
                facts = [fact for excess in sums for fact in reader.facts(excess, guards)]
                add(facts)
                draft.take([key], "lags" if any(isinstance(fact, Lag) for fact in facts) else "windows")
    for excess in watched(_domain_excesses(draft.problem, definitions)):
        with suppress(_UnreadableError):
            add(reader.facts(excess, {}) if all(map(reader.may_read, excess.weights)) else [])


def _domain_excesses(problem: Problem, definitions: dict[int, Expr]) -> Iterator[Sum]:
    """What the domains ask of the definitions. A wait between two tasks that lies in 0..9 is two lags."""
    for v, definition in definitions.items():
        if problem.variables[v].alias is None:
            (lo, hi), (least, most) = problem.leaf_bounds(("var", v)), bounds(definition, problem.leaf_bounds)
            if least < lo:
                yield from excesses(("ge", definition, lo))
            if most > hi:
                yield from excesses(("le", definition, hi))


class _Reader:
    def __init__(self, forest: Forest, definitions: dict[int, Expr]) -> None:
        self.problem, self.forest, self.definitions = forest.problem, forest, definitions

    def may_read(self, expr: Tree) -> bool:
        return reads_only(expr, _READABLE) and not any(v in self.definitions for v in variables_of(expr))

    def _is_free(self, term: Tree) -> bool:
        return all(leaf[0] == "var" and leaf[1] not in self.definitions for leaf in leaves_of(term))

    def length(self, difference: Sum, guards: dict[int, None]) -> tuple[int, Expr] | None:
        """For an equation between a length and free variables: the interval, and its length."""
        timed = [term for term in difference.weights if not self._is_free(term)]
        if len(timed) != 1 or timed[0][0] != "length" or len(difference.weights) == 1:
            return None
        interval, weight, rest = timed[0][1], difference.weights[timed[0]], difference.without(timed[0])
        if abs(weight) != 1 or not guards_just(self.problem, guards, [interval]):
            return None
        return interval, (rest.negated() if weight == 1 else rest).expr()

    def facts(self, excess: Sum, guards: dict[int, None]) -> list[_Fact]:
        """What says that the sum is at most 0 when the guards are present."""
        try:
            return self._by_cases(excess, guards)
        except _UnreadableError:
            return [fact for piece in watched(_pieces(excess)) for fact in self._by_cases(piece, guards)]

    def _by_cases(self, excess: Sum, guards: dict[int, None]) -> list[_Fact]:
        read = {term: {leaf[1] for leaf in leaves_of(term) if leaf[0] != "var"} for term in excess.weights}
        task_of = self._tasks(sorted(set(guards).union(*read.values())), guards)
        terms: dict[int | Choice, dict[Tree, int]] = {task: {} for task in task_of.values()}
        if not 0 < len(terms) <= 2:
            raise _UnreadableError
        shared = Sum({}, excess.constant)
        for term, weight in excess.weights.items():
            tasks = {task_of[i] for i in read[term]}
            if len(tasks) > 1:
                raise _UnreadableError
            (terms[tasks.pop()] if tasks else shared.weights)[term] = weight
        cases = [list(self._cases(task, Sum(weights, 0).expr(), guards)) for task, weights in terms.items()]
        if len(cases) == 2 and not shared.weights and (lags := _plain_lags(cases[0], cases[1], shared.constant)):
            return [*lags]
        facts = (self._fact(each, added([shared, *(case.value for case in each)])) for each in product(*cases))
        return [fact for fact in watched(facts) if fact]

    def _tasks(self, intervals: list[int], guards: dict[int, None]) -> dict[int, int | Choice]:
        """A choice is one task where the comparison reads several of its intervals."""
        task_of: dict[int, int | Choice] = {i: i for i in intervals}
        for i in intervals:
            choice = self.forest.choice_with.get(i)
            if choice and choice.count == 1 and task_of[i] == i and not any(j in guards for j in choice.members):
                together = [j for j in (choice.main, *choice.members) if j in task_of]
                if len(together) > 1 and all(task_of[j] == j for j in together):
                    task_of.update(dict.fromkeys(together, choice))
        return task_of

    def _cases(self, task: int | Choice, expr: Expr, guards: dict[int, None]) -> Iterator[_Case]:
        def value(of: Expr, present: dict[int, bool]) -> Sum:
            return Sum(*linear(assuming(self.problem, of, present)))

        if isinstance(task, int):
            yield _Case(task, True, value(expr, {task: True}))
            if self.problem.intervals[task].optional and task not in guards:
                yield _Case(task, False, value(expr, {task: False}))
            return
        nothing = dict.fromkeys((task.main, *task.members), False)
        for member in task.members:
            chosen = assuming(self.problem, expr, nothing | {task.main: True, member: True})
            yield _Case(member, True, value(_moved(chosen, task.main, member), {}))
        if not self.forest.is_sure(task) and task.main not in guards:
            yield _Case(task.main, False, value(expr, nothing))

    def _fact(self, cases: tuple[_Case, ...], excess: Sum) -> _Fact | None:
        """What says that the sum is at most 0 in these cases; None if it always is."""
        if all(case.present for case in cases) and (fact := self._lag_or_bound(cases, excess)):
            return fact
        least, most = bounds(excess.expr(), self.problem.leaf_bounds)
        if most <= 0:
            return None
        if least <= 0 or any(case.interval == NO_INTERVAL for case in cases):
            raise _UnreadableError
        return Clause(cases[0].interval, not cases[0].present, cases[-1].interval, not cases[-1].present)

    def _lag_or_bound(self, cases: tuple[_Case, ...], excess: Sum) -> Lag | _Bound | None:
        timed = {term: weight for term, weight in excess.weights.items() if term[0] in ATTRIBUTES}
        delay = Sum({term: weight for term, weight in excess.weights.items() if term not in timed}, excess.constant)
        if not all(map(self._is_free, delay.weights)):
            return None
        weights = _fewest_attributes(timed)
        named = {attribute[1] for attribute in weights}
        if any(case.interval not in named and self.problem.intervals[case.interval].optional for case in cases):
            return None  # it binds only while another interval is present
        if len(weights) == 1 and not delay.weights:
            ((attribute, weight),) = weights.items()
            if weight > 0:
                return _Bound(attribute, None, -delay.constant // weight)
            return _Bound(attribute, -(delay.constant // weight), None)
        points = {weight: point for point, weight in weights.items() if point[0] == "start" or point[0] == "end"}
        if len(weights) == len(named) == 2 and points.keys() == {1, -1}:
            source, target = points[1], points[-1]
            return Lag(source[1], source[0] == "end", target[1], target[0] == "end", delay.expr())
        return None


def _plain_lags(one: list[_Case], other: list[_Case], constant: int) -> list[Lag]:
    """The lags at once, where each case is a start or an end: two choices of many members have very many pairs."""
    sides: dict[int, list[tuple[int, bool, int]]] = {}  # by the weight of the points
    for cases in (one, other):
        points = [(case, *item) for case in cases for item in case.value.weights.items()]
        weights = {weight for _, _, weight in points}
        plain = all(case.present and len(case.value.weights) == 1 for case in cases)
        if plain and len(weights) == 1 and all(point[0] in ("start", "end") for _, point, _ in points):
            sides[weights.pop()] = [(point[1], point[0] == "end", case.value.constant) for case, point, _ in points]
    if sides.keys() != {1, -1}:
        return []
    return [
        Lag(source, from_end, target, to_end, constant + before + after)
        for source, from_end, before in sides[1]
        for target, to_end, after in sides[-1]
    ]


def _moved(expr: Expr, main: int, member: int) -> Expr:
    """The expression with the times of a chosen member for those of its main."""
    shared = {(kind, main): (kind, member) for kind in ("start", "end", "length")}
    return substitute(expr, lambda leaf: shared.get(leaf, leaf))


def _fewest_attributes(weights: dict[Tree, int]) -> dict[Tree, int]:
    """The same sum, with end for start + length, and so on."""
    found = {term: weight for term, weight in weights.items() if term[0] == "size"}
    for i in dict.fromkeys(term[1] for term in weights):
        length = weights.get(("length", i), 0)
        start, end = weights.get(("start", i), 0) - length, weights.get(("end", i), 0) + length
        found |= {("length", i): end} if start == -end else {("start", i): start, ("end", i): end}
    return {term: weight for term, weight in found.items() if weight}


def _pieces(excess: Sum) -> list[Sum]:
    """Sums of which this one is the greatest."""
    options: list[list[Sum]] = []
    rest, count = excess, 1
    for term, weight in excess.weights.items():
        if term[0] == ("max" if weight > 0 else "min"):
            options.append([Sum(*linear(times(item, weight))) for item in term[1:]])
            rest, count = rest.without(term), count * len(options[-1])
            if count > _MOST_PAIRS or len(options) > 2:
                raise _UnreadableError
    if not options:
        raise _UnreadableError
    return [added([rest, *chosen]) for chosen in product(*options)]
