"""Reads alternatives as trees of choices, and spans as groups."""

from __future__ import annotations

from collections.abc import Iterable

from ..model import Alternative, Problem, Span
from .draft import Draft
from .ordering import in_order
from .parts import NO_INTERVAL, Activity, Choice, Group


class Forest:
    """The choices that are read so far."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.choices_of: dict[int, list[Choice]] = {}  # by main
        self.choice_with: dict[int, Choice] = {}  # by member
        self.may_be_empty: dict[int, None] = {}  # the first members of the bare choices that may choose nothing
        self.group_mains: dict[int, None] = {}
        self.required: dict[int, None] = {}  # the optional intervals that a clause requires

    def root(self, interval: int) -> int:
        """The highest interval above this one."""
        while interval in self.choice_with and self.choice_with[interval].main != NO_INTERVAL:
            interval = self.choice_with[interval].main
        return interval

    def levels(self, choice: Choice) -> int:
        """How many choices would lie within each other, through this one."""
        above, interval = 0, choice.main
        while interval in self.choice_with:
            above, interval = above + 1, self.choice_with[interval].main
        below, layer = 0, list(choice.members)
        while layer:
            below += 1
            layer = [i for main in layer for inner in self.choices_of.get(main, ()) for i in inner.members]
        return above + below

    def admits(self, choice: Choice) -> bool:
        if len(choice.members) < choice.count or choice.main in self.group_mains:
            return False
        root, intervals = self.root(choice.main), self.problem.intervals
        is_forced = len(choice.members) == 1 and choice.main != NO_INTERVAL and not intervals[choice.main].optional
        return all(
            (intervals[i].optional or is_forced)
            and i != root
            and i not in self.choice_with
            and i not in self.group_mains
            for i in choice.members
        )

    def add(self, choice: Choice, may_be_empty: bool = False) -> None:
        self.choice_with.update(dict.fromkeys(choice.members, choice))
        if choice.main != NO_INTERVAL:
            self.choices_of.setdefault(choice.main, []).append(choice)
        elif may_be_empty:
            self.may_be_empty[choice.members[0]] = None

    def exclusive(self, intervals: Iterable[int]) -> Choice | None:
        """The choice of one member that has all these intervals, if there is such a choice."""
        first, *others = (self.choice_with.get(i) for i in intervals)
        return first if first and first.count == 1 and all(other is first for other in others) else None

    def is_sure(self, choice: Choice) -> bool:
        """Whether the choice is made in every schedule."""
        if choice.main == NO_INTERVAL:
            return choice.members[0] not in self.may_be_empty
        return not self.problem.intervals[choice.main].optional

    def activities(self) -> tuple[tuple[Activity, ...], tuple[int, ...]]:
        """The activities, and the position of each interval's."""
        found: list[Activity] = []
        activity_of = [0] * len(self.problem.intervals)
        for i, interval in enumerate(self.problem.intervals):
            above = self.choice_with.get(i)
            if above is None:
                root, optional, choices, intervals = i, interval.optional and i not in self.required, [], [i]
            elif above.main == NO_INTERVAL and above.members[0] == i:
                root, optional, choices, intervals = NO_INTERVAL, i in self.may_be_empty, [above], list(above.members)
            else:
                continue
            for member in intervals:  # the list grows, level by level
                activity_of[member] = len(found)
                for choice in self.choices_of.get(member, ()):
                    choices.append(choice)
                    intervals.extend(choice.members)
            found.append(Activity(root, optional, tuple(choices), tuple(intervals)))
        return tuple(found), tuple(activity_of)


def read_alternatives(draft: Draft, forest: Forest) -> None:
    for key, rule in draft.each(Alternative):
        choice = Choice(rule.main, rule.members, rule.cardinality)
        if forest.admits(choice):
            forest.add(choice)
            draft.take([key], "activities")


def alternative_members(problem: Problem) -> dict[int, tuple[int, ...]]:
    """The modes that `alternative` gives, for those who must ask before the problem is closed and read."""
    forest = Forest(problem)
    modes: dict[int, tuple[int, ...]] = {}
    for rule in problem.constraints:
        if isinstance(rule, Alternative) and rule.cardinality == 1 and rule.main not in modes:
            choice = Choice(rule.main, rule.members, 1)
            if forest.admits(choice):
                forest.add(choice)
                modes[rule.main] = rule.members
    return modes


def read_groups(draft: Draft, forest: Forest) -> tuple[Group, ...]:
    keys: dict[int, int] = {}
    members: dict[int, tuple[int, ...]] = {}
    for key, rule in draft.each(Span):
        is_taken = rule.main in keys or rule.main in forest.choices_of or rule.main in forest.choice_with
        if rule.members and not is_taken:
            keys[rule.main], members[rule.main] = key, rule.members
    mains = in_order(members)
    draft.take([keys[main] for main in mains], "groups")
    forest.group_mains = dict.fromkeys(mains)
    return tuple(Group(main, members[main]) for main in mains)
