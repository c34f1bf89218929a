"""The data of the standard problems. Machines, jobs and activities count from 0."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple


class Due(NamedTuple):
    """The cost of each unit by which an end is before the date, and after it."""

    date: int
    early: Fraction
    late: Fraction


class Operation(NamedTuple):
    """`options` are the pairs (machine, duration) to choose from."""

    options: tuple[tuple[int, int], ...]
    due: Due | None = None
    family: int = 0


@dataclass
class Shop:
    """With no due date the objective is the makespan. `setups[a][b]` is the gap from family a to family b."""

    machines: int
    jobs: list[list[Operation]]
    releases: list[int] | None = None
    setups: list[list[int]] | None = None
    first_setups: list[int] | None = None


class Mode(NamedTuple):
    duration: int
    demands: tuple[int, ...]


@dataclass
class Project:
    """A link (a, b, lag) is from start to start; with no lag, from the end of a. `first` is the file's first id."""

    capacities: list[int]
    renewable: list[bool]
    activities: list[list[Mode]] = field(default_factory=list)
    links: list[tuple[int, int, int | None]] = field(default_factory=list)
    first: int = 1


class Plane(NamedTuple):
    earliest: int
    latest: int
    due: Due
    separations: tuple[int, ...]


class Job(NamedTuple):
    """A job of a single machine. A weight is a cost for each unit after time 0."""

    release: int
    size: int
    early: Fraction
    late: Fraction
