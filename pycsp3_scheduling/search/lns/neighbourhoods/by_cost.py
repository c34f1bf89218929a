"""A neighbourhood that the landscapes of the objective suggest (Laborie, 2018)."""

from __future__ import annotations

from random import Random

from ..layout import ALL_TASKS, Layout
from .base import Neighbourhood, some
from .by_ties import Linked

_CANDIDATES = 3  # of which the one furthest from its best time is taken


class TowardsWish(Neighbourhood):
    """A task that is off its best time, the units tied to it, and the tasks in its way here and nearer that time."""

    def serves(self, layout: Layout) -> bool:
        return bool(layout.wishes)

    def choose(self, layout: Layout, size: int, random: Random) -> list[int]:
        def shortfall(i: int) -> int:
            first, last = layout.wishes[i]
            return min(max(layout.times[i], first), last) - layout.times[i]

        chosen = max(some(layout.wishful, _CANDIDATES, random), key=lambda i: abs(shortfall(i)))
        task, now = layout.unit_of[chosen], layout.times[chosen]
        nearer = now + round(shortfall(chosen) * random.random())
        resource = random.choice(layout.resources_of.get(task) or [ALL_TASKS])
        found = Linked().grown(layout, [task], size // 4, random)
        return found + layout.around(resource, now, size // 3) + layout.around(resource, nearer, size // 2)
