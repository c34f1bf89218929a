"""Converts the user's plain values, or refuses them in the user's words."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import Any

from ..host.expressions import is_expression, tree_of, whole
from ..problem.expression import Expr
from ..problem.model import Matrix
from ..problem.ranges import INTERVAL_MAX, Range


def integer(value: Any, what: str) -> int:
    """Any whole number, numpy's and 3.0 included. Booleans are refused."""
    found = whole(value)
    if found is None:
        raise TypeError(f"{what} must be a whole number, not {value!r}")
    return found


def time(value: Any, what: str) -> int:
    """A date or a delay, of either sign."""
    found = integer(value, what)
    if abs(found) > INTERVAL_MAX + 1:
        raise ValueError(f"{what} is {found}, outside the range of times 0..{INTERVAL_MAX}: use a coarser unit")
    return found


def natural(value: Any, what: str, least: int = 0) -> int:
    found = integer(value, what)
    if found < least:
        raise ValueError(f"{what} must be at least {least}, not {found}")
    return found


def expression(value: Any, what: str) -> Expr:
    """A whole number, a variable or an expression."""
    return tree_of(value) if is_expression(value) else integer(value, what)


def flag(value: Any, what: str) -> bool:
    if isinstance(value, bool) or type(value).__name__.startswith("bool") or whole(value) in {0: 0, 1: 1}:
        return bool(value)
    raise TypeError(f"{what} must be True or False, not {value!r}")


def label(value: Any, what: str) -> str | None:
    if value is not None and not isinstance(value, str):
        raise TypeError(f"{what} must be a string, not {value!r}")
    return None if value is None else str(value)


def is_collection(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes))


def items(values: Any, what: str) -> list[Any]:
    if not is_collection(values):
        raise TypeError(f"{what} must be a list, not {values!r}")
    return list(values)


def members(values: Any, what: str) -> list[Any]:
    """Like `items`; of a dict of intervals, its values."""
    return list(values.values()) if isinstance(values, Mapping) else items(values, what)


def pair(value: Any, what: str) -> Range:
    parts = items(value, what)
    if len(parts) != 2:
        raise ValueError(f"{what} must be a pair, not {value!r}")
    return integer(parts[0], what), integer(parts[1], what)


def ordered(lo: int, hi: int, what: str) -> Range:
    if lo > hi:
        raise ValueError(f"{what}: the lower bound {lo} is above the upper bound {hi}")
    return lo, hi


def matrix(rows: Any, what: str) -> Matrix:
    """Rows of whole numbers, all of one length."""
    rows = rows.to_numpy() if hasattr(rows, "to_numpy") else rows  # a data frame iterates over its labels
    found = tuple(tuple(integer(x, f"an entry of {what}") for x in items(row, f"a row of {what}"))
                  for row in items(rows, what))  # fmt: skip
    if any(len(row) != len(found[0]) for row in found):
        raise ValueError(f"the rows of {what} differ in length")
    return found
