"""Random formulas over a few open intervals, and their values on every schedule up to a far date, by numpy."""

import functools
import itertools
from random import Random
from typing import NamedTuple

import numpy

LAST = 44  # the far date


class Task(NamedTuple):
    name: str
    least: int
    most: int | None
    optional: bool
    release: int
    earliest_end: int = 0

    def source(self):
        size = (self.least, 2**30 - 1 if self.most is None else self.most)
        windows = f"start=({self.release}, 2**30 - 1), end=({self.earliest_end}, 2**30 - 1)"
        return f"{self.name} = IntervalVar({windows}, size={size}, optional={self.optional})"

    @functools.cache  # noqa: B019, as there are few distinct tasks
    def placements(self):
        lengths = range(self.least, (LAST if self.most is None else self.most) + 1)
        present = [
            (1, s, s + n) for s in range(self.release, LAST + 1) for n in lengths if self.earliest_end <= s + n <= LAST
        ]
        return numpy.array([*present, (0, 0, 0)] if self.optional else present)


class Model(NamedTuple):
    tasks: list
    rules: list
    cost: str

    def source(self):
        rules = [f"satisfy({rule})" for rule in self.rules]
        return "\n".join([*(task.source() for task in self.tasks), *rules, f"minimize({self.cost})"])


def model(seed):
    rng = Random(seed)
    tasks = []
    for name in "abc"[: rng.choice([1, 2, 2, 3])]:
        least = rng.choice([0, 1, 1, 2, 3])
        tasks.append(Task(name, least, least, rng.random() < 0.25, rng.choice([0, 0, 0, 4])))
    if len(tasks) < 3 and rng.random() < 0.4:
        tasks[0] = tasks[0]._replace(most=rng.choice([None, None, tasks[0].least + 2]), earliest_end=rng.choice([0, 7]))
    writer = _Writer(rng, [task.name for task in tasks])
    rules = [writer.condition(rng.choice([0, 1, 1, 2])) for _ in range(rng.choice([0, 1, 1, 2, 3]))]
    return Model(tasks, rules, writer.cost())


class _Writer:
    def __init__(self, rng, names):
        self.rng, self.names = rng, names

    def fill(self, forms, depth):
        """Each placeholder of one of the forms gets a fresh random text."""
        rng, fills = self.rng, {
            "E": lambda: self.number(depth - 1), "C": lambda: self.condition(depth - 1), "P": self.point,
            "K": lambda: str(rng.randint(0, 14)), "M": lambda: str(rng.randint(2, 5)),
            "X": lambda: rng.choice(self.names), "R": lambda: rng.choice(["<", "<=", ">=", ">", "==", "!="]),
            "S": lambda: str(rng.randint(-2, 2)), "G": lambda: ", ".join(self.names),
        }  # fmt: skip
        head, *rest = rng.choice(forms).split("$")
        return head + "".join(fills[piece[0]]() + piece[1:] for piece in rest)

    def point(self):
        return self.fill(["start_of($X)", "end_of($X)", "end_of($X, $K)"], 0)

    def number(self, depth):
        plain = [
            "$P", "$P", "($P - $P)", "($P + $K)", "($K - $P)", "length_of($X)", "tardiness($X, $K)",
            "earliness($X, $K)", "makespan([$G])", "span_length([$G])", "earliest_start([$G], $K)",
            "overlap_length($X, $X)", "presence_of($X)", "($P % $M)", "($P // $M)",
            "end_eval($X, Piecewise([(3, $K), (8, $K), (8, $K), (13, $K)], $S, $S))",
        ]  # fmt: skip
        nested = [
            "($E + $E)", "($E - $E)", "($M * $E)", "($E * $E)", "($E - $K)", "($K - $E)", "abs($E - $K)",
            "abs($E - $E)", "expr_max($E, $E)", "expr_min($E, $E)", "expr_max($E, $K)", "expr_min($E, $K)",
            "($E % $M)", "($E // $M)", "($M * $C)", "($C * $E)", "($E ** 2)", "element([$E, $E], 0 + $C)",
            "ift($C, $E, $E)",
        ]  # fmt: skip
        return self.fill(plain if depth <= 0 else nested, depth)

    def condition(self, depth):
        plain = [
            "($E $R $K)", "($E $R $K)", "($E $R $E)", "($P + $K $R $P)", "($P // 4 $R $P // 4)", "($P % $M == 1)",
            "end_before_start($X, $X, $K)", "start_before_start($X, $X, -$K)", "deadline($X, 9 + $K)",
            "release_date($X, $K)", "among($E, [$K, $K, $K])",
        ]  # fmt: skip
        nested = ["($C | $C)", "($C & $C)", "(~$C)", "($C ^ $C)", "($E $R $K)", "($E $R $E)"]
        return self.fill(plain, 0) if depth <= 0 else self.fill(nested, depth + self.rng.randint(0, 1) / 2)

    def cost(self):
        forms = ["$E", "$E", "$E + $E", "$E - $E", "makespan([$G])", "9 * $E + makespan([$G])"]
        return self.fill(forms, self.rng.choice([1, 1, 2, 3]))


