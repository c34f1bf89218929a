"""Lets PyCSP3's own functions take long chains of operations, and any container, in an active model.

They walk their nodes and nested lists by recursion, read a mapping as its keys, and hand a generator of expressions
to Python's `max`.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from pycsp3 import functions
from pycsp3.classes.main.variables import Variable
from pycsp3.classes.nodes import Node
from pycsp3.tools import curser, utilities

from ..problem import containers
from . import live
from .algebra import apply
from .expressions import IntervalExpr, flat, operand
from .hooks import rewrite
from .naming import SMALL
from .trees import OpaqueError, Proxy, tree_of

#: PyCSP3 spends three of Python's 1,000 frames on each level of a node, so it cannot compile a much deeper one.
_DEEPEST_NODE = 250
#: An `If` around another copies this many of its clauses at most.
_FEW_CLAUSES = 3


def measure(node: Any) -> None:
    """Notes the size and the depth of a new node. One that is too deep for PyCSP3 makes the model ours."""
    sons = () if node.is_leaf() else node.cnt
    node.size = min(SMALL + 1, 1 + sum(getattr(son, "size", 1) for son in sons))
    node.depth = 1 + max((getattr(son, "depth", 0) for son in sons), default=0)
    if node.depth > _DEEPEST_NODE:
        live.model().take_over()


def shortened(son: Any) -> Any:
    """A large node as one expression of ours, which PyCSP3 does not look into."""
    if not isinstance(son, Node) or getattr(son, "size", 1) <= SMALL or not live.is_active():
        return son
    if not hasattr(son, "proxy"):
        try:
            son.proxy = IntervalExpr(tree_of(son))
        except OpaqueError:
            return son
    return son.proxy


def _as_term(entry: Any) -> Any:
    if isinstance(entry, Proxy):
        return entry._as_value()
    return entry.item() if containers.is_numpys(entry, "generic") else entry


def _flatten(original: Callable[..., Any], *things: Any, **keywords: Any) -> Any:
    if keywords.get("keep_none") or keywords.get("keep_tuples"):
        return original(*things, **keywords)
    entries = flat(things, "terms", lambda thing: isinstance(thing, range))
    entries = [_as_term(entry) for entry in entries]
    return curser.cp_array(entries) if len(entries) != 1 and keywords.get("call_cp_array", True) else entries


def _extremum(operator: str) -> Callable[..., Any]:
    def extremum(original: Callable[..., Any], *args: Any, **keywords: Any) -> Any:
        if keywords or len(args) != 1 or isinstance(args[0], range) or not containers.is_container(args[0]):
            return original(*args, **keywords)
        items = list(args[0])
        if any(isinstance(item, (Variable, Node)) for item in items):
            return IntervalExpr(apply(operator, *map(tree_of, flat(items, "terms"))))
        return original(iter(items))

    return extremum


class _Clauses(list[Any]):
    """What `If` returns. An `If` around it would copy each clause, so a long one goes in as one conjunction."""


def _if(original: Callable[..., Any], *tests: Any, **branches: Any) -> Any:
    for key, branch in branches.items():
        if isinstance(branch, _Clauses) and len(branch) > _FEW_CLAUSES and not any(isinstance(c, bool) for c in branch):
            branches[key] = IntervalExpr(operand(branch))
    result = original(*tests, **branches)
    return _Clauses(result) if type(result) is list else result


def install() -> None:
    rewrite(utilities.flatten, _flatten)
    rewrite(functions.max, _extremum("max"))
    rewrite(functions.min, _extremum("min"))
    rewrite(functions.If, _if)
