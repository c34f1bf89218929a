"""`satisfy` and `minimize` for a model that uses our expressions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any

from pycsp3 import functions
from pycsp3.classes import entities
from pycsp3.classes.auxiliary.enums import TypeCtr
from pycsp3.classes.main.objectives import ObjectiveExpression
from pycsp3.tools.curser import queue_in

from ..problem import containers
from ..problem.expression import Expr
from ..problem.model import Origin
from . import sources
from .algebra import condition
from .expressions import IntervalExpr, flat, is_expression, membership
from .trees import Posted, Proxy, tree_of


def _flat(thing: Any) -> Iterator[Any]:
    for item in flat(thing, "constraints", is_expression):
        if isinstance(item, Proxy) and item.parts:
            yield from item.parts
        else:
            yield bool(item) if containers.is_numpys(item, "bool_") else item


def satisfy(*constraints: Any) -> Any:
    try:
        return _satisfy(constraints)
    except BaseException:
        queue_in.clear()  # or the next call would take these tests with `in` for its own
        raise


def _satisfy(constraints: Iterable[Any]) -> Any:
    groups = [list(_flat(argument)) for argument in constraints]
    truths = sum(isinstance(item, bool) for group in groups for item in group)
    if 0 < len(queue_in) < truths:
        raise ValueError(
            "satisfy got both a plain True or False and a constraint written with `in`, and cannot tell "
            "which is which: post them in separate calls"
        )
    gathered = []
    for group in groups:
        members = [entity for item in group for entity in _entities(item)]
        if members:
            gathered.append(members[0] if len(members) == 1 else entities.EToGather(members))
    return functions.satisfy_from_auxiliary(gathered)


def _entities(item: Any) -> list[Any]:
    if isinstance(item, (entities.ECtr, entities.EMetaCtr)):
        return [item]
    if isinstance(item, entities.ECtrs):
        return [entity for member in _flat(item.entities) for entity in _entities(member)]
    if isinstance(item, bool) and queue_in:
        collection, subject = queue_in.popleft()
        found = membership(item, collection, subject)
        if found is None and isinstance(collection, (list, set)) and not collection:
            found = int(not item)
        if found is None:
            return list(_flat(functions._bool_interpretation_for_in(subject, collection, item)))
        item = IntervalExpr(found)
    if not (isinstance(item, IntervalExpr) and item.origin):
        try:
            tree = condition(tree_of(item))
        except TypeError:
            raise TypeError(f"satisfy takes constraints, and {item!r} is not one") from None
        text = str(bool(tree)) if isinstance(tree, int) else ""
        file, line = getattr(item, "place", None) or sources.where()
        item = IntervalExpr(tree, Origin(text, file, line, tree))
    item.current_tree()
    return [entities.ECtr(Posted(item))]


def optimize(term: Any, minimizing: bool, later: Iterable[Any] = (), *, ranked: bool = False) -> Any:
    """Sets the objective. The `later` ones break its ties."""
    trees: list[Expr] = []
    for thing in (term, *later):
        try:
            trees.append(tree_of(thing))
        except TypeError:
            raise TypeError(f"an objective is one expression, such as a Sum, and {thing!r} is not") from None
    proxies = [IntervalExpr(tree, Origin("", *sources.where(), tree)) for tree in trees]
    functions.satisfy_from_auxiliary([])
    entities.ObjEntities.items = []
    objective = ObjectiveExpression(TypeCtr.MINIMIZE if minimizing else TypeCtr.MAXIMIZE, proxies[0])
    objective.tie_breakers, objective.ranked = proxies[1:], ranked
    return entities.EObjective(objective)
