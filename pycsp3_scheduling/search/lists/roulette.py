# kernel
"""Shares the work among some moves by what each has gained for its work (Ropke and Pisinger, 2006)."""

from __future__ import annotations

from ...filters.arrays import Floats, floats
from ...filters.randomness import Randomness

EVEN_SHARE: float = 0.3  # of the work is shared evenly, so that a move can come back
MEMORY: float = 0.99  # what is left of the records after each `adapt`


class Roulette:
    count: int
    gains: Floats
    works: Floats
    tries: Floats
    thresholds: Floats  # the sums of the chances so far

    def __init__(self, count: int) -> None:
        self.count = count
        self.gains, self.works, self.tries = floats(count), floats([1.0] * count), floats([0.01] * count)
        self.thresholds = floats([(k + 1) / count for k in range(count)])

    def pick(self, randomness: Randomness) -> int:
        draw: float = randomness.fraction() * self.thresholds[self.count - 1]
        choice = 0
        while choice < self.count - 1 and self.thresholds[choice] < draw:
            choice += 1
        return choice

    def record(self, choice: int, gain: float, work: int) -> None:
        self.gains[choice] += gain
        self.works[choice] += work
        self.tries[choice] += 1

    def adapt(self) -> None:
        """A share of the work becomes a chance by dividing it by the work of one try."""
        rates: float = 1e-300
        for k in range(self.count):
            rates += self.gains[k] / self.works[k]
        total: float = 0.0
        for k in range(self.count):
            share: float = EVEN_SHARE / self.count + (1 - EVEN_SHARE) * self.gains[k] / self.works[k] / rates
            total += share * self.tries[k] / self.works[k]
            self.thresholds[k] = total
            if self.tries[k] > 1:
                self.gains[k] *= MEMORY
                self.works[k] *= MEMORY
                self.tries[k] *= MEMORY
