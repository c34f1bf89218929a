"""Finds the blocks that are of use only for what they supply while they run, such as the slots of an oven.

They stand at the end of the list, where no move reaches them. The builder calls one in when an activity waits for it.
"""

from __future__ import annotations

from ...problem import scope
from ...problem.deadline import watched
from .outline import Outline
from .wiring import Wiring


def supplying_activities(outline: Outline, wiring: Wiring, blocks: list[list[int]]) -> set[int]:
    """Those of the blocks that supply a stock, and that nothing else asks for or is tied to."""
    supplying = {outline.activity_of[i] for intervals in wiring.supplies.values() for i in intervals}
    if not supplying:
        return set()
    needed = _asked_for(outline, wiring)
    found = set()
    for block in blocks:
        if supplying.intersection(block) and not needed.intersection(block):
            found.update(block)
    ties = [(lag.source, lag.target) for lag in outline.lags]
    ties += [(clause.first, clause.second) for clause in outline.structure.clauses]
    ties += [(group.main, part) for group in outline.structure.groups for part in group.members]
    for a, b in watched(ties):
        if (outline.activity_of[a] in found) != (outline.activity_of[b] in found):
            return set()
    return found


def _asked_for(outline: Outline, wiring: Wiring) -> set[int]:
    """The activities that may be wanted for their own sake, or that cannot go where they are needed."""
    structure = outline.structure
    found = {outline.activity_of[i] for i in wiring.consumers}
    for index, activity in enumerate(structure.activities):
        first_start, last_start = outline.windows[outline.roots[index]].start
        if not activity.optional or first_start == last_start or any(outline.prices[i] < 0 for i in activity.intervals):
            found.add(index)
    for rule in watched(wiring.leftovers):
        if all(leaf[0] == "presence" or leaf[0] == "var" for leaf in scope.leaves(rule)):
            found.update(outline.activity_of[i] for i in scope.intervals(structure.problem, rule))
    found.update(outline.activity_of[c.first] for c in structure.clauses if c.first_present and c.second_present)
    return found
