"""Integer expressions as plain nested tuples.

An expression is an `int`, or a tuple whose first item names an operator. Booleans are 0 and 1.

Leaves, whose other items are indices and not subexpressions:

    ("var", v)                      a variable of `Problem.variables`
    ("start" | "end" | "size" | "length", i)
                                    an attribute of interval i; meaningless when i is absent,
                                    so it only occurs under a guard on ("presence", i)
    ("presence", i)
    ("next" | "prev", q, k)         for member k of sequence q, the position in the member list
                                    of its neighbour: n when it has none, k when it is absent
    ("rank", q, k)                  how many members are ordered before member k; -1 when absent
    ("precedes", q, k, l)           members k and l are present, and k is ordered before l
    ("holds", record)               1 when a constraint of `model` holds
    ("named" | "named_test", Named) a large number or predicate, while the model is built; never in a constraint
                                    of a `Problem`

Operators of XCSP3, with its meaning (`div` and `mod` truncate):

    neg abs sqr add sub mul div mod pow dist min max
    lt le ge gt eq ne not and or xor iff imp if

Further operators. An item that is neither an int nor a tuple is data of the operator.

    ("element", index, *entries)
    ("in", x, Values)
    ("piecewise", x, PiecewiseLinear)
    ("count", value, *items)        how many items equal the value
    ("nvalues", *items)             how many distinct values the items take
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from .ranges import INTERVAL_MAX, Range, Ranges

Expr: TypeAlias = int | tuple[Any, ...]
Tree: TypeAlias = tuple[Any, ...]

#: Stands for the start of an absent interval in a `min`. Any time after all starts would do as well.
BEYOND = INTERVAL_MAX + 1

# PyCSP3 replaces `in` on lists, tuples and sets by slow Python code, and leaves dicts alone.
ATTRIBUTES = dict.fromkeys(("start", "end", "size", "length"))
ORDER_LEAVES = dict.fromkeys(("next", "prev", "rank", "precedes"))
NAMES = dict.fromkeys(("named", "named_test"))
LEAVES = dict.fromkeys(("var", "presence", "holds", *NAMES, *ATTRIBUTES, *ORDER_LEAVES))
#: The leaves that hold nothing but indices.
SIMPLE_LEAVES = dict.fromkeys(("var", "presence", *ATTRIBUTES, *ORDER_LEAVES))
OPPOSITE = {"lt": "ge", "le": "gt", "ge": "lt", "gt": "le", "eq": "ne", "ne": "eq"}
MIRRORED = {"lt": "gt", "le": "ge", "ge": "le", "gt": "lt", "eq": "eq", "ne": "ne"}
CONNECTIVES = dict.fromkeys(("not", "and", "or", "xor", "iff", "imp"))
PREDICATES = dict.fromkeys(("in", "presence", "precedes", "holds", "named_test", *OPPOSITE, *CONNECTIVES))
#: The operators that have no value for some operands.
PARTIAL = dict.fromkeys(("element", "div", "mod"))
#: A walk reads so many items sooner than it can tell that they are a table.
_SHORT = 8


@dataclass(frozen=True, slots=True)
class Values:
    """The right side of `in`."""

    ranges: Ranges


@dataclass(frozen=True, slots=True, eq=False)
class Named:
    """A tree that others hold as a leaf, with what they need to know of it. See `host.naming`."""

    tree: Tree = field(repr=False)
    bounds: Range = (0, 0)
    partial: bool = False
    variables_only: bool = False
    serial: int = field(default_factory=itertools.count().__next__)

    def outline(self) -> Expr:
        """The tree for wording, in which the names hold None."""
        return substitute(self.tree, lambda leaf: (leaf[0], None) if leaf[0] in NAMES else leaf)

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickled `Origin` needs only the wording, and a chain of names would be too deep to pickle."""
        return Named, (self.outline(), self.bounds, self.partial, self.variables_only)


def operands(expr: Expr) -> list[Expr]:
    if isinstance(expr, int) or expr[0] in LEAVES:
        return []
    return [item for item in expr[1:] if isinstance(item, (int, tuple))]


def is_table(tree: Tree) -> bool:
    """Whether it is an `element` of constants. A model of routes has millions, and no walk should visit each."""
    if tree[0] != "element" or type(tree[-1]) is not int:
        return False
    try:
        sum(tree[2:])  # five times faster than a test of each type
    except TypeError:
        return False
    return True


def branches(tree: Tree) -> list[Tree]:
    """The operands of an operator that are not constants."""
    items = tree[:2] if len(tree) > _SHORT and is_table(tree) else tree
    return [item for item in items if type(item) is tuple]


def compound_branches(tree: Tree) -> list[Tree]:
    """The `branches` that are not simple leaves."""
    items = tree[:2] if len(tree) > _SHORT and is_table(tree) else tree
    return [item for item in items if type(item) is tuple and item[0] not in SIMPLE_LEAVES]


