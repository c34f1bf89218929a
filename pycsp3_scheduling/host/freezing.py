"""Turns the model being built into a `Problem`."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from pycsp3.classes import entities
from pycsp3.classes.main import constraints as raw
from pycsp3.classes.main.objectives import ObjectiveExpression
from pycsp3.classes.main.variables import Variable as RawVariable

from ..problem import scope, wording
from ..problem.deadline import watched
from ..problem.expression import Expr, Tree, all_of, leaves, substitute
from ..problem.garbage import uncollected
from ..problem.model import (
    Alternative,
    Calendar,
    Constraint,
    Difference,
    Formula,
    Global,
    Handles,
    NoOverlap,
    Objective,
    Origin,
    Problem,
    Span,
    StateRule,
)
from . import live, naming, threads
from .builtin_operators import check_all_posted
from .differences import records
from .opaque import copy_global
from .tasks import Draft
from .trees import OpaqueError, Posted, arguments, quantity, statement, tree_of
from .variants import restate

_WITHOUT_EXPRESSIONS = (Alternative, Calendar, Difference, NoOverlap, Span, StateRule)


def freeze_model() -> Problem:
    """The model as it stands, with its open bounds still open."""
    with threads.reading(), uncollected():
        return _freeze(live.model())


def _freeze(model: live.LiveModel) -> Problem:
    check_all_posted()
    model.arrays = list(RawVariable.arrays)
    model.read_declarations()
    for entry in model.variables:
        live.check_integer(entry)
    posted = [_read(entity) for entity in watched(_constraints(entities.CtrEntities.items))]
    objectives = _objectives()
    hints: list[Constraint] = [copy_global(entity.constraint, Origin()) for entity in entities.AnnEntities.items]
    variables = [model.record(index) for index in watched(range(len(model.variables)))]
    draft = Draft(list(model.intervals), variables, list(model.sequences))
    for definition in watched(model.definitions):
        draft.define(definition)
    found = [record for item in watched(posted) for record in _records(item, draft)]
    found = [*draft.ties, *found]
    if model.has_names:
        rules, objectives, definitions = naming.without_names([*found, *hints], objectives, variables)
        found, hints = [*definitions, *rules[: len(found)]], rules[len(found) :]
    if any(draft.resolve(("var", v)) != ("var", v) for v in range(len(variables))):
        found = [_resolved(constraint, draft) for constraint in watched(found)]
        objectives = [replace(o, expr=_substituted(o.expr, draft)) for o in objectives]
        for v, variable in watched(enumerate(variables)):
            if variable.equals is not None:
                is_fixed = draft.resolve(("var", v)) != ("var", v)
                variables[v] = replace(variable, equals=None if is_fixed else _substituted(variable.equals, draft))
    for constraint in watched([*found, *(Formula(o.expr, origin=o.origin) for o in objectives)]):
        if not isinstance(constraint, _WITHOUT_EXPRESSIONS):
            found += _requirements(constraint, draft)
    constraints: list[Constraint] = []
    for item in watched(found):
        constraints += (
            watched(records(item.expr, item.origin, draft.intervals)) if isinstance(item, Formula) else [item]
        )
    handles = Handles(model.handles)
    handles.owner = model
    return Problem(
        intervals=tuple(draft.intervals),
        constraints=tuple(constraints),
        objective=objectives[0] if objectives else None,
        variables=tuple(draft.variables),
        sequences=tuple(draft.sequences),
        state_functions=tuple(snapshot() for snapshot in model.state_functions),
        tie_breakers=tuple(objectives[1:]),
        annotations=tuple(a for hint in hints if isinstance(a := _resolved(hint, draft), Global)),
        handles=handles,
    )


def _constraints(items: Iterable[Any]) -> Iterator[Any]:
    for item in items:
        if isinstance(item, entities.ECtrs):
            yield from _constraints(item.entities)
        elif item is not None:
            yield item


def _read(entity: Any) -> Formula | tuple[Any, Origin]:
    """A formula, or else PyCSP3's own constraint with its origin."""
    place: tuple[str, int] = getattr(entity, "place", ("", 0))
    if isinstance(entity, entities.EMetaCtr):
        tree = tree_of(entity)
        return Formula(tree, origin=Origin("", *place, tree))
    constraint = entity.constraint
    if isinstance(constraint, Posted):
        return Formula(constraint.proxy.current_tree(), origin=constraint.proxy.origin or Origin())
    try:
        tree = statement(constraint, nested=False)
    except OpaqueError:
        if str(constraint.name) == "intension":
            raise
        return constraint, Origin(_described(constraint), *place)
    return Formula(tree, origin=Origin("", *place, tree))


def _records(item: Formula | tuple[Any, Origin], draft: Draft) -> Sequence[Constraint]:
    if isinstance(item, Formula):
        tree = item.expr
        if isinstance(tree, tuple) and tree[0] == "holds" and isinstance(tree[1], _WITHOUT_EXPRESSIONS):
            return [tree[1]]
        return [item]
    resource = draft.resource(*item)
    return [resource] if resource else restate(*item, draft)


def _described(constraint: Any) -> str:
    name, first = str(constraint.name), next(iter(arguments(constraint).values()), "")
    shown = wording.listing(map(repr, first)) if isinstance(first, (list, tuple)) else "…"
    return f"{name[0].upper()}{name[1:]}({shown})"


def _objectives() -> list[Objective]:
    if not entities.ObjEntities.items:
        return []
    goal = entities.ObjEntities.items[-1].constraint
    maximize = str(goal.name) == "maximize"
    if not isinstance(goal, ObjectiveExpression):
        return [Objective(quantity(_as_constraint(goal)), maximize)]
    terms = [arguments(goal)["expression"], *getattr(goal, "tie_breakers", ())]
    ranked = getattr(goal, "ranked", False)
    return [Objective(tree_of(t), maximize, getattr(t, "origin", None) or Origin(), ranked) for t in terms]


def _as_constraint(goal: Any) -> Any:
    """An objective of a type, such as a sum, keeps the arguments of its constraint and drops the rest."""
    kind = str(goal.attributes[0][1])
    twin = object.__new__(getattr(raw, f"Constraint{kind[0].upper()}{kind[1:]}", raw.Constraint))
    twin.name, twin.arguments = kind, goal.arguments
    return twin


def _substituted(expr: Expr, draft: Draft) -> Expr:
    def resolve(leaf: Tree) -> Expr:
        return ("holds", _resolved(leaf[1], draft)) if leaf[0] == "holds" else draft.resolve(leaf)

    return substitute(expr, resolve) if next(leaves(expr), None) else expr


def _resolved(constraint: Constraint, draft: Draft) -> Constraint:
    return scope.with_expressions(constraint, lambda expr: _substituted(expr, draft))


def _requirements(constraint: Constraint, draft: Draft) -> list[Formula]:
    """Indices keep to their arrays, divisors are not 0, and exponents are not negative."""
    needs: list[Expr] = []
    for expr in scope.expressions(constraint):
        for tree in scope.compounds(expr):
            operator = tree[0]
            if operator == "element":
                lo, hi = draft.bounds(tree[1])
                needs += [("ge", tree[1], 0)] * (lo < 0) + [("le", tree[1], len(tree) - 3)] * (hi > len(tree) - 3)
            elif operator == "div" or operator == "mod":
                lo, hi = draft.bounds(tree[2])
                needs += [("ne", tree[2], 0)] * (lo <= 0 <= hi)
            elif operator == "pow":
                needs += [("ge", tree[2], 0)] * (draft.bounds(tree[2])[0] < 0)
    return [Formula(all_of(needs), origin=constraint.origin)] if needs else []
