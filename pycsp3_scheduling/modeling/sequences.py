"""Sequence variables, and the constraints on their order."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations, permutations
from typing import Any

from ..host import live, sources
from ..host.algebra import apply
from ..problem import containers
from ..problem.expression import Expr, all_of
from ..problem.model import Difference, Matrix, NoOverlap, Sequence
from . import inputs
from .calls import Rule, constraint, describe
from .intervals import MAX_INTERVALS, IntervalVar, all_alike, check_labels, distinct, guarded, lacks_order, paired
from .intervals import interval as checked
from .intervals import intervals as interval_list
from .states import TransitionMatrix


class SequenceVar:
    """An order of the present members that agrees with time. By itself it does not forbid overlap.

    `types` index transition matrices; by default they are the positions in the list.
    """

    def __init__(
        self, intervals: Iterable[IntervalVar] = (), types: Iterable[int] | None = None, name: str | None = None
    ) -> None:
        self._declare(intervals, types, name)
        self._model.sequence_handles.append(self)

    def _declare(self, intervals: Any, types: Any, name: Any) -> None:
        self._name = inputs.label(name, "the name of a sequence")
        who = "a sequence" if name is None else name
        self._members = tuple(distinct(intervals, who))
        self._from_set, self._keys = lacks_order(intervals), containers.labels(intervals)
        self.has_types = types is not None
        given = range(len(self)) if types is None else paired(intervals, self.intervals, types, f"the types of {who}")
        self._types = tuple(inputs.natural(kind, f"a type of {who}") for kind in given)
        if len(self._types) != len(self):
            raise ValueError(f"{who} has {len(self)} intervals and {len(self._types)} types")
        self._positions = {member.index: k for k, member in enumerate(self._members)}
        self._attributes: dict[str, tuple[Expr, ...]] = {}
        self._model = live.model().activate()
        self.index = len(self._model.sequences)
        self._model.sequences.append(Sequence(self._name, tuple(self._positions), self._types))

    name = property(lambda self: self._name)
    intervals = property(lambda self: list(self._members))
    types = property(lambda self: list(self._types))
    size = property(lambda self: len(self._members))

    @property
    def label(self) -> str:
        return describe(list(self._members)) if self._name is None else self._name

    def get_interval(self, index: int) -> IntervalVar:
        return self._members[index]

    def get_type(self, index: int) -> int:
        return self._types[index]

    def get_intervals_by_type(self, type_id: int) -> list[IntervalVar]:
        return [member for member, kind in zip(self._members, self._types, strict=True) if kind == type_id]

    def position(self, member: Any) -> int:
        if checked(member).index not in self._positions:
            raise ValueError(f"{member.label} is not in the sequence {self.label}")
        return self._positions[member.index]

    def _attribute_trees(self, kind: str) -> tuple[Expr, ...]:
        """Those of the members. Each expression on a neighbour lists them all, so they are made once."""
        if kind not in self._attributes:
            self._attributes[kind] = tuple(member.attribute(kind) for member in self._members)
        return self._attributes[kind]

    def __len__(self) -> int:
        return len(self._members)

    def __iter__(self) -> Iterator[IntervalVar]:
        return iter(self._members)

    def __getitem__(self, index: Any) -> Any:
        return list(self._members[index]) if isinstance(index, slice) else self._members[index]

    def __repr__(self) -> str:
        return f"SequenceVar({self.label})"


def _each_sequence(given: Any, count: int, default: Any, what: str) -> list[Any]:
    return [default] * count if given is None else containers.vector(given, what)


def SequenceVarArray(
    size: int,
    intervals_per_sequence: Iterable[Iterable[IntervalVar]] | None = None,
    *,
    types_per_sequence: Iterable[Iterable[int] | None] | None = None,
    name: str | None = None,
) -> list[SequenceVar]:
    """A list of `size` sequences named `name[i]`."""
    count = inputs.natural(size, "the size of an array")
    if count > MAX_INTERVALS:
        raise ValueError(f"an array may have {MAX_INTERVALS:,} sequences at most: split the model")
    inputs.label(name, "the name of an array")
    lists = _each_sequence(intervals_per_sequence, count, (), "intervals_per_sequence")
    types = _each_sequence(types_per_sequence, count, None, "types_per_sequence")
    containers.check_alignment(
        containers.labels(intervals_per_sequence), containers.labels(types_per_sequence), "types_per_sequence"
    )
    if not count == len(lists) == len(types):
        raise ValueError(f"{count} sequences need as many lists of intervals and of types")
    return [SequenceVar(lists[i], types[i], None if name is None else f"{name}[{i}]") for i in range(count)]


def as_sequence(value: Any) -> SequenceVar:
    """Equal plain lists stand for one untyped sequence."""
    model = live.model()
    if isinstance(value, SequenceVar):
        if value._model is not model:
            raise ValueError(f"the sequence {value.label} {live.STALE}")
        return value
    members = interval_list(value, "a sequence")
    key = tuple(member.index for member in members)
    if key not in model.plain_lists:
        made = SequenceVar.__new__(SequenceVar)
        made._declare(members, None, None)
        model.plain_lists[key] = made
    found: SequenceVar = model.plain_lists[key]
    return found


def _check_positions(given: Any, q: SequenceVar, transitions: Any, matrix: Matrix) -> None:
    """Without types, positions index the matrix. So they must be the user's, and agree with its labels."""
    if lacks_order(given):
        if not all_alike(matrix[i][j] for i, j in permutations(range(len(q)), 2)):
            raise containers.unordered_error("the intervals, whose positions index the transition matrix,")
    else:
        keys = given._keys if isinstance(given, SequenceVar) else containers.labels(given)
        check_labels(keys, q.intervals, containers.labels(transitions), "the transition matrix")


