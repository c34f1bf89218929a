"""The work of what is done in Python, as measured. The search counts it, since it may not read the clock."""

from __future__ import annotations

from ...problem.model import CumulBound, Problem
from .cutout import CutOut

_CHECK = 500  # to check a schedule, for each part of its problem
_INDEX = 2000  # to index a problem, for each part
_CUT = 2500  # to cut out, translate and encode, for each part of the cut-out
_FOLD = 300  # for each node of an expression that is folded
_ENGINE_VARIABLE = 5000  # to translate, for each variable that the engine gets
_GLANCE = 100  # for each part of the whole problem, at each cut
CHECKS_PER_TIMING = 5


def _parts(problem: Problem) -> int:
    members = sum(len(sequence.members) for sequence in problem.sequences)
    terms = sum(len(rule.terms) for rule in problem.constraints if isinstance(rule, CumulBound) and rule.during is None)
    return len(problem.intervals) + len(problem.variables) + len(problem.constraints) + members + terms + 1


class Efforts:
    def __init__(self, problem: Problem) -> None:
        parts = _parts(problem)
        self.check, self.index, self._glance = _CHECK * parts, _INDEX * parts, _GLANCE * parts
        self.timing = CHECKS_PER_TIMING * self.check

    def cut(self, cut_out: CutOut, engine_variables: int) -> int:
        own = _CUT * _parts(cut_out.problem) + _FOLD * cut_out.visits + _ENGINE_VARIABLE * engine_variables
        return self._glance + own
