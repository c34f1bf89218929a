"""The one way to read the user's containers: as a vector, a group or a matrix.

In a vector the order matters, and in a group it does not. Each container gets its plain meaning or an error.
None is read as its keys, in an arbitrary order or by letter, and none is read without end.
"""

from __future__ import annotations

import reprlib
import sys
from collections.abc import Iterable, Iterator, Mapping, MappingView, Sequence, Set
from typing import Any

#: As many as an encoding may have constraints, so that a longer list could not be compiled anyway.
MAX_ENTRIES = 5_000_000
#: A generator shows its length only as it fills the memory, so it is given up sooner.
MAX_GENERATED = 1_000_000
#: The setups between 5,000 types.
MAX_CELLS = 25_000_000

_TEXT = (str, bytes, bytearray)


def is_numpys(value: Any, kind: str = "ndarray") -> bool:
    """Whether it is of this class of numpy's. Importing numpy would double the time of the package's own import."""
    numpy = sys.modules.get("numpy")
    return numpy is not None and isinstance(value, getattr(numpy, kind, ()))  # a thread may still be loading it


def scalar(value: Any) -> Any:
    """The content of a numpy array without dimensions; anything else as it is."""
    return value[()] if is_numpys(value) and value.ndim == 0 else value


def are_ints(values: Iterable[Any]) -> bool:
    """Whether all are Python's own ints, which need no conversion."""
    return set(map(type, values)) <= {int}


def is_container(value: Any) -> bool:
    """Whether it holds several values. Text and an array without dimensions are single values."""
    if isinstance(value, (list, tuple)):
        return True
    if not hasattr(type(value), "__iter__"):
        return False
    if is_numpys(value):
        return bool(value.ndim)
    return isinstance(value, Iterable) and not isinstance(value, _TEXT)


def is_frame(value: Any) -> bool:
    """Whether it is a data frame, which iterates over its columns."""
    return hasattr(type(value), "columns") and hasattr(value, "to_numpy")


def is_unordered(value: Any) -> bool:
    """Whether it is a set that could come in several orders. The views of a dict have the order of the dict."""
    return isinstance(value, Set) and not isinstance(value, (MappingView, Sequence)) and len(value) > 1


def length(values: Any) -> int | None:
    """None for what tells its length only when it is read, and may be empty after that."""
    if isinstance(values, Iterator):
        return None
    try:
        return len(values)
    except TypeError:
        return None
    except OverflowError:  # a range beyond the machine's integers
        return MAX_CELLS + 1


def _too_long(what: str, limit: int) -> ValueError:
    return ValueError(f"{what} may have {limit:,} entries at most: split the model, or use coarser data")


def _generated(values: Iterable[Any], what: str, *, nested: bool) -> list[Any]:
    """An inner generator is read as it comes, since it may depend on the loop variable of the outer one."""
    found: list[Any] = []
    cells = 0
    for entry in values:
        if len(found) == MAX_GENERATED:
            raise _too_long(f"a generator for {what}", MAX_GENERATED)
        if nested and type(entry) is not int and is_container(entry):
            if length(entry) is None:
                entry = _generated(entry, what, nested=False)
            cells += length(entry) or 0
            if cells > MAX_ENTRIES:
                raise _too_long(f"the rows of a generator for {what}", MAX_ENTRIES)
        found.append(entry)
    return found


def lasting(value: Any, what: str) -> Any:
    """The value in a form that can be read again: a generator becomes a list."""
    if isinstance(value, (list, tuple)) or not is_container(value) or length(value) is not None:
        return value
    return _generated(value, what, nested=True)


