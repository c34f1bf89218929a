# kernel
"""Moves that change the order of the list."""

from __future__ import annotations

from ..editor import NO_POSITION, Editor
from ..modes import NO_MEMBER
from ..network import Adjacency
from ..placer import NO_ACTIVITY
from ..settings import draw_distance
from .move import Move

LONGEST_RUN: int = 12
LONGEST_CHAIN: int = 12  # about the length of a job


class Shift(Move):
    """Puts a block before or after another that uses the same resources. It may choose its modes again there."""

    def apply(self, editor: Editor) -> bool:
        position = editor.position
        activity = editor.activity_at(position)
        direction = 2 * editor.randomness.below(2) - 1
        chooses: bool = editor.network.intervals_of.length(activity) > 1 and editor.randomness.below(2) == 0
        timelines = editor.reach[activity] if chooses else editor.builder.board.footprint[activity]
        to = editor.partner(position, direction, timelines)
        if to == NO_POSITION:
            return False
        editor.shift(position, 1, to)
        if chooses:
            editor.reconsider(activity, NO_MEMBER)
        if editor.draft.hold[activity] > editor.network.wished_start[activity] and direction < 0:
            editor.draft.hold[activity] = editor.network.wished_start[activity]
        return True


class Swap(Move):
    """Exchanges the places of two blocks that use the same resources."""

    def apply(self, editor: Editor) -> bool:
        position, draft = editor.position, editor.draft
        other = editor.partner(position, 1, editor.builder.board.footprint[editor.activity_at(position)])
        if other == NO_POSITION:
            return False
        block = draft.order[position]
        editor.shift(other, 1, position)
        while draft.order[position] != block:
            position += 1
        if position < other:
            editor.shift(position, 1, other)
        return True


class ShiftRun(Move):
    """Moves some neighbours in the list together: those that start at one time, as in a batch, or else a few."""

    def apply(self, editor: Editor) -> bool:
        position, draft = editor.position, editor.draft
        activity = draft.leader(position)
        room = editor.network.listed - position
        count = 1
        while count < room and draft.start[draft.leader(position + count)] == draft.start[activity]:
            count += 1
        if count == 1 or editor.randomness.below(2) == 0:
            count = min(2 + editor.randomness.below(LONGEST_RUN - 1), room)
        timelines = editor.builder.board.footprint[activity]
        if editor.randomness.below(2) == 0:
            to = editor.partner(position + count - 1, 1, timelines)
        else:
            to = editor.partner(position, -1, timelines)
        if to == NO_POSITION:
            return False
        editor.shift(position, count, to)
        return True


class ShiftChain(Move):
    """Moves a block and a chain of its predecessors towards the head, or it and its successors towards the tail."""

    def apply(self, editor: Editor) -> bool:
        network, position = editor.network, editor.position
        direction = 2 * editor.randomness.below(2) - 1
        distance = draw_distance((network.listed - network.pinned) // 2, editor.randomness)
        for _ in range(2 + editor.randomness.below(LONGEST_CHAIN - 1)):
            block = editor.draft.order[position]
            to = max(min(position + direction * distance, network.listed - 1), network.pinned)
            if to != position:
                editor.shift(position, 1, to)
            following = self._nearest_link(editor, block, direction)
            if following == NO_ACTIVITY:
                break
            position = editor.position_of(following)
        return editor.first <= editor.last

    def _nearest_link(self, editor: Editor, block: int, direction: int) -> int:
        """An activity of the successor that starts first, or of the predecessor that ends last."""
        network, draft = editor.network, editor.draft
        links: Adjacency = network.successors if direction > 0 else network.predecessors
        nearest, nearest_time = NO_ACTIVITY, 0
        for k in range(links.first[block], links.first[block + 1]):
            activity = draft.inner_order[network.activities_of.first[links.items[k]]]
            time = draft.start[activity] if direction > 0 else -draft.end[activity]
            if nearest == NO_ACTIVITY or time < nearest_time:
                nearest, nearest_time = activity, time
        return nearest


class ShiftWithinBlock(Move):
    """Changes the order in which the activities of one block are placed."""

    def apply(self, editor: Editor) -> bool:
        layout: Adjacency = editor.network.activities_of
        draft = editor.draft
        block = draft.order[editor.position]
        place = layout.first[block] + editor.randomness.below(layout.length(block))
        to = layout.first[block] + editor.randomness.below(layout.length(block))
        if place == to:
            return False
        editor.touch(editor.position, editor.position)
        activity = draft.inner_order[place]
        direction = 1 if to > place else -1
        while place != to:
            draft.inner_order[place] = draft.inner_order[place + direction]
            place += direction
        draft.inner_order[to] = activity
        return True


class Scatter(Move):
    """Shifts several blocks from all over the list. It pays where each trial builds the whole list anyway."""

    def apply(self, editor: Editor) -> bool:
        network = editor.network
        for _ in range(1 + editor.randomness.below(3)):
            position = network.pinned + editor.randomness.below(network.listed - network.pinned)
            timelines = editor.builder.board.footprint[editor.activity_at(position)]
            to = editor.partner(position, 2 * editor.randomness.below(2) - 1, timelines)
            if to != NO_POSITION:
                editor.shift(position, 1, to)
        return editor.first <= editor.last
