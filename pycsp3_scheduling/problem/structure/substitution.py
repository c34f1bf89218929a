"""Puts definitions in the place of their variables."""

from __future__ import annotations

from itertools import islice

from ..arithmetic import bounds
from ..deadline import watched
from ..expression import Expr, extremum, linear, substitute, subtrees
from ..model import Problem
from .formulas import Sum, added, leaves_of, variables_of

#: The most operators and leaves in a short definition. That is enough for a sum over the modes of a task, and keeps
#: the formulas shallow and small.
_SHORT = 150


def short_definitions(definitions: dict[int, Expr]) -> dict[int, Expr]:
    """Those that are short when the short ones before them are written out."""
    short: dict[int, Expr] = {}
    for v, given in watched(definitions.items()):
        expr = written_out(given, short)
        if next(islice(subtrees(expr), _SHORT, None), None) is None:
            short[v] = expr
    return short


def written_out(expr: Expr, short: dict[int, Expr]) -> Expr:
    if not short or not any(v in short for v in variables_of(expr)):
        return expr
    return substitute(expr, lambda leaf: short.get(leaf[1], leaf) if leaf[0] == "var" else leaf)


def on_free_variables(definitions: dict[int, Expr], short: dict[int, Expr], expr: Expr) -> Expr | None:
    """The expression with the short definitions written out, if it then reads free variables only."""
    expr = written_out(expr, short)
    return expr if all(leaf[0] == "var" and leaf[1] not in definitions for leaf in leaves_of(expr)) else None


def cost_terms(problem: Problem, definitions: dict[int, Expr]) -> Sum:
    """The cost as a sum of terms, none of which is a defined variable."""
    if problem.objective is None:
        return Sum({}, 0)
    weights, constant = linear(problem.objective.cost)
    for v in watched(reversed(definitions)):
        if factor := weights.pop(("var", v), 0):
            inner, offset = linear(_above_its_least(problem, v, definitions[v]))
            constant += factor * offset
            for term, weight in inner.items():
                weights[term] = weights.get(term, 0) + factor * weight
    unaliased = {v: expr for v, expr in definitions.items() if problem.variables[v].alias is None}
    if not unaliased:
        return Sum(weights, constant)
    short = short_definitions(unaliased)

    def opened(term: Expr) -> Expr:
        """A greatest of greatest values is opened, however long they are."""
        if isinstance(term, tuple) and term[0] == "max":
            items = [unaliased.get(x[1], x) if isinstance(x, tuple) and x[0] == "var" else x for x in term[1:]]
            term = extremum("max", items)
        return written_out(term, short)

    sums = [Sum(*linear(("mul", opened(term), weight))) for term, weight in watched(weights.items())]
    return added([Sum({}, constant), *sums])


def _above_its_least(problem: Problem, v: int, definition: Expr) -> Expr:
    """The definition of a greatest value, with the bound that the variable's domain adds to it."""
    least = problem.variables[v].domain[0][0]
    if isinstance(definition, tuple) and definition[0] == "max" and bounds(definition, problem.leaf_bounds)[0] < least:
        return extremum("max", [definition, least])
    return definition
