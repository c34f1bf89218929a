# kernel
"""A budget: the present intervals use up an amount that never comes back."""

from __future__ import annotations

from typing import Any

from ....filters.arrays import Ints, ints
from ....problem.deadline import watched
from ..timeline import Slot, Timeline
from ..wiring import Wiring


class BudgetTimeline(Timeline):
    amounts: Ints
    left: int

    def __init__(self, budget: Any) -> None:
        super().__init__()
        self.lasting = True
        self.amounts = ints(budget.amounts)
        self.left = budget.limit

    @staticmethod
    def wire(wiring: Wiring) -> None:
        for budget in watched(wiring.structure.budgets):
            wiring.add(BudgetTimeline(budget), budget.intervals)

    def fit(self, claim: int, slot: Slot) -> bool:
        return max(self.amounts[claim], self.asked) <= self.left

    def take(self, claim: int, start: int, end: int) -> int:
        self.left -= self.amounts[claim]
        return min(max(-self.left, 0), self.amounts[claim])

    def give_back(self, claim: int) -> None:
        self.left += self.amounts[claim]

    def amount(self, claim: int) -> int:
        return self.amounts[claim]
