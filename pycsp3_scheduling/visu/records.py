"""What a picture holds, before any library draws it."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

#: The palettes of Okabe and Ito and of Paul Tol, both made for colour-blind readers.
DEFAULT_COLORS = [
    "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#332288",
    "#44AA99", "#882255", "#999933", "#AA4499", "#88CCEE", "#117733", "#DDCC77", "#CC6677",
]  # fmt: skip


@dataclass
class Segment:
    start: float
    end: float
    value: float
    name: str | None = None


@dataclass
class IntervalData:
    """`due` is marked beside the bar, and `breaks` are the periods in it without work."""

    start: float
    end: float
    name: str | None = None
    color: Any = None
    height: float = 0.8
    due: float | None = None
    breaks: tuple[tuple[float, float], ...] = ()


@dataclass
class TransitionData:
    start: float
    end: float
    name: str | None = None
    color: Any = None


@dataclass
class PauseData:
    start: float
    end: float
    name: str | None = None


@dataclass
class LegendItem:
    label: str
    color: Any


@dataclass
class AnnotationData:
    """`kind` is "vline", "hline" or "text"."""

    kind: str
    value: float
    color: Any = "red"
    style: str = "dashed"
    label: str | None = None
    y: float = 0.95
    fontsize: float = 9


@dataclass
class Panel:
    """Bars, or the profile that `segments` make, or both."""

    name: str | None = None
    intervals: list[IntervalData] = field(default_factory=list)
    transitions: list[TransitionData] = field(default_factory=list)
    pauses: list[PauseData] = field(default_factory=list)
    segments: list[Segment] = field(default_factory=list)
    annotations: list[AnnotationData] = field(default_factory=list)
    color: Any = None
    style: str = "area"


@dataclass
class Timeline:
    title: str | None = None
    origin: float = 0
    horizon: float | None = None
    panels: list[Panel] = field(default_factory=list)
    legend_items: list[LegendItem] = field(default_factory=list)
    annotations: list[AnnotationData] = field(default_factory=list)
