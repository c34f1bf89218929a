# kernel
"""Decisions in order of time, for a first schedule: take an activity, choose its modes, and start it at once.

Conflicts are learned from as at any other time, so the dive repairs what a dispatching rule gets wrong.
"""

from __future__ import annotations

from collections.abc import Sequence

from ...filters.arrays import Ints, grouped, ints
from .propagation import Propagation
from .propagators.column import Column
from .trail import FAR, Trail

# The rules for the next activity. The engine takes them in turn.
EARLIEST_FIRST: int = 0  # the least earliest start; of those, the least latest start
URGENT_FIRST: int = 1  # the least latest start; of those, the least earliest start
NO_DIVE: int = 2
RULES: int = 3

PROBE_WORK: int = 20_000_000  # the most that the trial of a mode may take


class Dive:
    trail: Trail
    propagation: Propagation
    presences: Column  # by activity
    starts: Column
    ends: Column
    first_mode: Ints
    modes: Column  # the presences of the other intervals of each activity
    first_link: Ints
    links: Column  # the literals for its predecessors, on the sequences whose neighbours matter
    link_from: Ints  # the activity of each predecessor, or -1 for none
    wishes: Column  # literals that make a schedule easier to find, but may rule out all
    rule: int
    heeds_wishes: bool
    current: int  # the activity that is being placed, or -1

    def __init__(
        self,
        propagation: Propagation,
        presences: Sequence[tuple[int, int]],
        starts: Sequence[tuple[int, int]],
        ends: Sequence[tuple[int, int]],
        modes: Sequence[Sequence[tuple[int, int]]],
        links: Sequence[Sequence[tuple[tuple[int, int], int]]],
        wishes: Sequence[tuple[int, int]],
    ) -> None:
        self.trail = trail = propagation.trail
        self.propagation = propagation
        self.presences = Column(trail, presences)
        self.starts = Column(trail, starts)
        self.ends = Column(trail, ends)
        self.first_mode = grouped([range(len(group)) for group in modes])[0]
        self.modes = Column(trail, [mode for group in modes for mode in group])
        self.first_link = grouped([range(len(group)) for group in links])[0]
        self.links = Column(trail, [link[0] for group in links for link in group])
        self.link_from = ints([link[1] for group in links for link in group])
        self.wishes = Column(trail, wishes)
        self.rule, self.heeds_wishes, self.current = EARLIEST_FIRST, True, -1

    def change_rule(self) -> None:
        """Every other round of the rules does without the wishes, and leaves the neighbours open."""
        self.rule = (self.rule + 1) % RULES
        if self.rule == EARLIEST_FIRST:
            self.heeds_wishes = not self.heeds_wishes

    def decide(self) -> bool:
        """Takes one decision. False when it has none to take."""
        if self.rule == NO_DIVE:
            return False
        for k in range(self.wishes.count):
            if self.heeds_wishes and self._is_undecided(self.wishes, k):
                return self._affirm(self.wishes, k)
        if self.current < 0 or not self._is_open(self.current):
            self.current = self._next_activity()
        activity = self.current
        if activity < 0:
            return False
        if self._is_undecided(self.presences, activity):
            return self._affirm(self.presences, activity)
        mode = self._best_mode(activity)
        if mode >= 0:
            return self._affirm(self.modes, mode)
        link = self._link_from_the_last(activity) if self.heeds_wishes else -1
        if link >= 0:
            return self._affirm(self.links, link)
        view = self.starts.view[activity]
        return self.propagation.decide(view ^ 1, -self.trail.low[view])

    def _is_undecided(self, literals: Column, k: int) -> bool:
        return literals.least(k) < 0 <= literals.most(k)

    def _affirm(self, literals: Column, k: int) -> bool:
        return self.propagation.decide(literals.view[k], -literals.offset[k])

    def _is_open(self, activity: int) -> bool:
        if self.presences.most(activity) < 0:
            return False
        if self.presences.least(activity) < 0 or self.starts.least(activity) < self.starts.most(activity):
            return True
        for mode in range(self.first_mode[activity], self.first_mode[activity + 1]):
            if self._is_undecided(self.modes, mode):
                return True
        return False

    def _next_activity(self) -> int:
        starts = self.starts
        starts.read()
        chosen, least, least_tie = -1, FAR, FAR
        for activity in range(starts.count):
            key, tie = starts.low[activity], starts.high[activity]
            if self.rule == URGENT_FIRST:
                key, tie = tie, key
            if (key < least or (key == least and tie < least_tie)) and self._is_open(activity):
                chosen, least, least_tie = activity, key, tie
        self.trail.work += 3 * starts.count + self.modes.count // 2
        return chosen

    def _link_from_the_last(self, activity: int) -> int:
        """The undecided link from the latest activity that is placed, or -1. What depends on it then binds at once."""
        chosen, latest = -1, -FAR
        for link in range(self.first_link[activity], self.first_link[activity + 1]):
            other = self.link_from[link]
            if self._is_undecided(self.links, link) and (other < 0 or not self._is_open(other)):
                start = self.starts.least(other) if other >= 0 else -1
                if start > latest:
                    chosen, latest = link, start
        self.trail.work += 2 * (self.first_link[activity + 1] - self.first_link[activity])
        return chosen

    def _best_mode(self, activity: int) -> int:
        """The undecided mode that lets it end first, or -1. One that fails is given at once, to be learned from."""
        trail, propagation = self.trail, self.propagation
        level, unhindered = trail.level, self.ends.least(activity)
        chosen, earliest = -1, FAR
        for mode in range(self.first_mode[activity], self.first_mode[activity + 1]):
            if earliest > unhindered and self._is_undecided(self.modes, mode):
                self._affirm(self.modes, mode)
                end = self.ends.least(activity) if propagation.probe(trail.work + PROBE_WORK) else -FAR
                propagation.backtrack(level)
                if end < earliest:
                    chosen, earliest = mode, end
        return chosen
