# kernel
"""Decides one activity: whether it is present, in which modes, and at its first time with room."""

from __future__ import annotations

from .board import BANNED, FORCED, FREE, Board
from .draft import Draft
from .guards import Guards
from .modes import ModeChooser
from .network import NO_PARAMETER, Network
from .timeline import NEVER, Slot

NO_ACTIVITY: int = -1
MOST_GUARD_ROUNDS: int = 30  # guards and timelines may send a slot back and forth for long


class Placer:
    """An activity that has no room is placed all the same, with a fault, unless it is optional."""

    network: Network
    draft: Draft
    board: Board
    chooser: ModeChooser
    guards: Guards
    slot: Slot  # of the activity that was tried last
    flexible: bool  # an activity that would start later than it did chooses its modes again
    reconsidered: int  # this activity does so in any case
    eager: bool  # every optional activity is taken as wanted
    faults: int  # the sum of the draft's

    def __init__(self, chooser: ModeChooser, guards: Guards) -> None:
        self.network, self.draft, self.board = chooser.network, chooser.draft, chooser.board
        self.chooser, self.guards = chooser, guards
        self.slot = Slot()
        self.flexible = self.eager = False
        self.reconsidered = NO_ACTIVITY
        self.faults = 0

    def place(self, activity: int) -> None:
        network, draft, slot = self.network, self.draft, self.slot
        guarded: bool = self.guards.seen[activity] != 0
        verdict = self._verdict(activity) if network.optional[activity] else FORCED
        if guarded and verdict != BANNED:
            self.guards.note_violation()
        if guarded:
            self.guards.enter(activity)
        is_span: bool = network.parts_of.length(activity) > 0
        fault = self._span(activity) if is_span else self._decide(activity, verdict, guarded)
        draft.start[activity] = slot.start
        draft.end[activity] = slot.end
        if network.has_clauses[activity]:
            fault += self.board.broken_clauses(activity)
        self.set_fault(activity, fault + self.board.take(activity))
        if guarded:
            self.guards.show(activity, slot.start, slot.end)

    def restore(self, activity: int) -> None:
        """Places it as the draft has it."""
        self.board.take(activity)
        if self.guards.seen[activity]:
            self.guards.enter(activity)
            self.guards.show(activity, self.draft.start[activity], self.draft.end[activity])

    def lift(self, activity: int) -> None:
        self.board.give_back(activity)
        if self.guards.seen[activity]:
            self.guards.leave(activity)

    def set_fault(self, activity: int, fault: int) -> None:
        self.faults += fault - self.draft.fault[activity]
        self.draft.fault[activity] = fault

    def _decide(self, activity: int, verdict: int, guarded: bool) -> int:
        """Returns the fault against its windows."""
        network, draft, slot = self.network, self.draft, self.slot
        if verdict == BANNED:
            draft.leave_out(activity)
            self.board.open(activity, slot)
            self.board.admit(network.root[activity], slot)
            return 0
        self.find_room(activity)
        rounds = 0
        while guarded and rounds < MOST_GUARD_ROUNDS and self.guards.push(activity, slot):
            slot.refusals = 0
            self.board.fit(slot, 0)
            rounds += 1
        fault = slot.lateness() + max(slot.shortest - slot.longest, 0)
        if verdict == FREE and (fault > 0 or (slot.refusals > 0 and not (self.eager and slot.waits))):
            if guarded:
                self.guards.hide(activity)
            draft.leave_out(activity)
            slot.start = max(min(slot.start, slot.last_start), 0)
            slot.waits = False
            return 0
        return fault

    def _verdict(self, activity: int) -> int:
        """Of an optional activity. One that is neither forced nor wanted counts as banned."""
        network = self.network
        if network.has_clauses[activity]:
            for k in range(network.intervals_of.first[activity], network.intervals_of.first[activity + 1]):
                if self.board.verdict(network.intervals_of.items[k]) == FORCED:
                    return FORCED
            if self.board.verdict(network.root[activity]) == BANNED:
                return BANNED
        return FREE if self.eager or self.draft.wanted[activity] else BANNED

    def find_room(self, activity: int) -> None:
        """Leaves its selection in the draft, and its first place with room in the slot."""
        network, draft, board, slot = self.network, self.draft, self.board, self.slot
        has_choices: bool = network.intervals_of.length(activity) > 1
        if has_choices and (draft.chosen[activity] == 0 or activity == self.reconsidered):
            self.chooser.choose(activity, slot)
        else:
            if draft.chosen[activity] == 0:
                draft.select(activity, network.root[activity])
            board.open(activity, slot)
            first = network.intervals_of.first[activity]
            for k in range(first, first + draft.chosen[activity]):
                board.admit(draft.selection[k], slot)
            ready = slot.start
            board.fit(slot, 0)
            if has_choices and self._should_choose_again(activity, ready):
                self.chooser.choose(activity, slot)
        if draft.stretch[activity] > slot.shortest and slot.shortest < slot.longest:
            slot.shortest = min(draft.stretch[activity], slot.longest)
            slot.delay(slot.start)
            slot.refusals = 0
            board.fit(slot, 0)

    def _should_choose_again(self, activity: int, ready: int) -> bool:
        slot = self.slot
        if slot.refusals > 0 or slot.shortest > slot.longest:
            return True
        if self.flexible and (slot.start > max(ready, self.draft.start[activity]) or slot.lateness() > 0):
            return True
        return self.network.has_clauses[activity] != 0 and self.board.broken_clauses(activity) > 0

    def _span(self, activity: int) -> int:
        """Covers the parts. Where that breaks something that a later start would mend, `pushed_start` says so."""
        network, draft, board, slot = self.network, self.draft, self.board, self.slot
        start, end, fault = NEVER, 0, 0
        for k in range(network.parts_of.first[activity], network.parts_of.first[activity + 1]):
            part = network.parts_of.items[k]
            own = network.activity_of[part]
            if not board.placed[own]:
                fault += 1
            elif draft.present[part]:
                start = min(start, draft.start[own])
                end = max(end, draft.end[own])
            board.work += 1
        root = network.root[activity]
        draft.leave_out(activity)
        board.open(activity, slot)
        slot.start = 0 if start == NEVER else start
        slot.first_end = 0
        board.admit(root, slot)
        if start == NEVER:
            return fault + 1 - network.optional[activity]
        draft.select(activity, root)
        fault += slot.start - start + max(slot.end - end, slot.shortest - (end - start), 0)
        fault += max(end - start - slot.longest, slot.shortest - slot.longest, 0)
        if network.length[root] == NO_PARAMETER:
            slot.first_end = max(slot.first_end, end)
            slot.delay(slot.start)
            board.fit(slot, 0)
            board.pushed_start[activity] = slot.start
        slot.start = start
        slot.end = end
        return fault + slot.lateness()
