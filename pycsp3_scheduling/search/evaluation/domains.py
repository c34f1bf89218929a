# kernel
"""The values that the variables may take."""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Ints, ints

WIDEST: int = 2**60  # values further from 0 are left out


class Domains:
    """Each domain is a run of sorted ranges."""

    first_range: Ints
    lowest: Ints
    highest: Ints
    size: Ints

    def __init__(self, domains: Any) -> None:
        first, lowest, highest, size = [0], [], [], []
        for domain in domains:
            kept = [(max(low, -WIDEST), min(high, WIDEST)) for low, high in domain if low <= WIDEST and high >= -WIDEST]
            kept = kept or [(0, 0)]
            lowest += [low for low, _ in kept]
            highest += [high for _, high in kept]
            size.append(sum([high - low + 1 for low, high in kept]))
            first.append(len(lowest))
        self.first_range, self.lowest, self.highest, self.size = map(ints, (first, lowest, highest, size))

    def least(self, variable: int) -> int:
        return self.lowest[self.first_range[variable]]

    def greatest(self, variable: int) -> int:
        return self.highest[self.first_range[variable + 1] - 1]

    def draw_value(self, variable: int, draw: int) -> int:
        """The value at position `draw`, counted round and round from the least one."""
        position = draw % self.size[variable]
        part = self.first_range[variable]
        while position > self.highest[part] - self.lowest[part]:
            position -= self.highest[part] - self.lowest[part] + 1
            part += 1
        return self.lowest[part] + position

    def at_least(self, variable: int, value: int) -> int:
        """The first value from this one upwards, or else the greatest."""
        for part in range(self.first_range[variable], self.first_range[variable + 1]):
            if value <= self.highest[part]:
                return max(value, self.lowest[part])
        return self.greatest(variable)

    def at_most(self, variable: int, value: int) -> int:
        """The first value from this one downwards, or else the least."""
        for part in range(self.first_range[variable + 1] - 1, self.first_range[variable] - 1, -1):
            if value >= self.lowest[part]:
                return min(value, self.highest[part])
        return self.least(variable)

    def contains(self, variable: int, value: int) -> bool:
        return self.at_least(variable, value) == value
