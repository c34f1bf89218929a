"""State functions, and what intervals ask of them. Each constraint is true when its interval is absent."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ..host import live
from ..host.expressions import IntervalExpr
from ..problem import containers
from ..problem import model as records
from ..problem.model import FORBIDDEN, StateRule
from ..problem.ranges import Range
from . import inputs
from .calls import Rule, constraint, origin_of
from .constraint_lists import ConstraintList
from .intervals import IntervalVar
from .intervals import interval as checked


class StateConstraint(IntervalExpr):
    """A constraint on a state function."""


class _StateConstraints(ConstraintList, StateConstraint):
    """What `sets_state` gives."""


class TransitionMatrix:
    """The least time between two states, as `m[i, j]`. `FORBIDDEN` bans that succession."""

    FORBIDDEN = FORBIDDEN

    def __init__(self, matrix: Any, name: str | None = None) -> None:
        rows = inputs.matrix(matrix, "a transition matrix")
        if any(len(row) != len(rows) for row in rows):
            raise ValueError("a transition matrix must be square")
        self.matrix = [[self._entry(time) for time in row] for row in rows]
        self.name = inputs.label(name, "the name of a matrix")

    @staticmethod
    def _entry(time: Any) -> int:
        return inputs.natural(inputs.time(time, "a transition time"), "a transition time", FORBIDDEN)

    @property
    def size(self) -> int:
        return len(self.matrix)

    def __getitem__(self, key: Any) -> Any:
        return self.matrix[key[0]][key[1]] if isinstance(key, tuple) else self.get_row(key)

    def __setitem__(self, key: tuple[int, int], time: int) -> None:
        self.matrix[key[0]][key[1]] = self._entry(time)

    def is_forbidden(self, from_state: int, to_state: int) -> bool:
        return self.matrix[from_state][to_state] == FORBIDDEN

    def get_row(self, state: int) -> list[int]:
        return list(self.matrix[state])

    def get_column(self, state: int) -> list[int]:
        return [row[state] for row in self.matrix]

    def __repr__(self) -> str:
        return self.name or f"TransitionMatrix({self.size} x {self.size})"


class StateFunction:
    """Disjoint segments of time, each with a state ≥ 0; between them the state is undefined.

    Consecutive segments with states i then j lie at least `transitions[i, j]` apart. `states`
    restricts the values, and `initial_state` is that of a segment that covers time 0.
    """

    def __init__(
        self,
        name: str | None = None,
        transitions: Any = None,
        initial_state: int | None = None,
        states: Iterable[int] | None = None,
    ) -> None:
        self.name = inputs.label(name, "the name of a state function")
        given = transitions is not None and not isinstance(transitions, TransitionMatrix)
        self.transitions: TransitionMatrix | None = TransitionMatrix(transitions) if given else transitions
        self.initial_state = None if initial_state is None else inputs.natural(initial_state, "initial_state")
        if states is None and self.transitions is not None:
            states = range(self.transitions.size)
        self.states: list[int] | None = None
        if states is not None:
            self.states = sorted({inputs.natural(state, "a state") for state in containers.group(states, "the states")})
        if self.transitions and self.states and self.states[-1] >= self.transitions.size:
            raise ValueError(f"the transition matrix is too small for the state {self.states[-1]}")
        self._model = live.model().activate()
        self.index = len(self._model.state_functions)
        self._origin = origin_of(f"StateFunction({self.label})")
        self._model.state_functions.append(self._record)

    @property
    def num_states(self) -> int | None:
        return None if self.states is None else len(self.states)

    @property
    def label(self) -> str:
        return f"state_{self.index}" if self.name is None else self.name

    def _record(self) -> records.StateFunction:
        matrix = None if self.transitions is None else tuple(map(tuple, self.transitions.matrix))
        states = None if self.states is None else tuple(self.states)
        return records.StateFunction(self.name, matrix, self.initial_state, states, self._origin)

    def __repr__(self) -> str:
        return self._origin.text


def state_rule(function: Any, task: Any, kind: Any, states: Range | None, *aligned: Any) -> StateRule:
    if not isinstance(function, StateFunction):
        raise TypeError(f"a StateFunction is expected, not {function!r}")
    if function._model is not live.model():
        raise ValueError(f"the state function {function.label} {live.STALE}")
    return StateRule(function.index, checked(task).index, kind, states, *(inputs.flag(f, "a flag") for f in aligned))


def _only(state: Any) -> Range:
    value = inputs.integer(state, "a state")
    return value, value


@constraint(StateConstraint, func="state_func")
def always_constant(
    state_func: StateFunction, interval: IntervalVar, is_start_aligned: bool = False, is_end_aligned: bool = False
) -> Rule:
    """One segment contains the interval. A true flag makes it begin at the start, or end at the end."""
    return state_rule(state_func, interval, "covered", None, is_start_aligned, is_end_aligned)


@constraint(StateConstraint, func="state_func")
def always_equal(
    state_func: StateFunction,
    interval: IntervalVar,
    value: int,
    is_start_aligned: bool = False,
    is_end_aligned: bool = False,
) -> Rule:
    """`always_constant`, with the state `value`. Intervals that ask for one state may overlap."""
    return state_rule(state_func, interval, "covered", _only(value), is_start_aligned, is_end_aligned)


@constraint(StateConstraint, func="state_func")
def always_no_state(
    state_func: StateFunction, interval: IntervalVar, is_start_aligned: bool = False, is_end_aligned: bool = False
) -> Rule:
    """No segment meets the interval. The flags do nothing."""
    return state_rule(state_func, interval, "within", None)


@constraint(StateConstraint, func="state_func", state="required_state")
def requires_state(interval: IntervalVar, state_func: StateFunction, required_state: int) -> Rule:
    """`always_equal(state_func, interval, required_state)`."""
    return state_rule(state_func, interval, "covered", _only(required_state))


@constraint(_StateConstraints, func="state_func", before="before_state", after="after_state")
def sets_state(interval: IntervalVar, state_func: StateFunction, before_state: int | None, after_state: int) -> Rule:
    """The state is `before_state` at the start (any, if None) and `after_state` at the end."""
    at_end = state_rule(state_func, interval, "at_end", _only(after_state))
    return (
        at_end if before_state is None else [state_rule(state_func, interval, "at_start", _only(before_state)), at_end]
    )
