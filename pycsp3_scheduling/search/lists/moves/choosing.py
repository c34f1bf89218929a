"""Which moves can change anything in a model, and in which variants."""

from __future__ import annotations

from ..outline import Outline
from .move import Move
from .reordering import Scatter, Shift, ShiftChain, ShiftRun, ShiftWithinBlock, Swap
from .selecting import ChangeMode, ChangeVariable, Replace, Toggle
from .timing import Hold, Join, Release, Stretch


def moves_for(outline: Outline, *, has_blocks: bool, restless: bool, hurried: bool) -> list[Move]:
    """`has_blocks`: maximum lags tie some activities. `restless`: a delay may pay. `hurried`: a last end matters."""
    structure = outline.structure
    has_modes = bool(outline.choices)
    kinds: list[type[Move]] = [Shift, Swap, ShiftRun]
    if structure.lags:
        kinds.append(ShiftChain)
    if has_blocks:
        kinds.append(ShiftWithinBlock)
    if has_modes:
        kinds.append(ChangeMode)
    if any(activity.optional for activity in structure.activities):
        kinds += [Toggle, Replace]
    if structure.free_variables:
        kinds.append(ChangeVariable)
    if restless:
        kinds.append(Hold)
    if restless and any(outline.windows[root].length[0] < outline.windows[root].length[1] for root in outline.roots):
        kinds.append(Stretch)
    if any(states.rules for states in structure.states):
        kinds.append(Join)
    moves = [kind() for kind in kinds] + [Release()]
    if has_modes:
        moves += [kind(flexible=True) for kind in kinds]
    if any(not level.pool for level in structure.levels):
        moves += [kind(patient=False) for kind in kinds]
    if hurried:
        moves += [Scatter(flexible=has_modes, justified=True), Shift(flexible=has_modes, justified=True)]
    if hurried and has_modes:
        moves += [Scatter(justified=True), ChangeMode(justified=True)]
    if hurried and structure.free_variables:
        moves.append(ChangeVariable(justified=True))
    return moves
