# kernel
"""result = left · right, for factors that cannot be negative."""

from __future__ import annotations

from ....filters.vector import Vector
from ..trail import Trail
from .base import CHEAP, Propagator
from .column import Column

LEFT: int = 0
RIGHT: int = 1
RESULT: int = 2


class Product(Propagator):
    terms: Column

    def __init__(self, trail: Trail, left: tuple[int, int], right: tuple[int, int], result: tuple[int, int]) -> None:
        Propagator.__init__(self, trail, CHEAP)
        self.terms = Column(trail, [left, right, result])

    def violation(self, values: Vector) -> int:
        terms = self.terms
        return abs(terms.value_in(values, LEFT) * terms.value_in(values, RIGHT) - terms.value_in(values, RESULT))

    def watches(self) -> list[int]:
        return self.terms.both()

    def propagate(self) -> bool:
        terms = self.terms
        self.trail.work += 20
        terms.because_at_least(LEFT, terms.least(LEFT))
        terms.because_at_least(RIGHT, terms.least(RIGHT))
        if not self.raise_to(terms, RESULT, terms.least(LEFT) * terms.least(RIGHT)):
            return False
        terms.because_at_most(LEFT, terms.most(LEFT))
        terms.because_at_most(RIGHT, terms.most(RIGHT))
        if not self.lower_to(terms, RESULT, terms.most(LEFT) * terms.most(RIGHT)):
            return False
        return self._divide(LEFT, RIGHT) and self._divide(RIGHT, LEFT)

    def _divide(self, factor: int, other: int) -> bool:
        terms = self.terms
        if terms.least(other) > 0:
            terms.because_at_least(other, terms.least(other))
            terms.because_at_most(RESULT, terms.most(RESULT))
            if not self.lower_to(terms, factor, terms.most(RESULT) // terms.least(other)):
                return False
        if terms.most(other) == 0:
            return True
        terms.because_at_most(other, terms.most(other))
        terms.because_at_least(RESULT, terms.least(RESULT))
        return self.raise_to(terms, factor, -(-terms.least(RESULT) // terms.most(other)))
