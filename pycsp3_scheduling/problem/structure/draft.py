"""The constraints that no reader has taken yet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any, TypeVar

from ..deadline import watched
from ..expression import Tree
from ..model import Constraint, Formula, Problem
from .formulas import flattened

Kind = TypeVar("Kind", bound=Constraint)


class Draft:
    """Each unread constraint has a key. A reader takes those whose whole meaning its parts say."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.sources: dict[str, list[int]] = defaultdict(list)
        self._unread: dict[type, dict[int, Any]] = defaultdict(dict)
        self._positions: list[tuple[int, ...]] = []  # by key, in `Problem.constraints`
        self._written_out: dict[int, Tree] = {}
        self._kinds: list[type] = []  # by key
        for position, rule in enumerate(watched(problem.constraints)):
            self._add(rule, (position,))

    def _add(self, rule: Constraint, positions: tuple[int, ...]) -> None:
        if isinstance(rule, Formula):
            expr = rule.expr
            if isinstance(expr, int):
                if expr:
                    return
            elif expr[0] == "holds":
                self._add(expr[1], positions)
                return
            elif expr[0] == "and":
                for part in expr[1:]:
                    self._add(Formula(part, origin=rule.origin), positions)
                return
            elif (flat := flattened(self.problem, expr)) is not expr:
                self._written_out[len(self._positions)] = flat
        self._unread[type(rule)][len(self._positions)] = rule
        self._positions.append(positions)
        self._kinds.append(type(rule))

    def each(self, kind: type[Kind]) -> Iterator[tuple[int, Kind]]:
        """The constraints of a kind that are unread now, with their keys."""
        return watched(list(self._unread[kind].items()))

    def formulas(self) -> list[tuple[int, Tree]]:
        """The unread formulas, as flat disjunctions, and with short definitions written out."""
        rules = self._unread[Formula].items()
        return [(key, self._written_out.get(key, rule.expr)) for key, rule in rules if isinstance(rule.expr, tuple)]

    def write_out(self, key: int, expr: Tree) -> None:
        """Shows the readers a formula with definitions in place of variables. As a leftover it keeps its own form."""
        self._written_out[key] = expr

    def take(self, keys: Iterable[int], field: str) -> None:
        """Records that these constraints are said by a field of the `Structure`."""
        for key in keys:
            del self._unread[self._kinds[key]][key]
            self.sources[field].extend(self._positions[key])

    def restate(self, keys: list[int], rules: Iterable[Constraint]) -> None:
        """Replaces some constraints by others that together say the same."""
        positions = tuple(position for key in keys for position in self._positions[key])
        origin = self.problem.constraints[positions[0]].origin
        for key in keys:
            del self._unread[self._kinds[key]][key]
        for rule in rules:
            self._add(replace(rule, origin=origin), positions)

    def unread(self) -> dict[int, Constraint]:
        """All that is left, by key, in the order of the model."""
        found = {key: rule for rules in self._unread.values() for key, rule in rules.items()}
        return {key: found[key] for key in sorted(found, key=lambda key: (self._positions[key], key))}

    def leftovers(self) -> tuple[Constraint, ...]:
        left = self.unread()
        self.take(left, "leftovers")
        return tuple(left.values())
