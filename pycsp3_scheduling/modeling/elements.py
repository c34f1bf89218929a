"""Arrays and matrices that an expression may index."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from ..host.algebra import apply
from ..host.expressions import is_expression, number, tree_of
from ..host.trees import matrix_entry
from ..problem import containers
from . import inputs
from .calls import keywords


def _entry(value: Any, what: str) -> Any:
    return value if type(value) is int or is_expression(value) else inputs.integer(value, f"an entry of {what}")


def _converted(values: list[Any], what: str) -> list[Any]:
    return values if containers.are_ints(values) else [_entry(value, what) for value in values]


def _entries(values: Any, what: str) -> list[Any]:
    return _converted(containers.lookup(values, what), what)


def _rows(matrix: Any) -> list[list[Any]]:
    return [_converted(row, "the matrix") for row in containers.matrix(matrix, "the matrix")]


def _pick(entries: list[Any], index: Any) -> Any:
    if not is_expression(index):
        return entries[inputs.integer(index, "an index")]
    if not entries:
        raise ValueError("an empty array cannot be indexed")
    trees = entries if containers.are_ints(entries) else map(tree_of, entries)
    return number(apply("element", tree_of(index), *trees))


def _pick_cell(rows: list[list[Any]], row: Any, column: Any) -> Any:
    if not is_expression(row):
        return _pick(rows[inputs.integer(row, "an index")], column)
    if not is_expression(column):
        return _pick([line[inputs.integer(column, "an index")] for line in rows], row)
    if not rows or not rows[0]:
        raise ValueError("an empty matrix cannot be indexed")
    return number(matrix_entry(rows, tree_of(row), tree_of(column)))


def element(array: Iterable[Any], index: Any) -> Any:
    """`array[index]`. An index that is an expression is constrained to 0..len(array) − 1."""
    return _pick(_entries(array, "the array"), index)


@keywords(row="row_idx", col="col_idx")
def element2d(matrix: Iterable[Iterable[Any]], row_idx: Any, col_idx: Any) -> Any:
    """`matrix[row_idx][col_idx]`. Each index that is an expression is constrained to its own range."""
    return _pick_cell(_rows(matrix), row_idx, col_idx)


class ElementArray(Sequence[Any]):
    """A read-only sequence in which `A[i]` is `element(data, i)`."""

    def __init__(self, data: Iterable[Any]) -> None:
        self._data = _entries(data, "the array")

    @property
    def data(self) -> list[Any]:
        return list(self._data)

    def __getitem__(self, index: Any) -> Any:
        return ElementArray(self._data[index]) if isinstance(index, slice) else _pick(self._data, index)

    def __len__(self) -> int:
        return len(self._data)

    def __iter__(self) -> Iterator[Any]:
        return iter(self._data)

    def __repr__(self) -> str:
        return f"ElementArray({self._data})"


class ElementMatrix:
    """A matrix with two more columns, for `M[i, next_arg(q, x, M.last_type, M.absent_type)]`.

    Column `last_type` holds `last_value` and column `absent_type` holds `absent_value`: each is an
    int, or a list with one for each row.
    """

    def __init__(self, matrix: Iterable[Iterable[Any]], last_value: Any = 0, absent_value: Any = 0) -> None:
        self.matrix = _rows(matrix)
        self.last_value = containers.lasting(last_value, "last_value")
        self.absent_value = containers.lasting(absent_value, "absent_value")
        self.n_rows = len(self.matrix)
        self.n_cols = self.last_type = len(self.matrix[0]) if self.matrix else 0
        self.absent_type, self.total_cols = self.n_cols + 1, self.n_cols + 2
        labels = containers.labels(matrix)
        last = self._column(self.last_value, labels, "last_value")
        absent = self._column(self.absent_value, labels, "absent_value")
        extra = zip(last, absent, strict=True)
        self._extended = [[*row, *more] for row, more in zip(self.matrix, extra, strict=True)]

    def _column(self, value: Any, row_labels: list[Any] | None, what: str) -> list[Any]:
        column = _entries(value if inputs.is_collection(value) else [value] * self.n_rows, what)
        if len(column) != self.n_rows:
            raise ValueError(f"{what} has {len(column)} entries for {self.n_rows} rows")
        containers.check_alignment(row_labels, containers.labels(value), what)
        return column

    def build_extended_matrix(self) -> list[list[Any]]:
        return [list(row) for row in self._extended]

    def get_value(self, row: Any, col: Any) -> Any:
        return _pick_cell(self._extended, row, col)

    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, tuple):
            return self.get_value(*key)
        return _Row(self, key) if is_expression(key) else ElementArray(self._extended[inputs.integer(key, "an index")])

    def __repr__(self) -> str:
        return f"ElementMatrix({self.n_rows} x {self.n_cols})"


class _Row:
    def __init__(self, matrix: ElementMatrix, row: Any) -> None:
        self._matrix, self._row = matrix, row

    def __getitem__(self, column: Any) -> Any:
        return self._matrix.get_value(self._row, column)
