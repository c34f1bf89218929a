"""How the search learns which of its options pay (Laborie and Godard, 2007)."""

from __future__ import annotations

from collections.abc import Sequence
from random import Random
from typing import Generic, TypeVar

T = TypeVar("T")


class Bandit(Generic[T]):
    """Shares the work among options in proportion to what they gained lately for their work.

    `memory` is the weight that the past of an option keeps at each of its trials. An option that gains nothing still
    has the share `curiosity` of the chance of the best one.
    """

    def __init__(self, options: Sequence[T], random: Random, memory: float = 0.97, curiosity: float = 0.125) -> None:
        self.options, self._random, self._memory, self._curiosity = list(options), random, memory, curiosity
        self._gains, self._works = [1.0] * len(options), [0.0] * len(options)
        self._trials = [1.0] * len(options)
        self._last = 0

    def add(self, option: T) -> None:
        self.options.append(option)
        self._gains.append(1.0)
        self._works.append(0.0)
        self._trials.append(1.0)

    def pick(self) -> T:
        if len(self.options) > 1:
            prior = sum(self._works) / (10 * len(self._works)) + 1
            rates = [gain / (work + prior) for gain, work in zip(self._gains, self._works, strict=True)]
            floor = max(rates) * self._curiosity + 1e-300
            efforts = [(work + prior) / trials for work, trials in zip(self._works, self._trials, strict=True)]
            chances = [(rate + floor) / effort for rate, effort in zip(rates, efforts, strict=True)]
            self._last = self._random.choices(range(len(rates)), chances)[0]
        return self.options[self._last]

    def reward(self, gain: float, work: float) -> None:
        """For the last pick."""
        self._gains[self._last] = self._memory * self._gains[self._last] + gain
        self._trials[self._last] = self._memory * self._trials[self._last] + 1
        self._works[self._last] = self._memory * self._works[self._last] + work
