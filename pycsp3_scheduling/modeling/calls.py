"""What all calls of the language share: second keywords, selected intervals, and their origin."""

from __future__ import annotations

import functools
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, ParamSpec, TypeAlias

from ..host import sources
from ..host.algebra import apply
from ..host.expressions import ComparesItself, IntervalExpr, is_expression, number, tree_of
from ..problem import containers, wording
from ..problem.expression import Expr, all_of, implies
from ..problem.model import NOWHERE, Origin, Record
from . import inputs
from .constraint_lists import ConstraintList

P = ParamSpec("P")
Rule: TypeAlias = Expr | Record | list[Any]


class Selection:
    """`array[index]` with an expression as the index: one of the `options`."""

    def __init__(self, index: Any, options: list[Any]) -> None:
        if not options:
            raise IndexError("an empty array of intervals cannot be indexed")
        self.index, self.options = index, options

    def __getitem__(self, key: Any) -> Selection:
        return Selection(self.index, [option[key] for option in self.options])

    def __repr__(self) -> str:
        return f"{describe(self.options)}[{self.index!r}]"


def describe(value: Any, depth: int = 2) -> str:
    """An argument in the user's words, with containers shown `depth` levels deep. It uses up no generator."""
    if type(value) is int:
        return str(value)
    if hasattr(type(value), "label"):
        return str(value.label)
    if depth and type(value) is tuple and len(value) == 2 and type(value[0]) is type(value[1]) is int:
        return str(value)  # a window or a period, of which models have many
    if not inputs.is_collection(value):
        return repr(value) if is_expression(value) or isinstance(value, (str, ComparesItself)) else str(value)
    if depth == 0 or containers.length(value) is None or containers.is_frame(value):
        return "[…]"
    entries = value.values() if isinstance(value, Mapping) else value
    words = wording.listing(describe(entry, depth - 1) for entry in entries)
    return f"({words})" if isinstance(value, tuple) else f"[{words}]"


def origin_of(text: str) -> Origin:
    return Origin(text, *sources.where())


def as_tree(rule: Rule, origin: Origin) -> Expr:
    if isinstance(rule, list):
        return all_of(as_tree(part, origin) for part in rule)
    if isinstance(rule, Record):
        return ("holds", replace(rule, origin=origin) if rule.origin is NOWHERE else rule)
    return rule


def _normal(
    name: str, aliases: dict[str, str], args: tuple[Any, ...], keywords: dict[str, Any]
) -> tuple[list[Any], dict[str, Any]]:
    """The arguments under their first keywords, and with generators read, since they may be needed twice."""
    what = f"an argument of {name}"
    positional = [containers.lasting(value, what) for value in args]
    named: dict[str, Any] = {}
    for key, value in keywords.items():
        if aliases.get(key, key) in named:
            raise TypeError(f"{name}() got two values for {aliases.get(key, key)!r}")
        named[aliases.get(key, key)] = containers.lasting(value, what)
    return positional, named


def _expand(
    call: Callable[..., Expr], args: list[Any], named: dict[str, Any], join: Callable[[Expr, list[Expr]], Expr]
) -> Expr:
    """Calls once for each interval that a `Selection` may stand for."""
    for key, value in (*enumerate(args), *named.items()):
        if isinstance(value, Selection):
            cases = []
            for option in value.options:
                positional = [option if k == key else arg for k, arg in enumerate(args)]
                cases.append(_expand(call, positional, {k: option if k == key else v for k, v in named.items()}, join))
            return join(tree_of(value.index), cases)
    return call(*args, **named)


def _by_cases(index: Expr, cases: list[Expr]) -> Expr:
    position = apply("element", index, *range(len(cases)))  # which keeps the index within the array
    return all_of(implies([apply("eq", position, k)], case) for k, case in enumerate(cases))


def constraint(
    returns: type[IntervalExpr] = ConstraintList, /, **aliases: str
) -> Callable[[Callable[P, Rule]], Callable[P, IntervalExpr]]:
    """Makes a constraint of a function that returns records and predicates."""

    def decorate(function: Callable[P, Rule]) -> Callable[P, IntervalExpr]:
        @functools.wraps(function)
        def call(*given: Any, **keywords: Any) -> IntervalExpr:
            args, named = _normal(function.__name__, aliases, given, keywords)
            words = [*map(describe, args), *(f"{key}={describe(value)}" for key, value in named.items())]
            origin = origin_of(f"{function.__name__}({', '.join(words)})")
            return returns(_expand(lambda *a, **k: as_tree(function(*a, **k), origin), args, named, _by_cases), origin)

        return call

    return decorate


def expression(
    returns: Callable[[Expr], IntervalExpr] = number, /, **aliases: str
) -> Callable[[Callable[P, Expr]], Callable[P, IntervalExpr]]:
    """Makes an expression of a function that returns a tree."""

    def decorate(function: Callable[P, Expr]) -> Callable[P, IntervalExpr]:
        @functools.wraps(function)
        def call(*given: Any, **keywords: Any) -> IntervalExpr:
            args, named = _normal(function.__name__, aliases, given, keywords)
            return returns(_expand(function, args, named, lambda i, cases: apply("element", i, *cases)))

        return call

    return decorate


def keywords(**aliases: str) -> Callable[[Callable[P, Any]], Callable[P, Any]]:
    """Only the second keywords."""

    def decorate(function: Callable[P, Any]) -> Callable[P, Any]:
        @functools.wraps(function)
        def call(*given: Any, **keywords: Any) -> Any:
            args, named = _normal(function.__name__, aliases, given, keywords)
            return function(*args, **named)

        return call

    return decorate
