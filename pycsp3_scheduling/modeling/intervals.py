"""Interval variables, alone and in arrays."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import Any

from ..host import live
from ..host.expressions import ComparesItself, IntervalExpr, is_expression, tree_of
from ..problem.expression import Expr, implies, negation
from ..problem.horizon import narrowed, placeholder
from ..problem.model import Difference, Formula, Interval
from ..problem.ranges import INTERVAL_MAX, INTERVAL_MIN, Range
from . import inputs
from .calls import Selection, as_tree, describe, origin_of

MAX_INTERVALS = 1_000_000
_OPEN = (INTERVAL_MIN, INTERVAL_MAX)


def _check_count(more: int) -> None:
    if len(live.model().intervals) + more > MAX_INTERVALS:
        raise ValueError(f"a model may have {MAX_INTERVALS:,} intervals at most: split it, or merge tasks")


def _range(value: Any, what: str) -> Range:
    if type(value) is int and 0 <= value <= INTERVAL_MAX:
        return value, value
    if is_expression(value):
        lo, hi = live.model().bounds(tree_of(value))
        return min(max(lo, 0), INTERVAL_MAX), min(max(hi, 0), INTERVAL_MAX)
    if isinstance(value, range) and value.step == 1 and len(value):
        value = (value[0], value[-1])
    bounds = inputs.pair(value, what) if inputs.is_collection(value) else (inputs.integer(value, what),) * 2
    if bounds[1] > INTERVAL_MAX:
        raise ValueError(f"{what} is {value}, outside the range of times 0..{INTERVAL_MAX}: use a coarser unit")
    return inputs.ordered(bounds[0], bounds[1], what)


def _steps(intensity: Any, who: str) -> tuple[tuple[int, int], ...] | None:
    if intensity is None:
        return None
    what = f"the intensity of {who}"
    steps = tuple(inputs.pair(step, f"a step of {what}") for step in inputs.items(intensity, what))
    if any(value < 0 for _, value in steps) or any(a[0] >= b[0] for a, b in pairwise(steps)):
        raise ValueError(f"{what} needs pairs (time, value) with increasing times and values of 0 or more")
    return steps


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
        given = {key: value for key, value in arguments.items() if value is not None}
        bounds = [_OPEN if value is None else _range(value, f"the {key} of {who}") for key, value in arguments.items()]
        optional = inputs.flag(optional, f"optional of {who}")
        if not optional and min(bounds[2][0], bounds[3][0]) < 0:
            raise ValueError(f"the size and the length of {who} cannot be negative, unless it is optional")
        words = "".join(f", {key}={describe(value)}" for key, value in given.items())
        self._declared = Interval(
            name, bounds[0], bounds[1], bounds[2], bounds[3], optional, _steps(intensity, who),
            inputs.natural(granularity, f"the granularity of {who}", 1),
            origin=origin_of(f"IntervalVar({who}{words})"),
        )  # fmt: skip
        record = narrowed(self._declared)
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
            return IntervalExpr(as_tree(Difference(None, ("start", self.index), date + strict), origin), origin)
        return IntervalExpr(as_tree(Difference(("end", self.index), None, strict - date), origin), origin)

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
    return [interval(value, f"each of {what}") for value in inputs.members(values, what)]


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
    shape = [inputs.natural(n, "the size of an array") for n in (size if inputs.is_collection(size) else [size])]
    if not shape:
        raise ValueError("an array of intervals needs one dimension or more")
    count = 1
    for n in shape:
        count *= n
    _check_count(count)
    steps = None if intensity is None else list(intensity)

    def build(prefix: str | None, rest: list[int]) -> Any:
        if not rest:
            return IntervalVar(prefix, start, end, size_range, length, steps, granularity, optional)
        return IntervalArray(build(None if prefix is None else f"{prefix}[{i}]", rest[1:]) for i in range(rest[0]))

    array: IntervalArray = build(inputs.label(name, "the name of an array"), shape)
    return array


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
    steps = None if intensity is None else list(intensity)
    return {
        key: IntervalVar(
            str(key) if name is None else f"{name}[{key}]", start, end, size_range, length, steps, granularity, optional
        )
        for key in dict.fromkeys(keys)
    }
