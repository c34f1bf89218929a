"""A makespan in the objective, as a variable that is at least each end.

Choco keeps the terms of a `maximum` equal to their tasks value by value, and lays every failure on that one constraint,
so that it learns nothing about which task is late. With one inequality for each end it is several times faster.

The variable may exceed the last end. It does not in an optimal solution, since the cost would gain from lowering it.
"""

from __future__ import annotations

from ..problem.expression import Expr, Tree, linear, times, total
from .writer import Writer


def by_floors(writer: Writer, goal: Expr, maximize: bool) -> Expr:
    """An objective with the same optimum, and the same optimal schedules."""
    terms, constant = linear(goal)
    makespans = [term for term, weight in terms.items() if (weight < 0) == maximize and _is_makespan(term)]
    if not makespans:
        return goal
    variables = {term: _above_each_item(writer, term) for term in makespans}
    return total([*(times(variables.get(term, term), weight) for term, weight in terms.items()), constant])


def _is_makespan(term: Tree) -> bool:
    """A tardiness has only one item that varies. Solvers do better when it is exact."""
    return term[0] == "max" and sum(isinstance(item, tuple) for item in term[1:]) > 1


def _above_each_item(writer: Writer, maximum: Tree) -> Tree:
    variable = writer.instance.stand_in(maximum, (writer.instance.bounds(maximum),))
    for item in maximum[1:]:
        writer.post(("le", item, variable))
    return variable
