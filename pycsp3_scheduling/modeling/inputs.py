"""Converts the user's plain values, or refuses them in the user's words."""

from __future__ import annotations

import reprlib
from collections.abc import Mapping
from typing import Any

from ..host.expressions import is_expression, tree_of, whole
from ..problem import containers
from ..problem.expression import Expr
from ..problem.model import Matrix
from ..problem.ranges import INTERVAL_MAX, Range


def integer(value: Any, what: str) -> int:
    """Any whole number, numpy's and 3.0 included. Booleans are refused."""
    if type(value) is int:
        return value
    found = whole(containers.scalar(value))
    if found is None:
        raise TypeError(f"{what} must be a whole number, not {reprlib.repr(value)}")
    return found


def out_of_range(what: str, value: Any) -> ValueError:
    return ValueError(
        f"{what} is {value}, outside the range of times 0..{INTERVAL_MAX}: "
        "use a coarser unit, or count time from the start of the plan"
    )


def time(value: Any, what: str) -> int:
    """A date or a delay, of either sign."""
    found = integer(value, what)
    if abs(found) > INTERVAL_MAX + 1:
        raise out_of_range(what, found)
    return found


def natural(value: Any, what: str, least: int = 0) -> int:
    found = integer(value, what)
    if found < least:
        raise ValueError(f"{what} must be at least {least}, not {found}")
    return found


def expression(value: Any, what: str) -> Expr:
    """A whole number, a variable or an expression."""
    value = containers.scalar(value)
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
    """Whether it holds several values. A constraint is one value, though some can be iterated."""
    return type(value) is not int and containers.is_container(value) and not is_expression(value)


def members(values: Any, what: str) -> list[Any]:
    """A group of intervals; of a dict of them, its values."""
    return containers.group(values.values() if isinstance(values, Mapping) else values, what)


def pair(value: Any, what: str) -> Range:
    if type(value) is tuple and len(value) == 2 and type(value[0]) is type(value[1]) is int:
        return value  # calendars have many, and they need no conversion
    first, second = containers.fields(value, what, 2, 2)
    return integer(first, what), integer(second, what)


def bounds(value: Any, what: str) -> Range:
    """The least and the greatest value, from a pair or from a range without gaps."""
    if not isinstance(value, range):
        return pair(value, what)
    if value.step != 1 or not value:
        raise ValueError(f"{what} must be a pair, or a range with values and no gaps, not {value!r}")
    return value.start, value.stop - 1


def period(value: Any, what: str) -> Range:
    """The times [u, v). A range is refused, since its last value is not its end."""
    if isinstance(value, range):
        raise TypeError(f"{what} must be a pair, such as ({value.start}, {value.stop}), not {value!r}")
    return pair(value, what)


def ordered(lo: int, hi: int, what: str) -> Range:
    if lo > hi:
        raise ValueError(f"{what}: the lower bound {lo} is above the upper bound {hi}")
    return lo, hi


def matrix(rows: Any, what: str) -> Matrix:
    """Rows of whole numbers, all of one length."""
    entry = f"an entry of {what}"
    found = containers.matrix(rows, what)
    return tuple(tuple(row if containers.are_ints(row) else [integer(x, entry) for x in row]) for row in found)
