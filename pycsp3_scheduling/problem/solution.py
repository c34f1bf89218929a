"""The decisions of a `Problem`, by index, as the layers hand them to each other."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple


class Placement(NamedTuple):
    start: int
    end: int
    size: int


class Segment(NamedTuple):
    start: int
    end: int
    state: int


@dataclass(frozen=True)
class Solution:
    """One entry for each interval (None: absent), variable, sequence and state function.

    An order lists the indices of the present members' intervals. `checker.complete` derives
    what follows from the placements.
    """

    placements: tuple[Placement | None, ...]
    values: tuple[int, ...] = ()
    orders: tuple[tuple[int, ...], ...] = ()
    segments: tuple[tuple[Segment, ...], ...] = ()


@dataclass(frozen=True)
class Outcome:
    """What a search or a solver found.

    `proved` says that the search space is exhausted: the solution is optimal, or there is none.
    `lower` is a proved bound on the cost.
    """

    solution: Solution | None = None
    proved: bool = False
    lower: int | None = None
