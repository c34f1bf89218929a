"""Depots, crews, shared orders, detours and makespans, each against brute force on made-up shops."""

import random
from itertools import permutations
from tempfile import TemporaryDirectory
from unittest import mock

import pytest

from pycsp3_scheduling import export, solvers
from pycsp3_scheduling.lowering import conditionals, machines, pairs, writer

from .agreement import ROUTES, Route, agree, build

SEEDS = range(len(ROUTES))


def matrix(rng, size):
    return [[rng.randint(0, 2) for _ in range(size)] for _ in range(size)]


def tour(rng):
    """The depots have length 0, and so may one visit, which can then tie with them."""
    optional = [rng.random() < 0.5 for _ in range(4)]
    return f"""
back = IntervalVar(name="back", end=(0, 4), size=0, optional={optional[0]})
a = IntervalVar(name="a", end=(0, 4), size={rng.choice([0, (0, 1), 1])}, optional={optional[1]})
b = IntervalVar(name="b", end=(0, 4), size=1, optional={optional[2]})
leave = IntervalVar(name="leave", end=(0, 1), size=0, optional={optional[3]})
q, u = SequenceVar([back, a, b, leave], [0, 1, 2, 0]), Var(dom=range(-1, 4), id="u")
satisfy(SeqNoOverlap(q, {matrix(rng, 3)}, is_direct={rng.random() < 0.5}), first(q, leave), last(q, back))
satisfy(u == {rng.choice(["type_of_next(q, a, 3, -1)", "type_of_prev(q, a, 3, -1)", "type_of_next(q, leave, 3, -1)"])})
"""


def crew(rng):
    """Each of two workers can take either role in the first task, but not both."""
    return f"""
x, y = IntervalVar(name="x", end=(0, 4), size=2), IntervalVar(name="y", end=(0, 4), size=1)
work = [[IntervalVar(name=f"w{{w}}r{{r}}", end=(0, 4), size=2, optional=True) for r in range(2)] for w in range(2)]
satisfy(synchronize(x, work[0] + work[1]), count_present(work[0] + work[1]) >= {rng.randint(1, 3)})
satisfy(SeqNoOverlap([*work[0], y]), SeqNoOverlap(work[1] + [y] * {rng.randint(0, 1)}))
"""


def flow_line(rng):
    tie = ["same_sequence(p, q, x, y)", "before(p, x[2], x[0])", "first(q, y[1])"]
    rules = [
        f"SeqNoOverlap(p, {matrix(rng, 3)})",
        rng.choice([f"SeqNoOverlap(q, {matrix(rng, 3)})", "SeqNoOverlap(q)"]),
    ]
    return f"""
x = [IntervalVar(name=f"x{{k}}", end=(0, 7), size=size) for k, size in enumerate([1, 2, 1])]
y = [IntervalVar(name=f"y{{k}}", start=(2, 6), size=size) for k, size in enumerate([2, 1, 1])]
p, q = SequenceVar(x, [0, 1, 2]), SequenceVar(y, [0, 1, 2])
satisfy({", ".join(rng.sample([*rules, tie[0], rng.choice(tie)], 4))})
"""


def dear_setups(rng):
    """One or two setups cost more than a way through other tasks, which may have to be two."""
    setups = [[rng.choice([0, 0, 1]) for _ in range(4)] for _ in range(4)]
    for _ in range(rng.randint(1, 2)):
        setups[rng.randrange(3)][rng.randrange(3)] = rng.randint(2, 4)
    return f"""
x = [IntervalVar(name=f"x{{k}}", end=(0, 7), size=size) for k, size in enumerate([1, 1, 1, {rng.choice([1, (1, 2)])}])]
satisfy(SeqNoOverlap(SequenceVar(x, [0, 1, 2, {rng.randrange(4)}]), {setups}, is_direct=True))
satisfy({rng.choice(["[]", "end_before_start(x[0], x[1])", "end_before_start(x[2], x[0])"])})
"""


def opposed_makespans(rng):
    """Only a makespan that the cost gains from lowering may be replaced by a variable above its ends."""
    sense, weights = rng.choice(["minimize", "maximize"]), [rng.choice([-2, 1, 3]) for _ in range(2)]
    return f"""
a, b = IntervalVar(name="a", end=(0, 6), size=2), IntervalVar(name="b", end=(0, 6), size=1)
c = IntervalVar(name="c", end=(0, 6), size=(1, 2), optional=True)
satisfy(SeqNoOverlap([a, b, c]), makespan([a, b]) != {rng.randint(3, 5)})
{sense}({weights[0]} * makespan([a, b]) + {weights[1]} * makespan([b, c]) - presence_of(c))
"""


@pytest.fixture(autouse=True)
def every_shop_is_large(monkeypatch):
    monkeypatch.setattr(conditionals, "_FEW_TUPLES", 1)
    monkeypatch.setattr(writer, "_LIGHT", 16)
    monkeypatch.setattr(machines, "_FEWEST_ORDERED_PAIRS", 1)


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("model", [tour, crew, flow_line])
def test_the_schedules_are_those_of_brute_force(model, seed):
    agree(model(random.Random(seed)), [ROUTES[seed % len(ROUTES)]])


@pytest.mark.parametrize("seed", SEEDS)
def test_setups_with_detours_keep_the_schedules_of_brute_force(seed):
    rng = random.Random(seed)
    sources = (dear_setups(rng) for _ in range(100))
    agree(next(filter(has_detours, sources)), [ROUTES[seed % len(ROUTES)]])


def has_detours(source):
    build(source)
    with mock.patch.object(pairs.Pairs, "_post_with_detours") as posted, TemporaryDirectory() as folder:
        export(f"{folder}/model.xml", preprocess="off")
    return posted.called


@pytest.mark.parametrize("seed", SEEDS)
def test_makespans_keep_the_optimum(seed):
    agree(opposed_makespans(random.Random(seed)), [Route("choco", "off")])


@pytest.mark.parametrize("solver", ["ace", "choco"])
def test_a_file_under_its_optimal_makespan_has_a_schedule(solver, tmp_path):
    # On two machines, some optimal schedule takes the jobs in the same order on both.
    jobs = [(30, 60), (50, 20), (10, 20), (60, 60), (70, 50)]

    def last_end(order):
        one = two = 0
        for first, second in order:
            one += first
            two = max(one, two) + second
        return two

    build(f"""
jobs = [[IntervalVar(size=size) for size in job] for job in {jobs}]
satisfy([chain(job) for job in jobs], [SeqNoOverlap(machine) for machine in zip(*jobs)])
minimize(makespan(job[-1] for job in jobs))
""")
    export(tmp_path / "model.xml", embed_incumbent=False)
    costs = []
    assert solvers.run(solver, tmp_path / "model.xml", seconds=60, improved=costs.append).status == "OPTIMUM"
    assert costs == [min(map(last_end, permutations(jobs)))]
