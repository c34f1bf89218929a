"""The moves, each with the plans that it suits. The bandit finds out which of them pay."""

from __future__ import annotations

from itertools import pairwise

from ..network import NOBODY
from ..rebuilding import MOST_TAKEN
from ..shop import Line
from ..translation import Translation
from .exchanges import WHOLE, Exchange
from .job_swap import JobSwap
from .move import Move, Tools
from .removals import JobRemoval, Reinsertion, StringRemoval
from .reordering import Reversal, Shift, Swap
from .shared_order import JobInsertion, JobShift


def moves_for(tools: Tools, translation: Translation) -> list[Move]:
    workshop, plan = tools.workshop, translation.plan
    moves: list[Move] = [Reinsertion(tools, False)]
    if not (workshop.interlocked and plan.summit != NOBODY):  # there, moves of single tasks win time and waste it
        moves += _moves_of_tasks(tools)
    if any(task.neighbours for task in workshop.movable):
        moves += [JobRemoval(tools, 1.0, MOST_TAKEN), JobRemoval(tools, 2.5, MOST_TAKEN // 2)]
    if workshop.interlocked:
        moves.append(JobRemoval(tools, 4.0, MOST_TAKEN // 4))
    for order in translation.structure.shared_orders:
        lines = sorted((plan.lines[m] for m in order.machines), key=lambda line: line.jobs[0].rank)
        moves.append(JobShift(tools, lines))
        if plan.summit != NOBODY and (lags := _flow_lags(lines, translation)):
            moves.append(JobInsertion(tools, lines, lags))
    return moves


def _moves_of_tasks(tools: Tools) -> list[Move]:
    workshop = tools.workshop
    free_lines = [line for line in workshop.plan.lines if line.shared == NOBODY and len(line.seats) > 1]
    moves: list[Move] = [StringRemoval(tools, 3), StringRemoval(tools, 10)]
    if workshop.timed:
        moves.append(Reinsertion(tools, True))
    if free_lines:
        moves += [Shift(tools, 1.0, 1.5), Shift(tools, 2.0, 6.0), Shift(tools, 6.0, 6.0), Swap(tools, 4.0)]
    if any(line.has_travel for line in free_lines):
        moves.append(Reversal(tools, 4.0))
    if any(sum(len(mode.seats) == 1 for mode in task.modes) > 1 for task in workshop.movable):
        moves += [Exchange(tools, 1.0, 0.0), Exchange(tools, 1.3, 1.3), Exchange(tools, WHOLE, WHOLE)]
    if any(task.neighbours for task in workshop.movable):
        moves += [JobRemoval(tools, 1.0, 4), JobSwap(tools)]
    return moves


def _flow_lags(lines: list[Line], translation: Translation) -> list[int] | None:
    """For each job and machine, the lag from the machine before. None unless all jobs flow through them in order."""
    lags = []
    for job in zip(*(line.jobs for line in lines), strict=True):
        lags.append(0)
        for first, second in pairwise(job):
            if (first.index, second.index) not in translation.gaps:
                return None
            lags.append(translation.gaps[first.index, second.index])
    return lags
