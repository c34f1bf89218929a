"""The parts of a problem that are independent once every presence is decided, such as scenarios."""

from __future__ import annotations

from collections.abc import Iterator

from .. import deadline, scope
from ..expression import ORDER_LEAVES, Tree, linear
from ..model import Constraint, Formula, Problem, StateRule


def independent_parts(problem: Problem) -> list[list[int]]:
    """Groups of intervals that no constraint and no term of an objective joins, but by their presence.

    With the presences of an optimal schedule, the optimal schedules of the parts make up one of the whole.
    """
    goals = [goal for goal in (problem.objective, *problem.tie_breakers) if goal]
    terms = [Formula(term) for goal in goals for term in linear(goal.expr)[0]]
    parent: dict[Tree, Tree] = {}

    def root(node: Tree) -> Tree:
        while (above := parent.get(node, node)) != node:
            parent[node] = parent.get(above, above)
            node = parent[node]
        return node

    for rule in deadline.watched((*problem.constraints, *terms)):
        roots = [root(node) for node in _joined(problem, rule)]
        parent.update((node, roots[0]) for node in roots)
    parts: dict[Tree, list[int]] = {}
    for i in range(len(problem.intervals)):
        parts.setdefault(root(("interval", i)), []).append(i)
    return list(parts.values())


def _joined(problem: Problem, rule: Constraint) -> Iterator[Tree]:
    """The decisions that a rule reads, presences aside."""
    leaves = list(scope.leaves(rule))
    yield from (leaf for leaf in leaves if leaf[0] == "var")
    if isinstance(rule, Formula) and all(leaf[0] == "presence" or leaf[0] == "var" for leaf in leaves):
        return
    yield from (("interval", i) for i in scope.intervals(problem, rule))
    yield from (("state", inner.function) for inner in scope.nested(rule) if isinstance(inner, StateRule))
    for sequence in {leaf[1]: None for leaf in leaves if leaf[0] in ORDER_LEAVES}:
        yield from (("interval", i) for i in problem.sequences[sequence].members)
