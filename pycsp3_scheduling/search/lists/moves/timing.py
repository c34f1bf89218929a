# kernel
"""Moves that make an activity start later, or last longer, than it must."""

from __future__ import annotations

from ..editor import NO_POSITION, Editor
from ..modes import NO_MEMBER
from ..settings import draw_distance
from .move import Move

DEEPEST_PULL: int = 8  # how many predecessors in a row make way for an activity that wants to start sooner


class Hold(Move):
    """Wishes another start for an activity that may gain from a delay: a little off, or against a neighbour."""

    def __init__(self, flexible: bool = False, patient: bool = True) -> None:
        super().__init__(flexible, patient)
        self.fine = self.must_gain = True

    def apply(self, editor: Editor) -> bool:
        position, draft, network = editor.position, editor.draft, editor.network
        activity = editor.activity_at(position)
        if not network.restless[activity] or draft.chosen[activity] == 0:
            return False
        start = draft.start[activity]
        direction = 2 * editor.randomness.below(2) - 1
        other = editor.partner(position, direction, editor.builder.board.footprint[activity])
        if other == NO_POSITION or editor.randomness.below(2) == 0:
            root = network.root[activity]
            room = network.last_start[root] - start if direction > 0 else start - network.first_start[root]
            wished = start + direction * draw_distance(room, editor.randomness)
            editor.touch(position, position)
        else:
            wished = self._against(editor, activity, editor.activity_at(other))
            editor.touch(position, position)
            if editor.randomness.below(2) == 0:
                editor.shift(position, 1, other)
        draft.hold[activity] = max(wished, 0)
        if wished < start:
            self._pull(editor, activity, wished, DEEPEST_PULL)
        return True

    def _against(self, editor: Editor, activity: int, other: int) -> int:
        """A start at which one of its two ends meets one of the other's."""
        draft = editor.draft
        time = draft.start[other] if editor.randomness.below(2) == 0 else draft.end[other]
        return time if editor.randomness.below(2) == 0 else time - (draft.end[activity] - draft.start[activity])

    def _pull(self, editor: Editor, activity: int, start: int, depth: int) -> None:
        """Lowers the holds of the predecessors that would keep it from this start."""
        network, draft = editor.network, editor.draft
        root = network.root[activity]
        for k in range(network.lags_into.first[root], network.lags_into.first[root + 1]):
            lag = network.lags_into.items[k]
            before = network.activity_of[network.source[lag]]
            latest = start - network.values[network.delay[lag]]
            latest += draft.end[activity] - draft.start[activity] if network.to_end[lag] else 0
            latest -= draft.end[before] - draft.start[before] if network.from_end[lag] else 0
            if depth > 0 and max(latest, 0) < draft.hold[before]:
                position = editor.position_of(before)
                editor.touch(position, position)
                draft.hold[before] = max(latest, 0)
                self._pull(editor, before, latest, depth - 1)


class Release(Move):
    """Takes back the hold and the stretch of an activity, or of a few in a row."""

    def __init__(self) -> None:
        super().__init__()
        self.fine = True

    def apply(self, editor: Editor) -> bool:
        draft, network = editor.draft, editor.network
        count = draw_distance(network.listed - editor.position, editor.randomness)
        if editor.randomness.below(2) == 0:
            count = 1
        for position in range(editor.position, editor.position + count):
            block = draft.order[position]
            for k in range(network.activities_of.first[block], network.activities_of.first[block + 1]):
                activity = network.activities_of.items[k]
                if draft.hold[activity] != network.wished_start[activity] or draft.stretch[activity] > 0:
                    editor.touch(position, position)
                    draft.hold[activity] = network.wished_start[activity]
                    draft.stretch[activity] = 0
        editor.builder.board.work += count
        return editor.first <= editor.last


class Stretch(Move):
    """Wishes another length for an activity that has a choice of them."""

    def __init__(self, flexible: bool = False, patient: bool = True) -> None:
        super().__init__(flexible, patient)
        self.fine = self.must_gain = True

    def apply(self, editor: Editor) -> bool:
        draft, network = editor.draft, editor.network
        activity = editor.activity_at(editor.position)
        root = network.root[activity]
        length = draft.end[activity] - draft.start[activity]
        if draft.chosen[activity] == 0 or network.shortest[root] >= network.longest[root]:
            return False
        if draft.stretch[activity] > 0 and editor.randomness.below(2) == 0:
            length -= draw_distance(length - network.shortest[root], editor.randomness)
        else:
            length += draw_distance(network.longest[root] - length, editor.randomness)
        editor.touch(editor.position, editor.position)
        draft.stretch[activity] = max(length, 0)
        return True


class Join(Move):
    """Has an activity wait for another, and last long enough for it, so that the two can share a batch."""

    def __init__(self, flexible: bool = False, patient: bool = True) -> None:
        super().__init__(flexible, patient)
        self.must_gain = True

    def apply(self, editor: Editor) -> bool:
        position, draft, network = editor.position, editor.draft, editor.network
        activity = editor.activity_at(position)
        later = editor.partner(position, 1, editor.builder.board.footprint[activity])
        if later == NO_POSITION or draft.chosen[activity] == 0:
            return False
        guest = editor.activity_at(later)
        editor.shift(later, 1, position + 1)
        editor.touch(position, position)
        root = network.root[guest]
        if network.first_start[root] > draft.start[activity]:
            draft.hold[activity] = network.first_start[root]
        if network.shortest[root] > draft.end[activity] - draft.start[activity]:
            draft.stretch[activity] = network.shortest[root]
        draft.hold[guest] = network.wished_start[guest]
        editor.reconsider(guest, NO_MEMBER)
        return True
