"""Installs PyCSP3's `in` and `*` on the builtin containers so that they can raise.

PyCSP3 puts `ctypes` callbacks in the slots of `list`, `tuple`, `set` and `range`. An exception cannot leave such a
callback: the interpreter goes on with an arbitrary result, or dies. We put the same functions in the dictionaries of
those types, and fill the slots as CPython does for a class written in Python. Errors and Ctrl-C then pass as usual.
"""

from __future__ import annotations

import ctypes
import gc
import sys
import threading
from collections.abc import Callable
from types import CodeType, FrameType, GeneratorType
from typing import Any

from pycsp3 import functions
from pycsp3.classes.main.constraints import PartialConstraint, ScalarProduct
from pycsp3.classes.main.variables import Variable
from pycsp3.classes.nodes import Node
from pycsp3.libs import forbiddenfruit
from pycsp3.tools import curser

from . import live, sources, truth
from .expressions import IntervalExpr, flat
from .trees import tree_of

Operator = Callable[[Any, Any], Any]

_OF_A_MODEL = (Variable, Node, PartialConstraint, ScalarProduct)
#: The identifiers of `sys.monitoring` that are not meant for debuggers, coverage, profilers or optimisers.
_UNASSIGNED_TOOLS = (4, 3)
_PLAIN_TYPES = frozenset((int, str))
#: A longer container is judged by its first entry, so that a lookup in a set of the user's stays quick.
_WRITTEN_OUT = 32
_CONTAINERS = (list, tuple, set, frozenset)
_NATIVE_CONTAINS: dict[type, Operator] = {kind: kind.__contains__ for kind in (*_CONTAINERS, range)}
_repeat: Operator = list.__mul__


class _Inside(threading.local):
    """PyCSP3's functions end by calling the method that they stand for, which must then be Python's own."""

    pycsp3 = False


_inside = _Inside()


class _QueuedTest(tuple[Any, Any]):
    """The container and the subject of an `in`, which wait in PyCSP3's queue until a call takes them."""

    place: sources.Place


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


def _is_row_of_model(thing: Any) -> bool:
    return isinstance(thing, (list, tuple)) and any(isinstance(cell, _OF_A_MODEL) for cell in thing)


def _is_short_mixture(container: Any) -> bool:
    """Whether a container as short as those that are written out has an expression among its numbers."""
    if isinstance(container, range) or len(container) > _WRITTEN_OUT:
        return False
    return not _PLAIN_TYPES.issuperset(map(type, container)) and _is_row_of_model(tuple(container))


def _python_test(container: Any, item: Any) -> bool:
    """For `if x in xs`, which posts nothing. Among expressions it asks whether this very object is there."""
    if not container or _leads_to_model(container):
        if not isinstance(item, (int, list, tuple)):
            return any(entry is item for entry in container)
        if not container:
            return False
    sources.warn(truth.WARNING)
    return True


def _membership(container: Any, item: Any, asker: FrameType) -> Any:
    """`item in container` in an active model. PyCSP3 answers some such tests by itself, and posts nothing."""
    if truth.is_library(asker):
        return not isinstance(container, range) and any(entry is item for entry in container)
    if truth.result_is_tested(asker):
        return _python_test(container, item)
    if isinstance(item, (list, tuple)):
        cells = flat(item, "entries of a row")
        item = [cell if isinstance(cell, Variable) else IntervalExpr(tree_of(cell)) for cell in cells]
    else:
        tree_of(item)  # which raises here for an expression of another model
    test = _QueuedTest((container if isinstance(container, range) else list(container), item))
    test.place = sources.where()
    curser.queue_in.append(test)
    return True


def check_all_posted() -> None:
    """Raises for a test with `in` that became a plain True or False on its way, and so is not in the model."""
    for test in tuple(curser.queue_in):
        if isinstance(test, _QueuedTest):
            raise ValueError(
                f"{test.place[0]}:{test.place[1]}: a test with `in` was not posted. Python turns it into a plain True, "
                "which cannot be counted or joined with another: write x.is_in(values) there, and build the model "
                "again after clear()"
            )


def _keep_unspecialised(code: CodeType) -> None:
    """From its second run on, Python 3.13 answers `x in {1, 2}` without the slot, unless the code is monitored."""
    if sys.version_info >= (3, 13):
        monitoring = sys.monitoring
        for tool in _UNASSIGNED_TOOLS:
            if monitoring.get_tool(tool) is None:
                monitoring.use_tool_id(tool, __name__)
            if monitoring.get_tool(tool) == __name__:
                monitoring.set_local_events(tool, code, monitoring.events.INSTRUCTION)
                return


def _contains(kind: type, theirs: Operator) -> Operator:
    native = _NATIVE_CONTAINS[kind]

    def contains(container: Any, item: Any) -> Any:
        if live.operators.plain or _inside.pycsp3 or type(container) is not kind:
            return native(container, item)
        if type(item) is GeneratorType:
            return _ask(theirs, container, item)
        if isinstance(item, (int, str)):
            of_model = _leads_to_model(container) or _is_short_mixture(container)
        else:
            of_model = _leads_to_model(item) or _is_row_of_model(item)
        if not of_model:
            return native(container, item)
        asker = sys._getframe(1)
        if (kind is set or kind is frozenset) and not truth.is_pycsp3(asker):
            _keep_unspecialised(asker.f_code)
        if live.is_active() and curser.OpOverrider.activated and not truth.is_pycsp3(asker):
            return native(container, item) if isinstance(item, str) else _membership(container, item, asker)
        return _ask(theirs, container, item)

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
