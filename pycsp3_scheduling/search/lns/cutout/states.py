"""The period of a state function that a cut-out can change."""

from __future__ import annotations

from bisect import bisect_right
from dataclasses import replace

from ....problem.model import StateRule
from ....problem.solution import Segment
from .frame import Frame


class Period:
    """The segments between two guards, which are the nearest segments that no free interval can reach.

    A guard is an interval of the background that is aligned with its segment, so the transitions to it hold.
    """

    def __init__(self, frame: Frame, original: int, number: int) -> None:
        self.frame, self.number = frame, number
        rules, segments = frame.index.state_rules.get(original, []), frame.solution.segments[original]
        first, last = 0, len(segments)
        zone = frame.zone(rule.interval for rule in rules)
        if zone and original not in frame.index.whole_functions:
            first = bisect_right(segments, zone[0], key=lambda segment: segment.end)
            last = bisect_right(segments, zone[1] + frame.reach, key=lambda segment: segment.start)
        self._head, self._tail = segments[:first], segments[last:]
        self.segments = segments[max(first - 1, 0) : last + 1]  # those of the solution, in the cut-out
        self._tail_trails = any(rule.interval in frame.trailing for rule in rules)
        self.function = frame.problem.state_functions[original]
        if self._head:
            self.function = replace(self.function, initial_state=None)
            self._guard(self._head[-1], trails=False)
        if self._tail:
            self._guard(self._tail[0], self._tail_trails)
        frame.constraints += [
            replace(rule, function=number, interval=frame.copy(rule.interval)) for rule in rules if self._binds(rule)
        ]

    def _guard(self, segment: Segment, trails: bool) -> None:
        guard = self.frame.block(segment.start, segment.end, trails)
        states = (segment.state, segment.state)
        self.frame.constraints.append(
            StateRule(self.number, guard, "covered", states, start_aligned=True, end_aligned=True)
        )

    def _binds(self, rule: StateRule) -> bool:
        """Whether the rule looks at a time between the guards."""
        if rule.interval in self.frame.free:
            return True
        placed = self.frame.placed[rule.interval]
        if placed is None:
            return False
        start, end = times_looked_at(rule, placed.start, placed.end)
        return (not self._head or end > self._head[-1].end) and (not self._tail or start < self._tail[0].start)

    def spliced(self, segments: tuple[Segment, ...], advance: int) -> tuple[Segment, ...]:
        tail = self._tail
        if self._tail_trails:
            tail = tuple(Segment(start - advance, end - advance, state) for start, end, state in tail)
        between = (
            segment
            for segment in segments
            if (not self._head or segment.start >= self._head[-1].end) and (not tail or segment.end <= tail[0].start)
        )
        return *self._head, *between, *tail


def times_looked_at(rule: StateRule, start: int, end: int) -> tuple[int, int]:
    """The period in which the state matters to a rule, for an interval with this start and end."""
    if rule.kind == "at_start":
        return start, start + 1
    if rule.kind == "at_end":
        return end, end + 1
    return start, end
