# kernel
"""The serial schedule generation scheme: places the blocks of a list in turn, each as early as it can go."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.vector import Vector
from .board import Board
from .draft import NO_BLOCK, Draft
from .network import Network
from .placer import Placer

MOST_RETRIES: int = 2000  # each passes one obstacle, and a full plant has many
RETRIES_IN_THE_OPEN: int = 6  # for each activity, once a block is behind all else: then it is likely its own obstacle
LOOK_AHEAD: int = 40  # how many blocks may be asked to go first when one waits


class Builder:
    """The board holds the first `built` blocks of the draft's list.

    An activity that comes too late for a maximum lag pushes the earlier ones of its block, which are then placed
    again. So a block moves as a whole until it has room.
    """

    network: Network
    draft: Draft
    board: Board
    placer: Placer
    built: int
    patient: bool  # a block that waits for a stock or a state lets a later one go first
    furthest: int  # the last position of the list that this has changed
    frontier: Ints  # by position: the last end of the blocks before it
    index_in_block: Ints  # by activity: its place in `Draft.inner_order`, as it was last placed
    waits: bool
    waiter: int  # an activity that does
    candidates: Vector
    called_in: Ints  # by supplier: it is on the board with another block

    def __init__(self, placer: Placer) -> None:
        self.network, self.draft, self.board, self.placer = placer.network, placer.draft, placer.board, placer
        self.built = self.furthest = 0
        self.patient = True
        self.waits = False
        self.waiter = 0
        self.candidates = Vector()
        self.called_in = ints(self.network.blocks)
        self.frontier = ints(self.network.blocks + 1)
        self.index_in_block = ints(self.network.activities)

    def seek(self, position: int) -> None:
        """Leaves so many blocks on the board, as the draft has them."""
        while self.built > position:
            self.built -= 1
            self._lift(self.draft.order[self.built])
        while self.built < position:
            block = self.draft.order[self.built]
            if not self.called_in[block]:
                self._restore(block)
            self._advance(block)

    def build_next(self) -> None:
        """Places the next block anew."""
        position = self.built
        self._place(self.draft.order[position])
        if self.waits and self.patient and self.network.pinned <= position < self.network.listed:
            self._let_another_go_first(position)
        self._advance(self.draft.order[position])

    def first_start(self, block: int, floor: int) -> int:
        """When the block would start if it came next, and no sooner than the floor."""
        leader = self.draft.inner_order[self.network.activities_of.first[block]]
        self.board.pushed_start[leader] = floor
        self._place(block)
        self._lift(block)
        return self.draft.start[leader]

    def _advance(self, block: int) -> None:
        layout = self.network.activities_of
        last = self.frontier[self.built]
        for k in range(layout.first[block], layout.first[block + 1]):
            last = max(last, self.draft.end[self.draft.inner_order[k]])
        self.built += 1
        self.frontier[self.built] = last

    def _restore(self, block: int) -> None:
        layout, supplier = self.network.activities_of, self.draft.supplier[block]
        if supplier != NO_BLOCK:
            self._restore(supplier)
            self.called_in[supplier] = 1
        for k in range(layout.first[block], layout.first[block + 1]):
            self.placer.restore(self.draft.inner_order[k])

    def _lift(self, block: int) -> None:
        if self.called_in[block]:
            return
        layout, supplier = self.network.activities_of, self.draft.supplier[block]
        for k in range(layout.first[block + 1] - 1, layout.first[block] - 1, -1):
            self.placer.lift(self.draft.inner_order[k])
        if supplier != NO_BLOCK:
            self.called_in[supplier] = 0
            self._lift(supplier)

    def _let_another_go_first(self, position: int) -> None:
        draft = self.draft
        self._lift(draft.order[position])
        for later in range(position + 1, min(position + LOOK_AHEAD, self.network.listed)):
            block = draft.order[later]
            if self.is_ready(block):
                self.furthest = max(self.furthest, later)
                self._place(block)
                if not self.waits:
                    for k in range(later, position, -1):
                        draft.order[k] = draft.order[k - 1]
                    draft.order[position] = block
                    return
                self._lift(block)
        self._place(draft.order[position])

    def is_ready(self, block: int) -> bool:
        network = self.network
        for k in range(network.predecessors.first[block], network.predecessors.first[block + 1]):
            before = network.predecessors.items[k]
            if not self.board.placed[network.activities_of.items[network.activities_of.first[before]]]:
                return False
        return True

    def _place(self, block: int) -> None:
        """An optional activity of the block may bring what another waits for, as the leader of a batch does."""
        layout = self.network.activities_of
        first, stop = layout.first[block], layout.first[block + 1]
        self.draft.supplier[block] = NO_BLOCK
        self.waits = False
        if self.called_in[block]:
            return
        if block >= self.network.listed:
            for k in range(first, stop):
                self.draft.wanted[layout.items[k]] = 0
        self._place_once(first, stop)
        if self.waits and self.network.listed < self.network.blocks:
            self._call_in_a_supplier(block)
        elif self.waits and self._leaves_one_out(first, stop):
            self._lift(block)
            self.placer.eager = True
            self._place_once(first, stop)
            self.placer.eager = False
            self.waits = False

    def _call_in_a_supplier(self, block: int) -> None:
        """Tries those of the waiter's timelines, each over the period that the waiter would like."""
        network, draft, waiter = self.network, self.draft, self.waiter
        start, end = draft.start[waiter], draft.end[waiter]
        self.candidates.clear()
        first = network.intervals_of.first[waiter]
        for j in range(first, first + draft.chosen[waiter]):
            interval = draft.selection[j]
            for k in range(network.claims_of.first[interval], network.claims_of.first[interval + 1]):
                timeline = network.claims_of.items[k]
                for place in range(network.suppliers_of.first[timeline], network.suppliers_of.first[timeline + 1]):
                    self.candidates.push(network.suppliers_of.items[place])
        self._lift(block)
        for k in range(self.candidates.size):
            supplier = self.candidates.items[k]
            self.board.work += 2
            if not self.called_in[supplier] and self.is_ready(supplier) and self._supplies(supplier, block, start, end):
                return
        self._place_once(network.activities_of.first[block], network.activities_of.first[block + 1])

    def _supplies(self, supplier: int, block: int, start: int, end: int) -> bool:
        """Places both, or else neither."""
        layout, draft = self.network.activities_of, self.draft
        main = draft.inner_order[layout.first[supplier]]
        draft.hold[main] = start
        draft.stretch[main] = end - start
        self.placer.eager = True
        self._place_once(layout.first[supplier], layout.first[supplier + 1])
        self.placer.eager = False
        self.called_in[supplier] = 1
        draft.supplier[block] = supplier
        self._place_once(layout.first[block], layout.first[block + 1])
        if self.waits:
            self._lift(block)
            draft.supplier[block] = NO_BLOCK
        return not self.waits

    def _leaves_one_out(self, first: int, stop: int) -> bool:
        absent = 0
        for k in range(first, stop):
            if self.draft.chosen[self.draft.inner_order[k]] == 0:
                absent += 1
        return absent > 0

    def _place_once(self, first: int, stop: int) -> None:
        if not self._place_with_pushes(first, stop):
            self._clear_pushes(first, stop)
            self.waits = False
            for k in range(first, stop):
                self._place_activity(self.draft.inner_order[k], False)
        self._clear_pushes(first, stop)

    def _clear_pushes(self, first: int, stop: int) -> None:
        for k in range(first, stop):
            self.board.pushed_start[self.draft.inner_order[k]] = 0
            self.board.pushed_end[self.draft.inner_order[k]] = 0

    def _place_with_pushes(self, first: int, stop: int) -> bool:
        """False, with nothing placed, if the pushes do not come to an end."""
        draft = self.draft
        retries, in_the_open, k = 0, 0, first
        self.waits = False
        while k < stop:
            activity = draft.inner_order[k]
            self.index_in_block[activity] = k
            pushed = self._place_activity(activity, True)
            k += 1
            if pushed < k:
                retries += 1
                if draft.start[draft.inner_order[first]] >= self.frontier[self.built]:
                    in_the_open += 1
                hopeless: bool = retries > MOST_RETRIES or in_the_open > RETRIES_IN_THE_OPEN * (stop - first)
                k = self._unwind(k, first if hopeless else pushed)
                self.waits = False
                if hopeless:
                    return False
                self.board.heed()
        return True

    def _place_activity(self, activity: int, pushes: bool) -> int:
        """Returns the first place in the inner order that it has pushed; one beyond all places if none."""
        self.placer.place(activity)
        if self.placer.slot.waits:
            self.waits = True
            self.waiter = activity
        pushed = self._obey_backward_lags(activity, pushes)
        if pushes and self.network.parts_of.length(activity) > 0 and self.draft.chosen[activity] > 0:
            start = self.board.pushed_start[activity]
            if start > self.draft.start[activity]:
                pushed = min(pushed, self._push(activity, activity, start, False))
        return pushed

    def _obey_backward_lags(self, activity: int, pushes: bool) -> int:
        """A lag to a placed activity that does not hold is a fault of this one, and may push that one."""
        network, draft = self.network, self.draft
        pushed = network.activities
        first = network.intervals_of.first[activity]
        for j in range(first, first + draft.chosen[activity]):
            interval = draft.selection[j]
            for k in range(network.backward_lags.first[interval], network.backward_lags.first[interval + 1]):
                lag = network.backward_lags.items[k]
                other = network.activity_of[network.target[lag]]
                self.board.work += 2
                if draft.present[network.target[lag]] and self.board.placed[other]:
                    time = draft.end[activity] if network.from_end[lag] else draft.start[activity]
                    time += network.values[network.delay[lag]]
                    excess = time - (draft.end[other] if network.to_end[lag] else draft.start[other])
                    if excess > 0:
                        self.placer.set_fault(activity, draft.fault[activity] + excess)
                    if excess > 0 and pushes:
                        pushed = min(pushed, self._push(activity, other, time, network.to_end[lag] != 0))
        return pushed

    def _push(self, pusher: int, activity: int, time: int, at_end: bool) -> int:
        """Asks for a later start or end, within the pusher's block. A span passes this on to its parts."""
        network, board = self.network, self.board
        pushed = network.activities
        if network.block_of[activity] != network.block_of[pusher] or not board.placed[activity]:
            return pushed
        if network.parts_of.length(activity) > 0:
            for k in range(network.parts_of.first[activity], network.parts_of.first[activity + 1]):
                part = network.parts_of.items[k]
                own = network.activity_of[part]
                concerned: bool = self.draft.end[own] == self.draft.end[activity] if at_end else True
                if self.draft.present[part] and concerned and (at_end or self.draft.start[own] < time):
                    pushed = min(pushed, self._push(pusher, own, time, at_end))
            return pushed
        if at_end:
            board.pushed_end[activity] = max(board.pushed_end[activity], time)
        else:
            board.pushed_start[activity] = max(board.pushed_start[activity], time)
        return self.index_in_block[activity]

    def _unwind(self, k: int, pushed: int) -> int:
        """Lifts the activities from that place on. Each passes its own push on first, which saves many retries."""
        network, draft, board = self.network, self.draft, self.board
        while k > pushed:
            k -= 1
            activity = draft.inner_order[k]
            self.placer.lift(activity)
            if network.parts_of.length(activity) == 0:
                longest = network.longest[network.root[activity]]
                start = max(board.pushed_start[activity], board.pushed_end[activity] - longest)
                if start > draft.start[activity] or board.pushed_end[activity] > draft.end[activity]:
                    draft.start[activity] = max(start, draft.start[activity])
                    draft.end[activity] = max(board.pushed_end[activity], draft.end[activity])
                    pushed = min(pushed, self._obey_backward_lags(activity, True))
        return k
