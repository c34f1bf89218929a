"""Sequences: an order of the present members that agrees with time."""

import functools
import itertools

from .core import (
    Rule,
    Translation,
    all_of,
    any_of,
    boolean,
    choose,
    implies,
    integer,
    lift,
    literal,
    model,
    post,
    total,
)
from .intervals import guarded


class Sequence:
    def __init__(self, intervals, types=None):
        self.members = list(intervals)
        self.type = dict(zip(self.members, types or range(len(self.members)), strict=True))
        assert len(self.type) == len(self.members), "a member is listed twice"

    def pairs(self):
        return itertools.permutations(self.members, 2)

    @functools.cached_property
    def ahead(self):
        """For each pair (a, b), whether both are present and a is ordered before b."""
        ahead = {}
        for a, b in itertools.combinations(self.members, 2):
            both, a_leads = a.present & b.present, boolean()
            post(implies(a_leads, both))
            ahead[a, b], ahead[b, a] = a_leads, both & ~a_leads
        for a, b in self.pairs():
            # b may have ended when a starts only if both have length 0 at one instant.
            post(any_of([~ahead[a, b], a.start < b.end, a.end <= b.start]))
        for a, b, c in itertools.permutations(self.members, 3):
            model().add_bool_or([literal(~ahead[a, b]), literal(~ahead[b, c]), literal(ahead[a, c])])
        return ahead

    def rank(self, x):
        return total(self.ahead[other, x] for other in self.members if other is not x)

    def adjacent(self, a, b, counts=lambda x: True):
        """Whether b follows a, with no member that `counts` between them."""
        if a is b:
            return lift(0)
        others = [x for x in self.members if x is not a and x is not b]
        return self.ahead[a, b] & ~any_of(all_of([self.ahead[a, x], self.ahead[x, b], counts(x)]) for x in others)


def SequenceVar(intervals=(), types=None, name=None):
    Translation.current.sequences.append(sequence := Sequence(intervals, types))
    return sequence


def SequenceVarArray(size, intervals_per_sequence, *, types_per_sequence=None, name=None):
    types = types_per_sequence or [None for _ in range(size)]
    return [SequenceVar(intervals_per_sequence[k], types[k]) for k in range(size)]


def _sequence(given, *members):
    sequence = given if isinstance(given, Sequence) else Sequence(given)
    assert all(x in sequence.type for x in members)
    return sequence


def _apart(intervals, counts):
    """No two of the intervals that count overlap."""

    def define():
        pairs = itertools.combinations(intervals, 2)
        return all_of(any_of([~counts[a], ~counts[b], a.end <= b.start, b.end <= a.start]) for a, b in pairs)

    def enforce():
        # CP-SAT's constraint is trusted only with intervals that last.
        lasting = [x for x in intervals if x.length.low > 0]
        model().add_no_overlap([x.native(counts[x]) for x in lasting])
        if len(lasting) < len(intervals):
            post(define())

    return Rule(define, enforce)


def no_overlap_pairwise(intervals):
    return _apart(intervals, {x: x.present for x in intervals})


def SeqNoOverlap(sequence, transition_matrix=None, is_direct=False, zero_ignored=False):
    q = _sequence(sequence)
    counts = {x: x.present & (x.length > 0) if zero_ignored else x.present for x in q.members}
    apart = _apart(q.members, counts)
    if transition_matrix is None:  # then any order that agrees with time will do
        return apart
    setups = []
    for a, b in q.pairs():
        binds = q.adjacent(a, b, counts.get) if is_direct else q.ahead[a, b]
        ready = a.end + transition_matrix[q.type[a]][q.type[b]]
        setups.append(implies([counts[a], counts[b], binds], ready <= b.start))
    return Rule(lambda: all_of([apart, *setups]), lambda: post([apart, *setups]))


def disjunctive(intervals, transition_times=None):
    return SeqNoOverlap(intervals, transition_times)


def first(sequence, x):
    q = _sequence(sequence, x)
    return all_of(guarded(q.ahead[x, y] & (x.start <= y.start), x, y) for y in q.members if y is not x)


def last(sequence, x):
    q = _sequence(sequence, x)
    return all_of(guarded(q.ahead[y, x] & (y.end <= x.end), x, y) for y in q.members if y is not x)


def before(sequence, a, b):
    return guarded(_sequence(sequence, a, b).ahead.get((a, b), False) & (a.end <= b.start), a, b)


def previous(sequence, a, b):
    return guarded(_sequence(sequence, a, b).adjacent(a, b) & (a.end <= b.start), a, b)


def _same(rule):
    def constraint(sequence1, sequence2, intervals1=None, intervals2=None):
        q1, q2 = _sequence(sequence1, *intervals1 or ()), _sequence(sequence2, *intervals2 or ())
        if intervals1 is None:
            intervals1 = intervals2 = [x for x in q1.members if x in q2.type]
        twins = list(zip(intervals1, intervals2, strict=True))
        return all_of(x.present == y.present for x, y in twins) & rule(q1, q2, twins)

    return constraint


@_same
def same_sequence(q1, q2, twins):
    return all_of(guarded(q1.rank(x) == q2.rank(y), x) for x, y in twins)


@_same
def same_common_subsequence(q1, q2, twins):
    return all_of(q1.ahead[a1, b1] == q2.ahead[a2, b2] for (a1, a2), (b1, b2) in itertools.combinations(twins, 2))


def _neighbour(forward, attribute):
    def expression(sequence, x, edge_value=0, absent_value=0):
        q = _sequence(sequence, x)
        values = {y: lift(q.type[y] if attribute == "type" else getattr(y, attribute)) for y in q.members if y is not x}
        options = [lift(edge_value), *values.values()]
        value = integer(min(each.low for each in options), max(each.high for each in options))
        beside = {y: q.adjacent(x, y) if forward else q.adjacent(y, x) for y in values}
        post([implies(beside[y], value == values[y]) for y in values])
        post(any_of([*beside.values(), value == edge_value]))
        return choose(x.present, value, absent_value)

    return expression


_ATTRIBUTES = ("start", "end", "size", "length", "type")
start_of_next, end_of_next, size_of_next, length_of_next, next_arg = (_neighbour(True, a) for a in _ATTRIBUTES)
start_of_prev, end_of_prev, size_of_prev, length_of_prev, prev_arg = (_neighbour(False, a) for a in _ATTRIBUTES)
type_of_next, type_of_prev = next_arg, prev_arg
