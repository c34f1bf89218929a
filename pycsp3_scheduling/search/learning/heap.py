# kernel
"""The variables, most active first."""

from __future__ import annotations

from ...filters.arrays import Floats, Ints, floats, ints


class Activities:
    count: int
    score: Floats
    step: float
    items: Ints
    place: Ints  # -1 when out of the heap
    size: int

    def __init__(self, count: int) -> None:
        self.count = count
        self.score = floats(count)
        self.step = 1.0
        self.items = ints(count)
        self.place = ints(count, -1)
        self.size = 0

    def _rise(self, variable: int, k: int) -> None:
        while k > 0 and self.score[self.items[(k - 1) >> 1]] < self.score[variable]:
            self.items[k] = self.items[(k - 1) >> 1]
            self.place[self.items[k]] = k
            k = (k - 1) >> 1
        self.items[k] = variable
        self.place[variable] = k

    def insert(self, variable: int) -> None:
        if self.place[variable] < 0:
            self.size += 1
            self._rise(variable, self.size - 1)

    def remove_top(self) -> None:
        self.place[self.items[0]] = -1
        self.size -= 1
        if self.size == 0:
            return
        variable, k = self.items[self.size], 0
        while 2 * k + 1 < self.size:
            child = 2 * k + 1
            if child + 1 < self.size and self.score[self.items[child + 1]] > self.score[self.items[child]]:
                child += 1
            if self.score[self.items[child]] <= self.score[variable]:
                break
            self.items[k] = self.items[child]
            self.place[self.items[k]] = k
            k = child
        self.items[k] = variable
        self.place[variable] = k

    def bump(self, variable: int) -> None:
        self.score[variable] += self.step
        if self.place[variable] >= 0:
            self._rise(variable, self.place[variable])

    def decay(self, factor: float) -> None:
        self.step /= factor
        if self.step > 1e100:
            self.step *= 1e-100
            for variable in range(self.count):
                if self.score[variable] > 0:
                    self.score[variable] *= 1e-100
