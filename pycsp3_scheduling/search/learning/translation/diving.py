"""Tells the dive what the activities are."""

from __future__ import annotations

from ....problem.deadline import watched
from ....problem.model import Span
from ..builder import Shifted, as_value
from ..dive import Dive
from ..propagation import Propagation
from .machines import Machines


def dive_of(propagation: Propagation, machines: Machines) -> Dive:
    """An activity is a host with its guests. A span is none, since it follows from its members."""
    intervals, view = machines.intervals, machines.pairs.builder.view
    spans = {rule.main: None for rule in machines.problem.constraints if isinstance(rule, Span)}
    roots = [i for i in range(len(intervals.tasks)) if i not in intervals.host and i not in spans]
    tasks = [intervals.tasks[i] for i in roots]
    return Dive(
        propagation,
        [as_value(task.present) for task in tasks],
        [view(task.start) for task in tasks],
        [view(task.end) for task in tasks],
        [[as_value(intervals.tasks[guest].present) for guest in intervals.all_guests(i)] for i in watched(roots)],
        _links(machines, {root: activity for activity, root in enumerate(roots)}),
        [as_value(wish) for wish in machines.pairs.wishes],
    )


def _links(machines: Machines, activity_of_root: dict[int, int]) -> list[list[tuple[Shifted, int]]]:
    """For each activity, the literal of each of its possible predecessors, with that one's activity or -1."""
    links: list[list[tuple[Shifted, int]]] = [[] for _ in activity_of_root]
    for sequence, order in watched(machines.orders.items()):
        members = machines.problem.sequences[sequence].members
        activities = [activity_of_root.get(machines.intervals.root(i), -1) for i in members] + [-1]
        for activity, options in zip(activities, order.predecessor_links(), strict=False):
            if activity >= 0:
                links[activity] += [(as_value(link), activities[other]) for other, link in options.items()]
    return links
