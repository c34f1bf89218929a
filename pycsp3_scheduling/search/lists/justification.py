# kernel
"""Right justification (Valls, Ballestín and Quintanilla, 2005): each activity goes as late as the later ones allow.

The list in the order of those late starts often gives a shorter schedule. Only that order is used, so a timeline that
cannot move its claims is passed over.
"""

from __future__ import annotations

from .agenda import Agenda
from .builder import Builder
from .network import Adjacency
from .timeline import Slot, Timeline

MOST_ROUNDS: int = 200  # among the timelines of one activity; then it stays where it was


class Justifier:
    builder: Builder
    agenda: Agenda
    slot: Slot

    def __init__(self, builder: Builder, agenda: Agenda) -> None:
        self.builder, self.agenda = builder, agenda
        self.slot = Slot()

    def justify(self) -> None:
        """Leaves the late starts in the draft, and the whole list on the board."""
        builder, agenda, network, draft = self.builder, self.agenda, self.builder.network, self.builder.draft
        builder.seek(network.blocks)
        layout: Adjacency = network.activities_of
        makespan = 0
        agenda.size = 0
        for position in range(network.pinned, network.listed):
            block = draft.order[position]
            end = draft.end[draft.inner_order[layout.first[block + 1] - 1]]
            makespan = max(makespan, end)
            agenda.keys[block] = -end
            agenda.ranks[block] = -position
            agenda.push(block)
        while agenda.size > 0:
            block = agenda.pop()
            for k in range(layout.first[block + 1] - 1, layout.first[block] - 1, -1):
                if draft.chosen[draft.inner_order[k]] > 0:
                    self._shift(draft.inner_order[k], makespan)
            builder.board.work += 30
            builder.board.heed()

    def _last_end(self, activity: int, makespan: int) -> int:
        network, draft = self.builder.network, self.builder.draft
        length = draft.end[activity] - draft.start[activity]
        last, first = makespan, network.intervals_of.first[activity]
        for j in range(first, first + draft.chosen[activity]):
            interval = draft.selection[j]
            last = min(last, network.last_end[interval], network.last_start[interval] + length)
            for k in range(network.lags_out_of.first[interval], network.lags_out_of.first[interval + 1]):
                lag = network.lags_out_of.items[k]
                other = network.activity_of[network.target[lag]]
                if draft.present[network.target[lag]]:
                    time = draft.end[other] if network.to_end[lag] else draft.start[other]
                    time -= network.values[network.delay[lag]]
                    last = min(last, time if network.from_end[lag] else time + length)
        return last

    def _shift(self, activity: int, makespan: int) -> None:
        network, draft, board, slot = self.builder.network, self.builder.draft, self.builder.board, self.slot
        last = self._last_end(activity, makespan)
        if last <= draft.end[activity]:
            return
        claimed, first = 0, network.intervals_of.first[activity]
        for j in range(first, first + draft.chosen[activity]):
            interval = draft.selection[j]
            for k in range(network.claims_of.first[interval], network.claims_of.first[interval + 1]):
                timeline: Timeline = board.timelines[network.claims_of.items[k]]
                if timeline.movable:
                    timeline.give_back(network.claim_numbers[k])
                    board.claims[claimed] = k
                    claimed += 1
        slot.start = draft.start[activity]
        slot.end = draft.end[activity]
        slot.bring_forward(last)
        rounds, settled = 0, False
        while not settled and slot.end > draft.end[activity] and rounds < MOST_ROUNDS:
            end = slot.end
            for turn in range(claimed):
                k = board.claims[turn]
                board.timelines[network.claims_of.items[k]].fit_backward(network.claim_numbers[k], slot)
            settled = slot.end == end
            rounds += 1
            board.work += 4 * claimed
        if settled:
            draft.start[activity] = slot.start
            draft.end[activity] = slot.end
        for turn in range(claimed):
            k = board.claims[turn]
            timeline = board.timelines[network.claims_of.items[k]]
            timeline.take(network.claim_numbers[k], draft.start[activity], draft.end[activity])
        board.work += 6 * claimed
