# kernel
"""Seeded random numbers that are the same whether or not the kernels are compiled."""

from __future__ import annotations

from math import log
from random import Random

from .arrays import Floats, floats

WORD: int = 2**32  # a draw is below this
MULTIPLIER: int = 2_083_801_278  # MULTIPLIER * WORD - 1 is a safe prime, so the period is about 2**62
KNOTS: int = 1024  # the logarithm is interpolated between this many points of [1/2, 1]
LOG_OF_TWO: float = 0.6931471805599453

_MINUS_LOGS = floats([round(-log(0.5 + k / (2 * KNOTS)), 9) for k in range(KNOTS + 1)])


class Randomness:
    """Marsaglia's multiply-with-carry generator, whose state never leaves 63 bits."""

    state: int
    minus_logs: Floats

    def __init__(self, seed: int) -> None:
        self.state = Random(seed).getrandbits(62) + 1
        self.minus_logs = _MINUS_LOGS

    def _word(self) -> int:
        self.state = MULTIPLIER * (self.state & (WORD - 1)) + (self.state >> 32)
        return self.state & (WORD - 1)

    def below(self, count: int) -> int:
        """One of 0 to `count - 1`, for a positive count."""
        if count < WORD // 2:
            return self._word() * count >> 32
        high = self._word() >> 1
        return (high * WORD + self._word()) % count

    def fraction(self) -> float:
        """A number strictly between 0 and 1."""
        return (self._word() + 0.5) / WORD

    def exponential(self) -> float:
        """`-log(u)` for a fraction u, to six places: positive, with mean 1."""
        rest: float = self.fraction()
        halvings = 0
        while rest < 0.5:
            rest *= 2
            halvings += 1
        position: float = (rest - 0.5) * 2 * KNOTS
        knot = int(position)
        slope: float = self.minus_logs[knot + 1] - self.minus_logs[knot]
        return halvings * LOG_OF_TWO + self.minus_logs[knot] + (position - knot) * slope