def group(values: Any, what: str) -> list[Any]:
    """The entries, where their order does not matter."""
    if isinstance(values, (list, tuple)) and len(values) <= MAX_ENTRIES:  # the usual case needs no other test
        return list(values)
    if isinstance(values, Mapping):
        raise TypeError(
            f"{what} must be a list, not a mapping: write a list in the order that you mean, "
            "or give its .values(), .keys() or .items()"
        )
    if is_frame(values):
        raise TypeError(f"{what} must be a list, not a data frame: give one column, or its rows with .to_numpy()")
    if isinstance(values, _TEXT):
        text = reprlib.repr(values)
        raise TypeError(f"{what} must be a list, not text: write [{text}], or list({text}) for its letters")
    if not is_container(values):
        raise TypeError(f"{what} must be a list, not {reprlib.repr(values)}")
    count = length(values)
    if count is None:
        return _generated(values, what, nested=True)
    if count > MAX_ENTRIES:
        raise _too_long(what, MAX_ENTRIES)
    if is_numpys(values):
        import numpy

        if numpy.ma.is_masked(values):
            raise TypeError(f"{what} has masked entries: give them a value with .filled()")
        if isinstance(values, numpy.matrix):  # whose rows are matrices again
            return list(numpy.asarray(values))
    return list(values)


def unordered_error(what: str) -> TypeError:
    return TypeError(f"the order of {what} matters here, and a set has none: give a list")


def vector(values: Any, what: str) -> list[Any]:
    """The entries in their order. A pandas Series is read from top to bottom, whatever its labels."""
    if isinstance(values, (list, tuple)) and len(values) <= MAX_ENTRIES:  # the usual case needs no other test
        return list(values)
    if is_unordered(values):
        raise unordered_error(what)
    return group(values, what)


def fields(value: Any, what: str, least: int, most: int) -> list[Any]:
    """A short vector in which each place has its own meaning, such as a pair."""
    found = vector(value, what)
    if not least <= len(found) <= most:
        expected = f"{least}" if least == most else f"{least} to {most}"
        raise ValueError(f"{what} must have {expected} entries, not {len(found)}: {reprlib.repr(found)}")
    return found


def labels(values: Any) -> list[Any] | None:
    """The keys of a mapping, or the index of a Series or a data frame; None for what has only positions."""
    if isinstance(values, (list, tuple)):
        return None
    if isinstance(values, Mapping):
        return list(values)
    return list(values.index) if hasattr(type(values), "iloc") else None


def check_alignment(expected: Iterable[Any] | None, found: list[Any] | None, what: str) -> None:
    """Refuses labels that would pair the entries otherwise than their positions do."""
    if expected is None or found is None:
        return
    expected = list(expected)
    position = {label: k for k, label in enumerate(found)}
    if len(position) < len(found) or len(dict.fromkeys(expected)) < len(expected):
        return  # repeated labels pair nothing
    if not all(label in position for label in expected):
        return
    for k, label in enumerate(expected):
        if position[label] != k:
            raise ValueError(
                f"the labels of {what} are in another order than expected: {label!r} is at position "
                f"{position[label]}, not {k}. Reorder them with .loc, or give .to_numpy() to read by position"
            )


def lookup(values: Any, what: str) -> list[Any]:
    """A vector that is indexed by 0, 1, 2 and so on, so labels that are these numbers must be in that order."""
    found = vector(values, what)
    check_alignment(range(len(found)), labels(values), what)
    return found


def matrix(rows: Any, what: str) -> list[list[Any]]:
    """Rows of one length, indexed by position. Labels of rows and columns must not say otherwise."""
    if isinstance(rows, Mapping):
        raise TypeError(
            f"{what} must be a list of rows, not a mapping: "
            "write [[m[i, j] for j in range(n)] for i in range(n)], or the same with m[i][j]"
        )
    row_labels, column_labels = labels(rows), None
    if is_frame(rows):
        rows, column_labels = rows.to_numpy(), list(rows.columns)
    given = vector(rows, what)
    found: list[list[Any]] = []
    for row in given:
        found.append(vector(row, f"a row of {what}"))
        if len(found[-1]) != len(found[0]):
            raise ValueError(f"the rows of {what} differ in length")
        if len(given) * len(found[0]) > MAX_CELLS:
            raise _too_long(what, MAX_CELLS)
        check_alignment(column_labels, labels(row), f"a row of {what}")
        column_labels = column_labels or labels(row)
    check_alignment(range(len(found)), row_labels, f"the rows of {what}")
    if column_labels is not None:
        check_alignment(range(len(column_labels)), column_labels, f"the columns of {what}")
        if len(column_labels) == len(found):
            check_alignment(row_labels, column_labels, f"the columns of {what}")
    return found
