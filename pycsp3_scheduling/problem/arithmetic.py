"""The values and the bounds of expressions, given those of their leaves."""

from __future__ import annotations

import math
from collections.abc import Callable
from itertools import combinations
from typing import Any

from . import ranges
from .expression import LEAVES, NAMES, PREDICATES, Expr, Tree, is_table
from .ranges import Range


class UndefinedError(ArithmeticError):
    """A division by zero, a negative exponent, or an index outside its array."""


def _quotient(a: int, b: int) -> int:
    if b == 0:
        raise UndefinedError("division by zero")
    return abs(a) // abs(b) * (1 if (a < 0) == (b < 0) else -1)


def _power(a: int, b: int) -> int:
    if b < 0:
        raise UndefinedError("negative exponent")
    return int(a**b)


def _checked_index(index: int, count: int) -> int:
    if not 0 <= index < count:
        raise UndefinedError(f"index {index} is outside 0..{count - 1}")
    return index


OPERATORS: dict[str, Any] = {
    "neg": lambda a: -a,
    "abs": abs,
    "sqr": lambda a: a * a,
    "add": lambda *items: sum(items),
    "sub": lambda a, b: a - b,
    "mul": lambda *items: math.prod(items),
    "div": _quotient,
    "mod": lambda a, b: a - b * _quotient(a, b),
    "pow": _power,
    "dist": lambda a, b: abs(a - b),
    "min": lambda *items: min(items),
    "max": lambda *items: max(items),
    "lt": lambda a, b: int(a < b),
    "le": lambda a, b: int(a <= b),
    "ge": lambda a, b: int(a >= b),
    "gt": lambda a, b: int(a > b),
    "eq": lambda *items: int(items.count(items[0]) == len(items)),
    "ne": lambda *items: int(all(a != b for a, b in combinations(items, 2))),
    "not": lambda a: int(not a),
    "and": lambda *items: int(all(items)),
    "or": lambda *items: int(any(items)),
    "xor": lambda *items: sum(map(bool, items)) % 2,
    "iff": lambda first, *rest: int(all(bool(item) == bool(first) for item in rest)),
    "imp": lambda a, b: int(not a or bool(b)),
    "if": lambda condition, then, otherwise: then if condition else otherwise,
    "element": lambda index, *entries: entries[_checked_index(index, len(entries))],
    "in": lambda x, allowed: int(ranges.contains(allowed.ranges, x)),
    "piecewise": lambda x, function: function(x),
    "count": lambda value, *items: items.count(value),
    "nvalues": lambda *items: len(dict.fromkeys(items)),
}


def evaluate(expr: Expr, leaf_value: Callable[[Tree], int]) -> int:
    if not isinstance(expr, tuple):
        return expr
    operator = expr[0]
    if operator in LEAVES:
        return leaf_value(expr)
    if operator == "element":
        return evaluate(expr[2 + _checked_index(evaluate(expr[1], leaf_value), len(expr) - 2)], leaf_value)
    function: Callable[..., int] = OPERATORS[operator]
    if len(expr) == 3:  # most operators have two operands, and a list of them would double the time
        return function(evaluate(expr[1], leaf_value), evaluate(expr[2], leaf_value))
    return function(*[evaluate(item, leaf_value) for item in expr[1:]])


def _magnitude(bounds: Range) -> Range:
    lo, hi = bounds
    return max(lo, -hi, 0), max(-lo, hi)


def _product_bounds(*factors: Range) -> Range:
    lo = hi = 1
    for low, high in factors:
        corners = (lo * low, lo * high, hi * low, hi * high)
        lo, hi = min(corners), max(corners)
    return lo, hi


def _quotient_bounds(a: Range, b: Range) -> Range:
    divisors = [d for d in (*b, -1, 1) if d and b[0] <= d <= b[1]] or [1]
    corners = [_quotient(x, d) for x in a for d in divisors]
    return min(corners), max(corners)


def _remainder_bounds(a: Range, b: Range) -> Range:
    largest = max(_magnitude(b)[1] - 1, 0)
    return max(min(a[0], 0), -largest), min(max(a[1], 0), largest)


def _power_bounds(a: Range, b: Range) -> Range:
    largest = max(_magnitude(a)[1], 1) ** min(max(b[1], 0), 128)
    return (0 if a[0] >= 0 else -largest), largest


def _either(*options: Range) -> Range:
    lows, highs = zip(*options, strict=True)
    return min(lows), max(highs)


_BOUNDS: dict[str, Callable[..., Range]] = {
    "neg": lambda a: (-a[1], -a[0]),
    "abs": _magnitude,
    "sqr": lambda a: _product_bounds(_magnitude(a), _magnitude(a)),
    "add": lambda *items: (sum(lo for lo, _ in items), sum(hi for _, hi in items)),
    "sub": lambda a, b: (a[0] - b[1], a[1] - b[0]),
    "mul": _product_bounds,
    "div": _quotient_bounds,
    "mod": _remainder_bounds,
    "pow": _power_bounds,
    "dist": lambda a, b: _magnitude((a[0] - b[1], a[1] - b[0])),
    "min": lambda *items: (min(lo for lo, _ in items), min(hi for _, hi in items)),
    "max": lambda *items: (max(lo for lo, _ in items), max(hi for _, hi in items)),
    "if": lambda _, then, otherwise: _either(then, otherwise),
    "element": lambda index, *entries: _either(*(entries[max(index[0], 0) : max(index[1] + 1, 0)] or entries)),
    "piecewise": lambda x, function: function.bounds(*x),
    "count": lambda _, *items: (0, len(items)),
    "nvalues": lambda *items: (min(1, len(items)), len(items)),
}


def combined_bounds(operator: str, items: list[Range]) -> Range:
    """A range that holds every value of an arithmetic operator on these ranges."""
    return _BOUNDS[operator](*items)


def bounds(expr: Expr, leaf_bounds: Callable[[Tree], Range]) -> Range:
    """A range that holds every value of `expr`."""
    if isinstance(expr, int):
        return expr, expr
    operator = expr[0]
    if operator in LEAVES:
        return expr[1].bounds if operator in NAMES else leaf_bounds(expr)
    if operator in PREDICATES:
        return 0, 1
    if operator == "element":  # only the entries that the index reaches, and no call for each constant
        lo, hi = bounds(expr[1], leaf_bounds)
        entries = expr[max(lo, 0) + 2 : max(hi + 1, 0) + 2] or expr[2:]
        if is_table(expr):
            return min(entries), max(entries)
        return _either(*[bounds(entry, leaf_bounds) for entry in entries])
    return _BOUNDS[operator](
        *[bounds(item, leaf_bounds) if isinstance(item, (int, tuple)) else item for item in expr[1:]]
    )
