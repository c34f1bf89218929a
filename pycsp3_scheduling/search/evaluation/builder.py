"""Builds the nodes of a `Graph` from sums, sharing equal ones and leaving out those that their bounds decide.

No value of a node may pass `LIMIT`. Where the bounds do not promise that, the value is clamped, and a node that tells
whether it was joins `overflows`. These count as a violation, so a number that is too large loses a schedule at worst.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from operator import itemgetter
from typing import NamedTuple

from ...problem.arithmetic import combined_bounds
from ...problem.piecewise import PiecewiseLinear
from ...problem.ranges import Range, Ranges
from . import graph
from .blame import NOBODY
from .functions import Function
from .graph import LIMIT

ROOM = LIMIT // 2  # for the terms of a sum, and again for its constant
FAN_IN = 8  # a wider maximum is a tree of nodes, so that a change costs the logarithm of its width


@dataclass(slots=True)
class Linear:
    """A weighted sum of nodes, and a constant, never changed. It becomes a node only when an operation needs one."""

    weights: dict[int, int]
    constant: int = 0


ZERO, ONE = Linear({}), Linear({}, 1)


def number(value: int) -> Linear:
    return Linear({}, value)


def scaled(form: Linear, factor: int, offset: int = 0) -> Linear:
    if factor == 1:
        return Linear(form.weights, form.constant + offset)
    weights = {node: weight * factor for node, weight in form.weights.items()} if factor else {}
    return Linear(weights, form.constant * factor + offset)


def added(forms: Iterable[Linear]) -> Linear:
    weights: dict[int, int] = {}
    constant = 0
    for form in forms:
        constant += form.constant
        for node, weight in form.weights.items():
            weights[node] = weights.get(node, 0) + weight
            if not weights[node]:
                del weights[node]
    return Linear(weights, constant)


def difference(left: Linear, right: Linear, offset: int = 0) -> Linear:
    if not right.weights:
        return Linear(left.weights, left.constant - right.constant + offset)
    return added((left, scaled(right, -1, offset)))


def opposite(truth: Linear) -> Linear:
    return scaled(truth, -1, 1)


class _Cells(NamedTuple):
    first: int = 0
    size: int = 0


_NO_CELLS = _Cells()


class GraphBuilder:
    """Its lists are the columns of the graph, by node, but for `operands`, `weights`, `cells` and `functions`."""

    def __init__(self) -> None:
        self.kind: list[int] = []
        self.level: list[int] = []
        self.constant: list[int] = []
        self.low: list[int] = []
        self.high: list[int] = []
        self.owner: list[int] = []
        self.reads: list[int] = []
        self.first_operand = [0]
        self.first_cell: list[int] = []
        self.cell_count: list[int] = []
        self.operands: list[int] = []
        self.weights: list[int] = []
        self.cells = array("q")
        self.functions: list[Function] = []
        self.overflows: list[Linear] = []
        self._known_nodes: dict[object, int] = {}
        self._known_cells: dict[tuple[int, ...], _Cells] = {}
        self._tables: dict[tuple[int, ...], tuple[Range, _Cells]] = {}

    def input(self, value: int, bounds: Range, owner: int = NOBODY, reads: int = 0) -> int:
        return self.inputs(value, bounds, [owner], reads)[0]

    def inputs(self, value: int, bounds: Range, owners: list[int], reads: int) -> range:
        """One for each owner."""
        first, count = len(self.kind), len(owners)
        self.kind += [graph.SUM] * count
        self.level += [0] * count
        self.reads += [reads] * count
        self.constant += [value] * count
        self.low += [bounds[0]] * count
        self.high += [bounds[1]] * count
        self.owner += owners
        self.first_operand += [len(self.operands)] * count
        self.first_cell += [0] * count
        self.cell_count += [0] * count
        return range(first, first + count)

    def bounds(self, form: Linear) -> Range:
        low = high = form.constant
        for node, weight in form.weights.items():
            low += weight * (self.low[node] if weight > 0 else self.high[node])
            high += weight * (self.high[node] if weight > 0 else self.low[node])
        return low, high

    def node(self, form: Linear) -> int:
        if len(form.weights) == 1 and not form.constant:
            ((node, weight),) = form.weights.items()
            if weight == 1:
                return node
        form = self._fitted(form)
        return self._of_sum(graph.SUM, form, self.bounds(form))

    def breach(self, form: Linear) -> int:
        """A node that adds the form, which is never negative, to the violation. It has a switch of its own."""
        form = self._fitted(form)
        operands, weights = (self.input(1, (0, 1)), *form.weights), (0, *form.weights.values())
        return self._append(graph.BREACH, operands, weights, form.constant, (0, graph.WORST_BREACH), _NO_CELLS)

    def excess(self, form: Linear) -> Linear:
        low, high = self.bounds(form)
        if high <= 0:
            return ZERO
        return form if low >= 0 else self._function_of(graph.EXCESS, form, (0, high))

    def magnitude(self, form: Linear) -> Linear:
        low, high = self.bounds(form)
        if high <= 0:
            return scaled(form, -1)
        return form if low >= 0 else self._function_of(graph.MAGNITUDE, form, (0, max(-low, high)))

    def is_positive(self, form: Linear) -> Linear:
        low, high = self.bounds(form)
        if low > 0 or high <= 0:
            return ONE if low > 0 else ZERO
        return form if (low, high) == (0, 1) else self._function_of(graph.IS_POSITIVE, form, (0, 1))

    def is_zero(self, form: Linear) -> Linear:
        low, high = self.bounds(form)
        if low >= 0:
            return opposite(self.is_positive(form))
        if high <= 0:
            return self.is_positive(scaled(form, 1, 1))
        return self._function_of(graph.IS_ZERO, form, (0, 1))

    def distance(self, form: Linear, allowed: Ranges) -> Linear:
        """From the form's value to the nearest allowed one."""
        if not allowed:
            return ONE
        if len(allowed) == 1:
            ((low, high),) = allowed
            least, greatest = self.bounds(form)
            if low <= least and greatest <= high:
                return ZERO
            return added((self.excess(scaled(form, -1, low)), self.excess(scaled(form, 1, -high))))
        points: list[tuple[int, int]] = []
        for low, high in allowed:
            if points:
                previous = points[-1][0]
                middle = (previous + low) // 2
                points += [(middle, middle - previous), (middle + 1, low - middle - 1)]
            points += [(low, 0), (high, 0)]
        return self.piecewise(form, PiecewiseLinear(tuple(points), -1, 1))

    def piecewise(self, form: Linear, function: PiecewiseLinear) -> Linear:
        if not form.weights:
            return number(function(form.constant))
        xs, ys = zip(*function.points, strict=True)
        slopes = function.slope_before, function.slope_after
        steepest = max(1, *map(abs, slopes))
        areas = [abs(ys[k] - ys[k - 1]) * (xs[k] - xs[k - 1]) for k in range(1, len(xs))]
        if max(steepest * max(1, -xs[0], xs[-1]), *map(abs, ys), *areas) > ROOM // 2:
            return self._too_large()
        form = self.within(form, ROOM // steepest)
        cells = self._shared_cells((*xs, *ys, *slopes))
        return self._function_of(graph.PIECEWISE, form, function.bounds(*self.bounds(form)), cells)

    def table(self, index: Linear, entries: tuple[int, ...]) -> Linear:
        """The index must be in range, or else the value is that of some entry."""
        known = self._tables.get(entries)
        if known is None:
            low, high = min(entries), max(entries)
            if low == high:
                return number(low)
            if max(-low, high) > LIMIT:
                self.overflows.append(self.table(index, tuple(int(abs(entry) > LIMIT) for entry in entries)))
                return self.table(index, tuple(entry if abs(entry) <= LIMIT else 0 for entry in entries))
            known = self._tables[entries] = (low, high), self._new_cells(entries)
        if not index.weights:
            return number(entries[max(0, min(index.constant, len(entries) - 1))])
        return self._function_of(graph.TABLE, index, *known)

    def element(self, index: Linear, entries: tuple[int, ...]) -> Linear:
        """As `table`, of nodes."""
        if len(entries) == 1:
            return Linear({entries[0]: 1})
        of_entries = itemgetter(*entries)
        bounds = min(of_entries(self.low)), max(of_entries(self.high))
        node = self._of_sum(graph.ELEMENT, self._fitted(index), bounds, self._shared_cells(entries))
        self.level[node] = max(self.level[node], 1 + max(of_entries(self.level)))
        for reads in set(of_entries(self.reads)):
            self.reads[node] |= reads
        return Linear({node: 1})

    def choice(self, condition: Linear, then: Linear, otherwise: Linear) -> Linear:
        if not condition.weights or then == otherwise:
            return then if condition.constant else otherwise
        if not then.weights and not otherwise.weights:
            return scaled(self.is_zero(condition), otherwise.constant - then.constant, then.constant)
        bounds = combined_bounds("if", [(0, 1), self.bounds(then), self.bounds(otherwise)])
        return self._operation(graph.IF, (condition, then, otherwise), bounds)

    def extremum(self, operator: str, forms: Sequence[Linear]) -> Linear:
        """`min` or `max`."""
        if len(forms) == 1:
            return forms[0]
        if len(forms) == 2 and not (forms[0].weights and forms[1].weights):
            form, limit = forms if forms[0].weights else reversed(forms)
            sign = 1 if operator == "max" else -1
            return scaled(self.excess(scaled(form, sign, -sign * limit.constant)), sign, limit.constant)
        if len(forms) > FAN_IN:
            parts = [self.extremum(operator, forms[k : k + FAN_IN]) for k in range(0, len(forms), FAN_IN)]
            return self.extremum(operator, parts)
        bounds = combined_bounds(operator, [self.bounds(form) for form in forms])
        return self._operation(graph.GREATEST if operator == "max" else graph.LEAST, forms, bounds)

    def precedes(self, first_rank: Linear, second_rank: Linear) -> Linear:
        return self._operation(graph.PRECEDES, (first_rank, second_rank), (0, 1))

    def product(self, left: Linear, right: Linear) -> Linear:
        if not left.weights:
            return scaled(right, left.constant)
        if not right.weights:
            return scaled(left, right.constant)
        return self.arithmetic("mul", left, right)

    def arithmetic(self, operator: str, left: Linear, right: Linear) -> Linear:
        """`mul`, `div` or `pow`. Where it has no value, it takes one within its bounds."""
        kind = {"mul": graph.PRODUCT, "div": graph.QUOTIENT, "pow": graph.POWER}[operator]
        low, high = combined_bounds(operator, [self.bounds(left), self.bounds(right)])
        result = self._operation(kind, (left, right), (min(low, 0), high if kind == graph.PRODUCT else max(high, 0)))
        return self.within(result, ROOM)

    def call(self, function: Function, arguments: Sequence[Linear], greatest: int) -> Linear:
        self.functions.append(function)
        cells = self._shared_cells((len(self.functions) - 1,))
        return self._operation(graph.CALL, arguments, (0, greatest), cells)

    def within(self, form: Linear, limit: int) -> Linear:
        """The form, clamped to -limit..limit if it may leave that."""
        low, high = self.bounds(form)
        if -limit <= low and high <= limit:
            return form
        operands = form, number(limit)
        self.overflows.append(self._operation(graph.IS_BEYOND, operands, (0, 1)))
        bounds = max(-limit, min(low, limit)), max(-limit, min(high, limit))
        return self._operation(graph.CLAMPED, operands, bounds) if limit else ZERO

    def _too_large(self) -> Linear:
        self.overflows.append(ONE)
        return ZERO

    def _fitted(self, form: Linear) -> Linear:
        """The form, with each term clamped to an equal share of the room if they may not fit together."""
        if abs(form.constant) > ROOM:
            return self._too_large()
        reach = 0
        for node, weight in form.weights.items():
            reach += abs(weight) * max(-self.low[node], self.high[node], 1)
        if reach <= ROOM:
            return form
        share = ROOM // len(form.weights)
        terms = [number(form.constant)]
        for node, weight in form.weights.items():
            limit = share // abs(weight)
            term = self.within(Linear({node: 1}), limit)
            terms.append(scaled(term, weight) if limit else ZERO)
        return added(terms)

    def _shared_cells(self, values: tuple[int, ...]) -> _Cells:
        return self._known_cells.get(values) or self._known_cells.setdefault(values, self._new_cells(values))

    def _new_cells(self, values: tuple[int, ...]) -> _Cells:
        self.cells.fromlist(list(values))
        return _Cells(len(self.cells) - len(values), len(values))

    def _function_of(self, kind: int, form: Linear, bounds: Range, cells: _Cells = _NO_CELLS) -> Linear:
        return Linear({self._of_sum(kind, self._fitted(form), bounds, cells): 1})

    def _of_sum(self, kind: int, form: Linear, bounds: Range, cells: _Cells = _NO_CELLS) -> int:
        return self._shared(kind, tuple(form.weights), tuple(form.weights.values()), form.constant, bounds, cells)

    def _operation(self, kind: int, forms: Sequence[Linear], bounds: Range, cells: _Cells = _NO_CELLS) -> Linear:
        operands = tuple(map(self.node, forms))
        return Linear({self._shared(kind, operands, (0,) * len(operands), 0, bounds, cells): 1})

    def _shared(
        self,
        kind: int,
        operands: tuple[int, ...],
        weights: tuple[int, ...],
        constant: int,
        bounds: Range,
        cells: _Cells,
    ) -> int:
        node = self._known_nodes.setdefault((kind, operands, weights, constant, cells), len(self.kind))
        if node == len(self.kind):
            self._append(kind, operands, weights, constant, bounds, cells)
        return node

    def _append(
        self,
        kind: int,
        operands: tuple[int, ...],
        weights: tuple[int, ...],
        constant: int,
        bounds: Range,
        cells: _Cells,
    ) -> int:
        level = reads = 0
        for operand in operands:
            level = max(level, self.level[operand] + 1)
            reads |= self.reads[operand]
        self.kind.append(kind)
        self.level.append(level)
        self.reads.append(reads)
        self.constant.append(constant)
        self.low.append(max(-LIMIT, min(bounds[0], LIMIT)))
        self.high.append(max(-LIMIT, min(bounds[1], LIMIT)))
        self.owner.append(NOBODY)
        self.operands += operands
        self.weights += weights
        self.first_operand.append(len(self.operands))
        self.first_cell.append(cells.first)
        self.cell_count.append(cells.size)
        return len(self.kind) - 1
