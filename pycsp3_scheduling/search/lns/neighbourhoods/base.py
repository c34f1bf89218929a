"""What a neighbourhood is, and what is added to the choice of each."""

from __future__ import annotations

from random import Random

from ..layout import Layout


class Neighbourhood:
    """It keeps no state: the search learns the size that suits it, and how often it pays."""

    def serves(self, layout: Layout) -> bool:
        return bool(layout.units)

    def choose(self, layout: Layout, size: int, random: Random) -> list[int]:
        """About `size` units. One may be listed twice."""
        raise NotImplementedError


def some(items: list[int], count: int, random: Random) -> list[int]:
    return items if len(items) <= count else random.sample(items, count)


def completed(layout: Layout, units: list[int], random: Random) -> list[int]:
    """With variables that are tied to these units, and with absent tasks that could take their place."""
    most = len(units) // 2 + 1
    added: list[int] = []
    if layout.variable_links:
        groups = {id(group): group for unit in units for group in layout.variable_links.get(unit, ())}
        tied = {variable: None for group in groups.values() for variable in some(group, most, random)}
        added += some(list(tied), 2 * most, random)
    if absent := layout.absent():
        times = [layout.time_of(unit, random) for unit in units if unit < layout.first_variable]
        first, last = min(times, default=0), max(times, default=0)
        candidates = ((task, layout.window_of(task)) for task in some(absent, 8 * most, random))
        added += some([task for task, (opens, closes) in candidates if opens <= last and first <= closes], most, random)
    return units + added
