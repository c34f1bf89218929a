"""Draws a timeline on one matplotlib axes."""

from __future__ import annotations

import functools
import math
import unicodedata
from typing import Any

from .files import new_axes, printable
from .layout import Band, bands, color_of, extent
from .records import AnnotationData, IntervalData, Timeline

_WIDTH, _LANE, _TALLEST = 11.0, 0.34, 13.0  # inches
_MANY_BARS = 2500  # beyond these, one collection is much quicker than patches
_PAUSE = {"facecolor": "#dddddd", "edgecolor": "none", "zorder": 0.5}


@functools.cache
def _fonts() -> list[str]:
    from matplotlib import font_manager

    wide = (font.name for font in font_manager.fontManager.ttflist if "CJK" in font.name or "Unicode" in font.name)
    return ["DejaVu Sans", *sorted(dict.fromkeys(wide))[:2]]


def literal(size: float) -> dict[str, Any]:
    """The settings that show a name as it is written."""
    return {"fontsize": size, "parse_math": False, "fontfamily": _fonts()}


def _ems(text: str) -> float:
    return sum(
        1.05 if unicodedata.east_asian_width(c) in "WF" or c in "@WMmw%" else 0.35 if c in ".,:;il|[]() " else 0.68
        for c in text
    )


def draw(timeline: Timeline, ax: Any = None, *, on_screen: bool = False) -> Any:
    stacked = bands(timeline)
    depth = stacked[-1].bottom if stacked else 1
    if ax is None:
        ax = new_axes((_WIDTH, min(1.1 + _LANE * depth, _TALLEST)), on_screen)
    _Painter(ax, timeline, stacked, depth).paint()
    return ax


