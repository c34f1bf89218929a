"""What we change in PyCSP3. Each change but that of `Circuit` matters only while the model is active.

PyCSP3 changes `e = x + 5` in place on `e + 3`, and gives a term such as `Maximum(...) + 1` a variable
whose domain it lists at once, 2^30 values with an open horizon. In an active model all of those
are `IntervalExpr`, which are immutable and get their variables when the model is lowered.
"""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any

from pycsp3 import functions
from pycsp3.classes import entities
from pycsp3.classes.main import constraints as raw
from pycsp3.classes.main.variables import Variable, VariableInteger
from pycsp3.classes.nodes import Node
from pycsp3.dashboard import options
from pycsp3.tools import curser

from ..problem import containers
from ..problem.expression import total
from . import builtin_operators, chains, live, posting, publishing, sources, threads, truth
from .algebra import apply
from .expressions import IntervalExpr, binary, operand, unary
from .hooks import rewrite, when_active
from .trees import OpaqueError, Proxy, arguments, matrix_entry, quantity, tree_of, whole

_BINARY = {
    "add": "add", "sub": "sub", "mul": "mul", "floordiv": "div", "mod": "mod", "pow": "pow", "rshift": "imp",
    "lt": "lt", "le": "le", "ge": "ge", "gt": "gt", "eq": "eq", "ne": "ne", "and": "and", "or": "or", "xor": "xor",
}  # fmt: skip

#: What stands for PyCSP3's operators under `live.plain_operators`.
_PLAIN: dict[str, Callable[[Any, Any], Any]] = {
    "__eq__": lambda self, other: self.eq__safe(other) if isinstance(self, Variable) else self is other,
    "__ne__": object.__ne__,
    "_OpOverrider__eq__lv": list.__eq__,
    "_OpOverrider__ne__lv": list.__ne__,
    "_OpOverrider__getitem__lv": list.__getitem__,
    "_OpOverrider__getitem__li": list.__getitem__,
}


def _if_readable(read: Callable[..., Any]) -> Callable[..., Any]:
    def proxy(*args: Any, **_: Any) -> Any:
        try:
            return IntervalExpr(read(*args))
        except OpaqueError:
            return NotImplemented

    return proxy


def _operator(name: str, ours: Callable[[Any, Any], Any]) -> None:
    original = getattr(curser.OpOverrider, name)

    def either(self: Any, other: Any, **keywords: Any) -> Any:
        if live.is_active() and not keywords:
            result = ours(self, other)
            if result is not NotImplemented or type(other).__module__.startswith(__name__.partition(".")[0]):
                return result
        return original(self, other, **keywords)

    setattr(curser.OpOverrider, name, either)


def _unless_plain(name: str, plain: Callable[[Any, Any], Any]) -> None:
    overridden = getattr(curser.OpOverrider, name)

    def either(self: Any, other: Any) -> Any:
        return plain(self, other) if live.operators.plain else overridden(self, other)

    setattr(curser.OpOverrider, name, either)


def _patch_operators() -> None:
    for name, operator in _BINARY.items():
        _operator(f"__{name}__", binary(operator))
        if f"__r{name}__" in vars(curser.OpOverrider):
            _operator(f"__r{name}__", binary(operator, reflected=True))
    when_active(curser.OpOverrider, "__invert__", unary("not"))
    when_active(Variable, "__invert__", unary("not"))
    when_active(curser.OpOverrider, "__neg__", _if_readable(lambda self: unary("neg")(self).tree))
    for name, plain in _PLAIN.items():
        _unless_plain(name, plain)
    Node.__abs__ = Variable.__abs__ = functions.abs
    Node.__array_ufunc__ = Variable.__array_ufunc__ = None
    if curser.OpOverrider.activated:
        curser.OpOverrider.enable()


def _patch_auxiliaries() -> None:
    as_proxy = _if_readable(lambda _, thing: tree_of(thing))
    for name in ("node", "int", "partial_constraint", "scalar_product", "constraint_with_condition"):
        when_active(raw._Auxiliary, f"replace_{name}", as_proxy)
    when_active(raw._Auxiliary, "replace_element_index", lambda *_: None)
    when_active(Node, "possible_values", lambda node: IntervalExpr(tree_of(node)).dom.all_values())
    when_active(raw.PartialConstraint, "__getitem__", _if_readable(_cell))
    for owner, read in ((raw.PartialConstraint, quantity), (raw.ScalarProduct, _scalar_product)):
        owner.__new__ = _constructor(_if_readable(read))
    for module in (functions, curser, raw):
        when_active(module, "manage_global_indirection", _operands)
    kind_of = curser.unique_type_in

    def all_variables(items: Any, kind: Any = None) -> Any:
        return VariableInteger if kind is None and kind_of(items, VariableInteger) else NotImplemented

    when_active(curser, "unique_type_in", all_variables)


def _constructor(ours: Callable[..., Any]) -> Callable[..., Any]:
    def new(cls: Any, *args: Any) -> Any:
        made = ours(*args) if live.is_active() else NotImplemented
        return object.__new__(cls) if made is NotImplemented else made

    return new


def _scalar_product(terms: Any, weights: Any) -> Any:
    terms = functions.flatten(terms)
    weights = [weights] * len(terms) if isinstance(weights, int) else containers.vector(weights, "the weights")
    weights = functions.flatten(weights)
    if len(terms) != len(weights):
        raise ValueError(f"a scalar product needs lists of one length, not {len(terms)} and {len(weights)}")
    return total(apply("mul", tree_of(term), tree_of(weight)) for term, weight in zip(terms, weights, strict=True))


