"""Restates a variable whose values stand for presences as an equation, from which it is then defined."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from .. import ranges
from ..deadline import watched
from ..expression import Expr, Tree, negation, times, total
from ..model import Formula
from .activities import Forest
from .draft import Draft
from .formulas import is_a


class _Link(NamedTuple):
    """When the variable has the value, the interval is present. If `both_ways`, it is present only then."""

    variable: int
    value: int
    interval: int
    both_ways: bool


def read_channels(draft: Draft, forest: Forest) -> None:
    links: dict[int, dict[int, _Link]] = defaultdict(dict)  # by variable and value
    keys: dict[int, list[int]] = defaultdict(list)
    for key, expr in watched(draft.formulas()):
        found = list(_links(expr))
        if found and not any(link.value in links[link.variable] for link in found):
            links[found[0].variable].update((link.value, link) for link in found)
            keys[found[0].variable].append(key)
    for v, by_value in watched(links.items()):
        domain = draft.problem.variables[v].domain
        unlinked = ranges.subtract(domain, ranges.of_values(by_value))
        intervals = {link.interval: value for value, link in by_value.items()}
        if len(intervals) < len(by_value) or not all(ranges.contains(domain, value) for value in by_value):
            continue
        if all(link.both_ways for link in by_value.values()):
            is_exact = ranges.count(unlinked) <= 1
        else:
            is_exact = not unlinked and forest.exclusive(intervals) is not None
        if is_exact:
            otherwise = unlinked[0][0] if unlinked else 0
            value = total([*(times(("presence", i), k - otherwise) for i, k in intervals.items()), otherwise])
            count = ("le" if unlinked else "eq", total(("presence", i) for i in intervals), 1)
            draft.restate(keys[v], [Formula(("eq", ("var", v), value)), Formula(count)])


def _links(expr: Tree) -> Iterator[_Link]:
    """The links that together say what the formula says, if there are such."""
    if len(expr) != 3 or (expr[0] != "eq" and expr[0] != "or"):
        return
    for one, other in ((expr[1], expr[2]), (expr[2], expr[1])):
        if is_a("presence", one) and (test := _value_test(other if expr[0] == "eq" else negation(other))):
            yield _Link(*test, interval=one[1], both_ways=expr[0] == "eq")


def _value_test(expr: Expr) -> tuple[int, int] | None:
    """The variable and the value, of `variable == value`."""
    if isinstance(expr, tuple) and expr[0] == "eq" and len(expr) == 3:
        for one, other in ((expr[1], expr[2]), (expr[2], expr[1])):
            if is_a("var", one) and isinstance(other, int):
                return one[1], other
    return None
