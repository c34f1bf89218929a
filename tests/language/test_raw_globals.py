"""PyCSP3's own globals, on starts whose domains we narrow: each admits what its definition admits."""

import operator
import os
import random
from itertools import combinations, pairwise, product

import pytest
from pycsp3 import ALL, Sum, minimize

import pycsp3_scheduling as scheduling

from .agreement import ROUTES, build

SEEDS = range(int(os.environ.get("GLOBALS", 1)))


def distinct(values):
    return len(set(values)) == len(values)


def rows(v, width):
    return [v[k : k + width] for k in range(0, len(v), width)]


def columns(v, width):
    return [v[k::width] for k in range(width)]


def rising(lists, strict=False):
    return all(a < b if strict else a <= b for a, b in pairwise(lists))


def inverse(x, y):
    return all(0 <= j < len(y) and y[j] == i for i, j in enumerate(x))


def tour(v):
    """The length of the one cycle, or 0."""
    moving = [i for i, j in enumerate(v) if i != j]
    if not moving or sorted(v) != list(range(len(v))):
        return 0
    cycle = [moving[0]]
    while v[cycle[-1]] != cycle[0]:
        cycle.append(v[cycle[-1]])
    return len(cycle) if len(cycle) == len(moving) else 0


def in_turn(v, values):
    firsts = [v.index(value) if value in v else len(v) for value in values]
    return rising(firsts)


def load(v, chosen):
    return sum(size for size, where in zip((2, 1, 3), v, strict=False) if where == chosen)


def boxes_apart(v, sides):
    boxes = zip(rows(v, 2), sides, strict=True)
    return all(
        any(p[k] + s[k] <= q[k] or q[k] + t[k] <= p[k] for k in (0, 1)) for (p, s), (q, t) in combinations(boxes, 2)
    )


ODD = "Automaton(start='e', final='o', transitions=[('e', 0, 'e'), ('e', 1, 'o'), ('o', 0, 'o'), ('o', 1, 'e')])"
GUESS = "Automaton(start='a', final='c', transitions=[('a', {0, 1}, 'a'), ('a', 1, 'b'), ('b', {0, 1}, 'c')])"
PATHS = "MDD([('r', 0, 'a'), ('r', 2, 'b'), ('a', 1, 'c'), ('b', 0, 'c'), ('b', 2, 'c'), ('c', 0, 't'), ('c', 2, 't')])"
SIDES = [(2, 1), (1, 2), (2, 2)]

