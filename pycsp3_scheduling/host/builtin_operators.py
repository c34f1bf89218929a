"""Installs PyCSP3's `in` and `*` on the builtin containers so that they can raise.

PyCSP3 puts `ctypes` callbacks in the slots of `list`, `tuple`, `set` and `range`. An exception cannot leave such a
callback: the interpreter goes on with an arbitrary result, or dies. We put the same functions in the dictionaries of
those types, and fill the slots as CPython does for a class written in Python. Errors and Ctrl-C then pass as usual.
"""

from __future__ import annotations

import ctypes
import gc
import threading
from collections.abc import Callable
from types import GeneratorType
from typing import Any

from pycsp3 import functions
from pycsp3.classes.main.constraints import PartialConstraint, ScalarProduct
from pycsp3.classes.main.variables import Variable
from pycsp3.classes.nodes import Node
from pycsp3.libs import forbiddenfruit
from pycsp3.tools import curser

from . import live

Operator = Callable[[Any, Any], Any]

_OF_A_MODEL = (Variable, Node, PartialConstraint, ScalarProduct)
_CONTAINERS = (list, tuple, set, frozenset)
_NATIVE_CONTAINS: dict[type, Operator] = {kind: kind.__contains__ for kind in (*_CONTAINERS, range)}
_repeat: Operator = list.__mul__


class _Inside(threading.local):
    """PyCSP3's functions end by calling the method that they stand for, which must then be Python's own."""

    pycsp3 = False


_inside = _Inside()


class _Template:
    """CPython gives this class the slots that look a method up by its name."""

    def __contains__(self, item: object) -> bool:
        raise NotImplementedError

    def __mul__(self, other: object) -> object:
        raise NotImplementedError


def _leads_to_model(thing: Any) -> bool:
    """Whether this, or the first thing in it, is a variable or an expression."""
    while isinstance(thing, _CONTAINERS):
        for item in thing:
            if item is not None:
                break
        else:
            return False
        if item is thing:
            return False
        thing = item
    return isinstance(thing, _OF_A_MODEL)


def _ask(theirs: Operator, left: Any, right: Any) -> Any:
    _inside.pycsp3 = True
    try:
        return theirs(left, right)
    finally:
        _inside.pycsp3 = False


def _contains(kind: type, theirs: Operator) -> Operator:
    native = _NATIVE_CONTAINS[kind]

    def contains(container: Any, item: Any) -> Any:
        if live.operators.plain or _inside.pycsp3 or type(container) is not kind:
            return native(container, item)
        if type(item) is GeneratorType:
            return _ask(theirs, container, item)
        if _leads_to_model(item) or (isinstance(item, (int, str)) and _leads_to_model(container)):
            return _ask(theirs, container, item)
        return native(container, item)

    return contains


def _multiply(theirs: Operator, *, reflected: bool) -> Operator:
    def multiply(items: Any, other: Any) -> Any:
        overridden = not live.operators.plain and not _inside.pycsp3 and type(items) is list
        if overridden and isinstance(other, (int, list, tuple)) and (_leads_to_model(items) or _leads_to_model(other)):
            if not isinstance(other, int) and len(items) != len(other):
                raise ValueError(f"a scalar product needs lists of one length, not {len(items)} and {len(other)}")
            return _ask(theirs, other, items) if reflected else _ask(theirs, items, other)
        try:
            return _repeat(items, other)
        except TypeError:
            return NotImplemented

    return multiply


def _fill_slot(kind: type, name: str) -> None:
    table, slot = forbiddenfruit.override_dict[name]
    target = forbiddenfruit.PyTypeObject.from_address(id(kind))
    source = forbiddenfruit.PyTypeObject.from_address(id(_Template))
    if not getattr(target, table):  # a list has no table of numeric slots
        empty = forbiddenfruit.tp_as_dict[kind, name] = forbiddenfruit.PyTypeObject_as_types_dict[table]()
        setattr(target, table, ctypes.pointer(empty))
    setattr(getattr(target, table)[0], slot, getattr(getattr(source, table)[0], slot))


def _override(kind: type, name: str, theirs: Operator) -> None:
    methods = gc.get_referents(vars(kind))[0]  # the dictionary behind the read-only view
    if name == "__contains__":
        methods[name] = _contains(kind, theirs)
    else:
        methods["__mul__"] = _multiply(theirs, reflected=False)
        methods["__rmul__"] = _multiply(theirs, reflected=True)
    ctypes.pythonapi.PyType_Modified(ctypes.py_object(kind))
    _fill_slot(kind, name)
    if kind is set:  # the two types share their slots, and Python compiles `x in {1, 2}` with a frozenset
        _override(frozenset, name, theirs)


def install() -> None:
    curser.curse = _override
    if functions.started_modeling:
        curser.cursing()