class _Painter:
    def __init__(self, ax: Any, timeline: Timeline, stacked: list[Band], depth: float) -> None:
        self.ax, self.timeline, self.bands, self.depth = ax, timeline, stacked, depth
        self.first, self.last = extent(timeline)
        width, height = ax.get_position().size * ax.figure.get_size_inches() * 72
        self.per_time, self.per_lane = width / (self.last - self.first), height * 0.95 / depth  # in points
        self.legend: dict[str, Any] = {}

    def paint(self) -> None:
        from matplotlib.patches import Patch
        from matplotlib.ticker import MaxNLocator

        ax, timeline = self.ax, self.timeline
        self.legend = {printable(item.label): Patch(color=color_of(item.color)) for item in timeline.legend_items}
        self._bars(
            [
                (bar, band.top + lane + 0.5)
                for band in self.bands
                for bar, lane in zip(band.panel.intervals, band.lanes, strict=True)
            ]
        )
        for band in self.bands:
            self._markers(band)
            if band.panel.segments:
                self._profile(band)
            for line in band.panel.annotations:
                self._level_line(band, line)
        for note in timeline.annotations:
            self._annotation(note)
        every = math.ceil(9 / self.per_lane)  # so that the names of the panels do not collide
        named = [band for k, band in enumerate(self.bands) if k % every == 0]
        ax.set_yticks(
            [(band.top + band.bottom) / 2 for band in named],
            [printable(band.panel.name) for band in named],
            **literal(9),
        )
        ax.hlines(
            [band.top - 0.075 for band in self.bands[1:]],
            self.first,
            self.last,
            color="#e4e4e4",
            linewidth=0.6,
            zorder=0,
        )
        ax.set(xlim=(self.first, self.last), ylim=(self.depth + 0.1, -0.1), xlabel="time", axisbelow=True)
        ax.xaxis.set_major_locator(MaxNLocator(integer=True))
        ax.grid(axis="x", color="#eeeeee")
        ax.tick_params(axis="y", length=0)
        ax.spines[["top", "right"]].set_visible(False)
        if timeline.title:
            ax.set_title(printable(timeline.title), loc="left", **literal(11))
        if self.legend:
            shown = ax.legend(
                self.legend.values(), self.legend, loc="upper left", bbox_to_anchor=(1, 1), frameon=False, fontsize=8
            )
            for text in shown.get_texts():
                text.set(**literal(8))

    def _box(self, start: float, end: float, top: float, height: float, **style: Any) -> Any:
        from matplotlib.patches import Rectangle

        return self.ax.add_artist(Rectangle((start, top), end - start, height, in_layout=False, **style))

    def _bars(self, bars: list[tuple[IntervalData, float]]) -> None:
        from matplotlib.collections import PolyCollection

        edge = 0.6 if len(bars) < 400 else 0.15
        lasting = [(bar, y) for bar, y in bars if bar.end > bar.start]
        if len(lasting) > _MANY_BARS:
            corners = [
                [
                    (x, y + side * bar.height / 2)
                    for x, side in ((bar.start, -1), (bar.end, -1), (bar.end, 1), (bar.start, 1))
                ]
                for bar, y in lasting
            ]
            self.ax.add_collection(
                PolyCollection(corners, facecolors=[color_of(bar.color) for bar, _ in lasting], linewidths=0)
            )
        for bar, y in lasting:
            if len(lasting) <= _MANY_BARS:
                self._box(
                    bar.start,
                    bar.end,
                    y - bar.height / 2,
                    bar.height,
                    facecolor=color_of(bar.color),
                    edgecolor="white",
                    linewidth=edge,
                    label=f"_{bar.name}",
                    gid="task",
                )
            for start, end in bar.breaks:
                self.legend["break"] = self._box(
                    start,
                    end,
                    y - bar.height / 2,
                    bar.height,
                    facecolor="white",
                    alpha=0.75,
                    edgecolor="#aaaaaa",
                    hatch="...",
                    linewidth=0,
                )
            self._label(bar.name, bar.start, bar.end, y, "white" if bar.breaks else color_of(bar.color))
        instants = [(bar.start, y, color_of(bar.color)) for bar, y in bars if bar.end <= bar.start]
        dues = [(bar.due, y - 0.46, color_of(bar.color)) for bar, y in bars if bar.due is not None]
        for marks, shape, name in ((instants, "d", "length 0"), (dues, "v", "due date")):
            if marks:
                xs, ys, colors = zip(*marks, strict=True)
                size = min(self.per_lane * 0.28, 7) ** 2
                self.ax.scatter(
                    xs,
                    ys,
                    size,
                    list(colors),
                    marker=shape,
                    edgecolors="black",
                    linewidths=0.4,
                    zorder=3,
                    clip_on=False,
                )
                self.legend[name] = self.ax.scatter(
                    [], [], 30, "white", marker=shape, edgecolors="black", linewidths=0.6
                )

    def _label(self, name: str | None, start: float, end: float, y: float, behind: Any) -> None:
        """Only where it fits, so that labels never collide."""
        from matplotlib.colors import to_rgb

        name = printable(name)
        start, end = max(start, self.first), min(end, self.last)
        size = min(8.0, self.per_lane * 0.62, ((end - start) * self.per_time - 2) / max(_ems(name), 1))
        if name and size >= 5.5:
            red, green, blue = to_rgb(behind)
            ink = "black" if 0.3 * red + 0.59 * green + 0.11 * blue > 0.52 else "white"
            self.ax.text(
                (start + end) / 2,
                y,
                " ".join(name.splitlines()),
                ha="center",
                va="center",
                color=ink,
                in_layout=False,
                **literal(size),
            )

    def _markers(self, band: Band) -> None:
        for pause in band.panel.pauses:
            self.legend.setdefault(
                "pause", self._box(pause.start, pause.end, band.top, band.bottom - band.top, **_PAUSE)
            )
            if not any(bar.start < pause.end and pause.start < bar.end for bar in band.panel.intervals if pause.name):
                self._label(pause.name, pause.start, pause.end, band.top + 0.5, "white")
        for setup in band.panel.transitions:
            color = "#777777" if setup.color is None else color_of(setup.color)
            style = {
                "facecolor": "white",
                "edgecolor": color,
                "linewidth": 0.5,
                "hatch": None if setup.name else "/////",
            }
            self.legend.setdefault(
                "setup", self._box(setup.start, setup.end, band.top + 0.25, 0.5, gid="setup", **style)
            )
            self._label(setup.name, setup.start, setup.end, band.top + 0.5, "white")

    def _profile(self, band: Band) -> None:
        xs, ys = band.outline()
        color = color_of(band.panel.color)
        if band.panel.style == "area":
            self.ax.fill(xs, ys, color=color, alpha=0.35, linewidth=0)
        self.ax.plot(xs, ys, color=color, linewidth=1, gid="profile")
        for step in band.panel.segments:
            self._label(step.name, step.start, step.end, band.level(step.value / 2), "white")
        if not any(line.value == band.most for line in band.panel.annotations):
            self._side_note(band.level(band.most), f"{band.most:g}", "#555555")

    def _side_note(self, y: float, text: str, color: Any) -> None:
        if self.per_lane > 12:
            self.ax.text(self.last, y, text, ha="right", va="bottom", color=color, in_layout=False, **literal(7.5))

    def _level_line(self, band: Band, line: AnnotationData) -> None:
        y, color = band.level(line.value), color_of(line.color)
        self.ax.plot([self.first, self.last], [y, y], color=color, linestyle=line.style, linewidth=1, gid="limit")
        if line.label:
            self._side_note(y, printable(line.label), color)

    def _annotation(self, note: AnnotationData) -> None:
        color = color_of(note.color)
        if note.kind == "text":
            self.ax.text(
                note.value,
                note.y,
                printable(note.label),
                transform=self.ax.get_xaxis_transform(),
                color=color,
                ha="center",
                va="top",
                **literal(note.fontsize),
            )
            return
        line = self.ax.axvline(note.value, color=color, linestyle=note.style, linewidth=1.2)
        self.legend.update({printable(note.label): line} if note.label else {})
