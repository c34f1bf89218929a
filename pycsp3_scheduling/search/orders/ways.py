"""The ways to do an activity: the sets of its intervals that can be present together."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import chain, combinations, islice, product
from math import comb

from ...problem.structure import NO_INTERVAL, Activity, Choice

Way = tuple[int, ...]

#: Choices are multiplied out up to this many ways, so that they are priced together. Further ones are made one by one.
MOST_COMBINED = 64
#: Below the top choices nothing can be split off, so the ways of a member are cut short here.
MOST_NESTED = 256


def split(activity: Activity) -> list[list[Way]]:
    """Some lists of ways. The activity takes one way from each list, and no interval twice."""
    choices_of: dict[int, list[Choice]] = {}
    for choice in activity.choices:
        choices_of.setdefault(choice.main, []).append(choice)

    def ways_of(interval: int) -> list[Way]:
        if interval not in choices_of:
            return [(interval,)]
        options = [list(islice(selections(choice), MOST_NESTED)) for choice in choices_of[interval]]
        return [(interval, *chain(*picked)) for picked in islice(product(*options), MOST_NESTED)]

    def selections(choice: Choice) -> Iterator[Way]:
        for members in combinations(choice.members, choice.count):
            for picked in product(*map(ways_of, members)):
                yield tuple(chain(*picked))

    first: list[Way] = [() if activity.root == NO_INTERVAL else (activity.root,)]
    others: list[list[Way]] = []
    for choice in choices_of.get(activity.root, ()):
        singles = [way for member in choice.members for way in ways_of(member)]
        if len(first) * comb(len(singles), choice.count) <= MOST_COMBINED:
            first = [own + way for way in selections(choice) for own in first]
        elif len(first) == 1:
            first = [first[0] + way for way in singles]
            others += [singles] * (choice.count - 1)
        else:
            others += [singles] * choice.count
    return [first, *others]
