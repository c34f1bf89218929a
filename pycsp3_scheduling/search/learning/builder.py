"""Collects variables and rules, and makes an `Engine` of them."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple, TypeAlias

from ...filters.arrays import grouped, ints
from ...problem.deadline import check, watched
from ...problem.ranges import Range
from .clauses import Clauses
from .edges import Edges
from .engine import Engine
from .profiles import Profiles
from .sums import Sums
from .trail import Trail

Literal: TypeAlias = tuple[int, int]
TRUE, FALSE = (0, 0), (0, 1)
MAX_RULES = 700_000
_ENTRIES_PER_RULE = 4  # of a long table: they are that much cheaper to build


class UnsupportedError(Exception):
    """The engine cannot express the model; the message says what it lacks."""


class TooLargeError(UnsupportedError):
    """The model needs more rules than the builder may make."""


class Linear(NamedTuple):
    """Σ weight · variable + constant."""

    terms: dict[int, int]
    constant: int = 0

    def plus(self, other: Linear | int, factor: int = 1) -> Linear:
        if isinstance(other, int):
            return Linear(self.terms, self.constant + factor * other)
        return combine([(self, 1), (other, factor)])

    def times(self, factor: int) -> Linear:
        return combine([(self, factor)])


def combine(parts: Iterable[tuple[Linear, int]]) -> Linear:
    terms: dict[int, int] = {}
    constant = 0
    for part, factor in parts:
        constant += factor * part.constant
        for variable, weight in part.terms.items():
            terms[variable] = terms.get(variable, 0) + factor * weight
    return Linear({variable: weight for variable, weight in terms.items() if weight}, constant)


def constant(value: int) -> Linear:
    return Linear({}, value)


def negated(literal: Literal) -> Literal:
    return literal[0] ^ 1, 1 - literal[1]


class Builder:
    def __init__(self, most_rules: int = MAX_RULES) -> None:
        self.low = [0, 0]
        self.passive: list[int] = []  # variables that are left until all others are fixed
        self.infeasible = False
        self._clauses: list[int] = []
        self._edges: list[int] = []
        self._sums: list[tuple[list[int], list[int], int, Literal]] = []
        self._resources: list[tuple[list[int], tuple[int, int]]] = []
        self._named: dict[object, int] = {}
        self._rules, self._most_rules = 0, most_rules

    def reserve(self, rules: int) -> None:
        check()
        self._rules += rules
        if self._rules > self._most_rules:
            raise TooLargeError("it is too large for our own propagation")

    def variable(self, low: int, high: int, *, passive: bool = False) -> Linear:
        if max(-low, high) > 2**56:
            raise UnsupportedError("its numbers are too large for our own propagation")
        self.infeasible |= low > high
        if low >= high:
            return constant(low)
        self.low += [low, -high]
        index = len(self.low) // 2 - 1
        self.passive += [index] * passive
        return Linear({index: 1})

    def boolean(self) -> Literal:
        self.low += [0, -1]
        return len(self.low) - 2, 1

    def bounds(self, value: Linear) -> Range:
        lo = hi = value.constant
        for variable, weight in value.terms.items():
            ends = self.low[2 * variable], -self.low[2 * variable + 1]
            lo, hi = lo + weight * ends[weight < 0], hi + weight * ends[weight > 0]
        return lo, hi

    def settled(self, literal: Literal) -> Literal:
        view, bound = literal
        return TRUE if self.low[view] >= bound else FALSE if -self.low[view ^ 1] < bound else literal

    def clause(self, literals: Iterable[Literal]) -> None:
        check()
        weakest: dict[int, int] = {}
        for view, bound in literals:
            if self.low[view] >= bound or weakest.get(view ^ 1, 2**62) <= 1 - bound:
                return
            if -self.low[view ^ 1] >= bound:
                weakest[view] = min(bound, weakest.get(view, bound))
        if len(weakest) > 1:
            self.reserve(1)
            self._clauses += [len(weakest), 0, *(half for literal in weakest.items() for half in literal)]
        elif weakest:
            self.low[next(iter(weakest))] = next(iter(weakest.values()))
        else:
            self.infeasible = True

    def as_literal(self, value: Linear) -> Literal | None:
        """`value <= 0`, where one bound says so."""
        if len(value.terms) == 1:
            ((variable, weight),) = value.terms.items()
            return self.settled((2 * variable + (weight > 0), -(-value.constant // abs(weight))))
        lo, hi = self.bounds(value)
        return TRUE if hi <= 0 else FALSE if lo > 0 else None

    def at_most_zero(self, value: Linear, when: Literal = TRUE) -> None:
        if (literal := self.as_literal(value)) is not None:
            return self.clause([negated(when), literal])
        when = self.settled(when)
        if when == FALSE:
            return None
        views = [2 * variable + (weight < 0) for variable, weight in value.terms.items()]
        weights = [abs(weight) for weight in value.terms.values()]
        self.reserve(1 + len(views) // 4)
        if len(views) == 2 and weights[0] == weights[1]:
            self._edges += [views[0], views[1] ^ 1, -(-value.constant // weights[0]), *when]
        elif max(map(abs, self.bounds(Linear(value.terms)))) > 2**61:
            raise UnsupportedError("its numbers are too large for our own propagation")
        else:
            self._sums.append((views, weights, -value.constant, when))
        return None

    def equal(self, a: Linear, b: Linear, when: Literal = TRUE) -> None:
        self.at_most_zero(a.plus(b, -1), when)
        self.at_most_zero(b.plus(a, -1), when)

    def single(self, value: Linear) -> Linear:
        """The same value as one variable plus a constant."""
        if not value.terms or list(value.terms.values()) == [1]:
            return value
        key = tuple(sorted(value.terms.items()))
        if key not in self._named:
            twin = self.variable(*self.bounds(Linear(value.terms)), passive=True)
            self.equal(twin, Linear(value.terms))
            if not twin.terms:
                return twin.plus(value.constant)
            self._named[key] = next(iter(twin.terms))
        return Linear({self._named[key]: 1}, value.constant)

    def view(self, value: Linear) -> tuple[int, int]:
        value = self.single(value)
        return 2 * next(iter(value.terms), 0), value.constant

    def _exact_view(self, value: Linear) -> int:
        view, extra = self.view(value)
        if extra:
            lo, hi = self.bounds(value)
            self.low += [lo, -hi]
            view = len(self.low) - 2
            self.equal(Linear({view // 2: 1}), value)
        return view

    def lookup(self, index: Linear, entries: Sequence[int], sign: int) -> Linear:
        """The entry at an index that is within the table; at least that with sign 1, and at most that with -1.

        It takes one clause for each entry and direction: the index is lower, or it is higher, or the bound holds.
        """
        view, offset = self.view(index)
        result = self.variable(min(entries), max(entries), passive=sign >= 0)
        for variable in result.terms:
            for direction in (sign,) if sign else (1, -1):
                self.reserve(len(entries) // _ENTRIES_PER_RULE)
                bounded = 2 * variable + (direction < 0)
                for value, entry in enumerate(entries, -offset):
                    self._clauses += (3, 0, view ^ 1, 1 - value, view, value + 1, bounded, direction * entry)
        return result

    def resource(self, tasks: Sequence[tuple[Linear, Linear, Linear]], capacity: Linear) -> None:
        """Each task is a start, a length and a height, none of them negative."""
        rows: list[int] = []
        for start, length, height in watched(tasks):
            if not height.terms:
                scaled = (self._exact_view(constant(1)), height.constant)
            elif len(height.terms) == 1 and not height.constant and min(height.terms.values()) > 0:
                scaled = (2 * min(height.terms), min(height.terms.values()))
            else:
                scaled = (self._exact_view(height), 1)
            rows += [self._exact_view(start), *self.view(length), *scaled]
        self.reserve(len(tasks))
        self._resources.append((rows, self.view(capacity)))

    def engine(self, seed: int) -> Engine:
        trail = Trail(ints(self.low), len(self.low))
        readers: list[list[int]] = [[] for _ in self.low]
        for rule, (views, _, _, guard) in enumerate(watched(self._sums)):
            for view in (*views, guard[0]):
                readers[view].append(rule)
        for rule, (rows, (limit, _)) in enumerate(watched(self._resources), len(self._sums)):
            starts = rows[::5]
            for view in dict.fromkeys([*starts, *(v ^ 1 for v in starts), *rows[1::5], *rows[3::5], limit ^ 1]):
                readers[view].append(rule)
        first, views_of_sums = grouped(row[0] for row in self._sums)
        sums = Sums(
            trail, first, views_of_sums, grouped(row[1] for row in self._sums)[1],
            ints([row[2] for row in self._sums]), grouped(row[3] for row in self._sums)[1],
        )  # fmt: skip
        first, tasks = grouped(rows for rows, _ in self._resources)
        capacities = grouped(capacity for _, capacity in self._resources)[1]
        profiles = Profiles(trail, ints([at // 5 for at in first[:-1]]), tasks, capacities)
        clauses = Clauses(trail, ints(self._clauses), len(self._clauses))
        engine = Engine(
            clauses, Edges(trail, ints(self._edges), len(self._edges) // 5), sums, profiles, *grouped(readers)
        )
        for variable in watched(self.passive):
            engine.active[variable], engine.heap.score[variable] = 0, -1.0 - variable
        engine.dead = self.infeasible
        engine.start(seed)
        return engine
