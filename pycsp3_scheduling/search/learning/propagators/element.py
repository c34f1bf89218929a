# kernel
"""result ≥ entries[index], for an index that is within the list. The builder gets ≤ by negating both sides."""

from __future__ import annotations

from collections.abc import Sequence

from ....filters.vector import Vector
from ..trail import FAR, Trail
from .base import CHEAP, Propagator
from .column import Column

INDEX: int = 0
RESULT: int = 1


class Element(Propagator):
    terms: Column
    entries: Column

    def __init__(
        self, trail: Trail, index: tuple[int, int], result: tuple[int, int], entries: Sequence[tuple[int, int]]
    ) -> None:
        Propagator.__init__(self, trail, CHEAP)
        self.terms = Column(trail, [index, result])
        self.entries = Column(trail, entries)

    def violation(self, values: Vector) -> int:
        entry = self.entries.value_in(values, self.terms.value_in(values, INDEX))
        return max(entry - self.terms.value_in(values, RESULT), 0)

    def watches(self) -> list[int]:
        terms = self.terms
        own: list[int] = [terms.view[INDEX], terms.view[INDEX] ^ 1, terms.view[RESULT] ^ 1]
        return own + self.entries.lows()

    def propagate(self) -> bool:
        terms, entries = self.terms, self.entries
        if not self._raise_result():
            return False
        first, last, most = terms.least(INDEX), terms.most(INDEX), terms.most(RESULT)
        if first == last:
            terms.because_equal(INDEX, first)
            terms.because_at_most(RESULT, most)
            return self.lower_to(entries, first, most)
        index = first
        while index <= last and entries.least(index) > most:
            entries.because_at_least(index, most + 1)
            index += 1
        terms.because_at_least(INDEX, first)
        terms.because_at_most(RESULT, most)
        if not self.raise_to(terms, INDEX, index):
            return False
        self.trail.work += index - first
        first, index = index, last
        while index >= first and entries.least(index) > most:
            entries.because_at_least(index, most + 1)
            index -= 1
        terms.because_at_most(INDEX, last)
        terms.because_at_most(RESULT, most)
        self.trail.work += last - index
        return self.lower_to(terms, INDEX, index)

    def _raise_result(self) -> bool:
        """To the least entry that the index can reach."""
        terms, entries = self.terms, self.entries
        first, last, least = terms.least(INDEX), terms.most(INDEX), FAR
        for index in range(first, last + 1):
            self.trail.work += 2
            least = min(least, entries.least(index))
            if least <= terms.least(RESULT):
                return True
        for index in range(first, last + 1):
            entries.because_at_least(index, least)
        terms.because_at_least(INDEX, first)
        terms.because_at_most(INDEX, last)
        return self.raise_to(terms, RESULT, least)
