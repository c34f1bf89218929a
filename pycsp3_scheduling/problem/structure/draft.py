"""The constraints that no reader has taken yet."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from ..deadline import watched
from ..expression import Expr, Tree
from ..model import Constraint, Formula, Problem

Kind = TypeVar("Kind", bound=Constraint)


class Draft:
    """Each unread constraint has a key. A reader takes those whose whole meaning its parts say."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.sources: dict[str, list[int]] = defaultdict(list)
        self._unread: dict[type, dict[int, Any]] = defaultdict(dict)
        self._positions: list[int] = []  # by key, in `Problem.constraints`
        self._kinds: list[type] = []  # by key
        for position, rule in enumerate(watched(problem.constraints)):
            self._add(rule, position)

    def _add(self, rule: Constraint, position: int) -> None:
        if isinstance(rule, Formula):
            expr = rule.expr
            if isinstance(expr, int):
                if expr:
                    return
            elif expr[0] == "holds":
                self._add(expr[1], position)
                return
            elif expr[0] == "and":
                for part in expr[1:]:
                    self._add(Formula(part, origin=rule.origin), position)
                return
        self._unread[type(rule)][len(self._positions)] = rule
        self._positions.append(position)
        self._kinds.append(type(rule))

    def each(self, kind: type[Kind]) -> Iterator[tuple[int, Kind]]:
        """The constraints of a kind that are unread now, with their keys."""
        return watched(list(self._unread[kind].items()))

    def formulas(self) -> list[tuple[int, Tree]]:
        return [(key, rule.expr) for key, rule in self._unread[Formula].items() if isinstance(rule.expr, tuple)]

    def take(self, keys: Iterable[int], field: str) -> None:
        """Records that these constraints are said by a field of the `Structure`."""
        for key in keys:
            del self._unread[self._kinds[key]][key]
            self.sources[field].append(self._positions[key])

    def restate(self, keys: list[int], exprs: Iterable[Expr]) -> None:
        """Replaces some constraints by formulas that together say the same."""
        position = self._positions[keys[0]]
        for key in keys:
            del self._unread[self._kinds[key]][key]
        for expr in exprs:
            self._add(Formula(expr, origin=self.problem.constraints[position].origin), position)

    def unread(self) -> dict[int, Constraint]:
        """All that is left, by key, in the order of the model."""
        found = {key: rule for rules in self._unread.values() for key, rule in rules.items()}
        return {key: found[key] for key in sorted(found, key=lambda key: (self._positions[key], key))}

    def leftovers(self) -> tuple[Constraint, ...]:
        left = self.unread()
        self.take(left, "leftovers")
        return tuple(left.values())