def _boolean(operation):
    return lambda self, other: Value(operation(self.array, getattr(other, "array", other)).astype(int))


def _reflected(operation):
    return _boolean(lambda a, b: operation(b, a))


class Value:
    """An array of integers with the operators of XCSP3: divisions truncate, and conditions are 0 or 1."""

    def __init__(self, array):
        self.array = numpy.asarray(array)

    __add__ = __radd__ = _boolean(numpy.add)
    __mul__ = __rmul__ = _boolean(numpy.multiply)
    __sub__, __rsub__, __pow__ = _boolean(numpy.subtract), _reflected(numpy.subtract), _boolean(numpy.power)
    __mod__, __floordiv__ = _boolean(numpy.fmod), _boolean(lambda a, b: (a - numpy.fmod(a, b)) // b)
    __lt__, __le__, __eq__ = _boolean(numpy.less), _boolean(numpy.less_equal), _boolean(numpy.equal)
    __gt__, __ge__, __ne__ = _boolean(numpy.greater), _boolean(numpy.greater_equal), _boolean(numpy.not_equal)
    __and__, __or__, __xor__ = _boolean(numpy.minimum), _boolean(numpy.maximum), _boolean(numpy.not_equal)

    def __invert__(self):
        return 1 - self

    def __abs__(self):
        return Value(abs(self.array))


class Placed(NamedTuple):
    present: Value
    start: Value
    end: Value


def _where(condition, then, otherwise):
    return condition * then + (1 - condition) * otherwise


def _extremum(operation):
    return lambda *items: Value(functools.reduce(operation, [getattr(item, "array", item) for item in items]))


_max, _min = _extremum(numpy.maximum), _extremum(numpy.minimum)


def _piecewise(points, before, after):
    def at(x):
        if x < points[0][0]:
            return points[0][1] + before * (x - points[0][0])
        for (x0, y0), (x1, y1) in itertools.pairwise(points):
            if x0 <= x < x1:
                return y0 + (y1 - y0) * (x - x0) // (x1 - x0)
        return points[-1][1] + after * (x - points[-1][0])

    return numpy.array([at(x) for x in range(LAST + 1)])


def _first(tasks):
    return _min(*(_where(x.present, x.start, LAST) for x in tasks))


def _if_any(tasks, then, otherwise):
    return _where(_max(*(x.present for x in tasks)), then, otherwise)


_MEANINGS = {
    "start_of": lambda x: x.start,
    "end_of": lambda x, absent=0: _where(x.present, x.end, absent),
    "length_of": lambda x: x.end - x.start,
    "presence_of": lambda x: x.present,
    "tardiness": lambda x, due: x.present * _max(x.end - due, 0),
    "earliness": lambda x, due: x.present * _max(due - x.end, 0),
    "makespan": lambda tasks: _max(*(x.end for x in tasks)),
    "span_length": lambda tasks: _if_any(tasks, _max(*(x.end for x in tasks)) - _first(tasks), 0),
    "earliest_start": lambda tasks, absent: _if_any(tasks, _first(tasks), absent),
    "overlap_length": lambda x, y: x.present * y.present * _max(_min(x.end, y.end) - _max(x.start, y.start), 0),
    "Piecewise": _piecewise,
    "end_eval": lambda x, table: x.present * Value(table[x.end.array]),
    "expr_max": _max,
    "expr_min": _min,
    "element": lambda entries, index: _where(index, entries[1], entries[0]),
    "ift": _where,
    "among": lambda value, allowed: _max(*(value == option for option in allowed)),
    "end_before_start": lambda x, y, lag: ~(x.present & y.present) | (x.end + lag <= y.start),
    "start_before_start": lambda x, y, lag: ~(x.present & y.present) | (x.start + lag <= y.start),
    "deadline": lambda x, date: ~x.present | (x.end <= date),
    "release_date": lambda x, date: ~x.present | (x.start >= date),
}


class Truth(NamedTuple):
    """Arrays with an axis for each task, and on it a cell for each of its placements."""

    valid: numpy.ndarray
    last_end: numpy.ndarray
    cost: numpy.ndarray


def truth(model):
    names = dict(_MEANINGS)
    for axis, task in enumerate(model.tasks):
        shape = [-1 if k == axis else 1 for k in range(len(model.tasks))]
        names[task.name] = Placed(*(Value(column.reshape(shape)) for column in task.placements().T))
    last = _MEANINGS["makespan"]([names[task.name] for task in model.tasks]).array
    valid = numpy.ones(last.shape, dtype=bool)
    for rule in model.rules:
        valid &= eval(rule, names).array == 1
    return Truth(valid, last, numpy.broadcast_to(eval(model.cost, names).array, last.shape))
