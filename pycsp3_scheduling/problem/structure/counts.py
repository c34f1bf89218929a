"""Reads the choices that counts of presences spell: among the followers of a task, or among bare optional tasks."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from ..deadline import watched
from ..model import Difference
from .activities import Forest
from .draft import Draft
from .formulas import Sum
from .parts import NO_INTERVAL, Choice
from .presences import presence_sums

#: A long chain of followers is cut into activities of this depth, joined by lags, since their readers may recurse.
_MOST_LEVELS = 8


class _Count(NamedTuple):
    """The number of present members, against `wanted`; or against `wanted` times the presence of `main`."""

    members: tuple[int, ...]
    main: int
    wanted: int


def read_counts(draft: Draft, forest: Forest) -> None:
    at_most: dict[_Count, int] = {}  # each with the key of its formula
    at_least: dict[_Count, int] = {}
    for key, expr in watched(draft.formulas()):
        for excess in presence_sums(draft.problem, expr):
            at_most.update(dict.fromkeys(_counts(excess), key))
            at_least.update(dict.fromkeys(_counts(excess.negated()), key))
    exactly = {count: {key: None, at_least[count]: None} for count, key in at_most.items() if count in at_least}
    followers = _followers(draft)
    used: dict[int, None] = {}

    def add(choice: Choice, keys: dict[int, None], may_be_empty: bool = False) -> None:
        if choice.count > 0 and not any(key in used for key in keys) and forest.admits(choice):
            forest.add(choice, may_be_empty)
            used.update(keys)

    def add_followers(choice: Choice, keys: dict[int, None]) -> None:
        if all(choice.main in followers.get(i, ()) for i in choice.members) and forest.levels(choice) <= _MOST_LEVELS:
            add(choice, keys | {key: None for i in choice.members for key in followers[i][choice.main]})

    intervals = draft.problem.intervals
    for (members, main, count), keys in watched(sorted(exactly.items(), key=lambda item: item[0].main)):
        mandatory = [i for i in followers.get(members[0], ()) if not intervals[i].optional]
        for leader in mandatory if main == NO_INTERVAL else [main]:
            add_followers(Choice(leader, members, count), keys)
    for leader, tied in watched(followers.items()):
        for i in tied:
            if not intervals[leader].optional and not intervals[i].optional:
                add_followers(Choice(leader, (i,), 1), {})
    for (members, main, count), keys in watched(exactly.items()):
        if main == NO_INTERVAL and count == 1 and len(members) > 1:
            add(Choice(main, members, count), keys)
    for bound, key in watched(at_most.items()):
        if bound.main == NO_INTERVAL and bound.wanted == 1 and len(bound.members) > 1 and bound not in exactly:
            add(Choice(NO_INTERVAL, bound.members, 1), {key: None}, may_be_empty=True)
    draft.take(used, "activities")


def _counts(excess: Sum) -> Iterator[_Count]:
    """The sum as a number of members less a count, if it is that."""
    members = tuple(sorted(term[1] for term, weight in excess.weights.items() if weight == 1))
    others = [(term[1], weight) for term, weight in excess.weights.items() if weight != 1]
    if members and not others:
        yield _Count(members, NO_INTERVAL, -excess.constant)
    elif members and len(others) == 1 and excess.constant == 0:
        main, weight = others[0]
        yield _Count(members, main, -weight)


def _followers(draft: Draft) -> dict[int, dict[int, list[int]]]:
    """For each two intervals that have one start and one end when both are present, the keys that say so."""
    no_later: dict[tuple[str, int, int], int] = {}
    for key, rule in draft.each(Difference):
        if rule.lag == 0 and rule.source and rule.target and rule.source[0] == rule.target[0]:
            no_later[rule.source[0], rule.source[1], rule.target[1]] = key
    found: dict[int, dict[int, list[int]]] = defaultdict(dict)
    for kind, a, b in watched(no_later):
        if a != b and (kind, b, a) in no_later:
            ties = [(point, *pair) for point in ("start", "end") for pair in ((a, b), (b, a))]
            keys = [no_later[tie] for tie in ties if tie in no_later]
            lengths = {*draft.problem.intervals[a].length, *draft.problem.intervals[b].length}
            if len(keys) == len(ties) or len(lengths) == 1:
                found[a][b] = keys
    return dict(found)
