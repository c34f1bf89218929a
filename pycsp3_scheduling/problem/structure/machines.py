"""Reads each `NoOverlap` as a machine."""

from __future__ import annotations

from collections.abc import Sequence

from ..model import Matrix, NoOverlap
from .draft import Draft
from .parts import Machine, Window
from .questions import is_triangular


def read_machines(draft: Draft, windows: Sequence[Window]) -> list[Machine]:
    machines = []
    triangular: dict[tuple[Matrix, frozenset[int], int], bool] = {}  # parallel machines often have one matrix
    for key, rule in draft.each(NoOverlap):
        sequence, setups, direct = draft.problem.sequences[rule.sequence], rule.transitions, True
        if setups and not rule.direct:
            shortest = min((windows[i].length[0] for i in sequence.members), default=0)
            question = (setups, frozenset(sequence.types), shortest)
            if question not in triangular:
                triangular[question] = is_triangular(*question)
            direct = triangular[question]
        machines.append(
            Machine(
                rule.sequence, sequence.members, sequence.types, setups, direct, rule.zero_ignored,
                first_setups=None, first=None, last=None, travel=None,
            )
        )  # fmt: skip
        draft.take([key], "machines")
    return machines
