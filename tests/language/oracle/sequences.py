"""Sequences: every order of the present members that agrees with time."""

import itertools

from .core import Decision, apply, of


def _must_precede(x, y):
    return x.e <= y.s and not x.s == x.e == y.s == y.e


class SequenceVar(Decision):
    """Its value is a list of (interval, its `Placed`)."""

    stage = 1

    def __init__(self, intervals=(), types=None, name=None):
        super().__init__()
        self.members = list(intervals)
        self.type = dict(zip(self.members, types or range(len(self.members)), strict=True))

    def choices(self, world):
        present = [(x, world[x.slot]) for x in self.members if world[x.slot]]
        return [
            order
            for order in itertools.permutations(present)
            if not any(_must_precede(y, x) for (_, x), (_, y) in itertools.combinations(order, 2))
        ]


def SequenceVarArray(size, intervals_per_sequence, *, types_per_sequence=None, name=None):
    types = types_per_sequence or [None] * size
    return [SequenceVar(intervals_per_sequence[k], types[k]) for k in range(size)]


def _sequence(given):
    return given if isinstance(given, SequenceVar) else SequenceVar(given)


def _rank(order, interval):
    return next((k for k, (x, _) in enumerate(order) if x is interval), None)


def SeqNoOverlap(sequence, transition_matrix=None, is_direct=False, zero_ignored=False):
    q = _sequence(sequence)

    def gap(a, b):
        return 0 if transition_matrix is None else transition_matrix[q.type[a]][q.type[b]]

    def rule(order):
        kept = [(a, x) for a, x in order if x.length > 0 or not zero_ignored]
        return all(
            x.e + (0 if is_direct and j > i + 1 else gap(a, b)) <= y.s
            for (i, (a, x)), (j, (b, y)) in itertools.combinations(enumerate(kept), 2)
        )

    return apply(rule, of(q))


def disjunctive(intervals, transition_times=None):
    return SeqNoOverlap(intervals, transition_times)


def _ranked(rule, sequence, *intervals):
    """rule(placements in order, ranks of the intervals), guarded."""

    def guarded(order):
        ranks = [_rank(order, x) for x in intervals]
        return any(rank is None for rank in ranks) or rule([x for _, x in order], *ranks)

    return apply(guarded, of(_sequence(sequence)))


def first(sequence, interval):
    return _ranked(lambda xs, i: i == 0 and all(x.s >= xs[i].s for x in xs), sequence, interval)


def last(sequence, interval):
    return _ranked(lambda xs, i: i == len(xs) - 1 and all(x.e <= xs[i].e for x in xs), sequence, interval)


def before(sequence, a, b):
    return _ranked(lambda xs, i, j: i < j and xs[i].e <= xs[j].s, sequence, a, b)


def previous(sequence, a, b):
    return _ranked(lambda xs, i, j: i + 1 == j and xs[i].e <= xs[j].s, sequence, a, b)


def _same(rule):
    def constraint(sequence1, sequence2, intervals1=None, intervals2=None):
        q1, q2 = _sequence(sequence1), _sequence(sequence2)
        if intervals1 is None:
            intervals1 = intervals2 = [x for x in q1.members if x in q2.type]

        def holds(order1, order2):
            ranks = [(_rank(order1, x), _rank(order2, y)) for x, y in zip(intervals1, intervals2, strict=True)]
            if any((i is None) != (j is None) for i, j in ranks):
                return False  # two intervals that count as one are present together
            return rule([(i, j) for i, j in ranks if i is not None])

        return apply(holds, of(q1), of(q2))

    return constraint


same_sequence = _same(lambda ranks: all(i == j for i, j in ranks))
same_common_subsequence = _same(
    lambda ranks: all((i < k) == (j < m) for (i, j), (k, m) in itertools.combinations(ranks, 2))
)


def _neighbour(step, attribute):
    def expression(sequence, interval, edge_value=0, absent_value=0, **edge):
        q = _sequence(sequence)
        edge_value = edge.get("last_value" if step == 1 else "first_value", edge_value)

        def value(order):
            rank = _rank(order, interval)
            if rank is None:
                return absent_value
            if not 0 <= rank + step < len(order):
                return edge_value
            other, x = order[rank + step]
            return q.type[other] if attribute == "type" else getattr(x, attribute)

        return apply(value, of(q))

    return expression


_ATTRIBUTES = ("s", "e", "size", "length", "type")
start_of_next, end_of_next, size_of_next, length_of_next, next_arg = (_neighbour(1, a) for a in _ATTRIBUTES)
start_of_prev, end_of_prev, size_of_prev, length_of_prev, prev_arg = (_neighbour(-1, a) for a in _ATTRIBUTES)
type_of_next, type_of_prev = next_arg, prev_arg
