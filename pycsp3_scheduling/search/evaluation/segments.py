"""Chooses the segments of a state function, for intervals that are placed already."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...problem.model import FORBIDDEN, Problem, StateFunction, StateRule
from ...problem.ranges import INTERVAL_MAX, Range
from ...problem.solution import Placement, Segment

_ANY_STATE = (0, INTERVAL_MAX)
_NO_STATE = (0, -1)


class _Demand(NamedTuple):
    """A period, the states that it allows, and whether its segment must start and end with it."""

    start: int
    end: int
    states: Range
    start_aligned: bool = False
    end_aligned: bool = False


def segments_of(
    problem: Problem, function: int, rules: Iterable[StateRule], placements: Sequence[Placement | None]
) -> tuple[Segment, ...]:
    """Segments that last just while the rules ask for one. They may break a rule, though others would not."""
    declared = problem.state_functions[function]
    needs: list[_Demand] = []
    limits: list[_Demand] = []
    if declared.initial_state is not None:
        needs.append(_Demand(0, 1, (declared.initial_state, declared.initial_state)))
    for rule in rules:
        if (placement := placements[rule.interval]) and (demand := _demand(rule, placement)):
            (limits if rule.kind == "within" else needs).append(demand)
    segments: list[Segment] = []
    previous = None
    for block in _blocks(needs):
        states = block.states
        for limit in limits:
            if limit.start < block.end and block.start < limit.end:
                states = _common(states, limit.states)
        last = segments[-1] if segments else None
        state = _next_state(declared, last, block.start, states)
        if state is not None:
            segments.append(Segment(block.start, block.end, state))
        elif last and previous and not (previous.end_aligned or block.start_aligned) and _allows(states, last.state):
            segments[-1] = last._replace(end=block.end)  # there is no time to begin the state anew
        else:
            segments.append(Segment(block.start, block.end, states[0]))
        previous = block
    return tuple(segments)


def _demand(rule: StateRule, placement: Placement) -> _Demand | None:
    start, end = placement[0], placement[1]
    if rule.kind.startswith("at_"):
        start = start if rule.kind == "at_start" else end
        end = start + 1
    states = rule.states or (_NO_STATE if rule.kind == "within" else _ANY_STATE)
    return _Demand(start, end, states, rule.start_aligned, rule.end_aligned) if start < end else None


def _common(first: Range, second: Range) -> Range:
    return max(first[0], second[0]), min(first[1], second[1])


def _allows(states: Range, state: int) -> bool:
    return states[0] <= state <= states[1]


def _blocks(needs: list[_Demand]) -> list[_Demand]:
    """Demands that overlap must share a segment."""
    blocks: list[_Demand] = []
    for need in sorted(needs):
        if blocks and need.start < blocks[-1].end:
            last = blocks.pop()
            aligned = last.start_aligned or need.start_aligned, last.end_aligned or need.end_aligned
            blocks.append(_Demand(last.start, max(last.end, need.end), _common(last.states, need.states), *aligned))
        else:
            blocks.append(need)
    return blocks


def _next_state(function: StateFunction, last: Segment | None, start: int, states: Range) -> int | None:
    """The least of these states that a new segment can have at this time."""
    transitions = function.transitions
    candidates: Iterable[int] = range(len(transitions)) if transitions else [max(states[0], 0)]
    for state in function.states or candidates:
        is_bound = transitions and last and last.state < len(transitions)
        gap = transitions[last.state][state] if transitions and last and is_bound else 0
        if _allows(states, state) and gap != FORBIDDEN and (last is None or last.end + gap <= start):
            return state
    return None
