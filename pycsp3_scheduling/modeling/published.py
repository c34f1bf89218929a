"""The modules of the paper's package that models import from, and the names that exist only there."""

from __future__ import annotations

import enum
import sys
from types import ModuleType
from typing import Any

from ..host import live
from ..host.expressions import IntervalExpr, number
from .accessors import presence_time, start_time
from .intervals import IntervalVar
from .intervals import interval as checked
from .sequences import SequenceVar, as_sequence

_PACKAGE = __name__.partition(".")[0]

_NEIGHBOURS = (
    "clear_sequence_expr_cache end_of_next end_of_prev length_of_next length_of_prev next_arg prev_arg "
    "size_of_next size_of_prev start_of_next start_of_prev type_of_next type_of_prev"
)
_ELEMENTS = "ElementArray ElementMatrix element element2d"
_INTERVALS = (
    "INTERVAL_MAX INTERVAL_MIN IntervalVar IntervalVarArray IntervalVarDict clear_interval_registry "
    "get_registered_intervals register_interval"
)
#: The names of each path. A parent comes before its children.
_PATHS = {
    "expressions": (
        f"{_NEIGHBOURS} {_ELEMENTS} ExprType IntervalExpr count_present earliest_start end_of expr_max expr_min "
        "latest_end length_of makespan overlap_length presence_of size_of span_length start_of"
    ),
    "expressions.sequence_expr": f"{_NEIGHBOURS} ExprType IntervalExpr",
    "expressions.element": _ELEMENTS,
    "interop": (
        "IntervalValue IntervalVar ModelStatistics SolutionStatistics end_time interval_value length_value "
        "model_statistics presence_time presence_var solution_statistics start_time start_var"
    ),
    "variables": (
        f"{_INTERVALS} SequenceVar SequenceVarArray clear_sequence_registry get_registered_sequences register_sequence"
    ),
    "variables.interval": _INTERVALS,
}

#: Only so that an import of it works: our expressions do not tell their kind.
ExprType = enum.Enum(
    "ExprType",
    "START_OF END_OF SIZE_OF LENGTH_OF PRESENCE_OF OVERLAP_LENGTH ADD SUB MUL DIV NEG ABS MIN MAX EQ NE LT LE GT GE",
)


def length_value(interval: IntervalVar) -> IntervalExpr | int:
    """The length: an int when it is fixed. Unspecified when the interval is absent."""
    length = checked(interval).attribute("length")
    return length if isinstance(length, int) else number(length)


def get_registered_intervals() -> list[IntervalVar]:
    """The intervals of the model, in order of declaration."""
    return list(live.model().handles)


def get_registered_sequences() -> list[SequenceVar]:
    """The sequence variables of the model, in order of declaration."""
    return list(live.model().sequence_handles)


def register_interval(interval: IntervalVar) -> None:
    """An interval is in the model from its declaration on, so this only refuses one of a cleared model."""
    checked(interval)


def register_sequence(sequence: SequenceVar) -> None:
    """Lists the sequence again after `clear_sequence_registry`."""
    if not isinstance(sequence, SequenceVar):
        raise TypeError(f"register_sequence takes a SequenceVar, not {sequence!r}")
    listed = live.model().sequence_handles
    if not any(other is sequence for other in listed):
        listed.append(as_sequence(sequence))


def clear_sequence_registry() -> None:
    """Empties the list of sequence variables. The constraints on them stay."""
    live.model().sequence_handles.clear()


class _ElementModule(ModuleType):
    """`expressions.element` names both a module and the function in it."""

    def __call__(self, array: Any, index: Any) -> Any:
        return self.element(array, index)


def install(public: dict[str, Any]) -> None:
    """Makes the modules, from the package's `public` names and those above."""
    known = {
        **public,
        "ExprType": ExprType,
        "clear_interval_registry": live.clear_interval_registry,
        "clear_sequence_registry": clear_sequence_registry,
        "get_registered_intervals": get_registered_intervals,
        "get_registered_sequences": get_registered_sequences,
        "length_value": length_value,
        "presence_var": presence_time,
        "register_interval": register_interval,
        "register_sequence": register_sequence,
        "start_var": start_time,
    }
    for path, names in _PATHS.items():
        module_type = _ElementModule if path == "expressions.element" else ModuleType
        module = module_type(f"{_PACKAGE}.{path}")
        vars(module).update({name: known[name] for name in names.split()}, __path__=[], __all__=names.split())
        sys.modules[module.__name__] = module
        parent, _, child = module.__name__.rpartition(".")
        setattr(sys.modules[parent], child, module)
