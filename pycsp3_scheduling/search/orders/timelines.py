"""Turns closed periods and an intensity into the timelines of the two directions of time."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from ...problem.deadline import watched
from ...problem.structure import Closure
from .calendars import FAR, Stretch, Timeline

Intensity = tuple[tuple[int, int], ...]


def timelines(closures: Iterable[Closure], intensity: Intensity | None, granularity: int) -> tuple[Timeline, Timeline]:
    """The timeline, and its mirror image."""
    changes: dict[int, list[tuple[str, int]]] = {-FAR: [], 0: [], FAR: []}
    for closure in closures:
        for begin, end in watched(closure.periods):
            changes.setdefault(begin, []).append((closure.kind, 1))
            changes.setdefault(end, []).append((closure.kind, -1))
    rates = {0: 0} | dict(intensity or ())
    for time in rates:
        changes.setdefault(time, [])

    depth = {"start": 0, "end": 0, "extent": 0}
    rate = granularity  # before time 0, where only latest times that are out of reach can fall
    forward, mirrored = [], []
    for begin, end in watched(pairwise(sorted(changes))):
        for kind, step in changes[begin]:
            depth[kind] += step
        rate = rates.get(begin, rate)
        no_start, no_end, closed = depth["start"] > 0, depth["end"] > 0, depth["extent"] > 0
        forward.append(Stretch(begin, end, rate, no_start, no_end, closed))
        mirrored.append(Stretch(-end, -begin, rate, no_end, no_start, closed))
    unit = 0 if intensity is None else granularity
    return Timeline(forward, unit), Timeline(mirrored[::-1], unit)
