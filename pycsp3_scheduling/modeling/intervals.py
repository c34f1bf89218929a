"""Interval variables, alone and in arrays."""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from contextlib import suppress
from dataclasses import replace
from itertools import pairwise
from typing import Any

from ..host import live
from ..host.expressions import ComparesItself, IntervalExpr, is_expression, tree_of
from ..problem import containers
from ..problem.expression import Expr, implies, negation
from ..problem.horizon import narrowed, placeholder
from ..problem.model import Difference, Formula, Interval
from ..problem.ranges import INTERVAL_MAX, INTERVAL_MIN, Range
from . import inputs
from .calls import Selection, as_tree, describe, origin_of
from .constraint_lists import ConstraintList

MAX_INTERVALS = 1_000_000
_MAX_DIMENSIONS = 32  # as in numpy
_OPEN = (INTERVAL_MIN, INTERVAL_MAX)


def _check_count(more: int) -> None:
    if len(live.model().intervals) + more > MAX_INTERVALS:
        raise ValueError(f"a model may have {MAX_INTERVALS:,} intervals at most: split it, or merge tasks")


def _lasting(value: Any, what: str) -> Any:
    return value if type(value) is int else containers.lasting(containers.scalar(value), what)


def _bounds(value: Any, what: str) -> Range:
    """The least and the greatest value that an attribute is given. They may be negative."""
    if type(value) is int and 0 <= value <= INTERVAL_MAX:
        return value, value
    if is_expression(value):
        lo, hi = live.model().bounds(tree_of(value))
        if lo > INTERVAL_MAX:
            raise inputs.out_of_range(what, f"at least {lo}")
        return min(max(lo, 0), hi), min(hi, INTERVAL_MAX)
    lo, hi = inputs.bounds(value, what) if inputs.is_collection(value) else (inputs.integer(value, what),) * 2
    if hi > INTERVAL_MAX:
        raise inputs.out_of_range(what, describe(value))
    return inputs.ordered(lo, hi, what)


def _steps(intensity: Any, who: str) -> tuple[tuple[int, int], ...] | None:
    if intensity is None:
        return None
    what = f"the intensity of {who}"
    steps = [inputs.pair(step, f"a step of {what}") for step in containers.group(intensity, what)]
    if containers.is_unordered(intensity):
        steps.sort()
    if any(value < 0 for _, value in steps) or any(a[0] >= b[0] for a, b in pairwise(steps)):
        raise ValueError(f"{what} needs pairs (time, value) with increasing times and values of 0 or more")
    work_begins = next((time for time, value in steps if value > 0), 0)
    if work_begins > INTERVAL_MAX:
        raise inputs.out_of_range(f"the first time of work in {what}", work_begins)
    return live.model().shared(tuple(steps))


def _check_end(declared: Interval, who: str) -> None:
    """Refuses an interval whose attributes fail to hold together only because the range of times ends."""

    def opened(bounds: Range) -> Range:
        return (bounds[0], sys.maxsize) if bounds[1] == INTERVAL_MAX > bounds[0] else bounds

    unlimited = narrowed(replace(declared, end=opened(declared.end), length=opened(declared.length)))
    if unlimited is not None:
        raise inputs.out_of_range(f"the earliest end of {who}", unlimited.end[0])