def _cell(row: Any, column: Any) -> Any:
    given = arguments(row.constraint)
    return matrix_entry(given["list"], tree_of(given["index"]), tree_of(column))


def _operands(*things: Any, also_pc: bool = False) -> Any:
    """What PyCSP3 is about to combine. Its queue of `in` tests is read from the end."""
    if len(things) == 1 and isinstance(things[0], (tuple, list)):
        things = tuple(things[0])
    found = []
    for thing in reversed(things):
        if isinstance(thing, (entities.ECtr, entities.EMetaCtr, bool, list, tuple)):
            found.append(IntervalExpr(operand(thing)))
        elif isinstance(thing, Proxy):
            found.append(thing)
        elif thing is not None:
            try:
                found.append(IntervalExpr(tree_of(thing)))
            except OpaqueError:
                partial = also_pc and isinstance(thing, raw.PartialConstraint)
                found.append(raw.auxiliary().replace_partial_constraint(thing) if partial else thing)
    return found[::-1]


def _slide(original: Callable[..., Any], *parts: Any, **keywords: Any) -> Any:
    return original(*parts, **keywords) if keywords else functions.flatten(*parts)


def _circuit(original: Callable[..., Any], *successors: Any, size: Any = None, **keywords: Any) -> Any:
    """PyCSP3 takes a size that is a variable for the number of nodes."""
    if size is None or whole(size) is not None:
        return original(*successors, size=size, **keywords)
    nodes = functions.flatten(*successors)
    visited = [x != k for k, x in enumerate(nodes, keywords.get("start_index", 0))]
    return [original(nodes, **keywords), functions.Sum(visited) == size]


def _patch_globals() -> None:
    rewrite(functions.Slide, _slide)
    rewrite(functions.Circuit, _circuit, always=True)
    channel = raw.ConstraintChannel.__init__

    def remember(self: Any, first: Any, first_start: int, second: Any, second_start: int) -> None:
        channel(self, first, first_start, second, second_start)
        self.start_indices = first_start, second_start  # which PyCSP3 takes and forgets

    raw.ConstraintChannel.__init__ = remember


def _patch_posting() -> None:
    rewrite(functions.satisfy, lambda _, *parts, **__: posting.satisfy(*parts))
    optimize = functions._optimize

    def set_objective(term: Any, minimizing: bool) -> Any:
        constant = whole(term) is not None or isinstance(term, raw.ConstraintDummyConstant)
        ours = (live.is_active() or constant) and not options.to_csp
        with threads.adding():
            return posting.optimize(term, minimizing) if ours else optimize(term, minimizing)

    functions._optimize = set_objective


def _patch_nodes() -> None:
    """Constraints remember their source line, and nodes take numpy's integers and warn as Python does."""
    build, sons, their_truth = Node.build, Node._create_sons, Node.__bool__
    wrap, intension = entities.ECtr.__init__, functions._Intension

    def build_here(*args: Any) -> Any:
        node = build(*args)
        node.place = sources.where()
        chains.measure(node)
        return node

    def wrap_here(self: Any, constraint: Any) -> None:
        wrap(self, constraint)
        if not hasattr(constraint, "proxy"):
            self.place = sources.where()

    def intension_there(node: Any) -> Any:
        entity = intension(node)
        entity.place = getattr(node, "place", entity.place)
        return entity

    def warned(node: Any) -> Any:
        return truth.answer(sys._getframe(1)) if live.is_active() else their_truth(node)

    Node.build, Node.__bool__ = staticmethod(build_here), warned
    Node._create_sons = staticmethod(lambda *args: sons(*[chains.shortened(_plain(arg)) for arg in args]))
    entities.ECtr.__init__, functions._Intension = wrap_here, intension_there


def _plain(thing: Any) -> Any:
    return int(thing) if type(thing).__module__ == "numpy" and whole(thing) is not None else thing


def _patch_comments() -> None:
    """PyCSP3 looks for a comment in the source of each declaration, and fails where there is no source."""
    theirs = functions.comment_and_tags_of

    def if_any(*, function_name: str) -> Any:
        try:
            return theirs(function_name=function_name)
        except TypeError:
            return None, None

    functions.comment_and_tags_of = if_any


def _declare(original: Callable[..., Any], *args: Any, **keywords: Any) -> Any:
    with threads.adding(declaring=True):
        return original(*args, **keywords)


def _add(original: Callable[..., Any], *args: Any, **keywords: Any) -> Any:
    with threads.adding():
        return original(*args, **keywords)


def _sum(original: Callable[..., Any], *args: Any, **keywords: Any) -> Any:
    """`Sum` turns PyCSP3's operators off for a moment, in the whole process."""
    with threads.undisturbed():
        return original(*args, **keywords)


def _clear(original: Callable[[], None]) -> None:
    with threads.clearing():
        original()
        curser.queue_in.clear()


def _patch_turns() -> None:
    """Each change of the model first asks whether the model is still that of the calling thread."""
    for function in (functions.Var, functions.VarArray):
        rewrite(function, _declare, always=True)
    for function in (functions.satisfy, functions.annotate, functions.unpost):
        rewrite(function, _add, always=True)
    rewrite(functions.Sum, _sum, always=True)
    rewrite(entities.clear, _clear, always=True)


def install() -> None:
    builtin_operators.install()
    chains.install()
    publishing.install()
    _patch_comments()
    _patch_operators()
    _patch_auxiliaries()
    _patch_globals()
    _patch_posting()
    _patch_nodes()
    _patch_turns()