def subtrees(expr: Expr) -> Iterator[Tree]:
    """Every subexpression that is not a constant, `expr` included."""
    stack = [expr] if isinstance(expr, tuple) else []
    while stack:
        tree = stack.pop()
        yield tree
        if tree[0] not in LEAVES:
            stack += reversed(branches(tree))


def compounds(expr: Expr) -> Iterator[Tree]:
    """The `subtrees` that are not simple leaves: operators, names and nested constraints."""
    stack = [expr] if isinstance(expr, tuple) and expr[0] not in SIMPLE_LEAVES else []
    while stack:
        tree = stack.pop()
        yield tree
        if tree[0] not in LEAVES:
            stack += reversed(compound_branches(tree))


def leaves(expr: Expr) -> Iterator[Tree]:
    return (tree for tree in subtrees(expr) if tree[0] in LEAVES)


def substitute(expr: Expr, replace: Callable[[Tree], Expr]) -> Expr:
    """A copy with `replace(leaf)` for each leaf."""
    if not isinstance(expr, tuple):
        return expr
    if expr[0] in LEAVES:
        return replace(expr)
    if is_table(expr):
        return ("element", substitute(expr[1], replace), *expr[2:])
    return (expr[0], *[substitute(item, replace) for item in expr[1:]])


def negation(expr: Expr) -> Expr:
    if isinstance(expr, int):
        return int(not expr)
    if expr[0] == "not":
        return expr[1]  # type: ignore[no-any-return]
    if expr[0] in OPPOSITE and len(expr) == 3:
        return (OPPOSITE[expr[0]], expr[1], expr[2])
    return ("not", expr)


def _junction(operator: str, absorbing: int, items: Iterable[Expr]) -> Expr:
    kept: dict[Expr, None] = {}
    for item in items:
        if isinstance(item, int):
            if bool(item) == absorbing:
                return absorbing
        elif item[0] == operator:
            kept.update(dict.fromkeys(item[1:]))
        else:
            kept[item] = None
    if len(kept) > 1:
        return (operator, *kept)
    return next(iter(kept), 1 - absorbing)


def all_of(items: Iterable[Expr]) -> Expr:
    return _junction("and", 0, items)


def any_of(items: Iterable[Expr]) -> Expr:
    return _junction("or", 1, items)


def implies(conditions: Iterable[Expr], consequence: Expr) -> Expr:
    return any_of([*map(negation, conditions), consequence])


def choice(condition: Expr, then: Expr, otherwise: Expr) -> Expr:
    if isinstance(condition, int):
        return then if condition else otherwise
    return then if then == otherwise else ("if", condition, then, otherwise)


def total(items: Iterable[Expr]) -> Expr:
    terms: list[Expr] = []
    constant = 0
    for item in items:
        for term in item[1:] if isinstance(item, tuple) and item[0] == "add" else (item,):
            if isinstance(term, int):
                constant += term
            else:
                terms.append(term)
    if constant or not terms:
        terms.append(constant)
    return terms[0] if len(terms) == 1 else ("add", *terms)


def plus(*items: Expr) -> Expr:
    return total(items)


def minus(left: Expr, right: Expr) -> Expr:
    return plus(left, -right) if isinstance(right, int) else ("sub", left, right)


def times(left: Expr, right: Expr) -> Expr:
    if isinstance(left, int):
        if isinstance(right, int):
            return left * right
        left, right = right, left
    if isinstance(right, int) and 0 <= right <= 1:
        return left if right else 0
    return ("mul", left, right)


def extremum(operator: str, items: Iterable[Expr]) -> Expr:
    """`min` or `max` of one or more items."""
    distinct: dict[Expr, None] = {}
    for item in items:
        distinct.update(dict.fromkeys(item[1:] if isinstance(item, tuple) and item[0] == operator else (item,)))
    constants = [item for item in distinct if isinstance(item, int)]
    kept: list[Expr] = [item for item in distinct if not isinstance(item, int)]
    if constants:
        kept.append(min(constants) if operator == "min" else max(constants))
    return kept[0] if len(kept) == 1 else (operator, *kept)


def linear(expr: Expr) -> tuple[dict[Tree, int], int]:
    """`expr` as a sum of weighted terms and a constant. The terms are leaves or not linear."""
    weights: dict[Tree, int] = {}
    constant = 0
    stack: list[tuple[Expr, int]] = [(expr, 1)]
    while stack:
        item, weight = stack.pop()
        if isinstance(item, int):
            constant += weight * item
        elif item[0] == "add":
            stack.extend([(term, weight) for term in item[:0:-1]])
        elif item[0] == "sub":
            stack += [(item[2], -weight), (item[1], weight)]
        elif item[0] == "neg":
            stack.append((item[1], -weight))
        elif item[0] == "mul" and any(isinstance(factor, int) for factor in item[1:]):
            rest = [factor for factor in item[1:] if not isinstance(factor, int)]
            for factor in item[1:]:
                if isinstance(factor, int):
                    weight *= factor
            stack.append((("mul", *rest) if len(rest) > 1 else rest[0] if rest else 1, weight))
        else:
            weights[item] = weights.get(item, 0) + weight
    return {term: weight for term, weight in weights.items() if weight}, constant
