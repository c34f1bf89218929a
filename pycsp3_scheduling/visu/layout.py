"""Stacks the panels of a timeline on one vertical axis, which runs downwards in units of one lane."""

from __future__ import annotations

import heapq
import numbers
from dataclasses import dataclass
from typing import Any

from .records import DEFAULT_COLORS, IntervalData, Panel, Timeline


def color_of(color: Any) -> Any:
    return (
        DEFAULT_COLORS[int(color or 0) % len(DEFAULT_COLORS)]
        if color is None or isinstance(color, numbers.Integral)
        else color
    )


def lanes(bars: list[IntervalData]) -> list[int]:
    """The first free lane for each bar, so that none hides another."""
    found, count = [0] * len(bars), 0
    busy: list[tuple[float, int]] = []
    free: list[int] = []
    for k in sorted(range(len(bars)), key=lambda k: (bars[k].start, bars[k].end)):
        while busy and busy[0][0] <= bars[k].start:
            heapq.heappush(free, heapq.heappop(busy)[1])
        found[k] = heapq.heappop(free) if free else count
        count = max(count, found[k] + 1)
        heapq.heappush(busy, (bars[k].end, found[k]))
    return found


@dataclass
class Band:
    """The room of one panel: its lanes from `top`, then its profile, down to `bottom`."""

    panel: Panel
    top: float
    lanes: list[int]
    profile_top: float
    bottom: float
    least: float
    most: float

    def level(self, value: float) -> float:
        """Where a value of the profile lies. Without a profile, 0 and 1 are the bottom and the top of the panel."""
        if not self.panel.segments:
            return self.bottom - value * (self.bottom - self.top)
        share = (value - self.least) / (self.most - self.least or 1)
        return self.bottom - 0.1 - share * (self.bottom - self.profile_top - 0.65)

    def outline(self) -> tuple[list[float], list[float]]:
        """The corners of the profile, from the base line and back to it."""
        points: list[tuple[float, float]] = []
        for step in sorted(self.panel.segments, key=lambda step: step.start):
            if not points or points[-1][0] < step.start:
                points += [*([(points[-1][0], 0)] if points else []), (step.start, 0)]
            points += [(step.start, step.value), (step.end, step.value)]
        points.append((points[-1][0], 0))
        return [x for x, _ in points], [self.level(value) for _, value in points]


def bands(timeline: Timeline) -> list[Band]:
    found, top = [], 0.0
    for panel in timeline.panels:
        placed = lanes(panel.intervals)
        rows = max(placed, default=-1 if panel.segments else 0) + 1
        values = [0, *(step.value for step in panel.segments), *(line.value for line in panel.annotations)]
        found.append(
            Band(panel, top, placed, top + rows, top + rows + 2.6 * bool(panel.segments), min(values), max(values))
        )
        top = found[-1].bottom + 0.15
    return found


def extent(timeline: Timeline) -> tuple[float, float]:
    ends = [x.end for p in timeline.panels for group in (p.intervals, p.transitions, p.segments) for x in group]
    ends += [bar.due for panel in timeline.panels for bar in panel.intervals if bar.due is not None]
    ends += [note.value for note in timeline.annotations] + [x.end for p in timeline.panels for x in p.pauses]
    last = max([timeline.origin + 1, *ends])
    return timeline.origin, timeline.horizon or last + (last - timeline.origin) / 100
