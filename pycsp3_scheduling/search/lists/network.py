# kernel
"""The part of a model that no search changes, in arrays."""

from __future__ import annotations

from typing import Any

from ...filters.arrays import Floats, Ints, floats, grouped, ints
from .timeline import Timeline

NO_PARAMETER: int = -1


class Adjacency:
    """A list of integers for each index: those of index k are `items[first[k]]` to `items[first[k + 1] - 1]`."""

    first: Ints
    items: Ints

    def __init__(self, lists: Any) -> None:
        self.first, self.items = grouped(lists)

    def length(self, index: int) -> int:
        return self.first[index + 1] - self.first[index]


class Network:
    """`Outline`, `Blocks` and `Priorities` make the fields. A lag's delay and an interval's `length` are parameters."""

    timelines: list[Timeline]
    values: Ints
    sizes: Ints
    suppliers_of: Adjacency  # by timeline

    # By interval. An activity that has no root of its own gets one, numbered from `real_intervals` on.
    real_intervals: int
    intervals: int
    activity_of: Ints
    first_start: Ints
    last_start: Ints
    first_end: Ints
    last_end: Ints
    shortest: Ints
    longest: Ints
    length: Ints
    has_intensity: Ints
    price: Ints  # of its presence
    parent: Ints  # the main of its choice, or -1
    choices_of: Adjacency
    claims_of: Adjacency  # the items are timelines
    claim_numbers: Ints  # beside those items
    lags_into: Adjacency
    lags_out_of: Adjacency
    backward_lags: Adjacency  # those out of it whose target may be placed first
    clauses_of: Adjacency  # the items are the other intervals
    other_presence: Ints  # beside those items: the clause holds if the other has this presence
    own_presence: Ints  # or if the interval has this one

    # By choice
    members: Adjacency
    count: Ints
    uniform: Ints  # its members differ only in when they have room

    # By lag
    source: Ints
    from_end: Ints
    target: Ints
    to_end: Ints
    delay: Ints

    # By activity
    activities: int
    root: Ints
    optional: Ints
    intervals_of: Adjacency
    parts_of: Adjacency  # of a span
    has_clauses: Ints
    shares: Ints  # two of its claims may be on one timeline
    far_reaching: Ints  # it has a lag that the order of the list does not follow
    restless: Ints  # it may gain from a delay
    wished_start: Ints  # before which it costs more
    urgency: Floats  # its weight in `Score.drift`
    block_of: Ints

    # By block
    blocks: int
    pinned: int
    listed: int
    activities_of: Adjacency
    predecessors: Adjacency
    successors: Adjacency

    def __init__(self, outline: Any, blocks: Any, wiring: Any) -> None:
        self.timelines, self.values, self.sizes = wiring.timelines, wiring.values, wiring.sizes
        windows, intervals = outline.windows, outline.structure.problem.intervals
        self.real_intervals, self.intervals = len(intervals), len(windows)
        self.activity_of = ints(outline.activity_of)
        self.first_start, self.last_start = ints([w.start[0] for w in windows]), ints([w.start[1] for w in windows])
        self.first_end, self.last_end = ints([w.end[0] for w in windows]), ints([w.end[1] for w in windows])
        self.shortest, self.longest = ints([w.length[0] for w in windows]), ints([w.length[1] for w in windows])
        self.length = ints([outline.lengths.get(i, NO_PARAMETER) for i in range(self.intervals)])
        self.has_intensity = ints([int(interval.intensity is not None) for interval in intervals])
        self.price, self.parent = ints(outline.prices), ints(outline.parents)
        self.choices_of = Adjacency(outline.choices_of)
        self.lags_into, self.lags_out_of = Adjacency(outline.lags_into), Adjacency(outline.lags_out_of)
        self.backward_lags = Adjacency(blocks.backward_lags)
        self.claims_of = Adjacency([claim.timeline for claim in claims] for claims in outline.claims)
        self.claim_numbers = ints([claim.number for claims in outline.claims for claim in claims])
        self.clauses_of = Adjacency([clause.second for clause in clauses] for clauses in outline.clauses)
        self.other_presence = ints([int(clause.second_present) for clauses in outline.clauses for clause in clauses])
        self.own_presence = ints([int(clause.first_present) for clauses in outline.clauses for clause in clauses])

        self.members = Adjacency(choice.members for choice in outline.choices)
        self.count = ints([choice.count for choice in outline.choices])
        self.uniform = ints([int(uniform) for uniform in outline.uniform])

        self.source = ints([lag.source for lag in outline.lags])
        self.from_end = ints([int(lag.from_end) for lag in outline.lags])
        self.target = ints([lag.target for lag in outline.lags])
        self.to_end = ints([int(lag.to_end) for lag in outline.lags])
        self.delay = ints(outline.delays)

        self.activities = len(outline.roots)
        self.root = ints(outline.roots)
        self.optional = ints([int(activity.optional) for activity in outline.structure.activities])
        self.intervals_of, self.parts_of = Adjacency(outline.intervals_of), Adjacency(outline.parts_of)
        self.has_clauses = ints([int(any(outline.clauses[i] for i in own)) for own in outline.intervals_of])
        self.shares = ints([int(shares) for shares in outline.shares])
        self.far_reaching = ints([int(far) for far in blocks.far_reaching])
        self.restless = ints(self.activities)
        self.wished_start = ints(self.activities)
        self.urgency = floats(self.activities)
        self.block_of = ints(blocks.block_of)

        self.blocks, self.pinned = len(blocks.activities), blocks.pinned
        self.listed, self.suppliers_of = blocks.listed, Adjacency(blocks.suppliers_of)
        self.activities_of = Adjacency(blocks.activities)
        self.predecessors, self.successors = Adjacency(blocks.predecessors), Adjacency(blocks.successors)
