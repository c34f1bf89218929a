# kernel
"""What a move on a list is."""

from __future__ import annotations

from ..editor import Editor


class Move:
    """Changes the list or the wishes through the editor. The fields say how the schedule is then built."""

    flexible: bool  # a delayed activity chooses its modes again
    patient: bool  # a block that waits for a stock lets a later one go first
    justified: bool  # the schedule is justified to the right, and built again in that order
    fine: bool  # it changes so little that how often it is accepted says nothing about the temperature
    must_gain: bool  # it is refused if it changes no energy, since its wish would only be in the way later

    def __init__(self, flexible: bool = False, patient: bool = True, justified: bool = False) -> None:
        self.flexible, self.patient, self.justified = flexible, patient, justified
        self.fine = self.must_gain = False

    def apply(self, editor: Editor) -> bool:
        """False, with nothing changed, if the move does not suit the block at `editor.position`."""
        return False
