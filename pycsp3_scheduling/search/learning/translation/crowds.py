"""Restates a small resource by the orders of its tasks, so that what the engine learns holds at any time.

The resource's own reasons name single times. Where windows are wide, a search would learn the same thing
anew for each of them.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ..builder import Linear
from .logic import Logic

_MOST_TASKS = 10  # they can make 252 crowds
WIDE_WINDOW = 512  # starts


class Block(NamedTuple):
    start: Linear
    length: Linear
    end: Linear
    height: Linear


def forbid_crowds(logic: Logic, blocks: Sequence[Block], capacity: int) -> None:
    """A crowd is a least set of tasks that is too much for the resource.

    Tasks that overlap pair by pair share a time. So in each crowd two are apart, or one is empty or lower.
    """
    builder = logic.builder
    windows = [builder.bounds(block.start) for block in blocks]
    if len(blocks) > _MOST_TASKS or all(hi - lo < WIDE_WINDOW for lo, hi in windows):
        return
    heights = [builder.bounds(block.height)[1] for block in blocks]
    for size in range(2, len(blocks) + 1):
        for crowd in combinations(range(len(blocks)), size):
            excess = sum(heights[k] for k in crowd) - capacity
            if 0 < excess <= min(heights[k] for k in crowd):
                ways_out = []
                for k in crowd:
                    _, length, end, height = blocks[k]
                    ways_out += [length, height.plus(1 - heights[k])]
                    ways_out += [end.plus(blocks[other].start, -1) for other in crowd if other != k]
                builder.clause([logic.at_most_zero(way) for way in ways_out])