class IntervalVar(ComparesItself):
    """A task: absent, or present on [start, end).

    Each of `start`, `end`, `size` and `length` is an int, an inclusive pair, or a variable that
    equals the attribute when the interval is present. With an `intensity`, pairs (time, value),
    the values over [start, end) sum to `size * granularity`; without one, size is length.

    For an int t, `x >= t` and `x > t` bound the start, and `x <= t` and `x < t` the end.
    """

    __slots__ = ("_declared", "_model", "_record", "_times", "index")

    def __init__(
        self,
        name: str | None = None,
        start: Any = None,
        end: Any = None,
        size: Any = None,
        length: Any = None,
        intensity: Iterable[tuple[int, int]] | None = None,
        granularity: int = 1,
        optional: bool = False,
    ) -> None:
        _check_count(1)
        model = self._model = live.model().activate()
        self.index = len(model.intervals)
        name = inputs.label(name, "the name of an interval")
        who = f"interval_{self.index}" if name is None else name
        arguments = {"start": start, "end": end, "size": size, "length": length}
        given = {key: _lasting(value, f"the {key} of {who}") for key, value in arguments.items() if value is not None}
        bounds = [_bounds(given[key], f"the {key} of {who}") if key in given else _OPEN for key in arguments]
        optional = inputs.flag(optional, f"optional of {who}")
        if not optional and min(bounds[2][0], bounds[3][0]) < 0:
            raise ValueError(f"the size and the length of {who} cannot be negative, unless it is optional")
        for key, (_, latest) in (("start", bounds[0]), ("end", bounds[1])):
            if not optional and latest < 0:
                raise inputs.out_of_range(f"the {key} of {who}", describe(given[key]))
        words = "".join(f", {key}={describe(value)}" for key, value in given.items())
        self._declared = Interval(
            name, bounds[0], bounds[1], bounds[2], bounds[3], optional, _steps(intensity, who),
            inputs.natural(granularity, f"the granularity of {who}", 1),
            origin=origin_of(f"IntervalVar({who}{words})"),
        )  # fmt: skip
        record = narrowed(self._declared)
        if record is None and not optional:
            _check_end(self._declared, who)
        self._record = record or placeholder(self._declared)
        self._times: dict[str, Any] | None = None
        model.intervals.append(self._record)
        model.handles.append(self)
        origin = self._record.origin
        if record is None:
            model.definitions.append(Formula(negation(self.presence), origin=origin))
        for key, value in given.items():
            if is_expression(value):
                kind = "length" if key == "size" and intensity is None else key
                tie = implies([self.presence], ("eq", (kind, self.index), tree_of(value)))
                model.definitions.append(Formula(tie, origin=origin))

    @property
    def presence(self) -> Expr:
        return ("presence", self.index) if self._record.optional else 1

    def attribute(self, kind: str) -> Expr:
        """The tree of an attribute, which has a meaning only when the interval is present."""
        if kind == "size" and self._record.intensity is None:
            kind = "length"
        lo, hi = getattr(self._record, kind)
        return lo if lo == hi and kind != "start" and kind != "end" else (kind, self.index)

    @property
    def name(self) -> str | None:
        return self._record.name

    @property
    def label(self) -> str:
        return f"interval_{self.index}" if self.name is None else self.name

    start = property(lambda self: self._declared.start)
    end = property(lambda self: self._declared.end)
    size = property(lambda self: self._durations("size"))
    length = property(lambda self: self._durations("length"))
    intensity = property(lambda self: self._declared.intensity and list(self._declared.intensity))
    granularity = property(lambda self: self._declared.granularity)
    optional = is_optional = property(lambda self: self._declared.optional)
    is_present = property(lambda self: not self.optional)
    start_min, start_max = property(lambda self: self.start[0]), property(lambda self: self.start[1])
    end_min, end_max = property(lambda self: self.end[0]), property(lambda self: self.end[1])
    size_min, size_max = property(lambda self: self.size[0]), property(lambda self: self.size[1])
    length_min, length_max = property(lambda self: self.length[0]), property(lambda self: self.length[1])
    is_fixed_start = property(lambda self: self.start_min == self.start_max)
    is_fixed_end = property(lambda self: self.end_min == self.end_max)
    is_fixed_size = property(lambda self: self.size_min == self.size_max)

    def _durations(self, kind: str) -> Range:
        """Without intensity size is length, so the one that was left out reads as the other."""
        declared = self._declared
        own: Range = getattr(declared, kind)
        other = declared.length if kind == "size" else declared.size
        return other if own == _OPEN and declared.intensity is None else own

    def _bound(self, symbol: str, time: Any) -> IntervalExpr:
        origin = origin_of(f"{self.label} {symbol} {describe(time)}")
        interval(self, "the left side")
        date, strict = inputs.time(time, f"the time that {self.label} is compared with"), len(symbol) == 1
        if symbol[0] == ">":
            return ConstraintList(as_tree(Difference(None, ("start", self.index), date + strict), origin), origin)
        return ConstraintList(as_tree(Difference(("end", self.index), None, strict - date), origin), origin)

    def __ge__(self, time: int) -> IntervalExpr:
        return self._bound(">=", time)

    def __gt__(self, time: int) -> IntervalExpr:
        return self._bound(">", time)

    def __le__(self, time: int) -> IntervalExpr:
        return self._bound("<=", time)

    def __lt__(self, time: int) -> IntervalExpr:
        return self._bound("<", time)

    __array_ufunc__ = None

    def __repr__(self) -> str:
        return self._record.origin.text[:-1] + (", optional=True)" if self.optional else ")")


def interval(value: Any, what: str = "the argument") -> IntervalVar:
    if not isinstance(value, IntervalVar):
        raise TypeError(f"{what} must be an IntervalVar, not {value!r}")
    if value._model is not live.model():
        raise ValueError(f"the interval {value.label} {live.STALE}")
    return value


def intervals(values: Any, what: str = "intervals") -> list[IntervalVar]:
    """A group of intervals. Those of a set come in order of declaration, so that each run builds the same model."""
    each = f"each of {what}"
    found = [interval(value, each) for value in inputs.members(values, what)]
    if containers.is_unordered(values):
        found.sort(key=lambda member: member.index)
    return found


def lacks_order(values: Any) -> bool:
    """Whether the user gave these intervals no positions: a set, or a sequence that was made of one."""
    return containers.is_unordered(values) or getattr(values, "_from_set", False) is True


def paired(given: Any, tasks: list[IntervalVar], values: Any, what: str) -> list[Any]:
    """A vector of `values` that goes, position by position, with the `tasks` that were read from `given`."""
    found = containers.vector(values, what)
    if lacks_order(given) and not all_alike(found):
        raise containers.unordered_error(f"the intervals that go with {what}")
    check_labels(containers.labels(given), tasks, containers.labels(values), what)
    return found


