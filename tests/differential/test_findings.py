"""What the differential test has found, cut down, each with its right value."""

import pytest
from pycsp3 import OPTIMUM, Sum, Table, Var, minimize, satisfy

from pycsp3_scheduling import *

FAR = 50_000_000


@pytest.mark.own_process  # so that the time limit can end a solver that is still loading
def test_choco_takes_a_wide_domain_with_a_hole():
    """The end is 0 or any time from FAR on, and the parser of XCSP3 lists the values of a domain with holes."""
    tasks = IntervalVarArray(2, start=(FAR, 6 * FAR), size_range=3, optional=True)
    satisfy(end_of(tasks[Var(dom=range(2), id="k")]) >= FAR + 21)
    minimize(makespan(tasks))
    assert solve(solver="choco", search="solver", preprocess="off", time_limit=30) is OPTIMUM
    assert last_result().objective == FAR + 21


@pytest.mark.own_process
def test_choco_takes_optional_tasks_that_are_fixed_far_from_0():
    """For a table on two variables, Choco allocates a set for each number between the bounds of a domain."""
    tasks = [IntervalVar(start=FAR + 10 * k, size=k + 1, optional=True) for k in range(6)]
    satisfy(count_present(tasks) == 2)
    minimize(makespan(tasks) + Sum(end_of(x) % 7 for x in tasks))
    assert solve(solver="choco", search="solver", preprocess="off", time_limit=30) is OPTIMUM
    assert last_result().objective == FAR + 12 + (FAR + 1) % 7 + (FAR + 12) % 7


@pytest.mark.own_process
def test_a_resource_far_from_0_does_not_stall_the_default_solver():
    """For a `cumulative`, ACE allocates an object for each time from 0 on."""
    tasks = [IntervalVar(start=(10 * FAR, 10 * FAR + 20), size=size) for size in (2, 3, 4)]
    satisfy(sum(pulse(x, 1) for x in tasks) <= 2)
    minimize(makespan(tasks))
    assert solve(search="solver", preprocess="off", time_limit=30) is OPTIMUM
    assert last_result().objective == 10 * FAR + 5


@pytest.mark.parametrize("solver", ["ace", "choco", "cosoco"])
@pytest.mark.parametrize(("kind", "status"), [("supports", "UNSAT"), ("conflicts", "SAT")])
def test_a_table_whose_rows_a_later_constraint_rules_out(kind, status, solver):
    task, mode, crew = IntervalVar(end=(0, 9), size=2), Var(dom=range(3), id="mode"), Var(dom=range(3), id="crew")
    satisfy(Table(scope=[mode, crew], **{kind: [(1, 0), (1, 1), (2, 0)]}), crew >= 2, start_of(task) >= mode)
    assert solve(solver=solver, search="solver", preprocess="off").name == status


@pytest.mark.parametrize("solver", ["ace", "choco", "cosoco"])
def test_a_table_of_our_own_whose_rows_later_constraints_rule_out(solver):
    task, day, week = IntervalVar(end=(0, 9), size=2), Var(dom=range(6), id="day"), Var(dom=range(3), id="week")
    satisfy(week == day // 3, day <= 2, week >= 1, start_of(task) >= day)
    assert solve(solver=solver, search="solver", preprocess="off").name == "UNSAT"


@pytest.mark.parametrize("solver", ["ace", "choco", "cosoco"])
@pytest.mark.parametrize("periods", [[(4000, 5000)], [(4000, 5000), (6000, 7000)], [(0, 10), (4000, 9000)]])
def test_a_range_of_a_wide_domain_as_a_condition(periods, solver):
    """The variable of such a test was once defined by itself, and so was free."""
    task, fee = IntervalVar(start=(0, 8000), size=2), Var(dom=range(2), id="fee")
    satisfy(forbid_start(task, periods) ^ (fee == 0), start_of(task) >= 3500)
    minimize(start_of(task) + 1000 * fee)
    assert solve(solver=solver, search="solver", preprocess="off") is OPTIMUM
    assert last_result().objective == 4000


@pytest.mark.parametrize("solver", ["ace", "choco", "cosoco"])
def test_a_window_of_a_wide_domain_that_counts_in_the_cost(solver):
    task = IntervalVar(start=(0, 8000), size=2)
    minimize(start_of(task) + 5000 * ~((start_of(task) >= 4000) & (start_of(task) <= 4500)))
    assert solve(solver=solver, search="solver", preprocess="off") is OPTIMUM
    assert last_result().objective == 4000
