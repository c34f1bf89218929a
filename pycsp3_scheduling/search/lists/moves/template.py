# kernel
"""A template for a new move on lists. Copy it, and add it to those of `choosing.moves_for`.

A move only edits the list and the wishes. The search builds the schedule, judges it, and undoes what it does not keep.
"""

from __future__ import annotations

from ..editor import Editor
from .move import Move


class PutFirst(Move):
    """Puts a block at the head of the list. The editor takes its predecessors along."""

    def apply(self, editor: Editor) -> bool:
        head = editor.network.pinned
        if editor.position == head:
            return False
        editor.shift(editor.position, 1, head)
        return True
