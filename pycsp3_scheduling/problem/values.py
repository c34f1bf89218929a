"""Small immutable records whose fields read as attributes or as mapping keys."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields
from typing import Any, ClassVar


class Fields(Mapping[str, Any]):
    __dataclass_fields__: ClassVar[dict[str, Any]]

    def _keys(self) -> list[str]:
        return [field.name for field in fields(self)]

    def __getitem__(self, key: str) -> Any:
        if not self._keys().count(key):
            raise KeyError(key)
        return getattr(self, key)

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys())

    def __len__(self) -> int:
        return len(self._keys())

    def to_dict(self) -> dict[str, Any]:
        return dict(self)


@dataclass(frozen=True)
class IntervalValue(Fields):
    """Where a solution put an interval: [start, end)."""

    start: int
    length: int
    present: bool = True
    name: str | None = None

    @property
    def end(self) -> int:
        return self.start + self.length

    def _keys(self) -> list[str]:
        return ["start", "end", "length", "present", "name"]


@dataclass(frozen=True)
class ModelStatistics(Fields):
    nb_interval_vars: int
    nb_optional_interval_vars: int
    nb_sequences: int
    nb_sequences_with_types: int
    nb_cumul_functions: int
    nb_state_functions: int


@dataclass(frozen=True)
class SolutionStatistics(Fields):
    """The last four fields are None when no interval is present."""

    status: Any
    objective_value: Any
    solve_time: float | None
    nb_interval_vars: int
    nb_intervals_present: int
    nb_intervals_absent: int
    min_start: int | None
    max_end: int | None
    makespan: int | None
    span: int | None
