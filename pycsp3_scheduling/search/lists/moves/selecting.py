# kernel
"""Moves that change modes, presences and free variables."""

from __future__ import annotations

from ..editor import NO_POSITION, NO_VARIABLE, Editor
from ..modes import NO_MEMBER
from ..network import Adjacency
from .move import Move

FURTHEST_REPLACEMENT: int = 30  # an absent activity further off in the list is unlikely to want the same time


class ChangeMode(Move):
    """Gives an activity a random interval that it does not have now."""

    def apply(self, editor: Editor) -> bool:
        position = editor.position
        layout: Adjacency = editor.network.intervals_of
        activity = editor.activity_at(position)
        member = layout.items[layout.first[activity] + editor.randomness.below(layout.length(activity))]
        if editor.draft.present[member] or member == editor.network.root[activity]:
            return False
        editor.touch(position, position)
        editor.draft.wanted[activity] = 1
        editor.reconsider(activity, member)
        if editor.randomness.below(3) == 0:
            to = editor.partner(position, 2 * editor.randomness.below(2) - 1, editor.reach[activity])
            if to != NO_POSITION:
                editor.shift(position, 1, to)
        return True


class Toggle(Move):
    """Leaves out an optional activity, or asks for an absent one, perhaps ahead of those that took its room."""

    def apply(self, editor: Editor) -> bool:
        position, draft = editor.position, editor.draft
        activity = editor.activity_at(position)
        if not editor.network.optional[activity]:
            return False
        editor.touch(position, position)
        if draft.chosen[activity] > 0:
            draft.wanted[activity] = 0
            return True
        if draft.wanted[activity] or editor.randomness.below(2) == 0:
            to = editor.partner(position, 2 * editor.randomness.below(2) - 1, editor.reach[activity])
            if to != NO_POSITION:
                editor.shift(position, 1, to)
        draft.wanted[activity] = 1
        return True


class Replace(Move):
    """Leaves out an optional activity, and asks for an absent one in its place."""

    def apply(self, editor: Editor) -> bool:
        position, draft, network = editor.position, editor.draft, editor.network
        activity = editor.activity_at(position)
        if not network.optional[activity] or draft.chosen[activity] == 0:
            return False
        direction = 2 * editor.randomness.below(2) - 1
        other = editor.partner(position, direction, 0)
        for _ in range(FURTHEST_REPLACEMENT):
            if other < network.pinned or other >= network.listed:
                return False
            absent = editor.activity_at(other)
            if draft.chosen[absent] == 0:
                editor.shift(other, 1, position)
                draft.wanted[activity] = 0
                draft.wanted[absent] = 1
                editor.reconsider(absent, NO_MEMBER)
                return True
            other += direction
        return False


class ChangeVariable(Move):
    """Gives a free variable another value."""

    def apply(self, editor: Editor) -> bool:
        settings = editor.settings
        number = editor.blamed if editor.blamed != NO_VARIABLE else editor.randomness.below(settings.count)
        value = settings.another_value(number, editor.randomness)
        if value == settings.values[number]:
            return False
        editor.assign(number, value)
        return True
