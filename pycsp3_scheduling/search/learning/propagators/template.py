"""A propagator to copy: a ≠ b.

1. Copy this file, and make `# kernel` its first line, so that it is compiled.
2. Write `violation` first, straight from the definition. Then write `watches` and `propagate`.
3. Post it from `translation/`, as in `builder.post(Different, builder.view(a), builder.view(b))`.
4. Give it a case in `tests/search/learning/test_propagators.py`, which compares its solutions with those of the
   definition, and checks each of its reasons.
"""

from __future__ import annotations

from ....filters.vector import Vector
from ..trail import Trail
from .base import CHEAP, Propagator
from .column import Column

A: int = 0
B: int = 1


class Different(Propagator):
    terms: Column

    def __init__(self, trail: Trail, a: tuple[int, int], b: tuple[int, int]) -> None:
        Propagator.__init__(self, trail, CHEAP)
        self.terms = Column(trail, [a, b])

    def violation(self, values: Vector) -> int:
        return 1 if self.terms.value_in(values, A) == self.terms.value_in(values, B) else 0

    def watches(self) -> list[int]:
        return self.terms.both()

    def propagate(self) -> bool:
        self.trail.work += 4
        return self._avoid(A, B) and self._avoid(B, A)

    def _avoid(self, fixed: int, other: int) -> bool:
        """Once one term is fixed, a bound of the other moves off its value."""
        terms = self.terms
        value = terms.least(fixed)
        if value < terms.most(fixed):
            return True
        if terms.least(other) == value:
            terms.because_equal(fixed, value)
            terms.because_at_least(other, value)
            return self.raise_to(terms, other, value + 1)
        if terms.most(other) == value:
            terms.because_equal(fixed, value)
            terms.because_at_most(other, value)
            return self.lower_to(terms, other, value - 1)
        return True