# the constraint, the number of starts in x, their number of values, and the definition
CASES = [
    *(("AllDifferent(x)", n, n + more, distinct) for n in (3, 4, 5) for more in (0, 1)),
    ("AllDifferent(x)", 5, 4, distinct),
    ("AllDifferent(x, excepting=0)", 4, 4, lambda v: distinct([k for k in v if k])),
    ("AllDifferent(x, excepting=[0, 2])", 4, 4, lambda v: distinct([k for k in v if k % 2])),
    ("AllDifferent([x[:2], x[2:]], matrix=True)", 4, 3, lambda v: all(map(distinct, rows(v, 2) + columns(v, 2)))),
    ("AllDifferent([x[:3], x[3:]], matrix=True)", 6, 3, lambda v: all(map(distinct, rows(v, 3) + columns(v, 3)))),
    ("AllDifferentList(x[:2], x[2:4], x[4:])", 6, 2, lambda v: distinct(rows(v, 2))),
    ("AllEqualList(x[:2], x[2:])", 4, 3, lambda v: v[:2] == v[2:]),
    ("AllEqual(x, excepting=0)", 3, 3, lambda v: len(set(v) - {0}) <= 1),
    *((f"Cardinality(x, occurrences=dict.fromkeys(range({n}), 1))", n, n, distinct) for n in (3, 4, 5)),
    ("Cardinality(x, occurrences={0: 1, 2: 2})", 4, 3, lambda v: (v.count(0), v.count(2)) == (1, 2)),
    (
        "Cardinality(x, occurrences={0: range(2), 1: range(1, 3)})",
        5,
        3,
        lambda v: v.count(0) < 2 and 0 < v.count(1) < 3,
    ),
    ("Cardinality(x, occurrences={0: 1, 2: range(5)}, closed=True)", 5, 3, lambda v: v.count(0) == 1 and 1 not in v),
    ("Cardinality(x[2:], occurrences={0: x[0], 1: x[1]})", 6, 3, lambda v: v[:2] == (v[2:].count(0), v[2:].count(1))),
    ("Channel(x)", 4, 4, lambda v: inverse(v, v)),
    ("Channel(x[:3], x[3:])", 6, 3, lambda v: inverse(v[:3], v[3:])),
    ("Channel(x[:2], x[2:])", 5, 3, lambda v: inverse(v[:2], v[2:])),
    ("Channel(x[:2], x[2:], start_index1=1, start_index2=1)", 4, 3, lambda v: inverse(*rows([k - 1 for k in v], 2))),
    *(("Circuit(x)", n, n + more, tour) for n in (3, 4, 5) for more in (0, 1)),
    ("Circuit(x, size=3)", 4, 4, lambda v: tour(v) == 3),
    ("Circuit(x[1:], size=x[0])", 4, 4, lambda v: tour(v[1:]) == v[0] > 0),
    ("Circuit(x, start_index=1)", 3, 4, lambda v: tour([k - 1 for k in v])),
    ("LexIncreasing(x[:2], x[2:4], x[4:])", 6, 2, lambda v: rising(rows(v, 2))),
    ("LexDecreasing(x[:2], x[2:], strict=True)", 4, 3, lambda v: v[:2] > v[2:]),
    ("LexIncreasing([x[:3], x[3:]], matrix=True)", 6, 2, lambda v: rising(rows(v, 3)) and rising(columns(v, 3))),
    ("Precedence(x, values=[0, 1, 2])", 4, 4, lambda v: in_turn(v, (0, 1, 2))),
    ("Precedence(x, values=[2, 0], covered=True)", 4, 3, lambda v: in_turn(v, (2, 0)) and 0 in v),
    ("MaximumArg(x[1:], rank=TypeRank.FIRST) == x[0]", 4, 3, lambda v: v[1:].index(max(v[1:])) == v[0]),
    ("MinimumArg(x[1:]) == x[0]", 4, 3, lambda v: v[1 + v[0]] == min(v[1:])),
    ("BinPacking(x, sizes=[2, 1, 3]) <= 3", 3, 3, lambda v: all(load(v, k) <= 3 for k in range(3))),
    ("BinPacking(x, sizes=[2, 1, 3], limits=[3, 1, 4])", 3, 3, lambda v: all(load(v, k) <= (3, 1, 4)[k] for k in v)),
    ("BinPacking(x[:2], sizes=[2, 1], loads=x[2:])", 6, 4, lambda v: v[2:] == tuple(load(v[:2], k) for k in range(4))),
    (
        "Knapsack(x, weights=[2, 1, 3], wlimit=6, profits=[1, 2, 2]) >= 4",
        *(3, 3, lambda v: 2 * v[0] + v[1] + 3 * v[2] <= 6 and v[0] + 2 * v[1] + 2 * v[2] >= 4),
    ),
    (
        "Flow(x, balance=[2, 0, -2], arcs=[(0, 1), (1, 2), (0, 2)], weights=[1, 2, 1], condition=('le', 4))",
        *(3, 3, lambda v: v[0] + v[2] == 2 and v[0] == v[1] < 2),
    ),
    (f"Regular(scope=x, automaton={ODD})", 4, 3, lambda v: 2 not in v and sum(v) % 2),
    (f"x in {PATHS}", 3, 3, lambda v: v[:2] in [(0, 1), (2, 0), (2, 2)] and v[2] != 1),
    ("Table(scope=x, supports=[(0, ANY, 1), (2, 2, ANY)])", 3, 3, lambda v: v[::2] == (0, 1) or v[:2] == (2, 2)),
    ("Table(scope=x, conflicts=[(0, ANY, 1), (2, 2, 0)])", 3, 3, lambda v: v[::2] != (0, 1) and v != (2, 2, 0)),
    ("Table(scope=x, supports=[(ne(0), range(2), gt(1))])", 3, 4, lambda v: v[0] and v[1] < 2 and v[2] > 1),
    (f"Regular(scope=x, automaton={GUESS})", 4, 2, lambda v: v[2] == 1),
    (
        "AllDifferent([x[:2], x[2:]], matrix=True, excepting=0)",
        4,
        2,
        lambda v: (1, 1) not in rows(v, 2) + columns(v, 2),
    ),
    ("AllDifferentList(x[:2], x[2:], excepting=(0, 1))", 4, 2, lambda v: v[:2] != v[2:] or v[:2] == (0, 1)),
    (
        "AllDifferent(x[0] + 1, x[1], x[2] - x[0], x[3], 2 * x[1])",
        4,
        3,
        lambda v: distinct([v[0] + 1, v[1], v[2] - v[0], v[3], 2 * v[1]]),
    ),
    ("AllEqualList(x[:2], x[2:4], x[4:], excepting=(0, 1))", 6, 2, lambda v: len(set(rows(v, 2)) - {(0, 1)}) <= 1),
    ("Cardinality(x[1:], occurrences={x[0]: 2})", 4, 3, lambda v: v[1:].count(v[0]) == 2),
    ("Cardinality(x, occurrences={0: [1, 3], 5: 0})", 4, 2, lambda v: v.count(0) % 2),
    ("Cardinality(x, occurrences={0: 2, 1: range(3), 5: range(2)})", 5, 3, lambda v: v.count(0) == 2 >= v.count(1)),
    ("Channel(x[:2], x[2:], start_index1=1)", 4, 3, lambda v: inverse(v[:2], [k - 1 for k in v[2:]])),
    ("Channel(x, start_index1=1)", 3, 4, lambda v: inverse(*[[k - 1 for k in v]] * 2)),
    ("Channel(x[:2], x[2])", 3, 2, lambda v: v in [(1, 0, 0), (0, 1, 1)]),
    ("Circuit(x, no_self_looping=True)", 4, 4, lambda v: tour(v) == 4),
    ("LexIncreasing(x, [1, 0, 2], strict=True)", 3, 3, lambda v: v < (1, 0, 2)),
    ("LexIncreasing(x[:2], x[1:])", 3, 3, lambda v: v[:2] <= v[1:]),
    ("LexDecreasing([x[:1], x[1:2], x[2:]], matrix=True)", 3, 3, lambda v: rising(v[::-1])),
    ("Precedence(x)", 4, 3, lambda v: in_turn(v, (0, 1, 2))),
    ("MinimumArg(x, rank=TypeRank.LAST) <= 1", 3, 3, lambda v: v[2] > min(v)),
    ("BinPacking(x, sizes=[2, 1, 3]) >= 3", 3, 3, lambda v: all(load(v, k) >= 3 for k in v)),
    ("BinPacking(x[:2], sizes=[2, 1]) <= x[2]", 3, 4, lambda v: all(load(v[:2], k) <= v[2] for k in v[:2])),
    ("Slide(x[k] != x[k + 1] for k in range(2))", 3, 3, lambda v: v[0] != v[1] != v[2]),
    (
        "NoOverlap(origins=[x[:2], x[2:4]], lengths=[(x[4], x[5]), (x[5], x[4])], zero_ignored=False)",
        *(6, 3, lambda v: boxes_apart(v[:4], [v[4:], v[:3:-1]])),
    ),
    (
        "NoOverlap(origins=[x[:2], x[2:4]], lengths=[(x[4], x[5]), (x[5], x[4])])",
        *(6, 3, lambda v: 0 in v[4:] or boxes_apart(v[:4], [v[4:], v[:3:-1]])),
    ),
    (f"NoOverlap(origins=[x[:2], x[2:4], x[4:]], lengths={SIDES})", 6, 3, lambda v: boxes_apart(v, SIDES)),
    ("Count(x[1:], values=[0, 2]) == x[0]", 4, 3, lambda v: v[0] == 3 - v[1:].count(1)),
    ("Count(x[1:], value=x[0]) in range(1, 3)", 4, 3, lambda v: 0 < v[1:].count(v[0]) < 3),
    ("NValues(x, excepting=0) == 2", 4, 4, lambda v: len(set(v) - {0}) == 2),
    ("NotAllEqual(x)", 3, 2, lambda v: len(set(v)) > 1),
    ("Hamming(x, [0, 1, 2]) == 2", 3, 3, lambda v: sum(k != i for i, k in enumerate(v)) == 2),
    ("Product(x) == 4", 3, 3, lambda v: v[0] * v[1] * v[2] == 4),
    ("Sum(x) not in {2, 3, 5}", 3, 3, lambda v: sum(v) not in (2, 3, 5)),
    ("Decreasing(x, strict=True)", 3, 4, lambda v: v[0] > v[1] > v[2]),
    ("Increasing(x[:2], lengths=[x[2]])", 3, 3, lambda v: v[0] + v[2] <= v[1]),
    ("Exist(x[1:], value=x[0])", 3, 3, lambda v: v[0] in v[1:]),
    ("Exist(x[1:], value=1, reified_by=x[0])", 3, 2, lambda v: v[0] == (1 in v[1:])),
    ("ExactlyOne(x, value=1)", 3, 3, lambda v: v.count(1) == 1),
    ("AtMostOne(x, value=1), NotExist(x, value=0)", 3, 3, lambda v: v.count(1) < 2 and 0 not in v),
    ("Clause(x, phases=[True, False, True])", 3, 2, lambda v: v != (0, 1, 0)),
    ("Match(x[0], Cases={0: x[1] == 1, 1: x[2] > x[1]})", 3, 3, lambda v: (v[1] == 1, v[2] > v[1], True)[v[0]]),
    ("x[0] + MaximumArg(x, rank=TypeRank.FIRST) == 2", 3, 3, lambda v: v[0] + v.index(max(v)) == 2),
    ("Cardinality([x[0] + x[1], x[2], x[3]], occurrences={2: 2})", 4, 3, lambda v: [sum(v[:2]), *v[2:]].count(2) == 2),
    (
        "Cumulative(origins=x[:2], lengths=[x[2], 2], ends=x[3:], heights=[2, x[2]]) <= 3",
        *(
            5,
            5,
            lambda v: v[3:] == (v[0] + v[2], v[1] + 2) and (v[2] < 2 or (v[2] < 4 and (v[3] <= v[1] or v[4] <= v[0]))),
        ),
    ),
]