def _no_overlap(given: Any, q: SequenceVar, transitions: Any, direct: bool = False, zero_ignored: bool = False) -> Rule:
    """`q` is the sequence that the user's argument `given` stands for."""
    matrix = None
    if transitions is not None:
        rows = transitions.matrix if isinstance(transitions, TransitionMatrix) else transitions
        matrix, needed = inputs.matrix(rows, "the transition matrix"), max(q.types, default=-1) + 1
        if needed and min(len(matrix), len(matrix[0]) if matrix else 0) < needed:
            raise ValueError(f"the transition matrix is too small: {q.label} has the type {needed - 1}")
        if not q.has_types:
            _check_positions(given, q, transitions, matrix)
        for row in matrix:
            inputs.time(max(row, default=0), "a transition time")
            inputs.natural(min(row, default=0), "a transition time")
        matrix = q._model.shared(matrix)
        matrix = matrix if any(map(any, matrix)) else None
    return NoOverlap(q.index, matrix, direct and matrix is not None, zero_ignored)


@constraint(seq="sequence")
def SeqNoOverlap(
    sequence: Any, transition_matrix: Any = None, is_direct: bool = False, zero_ignored: bool = False
) -> Rule:
    """end(x) + M[type x][type y] ≤ start(y) for present x ordered before y.

    M binds every ordered pair, or neighbours only when `is_direct`. A member of length 0 may touch
    another but not lie inside it, unless `zero_ignored` exempts it.
    """
    flags = inputs.flag(is_direct, "is_direct"), inputs.flag(zero_ignored, "zero_ignored")
    return _no_overlap(sequence, as_sequence(sequence), transition_matrix, *flags)


@constraint()
def no_overlap_pairwise(intervals: Iterable[IntervalVar]) -> Rule:
    """Of each two present intervals, one ends before the other starts."""
    return _no_overlap(intervals, as_sequence(intervals), None)


@constraint()
def disjunctive(intervals: Iterable[IntervalVar], transition_times: Any = None) -> Rule:
    """`SeqNoOverlap` on the list. The matrix is indexed by position and binds every pair."""
    return _no_overlap(intervals, as_sequence(interval_list(intervals)), transition_times)


def _precedes(q: SequenceVar, a: IntervalVar, b: IntervalVar) -> Expr:
    return 0 if a is b else ("precedes", q.index, q.position(a), q.position(b))


def _extreme(sequence: Any, member: IntervalVar, point: str) -> Rule:
    q = as_sequence(sequence)
    q.position(member)
    pairs = [(member, other) if point == "start" else (other, member) for other in q if other is not member]
    return [[Difference((point, a.index), (point, b.index), 0), guarded((a, b), _precedes(q, a, b))] for a, b in pairs]


@constraint(seq="sequence")
def first(sequence: Any, interval: IntervalVar) -> Rule:
    """If present, the interval opens the order, and no present member starts earlier."""
    return _extreme(sequence, interval, "start")


@constraint(seq="sequence")
def last(sequence: Any, interval: IntervalVar) -> Rule:
    """If present, the interval closes the order, and no present member ends later."""
    return _extreme(sequence, interval, "end")


