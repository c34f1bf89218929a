"""A solution as the user reads and stores it."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from . import schedule_json
from .files import FilePath, write_whole
from .model import Handles, Problem
from .solution import Placement, Segment, Solution
from .values import IntervalValue


class Names:
    """Finds an interval by its object, by its name if no other has it, or by its id."""

    def __init__(self, names: Sequence[str | None]) -> None:
        self.names = names
        self._by_name: dict[str | None, int | None] = {}
        for index, name in enumerate(names):
            self._by_name[name] = None if name in self._by_name else index

    def index(self, key: Any) -> int:
        if isinstance(key, int) and not isinstance(key, bool) and 0 <= key < len(self.names):
            return key
        name = key if isinstance(key, str) else getattr(key, "name", None)
        position = getattr(key, "index", None)
        if isinstance(position, int) and position < len(self.names) and self.names[position] == name:
            return position
        if not isinstance(name, str) or name not in self._by_name:
            raise KeyError(key)
        found = self._by_name[name]
        if found is None:
            raise KeyError(f"several intervals are named {name!r}: use the interval itself as the key")
        return found

    def key(self, index: int) -> str | int:
        name = self.names[index]
        return index if name is None or self._by_name[name] is None else name


def index_of(problem: Problem, key: Any) -> int:
    """The index of an interval of the user's; KeyError when the problem has no such."""
    position = getattr(key, "index", None)
    if isinstance(position, int) and position < len(problem.handles) and problem.handles[position] is key:
        return position
    return Names([interval.name for interval in problem.intervals]).index(key)


class VariableValues(dict[str, int]):
    """The values of the user's variables by id. Called, it is the `values()` of any mapping."""

    def __init__(self, values: Mapping[str, int], schedule: Schedule) -> None:
        super().__init__(values)
        self._schedule = schedule

    def __call__(self) -> list[IntervalValue | None]:
        return [value for _, value in self._schedule.items()]


@dataclass(frozen=True, eq=False, repr=False)
class Schedule(Mapping[Any, IntervalValue | None]):
    """A mapping from an interval, or its name if no other has it, to its value; None when absent.

    The other decisions are in order of declaration: `sizes` (one for each interval), `heights`
    (one for each decided height), `orders` (the interval ids of each sequence) and `states` (the
    segments of each state function). `values` maps the ids of the user's variables to theirs.
    """

    names: tuple[str | None, ...]
    placements: tuple[Placement | None, ...]
    variables: tuple[tuple[str, int], ...] = ()
    heights: tuple[int, ...] = ()
    orders: tuple[tuple[int, ...], ...] = ()
    states: tuple[tuple[Segment, ...], ...] = ()
    status: str | None = None
    objective: int | float | tuple[int, ...] | None = None
    handles: Handles = field(default=Handles())

    @classmethod
    def of(
        cls,
        problem: Problem,
        solution: Solution,
        status: str | None = None,
        objective: int | tuple[int, ...] | None = None,
    ) -> Schedule:
        own = sum(not interval.hidden for interval in problem.intervals)
        decided = list(zip(problem.variables, solution.values, strict=True))
        orders = zip(problem.sequences, solution.orders, strict=True)
        return cls(
            names=tuple(interval.name for interval in problem.intervals[:own]),
            placements=solution.placements[:own],
            variables=tuple((v.name, value) for v, value in decided if v.role == "user"),
            heights=tuple(value for v, value in decided if v.role == "height"),
            orders=tuple(order for q, order in orders if not q.hidden),
            states=solution.segments,
            status=status,
            objective=objective,
            handles=problem.handles,
        )

    @cached_property
    def _names(self) -> Names:
        return Names(self.names)

    @property
    def values(self) -> VariableValues:  # type: ignore[override]
        return VariableValues(dict(self.variables), self)

    @property
    def sizes(self) -> tuple[int | None, ...]:
        return tuple(placement.size if placement else None for placement in self.placements)

    def __getitem__(self, key: Any) -> IntervalValue | None:
        index = self._names.index(key)
        placement = self.placements[index]
        if placement is None:
            return None
        return IntervalValue(placement.start, placement.end - placement.start, True, self.names[index])

    def __iter__(self) -> Iterator[Any]:
        return iter(self.handles or map(self._names.key, range(len(self))))

    def __len__(self) -> int:
        return len(self.names)

    def _decisions(self) -> tuple[object, ...]:
        return self.names, self.placements, self.variables, self.heights, self.orders, self.states

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Schedule):
            return self._decisions() == other._decisions()
        return super().__eq__(other)

    def __hash__(self) -> int:
        return hash(self._decisions())

    def __repr__(self) -> str:
        rows = [
            f"  {f'interval_{index}' if name is None else name}: " + (f"[{p.start}, {p.end})" if p else "absent")
            for index, (name, p) in enumerate(zip(self.names[:40], self.placements, strict=False))
        ]
        rows += [f"  {name} = {value}" for name, value in self.variables[: 40 - len(rows)]]
        left_out = len(self) + len(self.variables) - len(rows)
        head = "Schedule" + ("" if self.objective is None else f" with objective {self.objective}")
        return "\n".join([head, *rows, *([f"  … and {left_out} more"] if left_out else [])])

    def to_records(self) -> list[dict[str, Any]]:
        """One dict for each interval, ready for `pandas.DataFrame`."""
        return [
            {
                "id": index,
                "name": name,
                "start": p.start if p else None,
                "end": p.end if p else None,
                "length": p.end - p.start if p else None,
                "size": p.size if p else None,
                "present": p is not None,
            }
            for index, (name, p) in enumerate(zip(self.names, self.placements, strict=True))
        ]

    def to_csv(self, path: FilePath) -> None:
        """Write the records. A name that a spreadsheet would run gets a leading apostrophe."""
        text = io.StringIO()
        writer = csv.DictWriter(text, ["id", "name", "start", "end", "length", "size", "present"])
        writer.writeheader()
        for record in self.to_records():
            name = record["name"] or ""
            if name.startswith(("\t", "\r")) or name.lstrip().startswith(("=", "+", "-", "@")):
                record["name"] = "'" + name
            writer.writerow(record)
        write_whole(path, text.getvalue().encode("utf-8", "backslashreplace"))  # a name may hold a lone surrogate

    def to_json(self, path: FilePath | None = None) -> str:
        """The schedule as JSON text, also written to `path` if one is given."""
        text = schedule_json.dumps(vars(self))
        if path is not None:
            write_whole(path, text)
        return text

    @classmethod
    def from_json(cls, path: FilePath) -> Schedule:
        """Read what `to_json` wrote. A damaged file raises ValueError with file, line and cause."""
        return cls(**schedule_json.load(path))
