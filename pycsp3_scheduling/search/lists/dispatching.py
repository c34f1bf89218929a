# kernel
"""Makes a first list, by choosing each time among the blocks that are ready."""

from __future__ import annotations

from ...filters.arrays import Floats, Ints, floats, ints
from ...filters.vector import Vector
from .agenda import Agenda
from .builder import Builder

MOST_PROBES: int = 60  # for each block, on average; beyond that a block goes when its old estimate is the best


class Dispatcher:
    """The next block has the least `haste * start + priority`, where `start` is the first that it can have now.

    With no haste this is a priority list, and with much it is non-delay dispatching. A start only grows as the board
    fills, so just the block at the head of the agenda is tried again.
    """

    builder: Builder
    agenda: Agenda
    priorities: Floats  # by block
    estimates: Ints  # its first start when it was last tried
    waiting: Vector  # the ready blocks that need another to be placed first

    def __init__(self, builder: Builder, agenda: Agenda) -> None:
        self.builder, self.agenda = builder, agenda
        self.priorities = floats(builder.network.blocks)
        self.estimates = ints(builder.network.blocks)
        self.waiting = Vector()

    def dispatch(self, haste: float) -> None:
        """Leaves the list and its schedule in the draft."""
        builder, agenda, network, draft = self.builder, self.agenda, self.builder.network, self.builder.draft
        builder.seek(0)
        builder.patient = False
        builder.placer.flexible = True
        for activity in range(network.activities):
            draft.leave_out(activity)
            draft.start[activity] = 0
        for block in range(network.blocks):
            self.estimates[block] = 0
            agenda.keys[block] = self.priorities[block]
            agenda.ranks[block] = block
        while builder.built < network.pinned:
            builder.build_next()
        agenda.begin()
        self.waiting.clear()
        spare_probes = 0
        while builder.built < network.listed:
            spare_probes += MOST_PROBES
            block = -1
            while block < 0 and agenda.size > 0:
                block = agenda.pop()
                spare_probes -= 1
                if not self._may_go(block, haste if spare_probes > 0 else 0.0):
                    block = -1
            if block < 0:
                block = self.waiting.items[0]
                self.waiting.delete(0)
            draft.order[builder.built] = block
            builder.build_next()
            agenda.finish(block)
            while self.waiting.size > 0:
                agenda.push(self.waiting.pop())
            builder.board.heed()
        while builder.built < network.blocks:
            builder.build_next()

    def _may_go(self, block: int, haste: float) -> bool:
        """If not, it is back on the agenda, or waiting."""
        builder, agenda, network = self.builder, self.agenda, self.builder.network
        activity = builder.draft.inner_order[network.activities_of.first[block]]
        if network.parts_of.length(activity) > 0 or (network.optional[activity] and not builder.draft.wanted[activity]):
            return True
        if network.activities_of.length(block) > 1:
            if haste == 0:
                return True
            start = builder.first_start(block, self.estimates[block])
        else:
            builder.board.pushed_start[activity] = self.estimates[block]
            builder.placer.find_room(activity)
            builder.board.pushed_start[activity] = 0
            start = builder.placer.slot.start
        for k in range(network.activities_of.first[block], network.activities_of.first[block + 1]):
            builder.draft.leave_out(network.activities_of.items[k])
        builder.board.work += 20
        if network.activities_of.length(block) == 1 and builder.placer.slot.waits and network.listed == network.blocks:
            self.waiting.push(block)
            return False
        agenda.keys[block] += haste * (start - self.estimates[block])
        self.estimates[block] = start
        if haste > 0 and agenda.size > 0 and agenda.comes_before(agenda.heap[0], block):
            agenda.push(block)
            return False
        return True
