"""Neighbourhoods of tasks that run at about the same time (Laborie and Godard, 2007)."""

from __future__ import annotations

from random import Random

from ..layout import ALL_TASKS, Layout
from .base import Neighbourhood


class TimeWindow(Neighbourhood):
    def serves(self, layout: Layout) -> bool:
        return bool(layout.tasks)

    def choose(self, layout: Layout, size: int, random: Random) -> list[int]:
        seed = random.choice(layout.tasks)
        return [seed, *layout.around(ALL_TASKS, layout.time_of(seed, random), size)]


class TwoWindows(TimeWindow):
    """Tasks can change places between the two."""

    def choose(self, layout: Layout, size: int, random: Random) -> list[int]:
        return super().choose(layout, size // 2, random) + super().choose(layout, size // 2, random)


class OnResources(Neighbourhood):
    """The machine neighbourhood of Monette, Deville and Van Hentenryck: all of one resource, then of another."""

    def serves(self, layout: Layout) -> bool:
        return bool(layout.resources)

    def choose(self, layout: Layout, size: int, random: Random) -> list[int]:
        found: list[int] = []
        for resource in random.sample(range(len(layout.resources)), min(size, len(layout.resources))):
            seed = layout.unit_of[random.choice(layout.resources[resource])]
            found += layout.around(resource, layout.time_of(seed, random), size - len(found)) or [seed]
            if len(found) >= size:
                break
        return found
