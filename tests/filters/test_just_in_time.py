"""The convex PERT and the just-in-time constraint against a linear programme."""

import random

import pytest
from scipy.optimize import linprog

from pycsp3_scheduling.filters.arrays import grouped
from pycsp3_scheduling.filters.just_in_time import Deltas
from pycsp3_scheduling.filters.pert import Pert

MOST, NO_LIMIT = 10**6, 2**59


def network(seed):
    """Nodes (release, due, deadline, early, late), the first fixed at 0, and arcs (tail, head, lag)."""
    rng = random.Random(seed)
    nodes = [(0, 0, 0, 0, 0)]
    for _ in range(rng.randint(2, 6)):
        nodes.append((rng.randint(0, 4), rng.randint(5, 20), rng.randint(21, 45), rng.randint(0, 5), rng.randint(1, 5)))
    return nodes, [(*sorted(rng.sample(range(1, len(nodes)), 2)), rng.randint(1, 7)) for _ in range(rng.randint(1, 7))]


def optimum(nodes, arcs):
    """The variables are the times, then the costs."""
    n, rows, limits = len(nodes), [], []
    for k, (_, due, _, early, late) in enumerate(nodes):
        rows += [{k: -early, n + k: -1}, {k: late, n + k: -1}]
        limits += [-early * due, late * due]
    rows += [{tail: 1, head: -1} for tail, head, _ in arcs]
    limits += [-lag for _, _, lag in arcs]
    matrix = [[row.get(k, 0) for k in range(2 * n)] for row in rows]
    answer = linprog([0] * n + [1] * n, matrix, limits, bounds=[(x[0], x[2]) for x in nodes] + [(0, None)] * n)
    return round(answer.fun) if answer.success else None


def solved(nodes, arcs):
    first, corners = grouped([[0], *(node[:3] for node in nodes[1:])])
    pert = Pert(first, corners, grouped([[0], *((-node[3], node[4], 0) for node in nodes[1:])])[1], len(arcs) + 2, 0)
    added = []
    for arc in arcs:
        added.append(pert.add(*arc, NO_LIMIT))
        if not added[-1]:
            return None, []
    return pert, added


@pytest.mark.parametrize("seed", range(60))
def test_the_relaxation_stays_optimal_as_arcs_come_and_go(seed):
    nodes, arcs = network(seed)
    pert, added = solved(nodes, arcs)
    assert (pert and pert.cost()) == optimum(nodes, arcs)
    for k, arc in enumerate(added):
        pert.remove(arc)
        assert pert.cost() == optimum(nodes, arcs[k + 1 :])
        assert all(pert.time(tail) + lag <= pert.time(head) for tail, head, lag in arcs[k + 1 :])


@pytest.mark.parametrize("seed", [seed for seed in range(25) if solved(*network(seed))[0]])
def test_the_slopes_are_exact_and_the_rises_never_too_high(seed):
    nodes, arcs = network(seed)
    pert, _ = solved(nodes, arcs)
    deltas = Deltas(pert, 0, MOST)

    def rise(*arc):
        cost = optimum(nodes, [*arcs, arc])
        return MOST + 1 if cost is None else cost - pert.cost()

    for node in range(1, len(nodes)):
        for way, shift in ((1, 1), (-1, 1), (1, 6), (-1, 4)):
            true = rise(0, node, pert.time(node) + shift) if way > 0 else rise(node, 0, shift - pert.time(node))
            assert deltas.rise(node, way, shift) <= true
            if shift == 1:
                assert deltas.slope_by_probe(node, way) == true
                assert deltas.slope_by_tree(node, way) in (true, -1)
        other = node % (len(nodes) - 1) + 1
        assert deltas.increase(node, other, 5) <= rise(node, other, 5)


def test_a_rise_grows_steeper_past_a_corner():
    """Both nodes are due at 10, and the second is 3 after the first, which so lies 3 early."""
    nodes, arcs = [(0, 0, 0, 0, 0), (0, 10, 30, 1, 1), (0, 10, 30, 1, 2)], [(1, 2, 3)]
    pert, _ = solved(nodes, arcs)
    deltas = Deltas(pert, 0, MOST)
    for shift in range(1, 7):
        assert deltas.rise(1, 1, shift) == optimum(nodes, [*arcs, (0, 1, 7 + shift)]) - pert.cost()
