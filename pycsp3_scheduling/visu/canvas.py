"""The current timeline, and the calls that draw on it."""

from __future__ import annotations

import importlib.util
import numbers
import os
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..host import last_schedule
from ..problem import containers
from ..problem.files import FilePath, write_whole
from ..problem.values import IntervalValue
from . import figure, files, page
from .records import AnnotationData, IntervalData, LegendItem, Panel, PauseData, Segment, Timeline, TransitionData


@dataclass
class _Canvas:
    timeline: Timeline | None = None
    rename: Callable[[str], str] | None = None
    colors: dict[Any, int] = field(default_factory=dict)  # by key, in order of first use


_canvas = _Canvas()


def is_visu_enabled() -> bool:
    """Whether matplotlib is there."""
    try:
        return importlib.util.find_spec("matplotlib") is not None
    except (ImportError, ValueError):
        return False


def timeline(title: str | None = None, origin: float = 0, horizon: float | None = None) -> Timeline:
    """Begins a figure."""
    _canvas.timeline = Timeline(title, origin, horizon)
    return _canvas.timeline


def _current() -> Timeline:
    return _canvas.timeline or timeline()


def panel(name: str | None = None) -> Panel:
    """Adds a panel, on which the next calls draw."""
    _current().panels.append(Panel(name))
    return _current().panels[-1]


def _panel(name: str | None = None) -> Panel:
    panels = [x for x in _current().panels if name is None or x.name == name]
    return panels[-1] if panels else panel(name)


def _color(color: Any) -> Any:
    """An int is a key: equal keys have equal colours, and the first keys all differ."""
    color = containers.scalar(color)
    if containers.is_container(color):
        return tuple(containers.fields(color, "a colour", 2, 4))  # RGB, RGBA, or a colour and its opacity
    if hasattr(color, "__index__"):
        return _canvas.colors.setdefault(int(color), len(_canvas.colors))
    return color


def _label(name: Any) -> str | None:
    return None if name is None else str(_canvas.rename(name) if _canvas.rename else name)


def _style(style: str) -> str:
    if style not in {"solid": 0, "dashed": 0, "dotted": 0}:
        raise ValueError(f'a line style is "solid", "dashed" or "dotted", not {style!r}')
    return style


def _rows(given: Any, what: str, least: int, most: int) -> list[list[Any]]:
    """A group of short vectors, such as bars; none for None."""
    entries = [] if given is None else containers.group(given, what)
    return [containers.fields(entry, f"each of {what}", least, most) for entry in entries]


def _times(what: str, *times: Any) -> None:
    for time in times:
        if not isinstance(containers.scalar(time), numbers.Number):
            raise TypeError(f"the start and the end of {what} must be numbers, not {time!r}")


def _bar(target: Panel, start: float, end: float, name: Any = None, color: Any = None, height: float = 0.8) -> None:
    _times("a bar", start, end)
    target.intervals.append(IntervalData(start, end, _label(name), _color(color), height))


def _is_drawn(value: Any) -> bool:
    """Whether the value of an interval is present. It may be any record with the keys of an `IntervalValue`."""
    if value is None:
        return False
    if hasattr(value, "get") and not containers.is_frame(value):
        if not value.get("present", True):
            return False
        if "start" in value and "end" in value:
            return True
    raise TypeError(f"a bar is drawn from an IntervalValue, such as interval_value(x) gives, not {value!r}")


def interval(value: IntervalValue | None, color: Any = None, height: float = 0.8) -> None:
    """A bar for an `IntervalValue`; nothing for an absent one."""
    if value is not None and _is_drawn(value):
        _bar(_panel(), value["start"], value["end"], value.get("name"), color, height)


def transition(start: float, end: float, name: str | None = None, color: Any = None) -> None:
    """A setup marker."""
    _times("a transition", start, end)
    _panel().transitions.append(TransitionData(start, end, _label(name), _color(color)))


def pause(start: float, end: float, name: str | None = None) -> None:
    """An idle band."""
    _panel().pauses.append(PauseData(start, end, _label(name)))


def segment(start: float, end: float, value: float, name: str | None = None) -> None:
    """One step of a profile."""
    _panel().segments.append(Segment(start, end, value, _label(name)))


def _fresh_panel(name: str | None) -> Panel:
    """The current panel, unless it holds something and a name asks for another."""
    target = _panel()
    if name is not None and name != target.name and (target.intervals or target.segments):
        return panel(name)
    target.name = target.name or name
    return target


def function(segments: Iterable[Any], name: str | None = None, color: Any = None, style: str = "area") -> None:
    """A profile, from `Segment`s or triples (start, end, value). Any style but "area" is a plain line."""
    steps = []
    for step in containers.group(segments, "the segments"):
        steps.append(step if isinstance(step, Segment) else Segment(*containers.fields(step, "a segment", 3, 4)))
    target = _fresh_panel(name)
    target.segments += steps
    target.color, target.style = _color(color), style


def sequence(intervals: Iterable[Any], name: str | None = None, transitions: Iterable[Any] | None = None) -> None:
    """Bars (start, end[, name[, color]]) and markers (start, end[, name])."""
    bars, markers = _rows(intervals, "the bars", 2, 5), _rows(transitions, "the transitions", 2, 4)
    target = _fresh_panel(name)
    for bar in bars:
        _bar(target, *bar)
    for marker in markers:
        transition(*marker)


def _value_of(variable: Any) -> IntervalValue | None:
    schedule = last_schedule()
    if schedule is not None and variable.index < len(schedule):
        return schedule[variable]
    length = max(variable.length_min, variable.size_min if variable.intensity is None else 0)
    return IntervalValue(max(variable.start_min, variable.end_min - variable.length_max), length, True, variable.name)


