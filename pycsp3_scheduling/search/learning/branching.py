# kernel
"""The choice of a decision: the variable that was most in recent conflicts, split where the last of them was."""

from __future__ import annotations

from ...filters.arrays import Floats, Ints, floats, ints
from .creeping import Creeping
from .trail import NONE, Trail

DECAY: float = 0.95  # of all scores at each conflict


class Heap:
    """The variables, highest score first."""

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

    def decay(self) -> None:
        self.step /= DECAY
        if self.step > 1e100:
            self.step *= 1e-100
            for variable in range(self.count):
                if self.score[variable] > 0:
                    self.score[variable] *= 1e-100


class Branching:
    trail: Trail
    creeping: Creeping
    heap: Heap
    active: Ints  # whether conflicts raise the variable's score; the others come last, and try their least value
    guide: Ints  # the value that each variable tries, or NONE
    saved: Ints  # the value that it last had
    pivot: Ints  # the bound on it that was last in a conflict
    view: int  # the literal that `choose` found
    bound: int

    def __init__(self, creeping: Creeping, passive: Ints) -> None:
        self.trail = creeping.trail
        self.creeping = creeping
        count = self.trail.views // 2
        self.heap = Heap(count)
        self.active = ints(count, 1)
        self.guide = ints(count, NONE)
        self.saved = ints(count, NONE)
        self.pivot = ints(count, NONE)
        self.view = self.bound = 0
        self._fill_heap(passive)

    def _fill_heap(self, passive: Ints) -> None:
        for k in range(len(passive) - 1):
            self.active[passive[k]] = 0
            self.heap.score[passive[k]] = -1.0 - passive[k]
        for variable in range(self.heap.count):
            self.heap.insert(variable)

    def note_conflict_on(self, view: int, bound: int) -> None:
        if self.active[view >> 1]:
            self.heap.bump(view >> 1)
            self.pivot[view >> 1] = 1 - bound if view & 1 else bound

    def note_unfixed(self, variable: int) -> None:
        """Just before a backtrack takes its value."""
        self.saved[variable] = self.trail.low[2 * variable]
        self.heap.insert(variable)

    def choose(self) -> bool:
        """False when all variables are fixed."""
        while self.heap.size:
            variable = self.heap.items[0]
            if self._is_open(variable):
                if self.creeping.wary_for and self.creeping.is_wide(variable):
                    variable = self._narrow_choice(variable)
                self._split(variable)
                return True
            self.heap.remove_top()
            self.trail.work += 8
        return False

    def _is_open(self, variable: int) -> bool:
        return self.trail.low[2 * variable] < -self.trail.low[2 * variable + 1]

    def _narrow_choice(self, variable: int) -> int:
        """The most active of the narrow variables that are not fixed; failing that, this one."""
        heap = self.heap
        chosen = -1
        for k in range(heap.size):
            other = heap.items[k]
            better: bool = chosen < 0 or heap.score[other] > heap.score[chosen]
            if better and self._is_open(other) and not self.creeping.is_wide(other):
                chosen = other
        self.trail.work += heap.size
        return variable if chosen < 0 else chosen

    def _split(self, variable: int) -> None:
        low, high = self.trail.low[2 * variable], -self.trail.low[2 * variable + 1]
        value = self.guide[variable]
        if value == NONE and self.active[variable]:
            value = self.saved[variable]
        value = min(max(value, low), high)
        pivot = self.pivot[variable]
        if self.creeping.wary_for and self.creeping.is_wide(variable):
            pivot = low + (high - low + 1) // 2
        elif not low < pivot <= high:
            pivot = value + 1 if value < high else value
        if value < pivot:
            self.view, self.bound = 2 * variable + 1, 1 - pivot
        else:
            self.view, self.bound = 2 * variable, pivot
