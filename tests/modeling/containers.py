"""The containers that users give, and which of them each kind of parameter must read."""

import itertools
from collections import deque
from typing import NamedTuple

import numpy
import pandas


def objects(entries):
    array = numpy.empty(len(entries), dtype=object)
    for k, entry in enumerate(entries):
        array[k] = entry
    return array


def natural_array(entries):
    """With the type that numpy picks, for numbers and rows of numbers."""
    numbers = all(isinstance(entry, int) for entry in entries)
    rows = all(isinstance(entry, (list, tuple)) and all(isinstance(x, int) for x in entry) for entry in entries)
    return numpy.array(entries) if numbers or rows else objects(entries)


def frozen(entry):
    return tuple(entry) if isinstance(entry, list) else entry


def series(entries, index=None):
    return pandas.Series(objects(entries), index=index).infer_objects()


class Once:
    """Can be read once, though it is no iterator."""

    def __init__(self, entries):
        self.left = iter(entries)

    def __iter__(self):
        return self.left


#: Each makes a container of a list's entries.
ORDERED = {
    "tuple": tuple,
    "deque": deque,
    "generator": lambda entries: (entry for entry in entries),
    "map": lambda entries: map(lambda entry: entry, entries),  # noqa: C417
    "read once": Once,
    "array": natural_array,
    "array of objects": objects,
    "masked array with no mask": lambda entries: numpy.ma.array(natural_array(entries)),
    "Series": series,
    "labelled Series": lambda entries: series(entries, [f"row {-k}" for k in range(len(entries))]),
    "dict.values": lambda entries: dict(enumerate(entries)).values(),
    "dict.keys": lambda entries: dict.fromkeys(map(frozen, entries)).keys(),
}
SORTED_SERIES = {"sorted Series": lambda entries: series(entries, range(len(entries))[::-1])}
SETS = {
    "set": lambda entries: set(map(frozen, entries)),
    "frozenset": lambda entries: frozenset(map(frozen, entries)),
}
DICT_OF_VALUES = {"dict of the entries": lambda entries: dict(enumerate(entries))}
DICT_OF_KEYS = {"dict by the entries": lambda entries: dict.fromkeys(map(frozen, entries), 1)}
FRAME = {"DataFrame": lambda entries: pandas.DataFrame([list(e) if isinstance(e, list) else [e] for e in entries])}
TEXT = {
    "str": lambda entries: "123"[: len(entries)],
    "bytes": lambda entries: b"\1\2\3"[: len(entries)],
}
NEVER = {
    "masked entry": lambda entries: numpy.ma.array(objects(entries), mask=[k == 0 for k in range(len(entries))]),
    "endless generator": itertools.cycle,
}
ALL = ORDERED | SORTED_SERIES | SETS | DICT_OF_VALUES | DICT_OF_KEYS | FRAME | TEXT | NEVER


class Kind(NamedTuple):
    """A parameter reads the containers in `accepted` as it reads the list, and refuses all others.

    `rows` is the kind of each entry, if these are containers too.
    """

    accepted: dict
    rows: "Kind | None" = None
    unjudged: tuple = ()


VECTOR = Kind(ORDERED | SORTED_SERIES)
LOOKUP = Kind(ORDERED)  # whose sorted Series has two readings
GROUP = Kind(VECTOR.accepted | SETS)
TASK_VECTOR = Kind(VECTOR.accepted | DICT_OF_VALUES)
TASK_GROUP = Kind(GROUP.accepted | DICT_OF_VALUES)
KEYS = Kind(GROUP.accepted | DICT_OF_KEYS, unjudged=tuple(DICT_OF_VALUES))  # which has other keys
MATRIX = Kind(ORDERED | FRAME, rows=LOOKUP)
PAIRS = Kind(GROUP.accepted, rows=VECTOR)
MAPPING = Kind({})
