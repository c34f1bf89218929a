"""Grouping, averages and Markdown tables for the reports."""

from collections.abc import Iterable, Mapping, Sequence
from statistics import geometric_mean
from typing import Any


def group(rows: Iterable[Mapping[str, Any]], *fields: str) -> dict[Any, list[Any]]:
    """Rows by the value of one field, or by the tuple of several, in order of first appearance."""
    groups: dict[Any, list[Any]] = {}
    for row in rows:
        key = tuple(row.get(field) for field in fields)
        groups.setdefault(key if len(fields) > 1 else key[0], []).append(row)
    return groups


def geomean(values: Iterable[float]) -> float | None:
    """The geometric mean; None of nothing."""
    listed = list(values)
    return geometric_mean(listed) if listed else None


def markdown(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A table whose first column is aligned left and the others right. None shows as a dash."""
    lines = [list(header), ["---"] + ["---:"] * (len(header) - 1), *([_cell(v) for v in row] for row in rows)]
    return "\n".join(f"| {' | '.join(line)} |" for line in lines)


def _cell(value: object) -> str:
    if value is None:
        return "–"
    return f"{value:.2f}" if isinstance(value, float) else str(value)