def _before(q: SequenceVar, a: IntervalVar, b: IntervalVar) -> list[Any]:
    q.position(a), q.position(b)
    timed = a is not b and max(a._record.length[0], b._record.length[0]) > 0  # then time settles the order
    return [Difference(("end", a.index), ("start", b.index), 0), 1 if timed else guarded((a, b), _precedes(q, a, b))]


@constraint(seq="sequence", a="interval1", b="interval2")
def before(sequence: Any, interval1: IntervalVar, interval2: IntervalVar) -> Rule:
    """If both are present, the first is ordered before the second and ends before it starts."""
    return _before(as_sequence(sequence), interval1, interval2)


@constraint(seq="sequence", a="interval1", b="interval2")
def previous(sequence: Any, interval1: IntervalVar, interval2: IntervalVar) -> Rule:
    """`before`, with nothing ordered between the two. A gap in time is allowed."""
    q = as_sequence(sequence)
    adjacent = ("eq", ("next", q.index, q.position(interval1)), q.position(interval2))
    return [*_before(q, interval1, interval2), guarded((interval1, interval2), adjacent)]


def _matched(q1: SequenceVar, q2: SequenceVar, list1: Any, list2: Any) -> list[tuple[IntervalVar, IntervalVar]]:
    if list1 is None and list2 is None:
        shared = [(x, x) for x in q1 if x.index in q2._positions]
        if not shared:
            sources.warn(
                f"{q1.label} and {q2.label} have no interval in common, so this constraint is always true: "
                "to match different intervals, give the two lists as well"
            )
        return shared
    if list1 is None or list2 is None:
        raise ValueError("give both intervals1 and intervals2, or neither")
    first_list, second_list = distinct(list1, "intervals1"), distinct(list2, "intervals2")
    if len(first_list) != len(second_list):
        raise ValueError(f"intervals1 has {len(first_list)} members and intervals2 has {len(second_list)}")
    same_group = lacks_order(list1) and lacks_order(list2) and first_list == second_list
    if (lacks_order(list1) or lacks_order(list2)) and not same_group:
        raise containers.unordered_error("intervals1 and intervals2")
    containers.check_alignment(containers.labels(list1), containers.labels(list2), "intervals2")
    for a, b in zip(first_list, second_list, strict=True):
        q1.position(a), q2.position(b)
    return list(zip(first_list, second_list, strict=True))


def _same_order(q1: SequenceVar, q2: SequenceVar, pairs: list[tuple[IntervalVar, IntervalVar]]) -> Expr:
    if len(pairs) * (len(pairs) - 1) // 2 > containers.MAX_ENTRIES:
        raise ValueError(
            f"keeping {len(pairs):,} intervals in the same order needs more than {containers.MAX_ENTRIES:,} "
            "constraints: split the sequences"
        )
    together = [apply("eq", a.presence, b.presence) for a, b in pairs if a is not b]
    positions = [(q1.position(a), q2.position(b)) for a, b in pairs]
    alike = [
        ("eq", ("precedes", q1.index, a, c), ("precedes", q2.index, b, d))
        for (a, b), (c, d) in combinations(positions, 2)
    ]
    return all_of([*together, *alike])


@constraint(seq1="sequence1", seq2="sequence2")
def same_sequence(sequence1: Any, sequence2: Any, intervals1: Any = None, intervals2: Any = None) -> Rule:
    """Each present interval of both sequences has the same rank in the two.

    With the two lists, their k-th members count as one interval.
    """
    q1, q2 = as_sequence(sequence1), as_sequence(sequence2)
    pairs = _matched(q1, q2, intervals1, intervals2)
    if len(pairs) == len(q1) == len(q2):
        return _same_order(q1, q2, pairs)
    return [("eq", ("rank", q1.index, q1.position(a)), ("rank", q2.index, q2.position(b))) for a, b in pairs]


@constraint(seq1="sequence1", seq2="sequence2")
def same_common_subsequence(sequence1: Any, sequence2: Any, intervals1: Any = None, intervals2: Any = None) -> Rule:
    """The present intervals of both sequences come in the same relative order in each.

    With the two lists, their k-th members count as one interval.
    """
    q1, q2 = as_sequence(sequence1), as_sequence(sequence2)
    return _same_order(q1, q2, _matched(q1, q2, intervals1, intervals2))
