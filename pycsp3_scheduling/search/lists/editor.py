# kernel
"""The changes that a move can make to a draft. The editor notes which part of the list must be built again."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.randomness import Randomness
from .agenda import Agenda
from .board import BITS
from .builder import Builder
from .draft import Draft
from .modes import NO_MEMBER
from .network import Adjacency, Network
from .placer import NO_ACTIVITY
from .settings import FreeVariables, draw_distance

NO_POSITION: int = -1
NO_VARIABLE: int = -1
DRAWS_FOR_A_PRESENT_ONE: int = 3
FURTHEST_PARTNER: int = 60  # how far a search for a block on the same timelines goes


class Editor:
    """A move starts from the block at `position`. It calls `touch` before it changes the wishes of an activity."""

    builder: Builder
    network: Network
    draft: Draft
    settings: FreeVariables
    agenda: Agenda
    randomness: Randomness
    position: int
    first: int  # the positions from `first` to `last` have changed
    last: int
    variable: int  # the free variable that has changed, or NO_VARIABLE
    earlier_value: int
    blamed: int  # a free variable that a broken constraint reads, or NO_VARIABLE
    reach: Ints  # by activity: a bit for each timeline that it could be on, as in `Board.footprint`
    marks: Ints  # by block: it is being moved, while this is `stamp`
    stamp: int
    moved: Ints

    def __init__(self, builder: Builder, settings: FreeVariables, agenda: Agenda, randomness: Randomness) -> None:
        self.builder, self.network, self.draft = builder, builder.network, builder.draft
        self.settings, self.agenda, self.randomness = settings, agenda, randomness
        network = self.network
        self.position = network.pinned
        self.blamed = NO_VARIABLE
        self.reach = ints(network.activities)
        for interval in range(network.intervals):
            for k in range(network.claims_of.first[interval], network.claims_of.first[interval + 1]):
                self.reach[network.activity_of[interval]] |= pow(2, int(network.claims_of.items[k] % BITS))
        self.marks, self.moved = ints(network.blocks), ints(network.blocks)
        self.stamp = 0
        self.begin()

    def begin(self) -> None:
        self.first = self.network.blocks
        self.last = NO_POSITION
        self.variable = NO_VARIABLE
        self.builder.placer.reconsidered = NO_ACTIVITY
        self.builder.placer.chooser.favoured = NO_MEMBER

    def touch(self, first: int, last: int) -> None:
        self.first = min(self.first, first)
        self.last = max(self.last, last)
        if self.builder.built > first:
            self.builder.seek(first)

    def activity_at(self, position: int) -> int:
        """A random activity of that block, and most often a present one."""
        layout, block = self.network.activities_of, self.draft.order[position]
        if layout.length(block) == 1:
            return self.draft.inner_order[layout.first[block]]
        activity = NO_ACTIVITY
        for _ in range(DRAWS_FOR_A_PRESENT_ONE):
            activity = self.draft.inner_order[layout.first[block] + self.randomness.below(layout.length(block))]
            if self.draft.chosen[activity] > 0:
                break
        return activity

    def position_of(self, activity: int) -> int:
        position = 0
        while self.draft.order[position] != self.network.block_of[activity]:
            position += 1
        self.builder.board.work += position >> 2
        return position

    def partner(self, position: int, direction: int, timelines: int) -> int:
        """A position some way off in that direction, if possible of a block on one of these timelines."""
        room = self.network.listed - 1 - position if direction > 0 else position - self.network.pinned
        if room <= 0:
            return NO_POSITION
        nearest = draw_distance(room, self.randomness)
        for distance in range(nearest, min(nearest + FURTHEST_PARTNER, room) + 1):
            if self.builder.board.footprint[self.draft.leader(position + direction * distance)] & timelines:
                return position + direction * distance
            self.builder.board.work += 1
        return position + direction * nearest

    def shift(self, position: int, count: int, to: int) -> None:
        """Moves `count` blocks from this position on past the one at `to`, with those that must stay beyond them."""
        self.stamp += 1
        for k in range(position, position + count):
            self.marks[self.draft.order[k]] = self.stamp
        if to > position:
            self.touch(position, to)
            self._drag(position, to, 1)
        else:
            self.touch(to, position + count - 1)
            self._drag(position + count - 1, to, -1)

    def _drag(self, origin: int, to: int, direction: int) -> None:
        draft = self.draft
        links: Adjacency = self.network.predecessors if direction > 0 else self.network.successors
        dragged, place, position = 0, origin, origin
        while position != to + direction:
            block = draft.order[position]
            for k in range(links.first[block], links.first[block + 1]):
                if self.marks[links.items[k]] == self.stamp:
                    self.marks[block] = self.stamp
            if self.marks[block] == self.stamp:
                self.moved[dragged] = block
                dragged += 1
            else:
                draft.order[place] = block
                place += direction
            position += direction
            self.builder.board.work += 2
        for k in range(dragged):
            draft.order[place] = self.moved[k]
            place += direction

    def sort_by_time(self) -> None:
        """Orders the whole list by start. A span goes by its end, since it comes after its parts."""
        network, draft, agenda = self.network, self.draft, self.agenda
        self.touch(network.pinned, network.blocks - 1)
        for position in range(network.pinned, network.listed):
            block, activity = draft.order[position], draft.leader(position)
            agenda.keys[block] = draft.end[activity] if network.parts_of.length(activity) else draft.start[activity]
            agenda.ranks[block] = position
        agenda.begin()
        for position in range(network.pinned, network.listed):
            draft.order[position] = agenda.pop()
            agenda.finish(draft.order[position])
        self.builder.board.work += 12 * network.blocks

    def reconsider(self, activity: int, favoured: int) -> None:
        """Has it choose its modes again, with this interval among them unless that is NO_MEMBER."""
        self.builder.placer.reconsidered = activity
        self.builder.placer.chooser.favoured = favoured

    def assign(self, number: int, value: int) -> None:
        """Changes a free variable. A move does that once at most."""
        readers = self.settings.readers
        if readers.length(number) == 1:
            position = self.position_of(readers.items[readers.first[number]])
            self.touch(position, position)
        elif readers.length(number) > 1:
            self.stamp += 1
            for k in range(readers.first[number], readers.first[number + 1]):
                self.marks[self.network.block_of[readers.items[k]]] = self.stamp
            for position in range(self.network.blocks):
                if self.marks[self.draft.order[position]] == self.stamp:
                    self.touch(position, position)
            self.builder.board.work += self.network.blocks
        self.variable = number
        self.earlier_value = self.settings.values[number]
        self.settings.assign(number, value)
        if readers.length(number) > 0:
            self.settings.refresh()
