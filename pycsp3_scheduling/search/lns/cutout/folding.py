"""An expression of the whole problem as one of a cut-out: the background becomes constants, and those are folded."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ....problem.arithmetic import OPERATORS, UndefinedError
from ....problem.expression import (
    LEAVES,
    OPPOSITE,
    ORDER_LEAVES,
    Expr,
    Tree,
    all_of,
    any_of,
    choice,
    extremum,
    minus,
    negation,
    plus,
    times,
    total,
)
from ....problem.model import Constraint
from .frame import Frame
from .sequences import Stretch


@dataclass(frozen=True, slots=True)
class Sliding:
    """offset - slope * advance, where the trailing intervals advance by that much.

    A sum of thousands of costs behind the window folds into one of these, and the few that bend within the reach.
    """

    slope: int
    offset: int


Folded = Expr | Sliding


def _sliding(slope: int, offset: int) -> int | Sliding:
    return Sliding(slope, offset) if slope else offset


def _line(value: int | Sliding) -> tuple[int, int]:
    return (0, value) if isinstance(value, int) else (value.slope, value.offset)


class Folder:
    """`nested` gives the value of a constraint inside an expression."""

    def __init__(self, frame: Frame, stretches: dict[int, Stretch], nested: Callable[[Constraint], Expr]) -> None:
        self._frame, self._stretches, self._nested = frame, stretches, nested
        self.visits = 0

    def __call__(self, expr: Expr) -> Expr:
        return self._written(self._fold(expr))

    def _written(self, value: Folded) -> Expr:
        if not isinstance(value, Sliding):
            return value
        frame = self._frame
        assert frame.slide is not None and frame.anchor is not None
        return plus(times(frame.anchor, value.slope), value.offset - value.slope * frame.slide.since)

    def _fold(self, expr: Expr) -> Folded:
        if not isinstance(expr, tuple):
            return expr
        self.visits += 1
        operator = expr[0]
        if operator in LEAVES:
            return self._leaf(expr)
        if operator == "element":
            return self._element(expr[1], expr[2:])
        if operator == "if":
            test = self(expr[1])
            if isinstance(test, int):
                return self._fold(expr[2] if test else expr[3])
            return choice(test, self(expr[2]), self(expr[3]))
        items = [self._fold(item) for item in expr[1:]]
        for item in items:
            if isinstance(item, tuple | Sliding):
                return self._simplified(operator, items)
        try:
            value: int = OPERATORS[operator](*items)
        except UndefinedError:  # in an entry of an element, which the index need not reach
            return operator, *items
        return value

    def _leaf(self, leaf: Tree) -> Folded:
        frame, kind, subject = self._frame, leaf[0], leaf[1]
        if kind == "var":
            if subject in frame.free_variables:
                return "var", frame.free_variables[subject]
            alias = frame.index.aliases.get(subject)
            return self._leaf(alias) if alias else frame.solution.values[subject]
        if kind == "holds":
            return self._nested(subject)
        if kind in ORDER_LEAVES:
            return self._order_leaf(leaf)
        if subject in frame.free:
            return kind, frame.free[subject]
        value = frame.judge.value(leaf)
        return Sliding(1, value) if subject in frame.trailing and (kind == "start" or kind == "end") else value

    def _order_leaf(self, leaf: Tree) -> Folded:
        frame, (kind, sequence, *positions) = self._frame, leaf
        if stretch := self._stretches.get(sequence):
            members = frame.problem.sequences[sequence].members
            a, b = members[positions[0]], members[positions[-1]]
            if kind == "rank":
                return stretch.rank(a)
            if kind == "precedes":
                if a in frame.free or b in frame.free:
                    return stretch.precedes(a, b)
            elif stretch.decides(kind, a):
                return "element", (kind, stretch.number, stretch.position_of[a]), *stretch.original_positions()
        return frame.judge.value(leaf)

    def _element(self, index: Expr, entries: Sequence[Expr]) -> Folded:
        chosen = self(index)
        if isinstance(chosen, int) and 0 <= chosen < len(entries):
            return self._fold(entries[chosen])
        # Only the entries that an inner table names matter, as those of the members of a stretch do.
        inner = chosen if isinstance(chosen, tuple) and chosen[0] == "element" else ()
        if inner and all(isinstance(k, int) and 0 <= k < len(entries) for k in inner[2:]):
            chosen, entries = inner[1], [entries[k] for k in inner[2:]]
        return "element", chosen, *map(self, entries)

    def _simplified(self, operator: str, items: list[Any]) -> Folded:
        lines = [_line(item) for item in items if isinstance(item, int | Sliding)]
        trees = [item for item in items if isinstance(item, tuple)]
        if operator == "add":
            known = _sliding(sum(slope for slope, _ in lines), sum(offset for _, offset in lines))
            return total([*trees, self._written(known)]) if trees else known
        if operator == "max" or operator == "min":
            rivals = self._undominated(lines, 1 if operator == "max" else -1)
            if not trees and len(rivals) == 1:
                return rivals[0]
            return extremum(operator, [*trees, *map(self._written, rivals)])
        if operator == "mul" and any(line == (0, 0) for line in lines):
            return 0
        if not trees and len(lines) == len(items) and (known_line := self._on_lines(operator, lines)) is not None:
            return known_line
        written = [self._written(item) for item in items]
        if operator == "and":
            return all_of(written)
        if operator == "or":
            return any_of(written)
        if operator == "not":
            return negation(written[0])
        if operator == "sub":
            return minus(*written)
        return operator, *written

    def _on_lines(self, operator: str, lines: list[tuple[int, int]]) -> int | Sliding | None:
        """The result where it is again a line, over the whole reach."""
        slope, offset = lines[0]
        if operator == "neg":
            return _sliding(-slope, -offset)
        if operator == "mul":
            sloped = [line for line in lines if line[0]]
            factor = math.prod(constant for rise, constant in lines if not rise)
            return _sliding(sloped[0][0] * factor, sloped[0][1] * factor) if len(sloped) == 1 else None
        if len(lines) == 2:
            slope, offset = slope - lines[1][0], offset - lines[1][1]
            if operator == "sub":
                return _sliding(slope, offset)
            furthest = offset - slope * self._frame.reach
            if operator in OPPOSITE and (not slope or offset * furthest > 0):
                return int(OPERATORS[operator](offset, 0))
        return None

    def _undominated(self, lines: list[tuple[int, int]], sign: int) -> list[int | Sliding]:
        """The lines that can be the greatest, or with sign -1 the least."""
        reach = self._frame.reach
        kept: list[int | Sliding] = []
        best_furthest = None
        for slope, offset in sorted(lines, key=lambda line: (-sign * line[1], sign * line[0])):
            furthest = sign * (offset - slope * reach)
            if best_furthest is None or furthest > best_furthest:
                best_furthest = furthest
                kept.append(_sliding(slope, offset))
        return kept
