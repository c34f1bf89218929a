"""Neighbourhoods that grow from one unit along what ties it to others, and the one that ignores all ties."""

from __future__ import annotations

from random import Random

from ..layout import Layout
from .base import Neighbourhood, some

_TRIES_PER_UNIT = 10  # after which a neighbourhood makes do with fewer units
_BRANCHES = 4  # the most groups of a unit, and members of a group, that are followed


class Scattered(Neighbourhood):
    def choose(self, layout: Layout, size: int, random: Random) -> list[int]:
        return list(some(layout.units, size, random))


class Linked(Neighbourhood):
    """Units that constraints tie together, such as the operations of a job."""

    def serves(self, layout: Layout) -> bool:
        return bool(layout.links)

    def choose(self, layout: Layout, size: int, random: Random) -> list[int]:
        return self.grown(layout, [], size, random)

    def grown(self, layout: Layout, seeds: list[int], size: int, random: Random) -> list[int]:
        found = dict.fromkeys(seeds)
        frontier = [other for unit in found for other in self.neighbours(layout, unit, random)]
        for _ in range(_TRIES_PER_UNIT * size):
            if len(found) >= size:
                break
            unit = frontier.pop(int(random.random() * len(frontier))) if frontier else random.choice(layout.units)
            if unit not in found:
                found[unit] = None
                frontier += self.neighbours(layout, unit, random)
        return list(found)

    def neighbours(self, layout: Layout, unit: int, random: Random) -> list[int]:
        groups = layout.links.get(unit, [])
        if len(groups) > _BRANCHES:
            groups = random.choices(groups, k=_BRANCHES)
        return [other for group in groups for other in some(group, _BRANCHES, random)]


class Related(Linked):
    """Also the tasks nearby on the resources that a task uses, or could use in another mode (Shaw, 1998)."""

    def serves(self, layout: Layout) -> bool:
        return bool(layout.resources)

    def neighbours(self, layout: Layout, unit: int, random: Random) -> list[int]:
        found = super().neighbours(layout, unit, random)
        if resources := layout.resources_of.get(unit):
            time = layout.time_of(unit, random)
            for resource in some(resources, 2, random):
                found += layout.around(resource, time, _BRANCHES)
        return found
