"""The parts of a problem that are independent once every presence is decided, such as scenarios."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from .. import deadline, scope
from ..expression import ORDER_LEAVES, Tree, linear
from ..model import Alternative, Constraint, CumulBound, Formula, NoOverlap, Problem, Span, StateRule

_LARGE = (Alternative, CumulBound, NoOverlap, Span)


def independent_parts(problem: Problem) -> list[list[int]]:
    """Groups of intervals that no constraint and no term of an objective joins, but by their presence.

    With the presences of an optimal schedule, the optimal schedules of the parts make up one of the whole.
    """
    parent: dict[Tree, Tree] = {}

    def root(node: Tree) -> Tree:
        while (above := parent.get(node, node)) != node:
            parent[node] = parent.get(above, above)
            node = parent[node]
        return node

    def join(nodes: Iterable[Tree]) -> None:
        roots = [root(node) for node in nodes]
        parent.update((node, roots[0]) for node in roots)

    def parts_after(rules: Iterable[Constraint]) -> list[list[int]]:
        for rule in deadline.watched(rules):
            nodes = list(_joined(problem, rule))
            for node in nodes:
                if node[0] == "sequence" and node not in parent:
                    join([node, *(("interval", i) for i in problem.sequences[node[1]].members)])
            join(nodes)
        parts: dict[Tree, list[int]] = {}
        for i in range(len(problem.intervals)):
            parts.setdefault(root(("interval", i)), []).append(i)
        return list(parts.values())

    # A few large constraints mostly make the problem one part, and then the many small ones need not be read.
    parts = parts_after(rule for rule in problem.constraints if isinstance(rule, _LARGE))
    if len(parts) == 1:
        return parts
    goals = [goal for goal in (problem.objective, *problem.tie_breakers) if goal]
    terms = [Formula(term) for goal in goals for term in linear(goal.expr)[0]]
    return parts_after([*(rule for rule in problem.constraints if not isinstance(rule, _LARGE)), *terms])


def _joined(problem: Problem, rule: Constraint) -> Iterator[Tree]:
    """The decisions that a rule reads, presences aside."""
    leaves = list(scope.leaves(rule))
    yield from (leaf for leaf in leaves if leaf[0] == "var")
    if isinstance(rule, Formula) and all(leaf[0] == "presence" or leaf[0] == "var" for leaf in leaves):
        return
    yield from (("interval", i) for i in scope.intervals(problem, rule))
    yield from (("state", inner.function) for inner in scope.nested(rule) if isinstance(inner, StateRule))
    yield from (("sequence", leaf[1]) for leaf in leaves if leaf[0] in ORDER_LEAVES)
