"""What an exported file holds when a solver gets nothing else."""

import random
import re
from itertools import permutations

import pytest
from pycsp3 import *

from pycsp3_scheduling import *
from pycsp3_scheduling import cli, solvers

SIZES, WEIGHTS = (4, 2, 3, 5), (30, 10, 20, 10)


def optimum_of(path, solver="ace"):
    costs = []
    assert solvers.run(solver, path, seconds=60, improved=costs.append).status == "OPTIMUM"
    return costs[-1]


def starts_in(order):
    """Back to back on one machine."""
    return [sum(SIZES[j] for j in order[: order.index(i)]) for i in range(len(SIZES))]


def weighted_ends(starts):
    return sum(weight * (start + size) for start, size, weight in zip(starts, SIZES, WEIGHTS, strict=True))


@pytest.mark.parametrize(("sign", "solver"), [(1, "ace"), (-1, "choco")])
@pytest.mark.parametrize("embedded", [False, True])
def test_the_bounds_of_a_sum_keep_its_optimum(tmp_path, sign, solver, embedded):
    tasks = [IntervalVar(f"t{size}", size=size) for size in SIZES]
    satisfy(SeqNoOverlap(tasks))
    cost = Sum(weight * end_of(x) for x, weight in zip(tasks, WEIGHTS, strict=True)) + 7
    minimize(cost) if sign > 0 else maximize(-cost)
    path = tmp_path / "model.xml"
    report = export(path, embed_incumbent=embedded)
    best = sign * (min(weighted_ends(starts_in(order)) for order in permutations(range(len(SIZES)))) + 7)
    assert report.lower_bound == report.upper_bound == optimum_of(path, solver) == best
    assert (report.incumbent is not None) == embedded


def test_a_looser_bound_on_a_makespan_keeps_every_optimal_schedule(tmp_path):
    # Two machines share the work of 14 evenly only as 4 + 3 and 2 + 5, in either order.
    tasks = [IntervalVar(f"t{size}", size=size) for size in SIZES]
    modes = [[IntervalVar(f"t{size}@{m}", size=size, optional=True) for m in range(2)] for size in SIZES]
    satisfy([alternative(x, own) for x, own in zip(tasks, modes, strict=True)])
    satisfy([SeqNoOverlap(machine) for machine in zip(*modes, strict=True)])
    minimize(makespan(tasks))
    report = export(tmp_path / "model.xml", embed_incumbent=False)
    assert report.incumbent is None and report.reduction.upper > 7
    for own, size in zip(modes, SIZES, strict=True):
        assert [report.starts(mode) for mode in own] == [[(0, min(report.reduction.upper, sum(SIZES)) - size)]] * 2
    assert report.lower_bound == optimum_of(tmp_path / "model.xml") == 7


def test_a_file_with_setups_and_no_incumbent_has_room_for_a_poor_order(tmp_path):
    rng = random.Random(1)
    sizes = [rng.randint(5, 20) for _ in range(30)]
    setups = [[rng.randint(0, 5) for _ in sizes] for _ in sizes]
    tasks = [IntervalVar(f"t{k}", size=size, end=(0, 600)) for k, size in enumerate(sizes)]
    satisfy(SeqNoOverlap(SequenceVar(tasks, list(range(30))), setups))
    minimize(Sum((1000 if k == 0 else 1) * end_of(x) for k, x in enumerate(tasks)))
    report = export(tmp_path / "model.xml", embed_incumbent=False, effort=0.05)
    assert 0 < report.lower_bound < report.upper_bound
    assert report.starts(tasks[0]) == [(0, 600 - sizes[0])]  # the urgent task may still come last


def test_a_wide_tardiness_is_not_left_for_choco_to_list(tmp_path):
    """It lists the tuples of an intension as it loads, and each of these would have a million."""
    tasks = [IntervalVar(f"t{size}", size=size, start=(4000, 9000)) for size in SIZES]
    satisfy(SeqNoOverlap(tasks))
    late = [Var(dom=range(200), id=f"late{k}") for k in range(len(tasks))]
    satisfy(y == Maximum(end_of(x) - 4005, 0) for x, y in zip(tasks, late, strict=True))
    minimize(Sum(late))
    export(tmp_path / "model.xml", preprocess="off")
    assert not re.search(r"<intension>[^<]*max\(", (tmp_path / "model.xml").read_text())
    assert optimum_of(tmp_path / "model.xml", "choco") == 4 + 9  # the shortest first, which end at 2, 5, 9 and 14


def test_a_solver_proves_a_makespan_by_the_work_of_a_machine(tmp_path):
    """It could not try the orders of twenty tasks."""
    tasks = [IntervalVar(f"t{size}", size=size, end=(0, 300)) for size in range(1, 21)]
    satisfy(SeqNoOverlap(tasks))
    minimize(makespan(tasks))
    export(tmp_path / "model.xml", preprocess="off")
    assert optimum_of(tmp_path / "model.xml") == 210


def test_a_solver_counts_the_cheapest_modes_against_a_budget(tmp_path):
    """Forty activities take 3 or more each, and it could not try their modes."""
    tasks = [IntervalVar(f"t{k}", start=0, size=1) for k in range(40)]
    modes = [[IntervalVar(f"t{k}@{m}", size=1, optional=True) for m in range(3)] for k in range(40)]
    satisfy([alternative(x, own) for x, own in zip(tasks, modes, strict=True)])
    satisfy(Sum(need * presence_of(x) for own in modes for x, need in zip(own, (4, 3, 7), strict=True)) < 120)
    export(tmp_path / "model.xml", preprocess="off")
    assert solvers.run("ace", tmp_path / "model.xml", seconds=60).status == "UNSAT"


def test_an_objective_variable_that_is_added_in_an_equation(tmp_path):
    # The rest is greatest with the starts 5, 7 and 9, where it is 46.
    a, b, c = (IntervalVar(name, size=2, start=(0, 9)) for name in "abc")
    z = Var(dom=range(100))
    satisfy(SeqNoOverlap([a, b, c]), start_of(a) + 2 * start_of(b) + 3 * start_of(c) + z == 60)
    minimize(z)
    export(tmp_path / "model.xml", preprocess="off")
    assert optimum_of(tmp_path / "model.xml") == 14


def test_the_command_line_leaves_out_the_incumbent(tmp_path):
    data, path = tmp_path / "shop.txt", tmp_path / "shop.xml"
    data.write_text("2 2\n0 3 1 2\n1 4 0 9\n")
    for flags, is_embedded in (([], True), (["--no-embed-incumbent"], False)):
        assert cli.main(["export", "jobshop", str(data), "-o", str(path), *flags]) == 0
        assert ("leave_incumbent" in path.read_text()) == is_embedded
