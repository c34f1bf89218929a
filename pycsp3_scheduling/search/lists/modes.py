# kernel
"""Chooses the intervals of an activity greedily: for each choice, the members that end first and cost least."""

from __future__ import annotations

from ...filters.arrays import Ints, ints
from ...filters.randomness import Randomness
from .board import BANNED, FORCED, Board
from .draft import Draft
from .network import Network
from .timeline import Slot

NO_MEMBER: int = -1
IMPOSSIBLE: float = 1e15  # added to the score of a member that has no room at all
PER_LATENESS: float = 1e6  # of each unit of time beyond a window: no price makes up for it
MOST_RESTARTS: int = 200  # then the selection goes on from what it has


class ModeChooser:
    """A member's score is its end, plus `length_weight` times its length, plus `price_weight` times its price."""

    network: Network
    draft: Draft
    board: Board
    randomness: Randomness
    length_weight: float  # a longer mode also takes a resource from later activities
    price_weight: float
    shuffles: bool  # ties go to a random member, and not to the first
    favoured: int  # an interval that is chosen if it can be, or NO_MEMBER
    free_from: Ints  # by interval: it has no room before this time, while `stamps` has the present `stamp`
    stamps: Ints
    stamp: int
    trial: Slot
    best: Slot

    def __init__(self, board: Board, randomness: Randomness) -> None:
        self.network, self.draft, self.board, self.randomness = board.network, board.draft, board, randomness
        self.length_weight, self.price_weight = 0.5, 1.0
        self.shuffles = False
        self.favoured = NO_MEMBER
        self.free_from, self.stamps = ints(self.network.intervals), ints(self.network.intervals)
        self.stamp = 0
        self.trial, self.best = Slot(), Slot()

    def choose(self, activity: int, slot: Slot) -> None:
        """Leaves the selection in the draft, its claims on the board, and its first place with room in the slot.

        Members that were picked for being free at some time are no better than others once a later pick delays the
        activity. So the selection then starts again, from the later time.
        """
        self.stamp += 1
        start, restarts = 0, 0
        while not self._select_from(activity, start, slot, restarts < MOST_RESTARTS):
            start = slot.start
            restarts += 1

    def _select_from(self, activity: int, start: int, slot: Slot, may_restart: bool) -> bool:
        network, draft, board = self.network, self.draft, self.board
        draft.leave_out(activity)
        draft.select(activity, network.root[activity])
        board.open(activity, slot)
        slot.start = max(slot.start, start)
        board.admit(network.root[activity], slot)
        first = network.intervals_of.first[activity]
        settled, visited, tied = 0, 0, False
        while visited < draft.chosen[activity]:
            main = draft.selection[first + visited]
            visited += 1
            for k in range(network.choices_of.first[main], network.choices_of.first[main + 1]):
                choice = network.choices_of.items[k]
                if network.uniform[choice] and slot.shortest == slot.longest:
                    board.fit(slot, settled)
                    settled = board.claimed
                for _ in range(network.count[choice]):
                    before = slot.start
                    member = self._best_member(choice, slot, settled)
                    draft.select(activity, member)
                    board.admit(member, slot)
                    slot.copy(self.best)
                    settled = board.claimed
                    if tied and may_restart and slot.start > before:
                        return False
                    tied = tied or network.uniform[choice] != 0
        return True

    def _best_member(self, choice: int, slot: Slot, settled: int) -> int:
        """Its slot is left in `best`."""
        network, board = self.network, self.board
        first, count = network.members.first[choice], network.members.length(choice)
        offset = self.randomness.below(count) if self.shuffles else 0
        must_search_all: bool = self.favoured != NO_MEMBER or not network.uniform[choice]
        best_member = NO_MEMBER
        best_score: float = 0.0
        for turn in range(offset, offset + count):
            member = network.members.items[first + (turn if turn < count else turn - count)]
            board.work += 1
            if self.draft.present[member]:
                continue
            known: bool = self.stamps[member] == self.stamp and best_member != NO_MEMBER and not must_search_all
            if known and self.free_from[member] >= self.best.start and best_score < PER_LATENESS:
                continue
            score: float = self._score(member, slot, settled)
            if best_member == NO_MEMBER or score < best_score:
                best_member = member
                best_score = score
                self.best.copy(self.trial)
                if not must_search_all and self.trial.start == slot.start and score < PER_LATENESS:
                    break
        return best_member

    def _score(self, member: int, slot: Slot, settled: int) -> float:
        board, trial = self.board, self.trial
        claimed = board.claimed
        trial.copy(slot)
        board.admit(member, trial)
        if trial.start != slot.start or trial.end != slot.end:
            settled = 0
            trial.refusals = 0
        board.fit(trial, settled)
        self.stamps[member] = self.stamp
        self.free_from[member] = trial.start
        score: float = trial.end - slot.start + self.length_weight * (trial.end - trial.start)
        score += self.price_weight * (self.network.price[member] + board.price(trial, claimed))
        score += PER_LATENESS * trial.lateness()
        board.claimed = claimed
        verdict = board.verdict(member)
        if trial.refusals > 0 or trial.shortest > trial.longest or verdict == BANNED:
            score += IMPOSSIBLE
        if verdict == FORCED:
            score -= 2 * IMPOSSIBLE
        elif self._leads_to_favoured(member):
            score -= IMPOSSIBLE / 2
        board.work += 10
        return score

    def _leads_to_favoured(self, member: int) -> bool:
        interval = self.favoured
        while interval != NO_MEMBER and interval != member:
            interval = self.network.parent[interval]
        return interval == member
