# kernel
"""A template for a new kind of resource. Copy it, and list its `wire` in `kinds.KINDS`.

This one is a gate that lets one task start at a time, which is what `AllDifferent` says of starts. Without it that
constraint is a leftover, so a new kind only makes the search faster: it never decides what the language can state.
"""

from __future__ import annotations

from ....filters.arrays import Ints, ints
from ....problem.model import Global
from ..timeline import Slot, Timeline
from ..wiring import Wiring

NOT_TAKEN: int = -1


class GateTimeline(Timeline):
    claims: int
    starts: Ints  # by claim

    def __init__(self, claims: int) -> None:
        super().__init__()
        self.reach = 1  # a task of length 0 still hinders another at its end
        self.claims = claims
        self.starts = ints(claims, NOT_TAKEN)

    @staticmethod
    def wire(wiring: Wiring) -> None:
        """Takes over the leftovers that it understands. A static method stays Python."""
        others = []
        for rule in wiring.leftovers:
            items = []
            if isinstance(rule, Global) and rule.name == "allDifferent" and len(rule.parts) == 1:
                items = [token for token in rule.parts[0].tokens if not isinstance(token, str) or token.strip()]
            if items and all(item[0] == "start" for item in items):
                wiring.add(GateTimeline(len(items)), [int(item[1]) for item in items])
            else:
                others.append(rule)
        wiring.leftovers = others

    def _starting_at(self, time: int) -> int:
        count = 0
        for claim in range(self.claims):
            if self.starts[claim] == time:
                count += 1
        self.work += self.claims
        return count

    def fit(self, claim: int, slot: Slot) -> bool:
        while self._starting_at(slot.start) > 0:
            slot.delay(slot.start + 1)
        return True

    def take(self, claim: int, start: int, end: int) -> int:
        fault = self._starting_at(start)
        self.starts[claim] = start
        return fault

    def give_back(self, claim: int) -> None:
        self.starts[claim] = NOT_TAKEN