def _show(target: Panel, variable: Any, value: Any, color: Any) -> None:
    if _is_drawn(value):
        _bar(target, value["start"], value["end"], value.get("name") or variable.name, color)


def show_interval(iv: Any, value: Any = None, panel_name: str | None = None, color: Any = None) -> None:
    """Draws an interval variable: at `value`, else as last solved, else at its earliest."""
    _show(_panel(panel_name), iv, _value_of(iv) if value is None else value, color)


def _values_of(seq: Any, members: list[Any], values: Any) -> list[Any]:
    if values is None:
        return [_value_of(member) for member in members]
    if isinstance(values, Mapping):
        by_interval = all(hasattr(key, "start_min") for key in values)
        if members and not by_interval and not any(member in values for member in members):
            raise TypeError("a mapping of values needs the intervals of the sequence as its keys")
        return [values.get(member) for member in members]
    if containers.is_unordered(seq):
        raise containers.unordered_error("the intervals that go with the values")
    found = containers.vector(values, "the values")
    if len(found) != len(members):
        raise ValueError(f"the sequence has {len(members)} intervals, and there are {len(found)} values")
    for expected in (containers.labels(seq), [member.name for member in members]):
        containers.check_alignment(expected, containers.labels(values), "the values")
    return found


def show_sequence(seq: Any, values: Any = None, panel_name: str | None = None) -> None:
    """Draws the present members of a sequence, coloured by type. `values` is a list in their order, or a mapping."""
    members = containers.group(seq.values() if isinstance(seq, Mapping) else seq, "the intervals of a sequence")
    for member in members:
        if not hasattr(member, "start_min"):
            raise TypeError(f"each member of a sequence must be an IntervalVar, not {member!r}")
    if containers.is_unordered(seq):
        members.sort(key=lambda member: member.index)
    shown = _values_of(seq, members, values)
    name, types = (seq.name, seq.types) if hasattr(seq, "has_types") else (None, range(len(members)))
    target = _panel(panel_name) if panel_name else _fresh_panel(name)
    for member, value, kind in zip(members, shown, types, strict=True):
        _show(target, member, value, kind)


def legend(label: str, color: Any) -> None:
    """A legend entry."""
    _current().legend_items.append(LegendItem(label, _color(color)))


def naming(func: Callable[[str], str] | None) -> None:
    """Rewrites each label that is drawn from now on; None ends that."""
    _canvas.rename = func


def vline(x: float, color: Any = "red", style: str = "dashed", label: str | None = None) -> None:
    """A line across all panels."""
    _current().annotations.append(AnnotationData("vline", x, _color(color), _style(style), label))


def hline(
    y: float, color: Any = "red", style: str = "dashed", label: str | None = None, panel_name: str | None = None
) -> None:
    """A line in one panel, at a value of its profile."""
    _panel(panel_name).annotations.append(AnnotationData("hline", y, _color(color), _style(style), label))


def annotate(x: float, text: str, y: float = 0.95, color: Any = "black", fontsize: float = 9) -> None:
    """A text at a time, and at the height y between 0 and 1."""
    _current().annotations.append(AnnotationData("text", x, _color(color), "solid", text, y, fontsize))


def _can_render() -> bool:
    if not is_visu_enabled():
        print("Nothing is drawn, since matplotlib is not installed: run `pip install matplotlib`.")
    return is_visu_enabled()


def show(block: bool = True) -> None:
    """Displays the current timeline."""
    if _can_render():
        from matplotlib import pyplot

        with files.drawing():
            figure.draw(_current(), on_screen=True)
            pyplot.show(block=block)


def _write(drawn: Timeline, filename: FilePath, **options: Any) -> None:
    path = os.fspath(filename) + ("" if os.path.splitext(filename)[1] else ".png")
    if _can_render():
        with files.drawing():
            if files.picture_format(path) == "html":
                write_whole(path, page.page(drawn))
            else:
                files.save(figure.draw(drawn).figure, path, **options)


def savefig(filename: FilePath, dpi: int = 150, bbox_inches: str | None = "tight", transparent: bool = False) -> None:
    """Writes the current timeline."""
    _write(_current(), filename, dpi=dpi, bbox_inches=bbox_inches, transparent=transparent)


def savefig_safe(
    filename: FilePath,
    visu_data: Mapping[str, Any],
    title: str = "Schedule",
    horizon: float | None = None,
    legends: Iterable[tuple[str, Any]] | None = None,
    vlines: Iterable[tuple[Any, ...]] | None = None,
) -> None:
    """Writes {"panels": [{"name": ..., "intervals": [(start, end, label, color)]}]} in one call."""
    if not isinstance(visu_data, Mapping):
        raise TypeError('visu_data must be a dict such as {"panels": [{"name": ..., "intervals": [...]}]}')
    kept = replace(_canvas)
    try:
        timeline(title, horizon=horizon)
        for given in containers.vector(visu_data.get("panels", ()), "the panels"):
            if not isinstance(given, Mapping):
                raise TypeError(f'a panel must be a dict with "name" and "intervals", not {given!r}')
            panel(given.get("name"))
            sequence(given.get("intervals", ()))
        for entry in _rows(legends, "the legends", 2, 2):
            legend(*entry)
        for line in _rows(vlines, "the lines", 1, 4):
            vline(*line)
        savefig(filename)
    finally:
        _canvas.timeline = kept.timeline


def close() -> None:
    """Drops the figure."""
    _canvas.timeline = None


def reset() -> None:
    """Drops the figure, the colours and the naming."""
    _canvas.timeline, _canvas.rename, _canvas.colors = None, None, {}
