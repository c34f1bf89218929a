"""CP-SAT for the mixes: the differential test's reference, with long sequences encoded as an expert would.

The reference follows the definitions, and takes a cubic number of clauses for an order. To race that would flatter us.
"""

import functools
import itertools

from tests.differential.reference import Reference, intervals, sequences
from tests.differential.reference.core import Expr, boolean, implies, literal, model, post, total

#: Only the machines of a mix have longer sequences. Their members never overlap, and no negation reads them.
SHORT = 6


def IntervalVar(*arguments, **keywords):
    """Work takes time under an intensity too. Knowing that, the reference uses CP-SAT's own machines and pools."""
    x = intervals.IntervalVar(*arguments, **keywords)
    if x.size.low > 0 and x.length.low == 0:
        x.length = Expr(x.length.linear, 1, x.length.high)
    return x


def _is_machine(sequence):
    return isinstance(sequence, sequences.Sequence) and len(sequence.members) > SHORT


@functools.cache
def _arcs(machine):
    """For each pair (a, b), whether b follows a directly. None stands before the first and after the last."""
    nodes = {x: node for node, x in enumerate([None, *machine.members])}
    arcs = {pair: boolean() for pair in itertools.permutations(nodes, 2)}
    idle = boolean()
    loops = [(0, 0, idle.literal), *((nodes[x], nodes[x], literal(~x.present)) for x in machine.members)]
    model().add_circuit([*loops, *((nodes[a], nodes[b], arc.literal) for (a, b), arc in arcs.items())])
    post(implies(idle, ~x.present) for x in machine.members)
    for a, b in machine.pairs():
        _keep_apart(a, b, 0, [arcs[a, b]])
    return arcs


def _keep_apart(a, b, gap, conditions):
    model().add(a.end.linear + gap <= b.start.linear).only_enforce_if([literal(c) for c in conditions])


def SeqNoOverlap(sequence, transition_matrix=None, is_direct=False, zero_ignored=False):
    if not _is_machine(sequence) or transition_matrix is None:
        return sequences.SeqNoOverlap(sequence, transition_matrix, is_direct, zero_ignored)
    gaps = {(a, b): transition_matrix[sequence.type[a]][sequence.type[b]] for a, b in sequence.pairs()}
    if is_direct:
        for (a, b), gap in gaps.items():
            _keep_apart(a, b, gap, [_arcs(sequence)[a, b]])
    elif sum(x.length.low == 0 for x in sequence.members) > 2:  # three may tie, and pairs could form a cycle
        return sequences.SeqNoOverlap(sequence, transition_matrix)
    else:
        for a, b in itertools.combinations(sequence.members, 2):
            ahead = boolean()
            _keep_apart(a, b, gaps[a, b], [ahead, a.present, b.present])
            _keep_apart(b, a, gaps[b, a], [~ahead, a.present, b.present])
    return sequences.no_overlap_pairwise([x for x in sequence.members if x.length.low > 0])


def next_arg(sequence, x, last_value=0, absent_value=0):
    if not _is_machine(sequence):
        return sequences.next_arg(sequence, x, last_value, absent_value)
    arcs = _arcs(sequence)
    following = [arcs[x, y] * sequence.type[y] for y in sequence.members if y is not x]
    return total([*following, arcs[x, None] * last_value, ~x.present * absent_value])


def translated(source, horizon):
    return Reference(source, horizon, {"IntervalVar": IntervalVar, "SeqNoOverlap": SeqNoOverlap, "next_arg": next_arg})