def narrowed(rng, n, values, plain):
    """The declarations of n starts or plain variables, and the values that each keeps."""
    lines = [f"tasks = IntervalVarArray({n}, start=(0, {values - 1}), size_range=1, name='t')"]
    lines += ["x = [start_time(task) for task in tasks]"]
    if plain:
        lines = [f"x = VarArray(size={n}, dom=range({values}), id='x')"]
    domains = [list(range(values)) for _ in range(n)]
    for k in rng.sample(range(n), rng.choice([0, 1, 1, 2, 2, 3])):
        domains[k] = sorted(rng.sample(domains[k], rng.randint(1, values - 1)))
        lines += [f"satisfy(x[{k}] != {value})" for value in range(values) if value not in domains[k]]
    return lines, domains


def declare(case, seed, plain=False):
    """Builds the model, and returns its variables by name and its solutions."""
    text, n, values, holds = CASES[case]
    lines, domains = narrowed(random.Random(f"{text} {n} {values} {seed}"), n, values, plain)
    source = "\n".join(["from pycsp3.classes.auxiliary.enums import TypeRank", *lines, f"satisfy({text})"])
    print(source)
    return build(source), [v for v in product(*domains) if holds(v)]


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("case", range(len(CASES)))
@pytest.mark.parametrize("route", [ROUTES[0], ROUTES[1], ROUTES[4]], ids=lambda route: route.solver)
def test_a_raw_global_keeps_its_meaning(route, case, seed):
    solutions = declare(case, seed)[1]
    level = "feasible" if (case + seed) % 3 == 2 else "off"
    scheduling.solve(solver=route.solver, preprocess=level, search="solver", sols=ALL)
    found = [tuple(row["start"] for row in x.to_records()) for x in scheduling.last_result().schedules]
    assert sorted(found) == solutions


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("case", range(len(CASES)))
def test_our_searches_respect_a_raw_global(case, seed):
    names, solutions = declare(case, seed + 1000, plain=seed % 2 == 0)
    weights = random.Random(case + seed).choices(range(-3, 6), k=len(names["x"]))
    minimize(Sum(weight * x for weight, x in zip(weights, names["x"], strict=True)))
    best = min((sum(map(operator.mul, weights, v)) for v in solutions), default=None)
    status = scheduling.solve()
    assert (status.name, scheduling.last_result().objective) == ("OPTIMUM" if solutions else "UNSAT", best)