def all_alike(values: Iterable[Any]) -> bool:
    return len(dict.fromkeys(inputs.expression(value, "each value") for value in values)) <= 1


def check_labels(keys: list[Any] | None, tasks: list[IntervalVar], labels: list[Any] | None, what: str) -> None:
    """Refuses `labels` that name the tasks, by their `keys`, their names or themselves, in another order."""
    if labels is not None:
        for expected in (keys, [task.name for task in tasks], tasks):
            containers.check_alignment(expected, labels, what)


def distinct(values: Any, what: str) -> list[IntervalVar]:
    found = intervals(values, what)
    seen: dict[int, None] = {}
    for member in found:
        if member.index in seen:
            raise ValueError(f"{member.label} is listed twice in {what}")
        seen[member.index] = None
    return found


def guarded(named: Iterable[IntervalVar], rule: Expr) -> Expr:
    """True as soon as one of the intervals is absent."""
    return implies([x.presence for x in named], rule)


class IntervalArray(list[Any]):
    """A list of intervals, or of such lists, that an expression may index."""

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, tuple):
            found = self[key[0]]
            rest = key[1:] if len(key) > 2 else key[1]
            return IntervalArray(row[rest] for row in found) if isinstance(key[0], slice) else found[rest]
        if is_expression(key):
            return Selection(key, list(self))
        found = super().__getitem__(key)
        return IntervalArray(found) if isinstance(key, slice) else found


def _shape(size: Any) -> list[int]:
    what = "the size of an array"
    if isinstance(size, range):
        raise TypeError(f"{what} is a number or a tuple, not {size!r}: for one interval a key, use IntervalVarDict")
    given = containers.vector(size, what) if inputs.is_collection(size) else [size]
    if not 1 <= len(given) <= _MAX_DIMENSIONS:
        raise ValueError(f"an array of intervals has 1 to {_MAX_DIMENSIONS} dimensions, not {len(given)}")
    shape = [inputs.natural(n, what) for n in given]
    count = 1
    for n in shape:
        count *= n
        _check_count(count)  # at each level, since the rows are made even if a later dimension is 0
    return shape


def _declarer(
    start: Any, end: Any, size: Any, length: Any, intensity: Any, granularity: int, optional: bool
) -> Callable[[str | None], IntervalVar]:
    """Declares intervals that differ only in name. The arguments are read once, as they may be generators."""
    attributes = [_lasting(value, "an attribute of the intervals") for value in (start, end, size, length)]
    start, end, size, length = attributes
    steps = _steps(intensity, "the intervals")
    return lambda name: IntervalVar(name, start, end, size, length, steps, granularity, optional)


def IntervalVarArray(
    size: Any,
    *,
    start: Any = None,
    end: Any = None,
    size_range: Any = None,
    length: Any = None,
    intensity: Iterable[tuple[int, int]] | None = None,
    granularity: int = 1,
    optional: bool = False,
    name: str | None = None,
) -> IntervalArray:
    """Nested lists of shape `size`, of intervals named `name[i][j]` with the size `size_range`."""
    shape = _shape(size)
    declare = _declarer(start, end, size_range, length, intensity, granularity, optional)

    def build(prefix: str | None, rest: list[int]) -> Any:
        if not rest:
            return declare(prefix)
        return IntervalArray(build(None if prefix is None else f"{prefix}[{i}]", rest[1:]) for i in range(rest[0]))

    array: IntervalArray = build(inputs.label(name, "the name of an array"), shape)
    return array


def _distinct_keys(keys: Any) -> list[Any]:
    if isinstance(keys, (range, Mapping, Set)):  # whose keys are distinct, so that they need not be read
        _check_count(containers.length(keys) or 0)
    listed = containers.group(keys.keys() if isinstance(keys, Mapping) else keys, "the keys of the intervals")
    try:
        found = list(dict.fromkeys(listed))
    except TypeError as error:
        raise TypeError(f"each key of an interval must be hashable, such as a tuple ({error})") from None
    _check_count(len(found))
    if containers.is_unordered(keys):  # so that each run builds the same model
        found.sort(key=repr)
        with suppress(TypeError):  # keys of mixed types have no order of their own
            found = sorted(found)
    return found


def IntervalVarDict(
    keys: Iterable[Hashable],
    *,
    start: Any = None,
    end: Any = None,
    size_range: Any = None,
    length: Any = None,
    intensity: Iterable[tuple[int, int]] | None = None,
    granularity: int = 1,
    optional: bool = False,
    name: str | None = None,
) -> dict[Any, IntervalVar]:
    """A dict from each key to an interval named `name[key]`, or by the key alone."""
    inputs.label(name, "the name of a dict of intervals")
    declare = _declarer(start, end, size_range, length, intensity, granularity, optional)
    return {key: declare(str(key) if name is None else f"{name}[{key}]") for key in _distinct_keys(keys)}
