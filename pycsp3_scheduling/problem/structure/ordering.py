"""Orders things that depend on each other."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Collection, Mapping

from ..deadline import check


def in_order(needs: Mapping[int, Collection[int]], may_drop: Callable[[int], bool] = lambda _: True) -> list[int]:
    """The keys, each after the keys that it needs. Of each circle, one that may be dropped is left out."""
    waiting = {key: {other: None for other in needed if other in needs} for key, needed in needs.items()}
    users: dict[int, list[int]] = defaultdict(list)
    for key, needed in waiting.items():
        for other in needed:
            users[other].append(key)
    order: list[int] = []
    ready = [key for key in reversed(waiting) if not waiting[key]]
    while waiting:
        check()
        if ready:
            key = ready.pop()
            order.append(key)
        else:
            key = next(filter(may_drop, _circle(waiting)))
        del waiting[key]
        for user in users[key]:
            if user in waiting:
                del waiting[user][key]
                if not waiting[user]:
                    ready.append(user)
    return order


def _circle(waiting: dict[int, dict[int, None]]) -> list[int]:
    """Some circle, where each key waits for another."""
    steps: dict[int, int] = {}
    key = next(iter(waiting))
    while key not in steps:
        steps[key] = len(steps)
        key = next(iter(waiting[key]))
    return list(steps)[steps[key] :][::-1]
