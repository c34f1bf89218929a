"""What a constraint reads, whatever its kind."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace

from . import expression
from .expression import Expr, Tree
from .model import (
    Alternative,
    Calendar,
    Constraint,
    CumulBound,
    Difference,
    Formula,
    Global,
    NoOverlap,
    Problem,
    Span,
    StateRule,
)


def expressions(constraint: Constraint) -> list[Expr]:
    """The general expressions that a constraint contains."""
    match constraint:
        case Formula():
            return [constraint.expr]
        case CumulBound():
            limits = [limit for limit in (constraint.lower, constraint.upper) if limit is not None]
            return limits + [term.height for term in constraint.terms]
        case Global():
            return [t for part in constraint.parts for t in part.tokens if not isinstance(t, str)]
    return []


def with_expressions(constraint: Constraint, change: Callable[[Expr], Expr]) -> Constraint:
    """A copy in which `change` has rewritten each of `expressions(constraint)`."""
    match constraint:
        case Formula():
            return replace(constraint, expr=change(constraint.expr))
        case CumulBound():
            return replace(
                constraint,
                terms=tuple(replace(term, height=change(term.height)) for term in constraint.terms),
                lower=None if constraint.lower is None else change(constraint.lower),
                upper=None if constraint.upper is None else change(constraint.upper),
            )
        case Global():

            def token(old: str | Tree) -> str | Tree:
                new = old if isinstance(old, str) else change(old)
                return ("add", new) if isinstance(new, int) else new  # still a variable's place

            parts = (replace(part, tokens=tuple(map(token, part.tokens))) for part in constraint.parts)
            return replace(constraint, parts=tuple(parts))
    return constraint


def nested(constraint: Constraint) -> Iterator[Constraint]:
    """The constraint, then those that its expressions contain, at any depth."""
    yield constraint
    for expr in expressions(constraint):
        for tree in expression.compounds(expr):
            if tree[0] == "holds":
                yield from nested(tree[1])


def compounds(expr: Expr) -> Iterator[Tree]:
    """`expression.compounds`, and those within the nested constraints."""
    for tree in expression.compounds(expr):
        yield tree
        if tree[0] == "holds":
            for inner in expressions(tree[1]):
                yield from compounds(inner)


def all_constraints(problem: Problem) -> Iterator[Constraint]:
    """The posted constraints, the objectives as formulas, and all that is nested in them."""
    for constraint in problem.constraints:
        yield from nested(constraint)
    for objective in (problem.objective, *problem.tie_breakers):
        if objective is not None:
            yield from nested(Formula(objective.expr, origin=objective.origin))


def negated_state_rule(problem: Problem) -> StateRule | None:
    """A state constraint that an expression negates or counts, so that it may have to fail."""

    def negated_in(expr: Expr, wanted: bool | None) -> Iterator[StateRule]:
        if isinstance(expr, int):
            return
        if expr[0] == "holds" and isinstance(expr[1], StateRule) and not wanted:
            yield expr[1]
        inner = {"and": wanted, "or": wanted, "not": None if wanted is None else not wanted}.get(expr[0])
        for item in expression.operands(expr):
            yield from negated_in(item, inner)

    if not problem.state_functions:
        return None
    posted = {id(rule): None for rule in problem.constraints}
    for rule in all_constraints(problem):
        for expr in expressions(rule):
            for found in negated_in(expr, True if isinstance(rule, Formula) and id(rule) in posted else None):
                return found
    return None


def leaves(constraint: Constraint) -> Iterator[Tree]:
    for inner in nested(constraint):
        for expr in expressions(inner):
            yield from expression.leaves(expr)


def variables(constraint: Constraint) -> list[int]:
    return list(dict.fromkeys(leaf[1] for leaf in leaves(constraint) if leaf[0] == "var"))


def intervals(problem: Problem, constraint: Constraint) -> list[int]:
    """The intervals that a constraint names, each once."""
    found: list[int] = []
    for inner in nested(constraint):
        match inner:
            case Difference():
                found += [point[1] for point in (inner.source, inner.target) if point]
            case Alternative() | Span():
                found += [inner.main, *inner.members]
            case NoOverlap():
                found += problem.sequences[inner.sequence].members
            case CumulBound():
                found += [term.at for term in inner.terms if term.kind != "time"]
                if isinstance(inner.during, int):
                    found.append(inner.during)
            case StateRule() | Calendar():
                found.append(inner.interval)
    for leaf in leaves(constraint):
        if leaf[0] in expression.ORDER_LEAVES:
            found += [problem.sequences[leaf[1]].members[position] for position in leaf[2:]]
        elif leaf[0] == "presence" or leaf[0] in expression.ATTRIBUTES:
            found.append(leaf[1])
    return list(dict.fromkeys(found))
