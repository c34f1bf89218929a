"""`check`, `starting_point`, `freeze` and `explain`."""

import builtins
import inspect
import random
from itertools import product

import pytest
from pycsp3 import *

from pycsp3_scheduling import *


def here():
    return inspect.currentframe().f_back.f_lineno


@pytest.fixture
def pair():
    a, b = IntervalVar("a", size=2), IntervalVar("b", size=3)
    satisfy(SeqNoOverlap([a, b]))
    minimize(makespan([a, b]))
    return a, b


@pytest.mark.parametrize("search", ["auto", "solver", "bb", "lns"])
def test_a_starting_point_is_never_made_worse(route, pair, search):
    a, b = pair
    solve(starting_point={a: 0, b: 6}, search=search, time_limit=0)
    assert last_result().objective <= 9
    solve(starting_point={b: 6}, search=search, on_solution=lambda _, cost: cost == 5)
    assert last_result().trace[0][1] <= 9 and last_result().objective == 5


def test_freezing_part_of_a_plan(route, pair):
    a, b = pair
    satisfy(freeze({a: 0, b: 6}, [b]))
    assert (solve(), bound()) == (OPTIMUM, 9)


def test_an_overlap_is_reported(pair):
    a, b = pair
    (violation,) = check({a: 0, b: 1})
    assert set(violation.intervals) == {a, b} and "overlap" in violation.text and violation.file == __file__
    with pytest.warns(UserWarning, match="SeqNoOverlap"):
        assert solve(starting_point={a: 0, b: 1}) is OPTIMUM


def test_check_names_raw_constraints_with_their_lines(pair):
    a, b = pair
    line = satisfy(start_of(a) + start_of(b) != 4) and here()
    satisfy(AllDifferent(start_of(a) + 4, start_of(b)))
    assert [(v.line, v.text[:6]) for v in check({a: 0, b: 4})] == [(line, "(start"), (line + 1, "AllDif")]
    assert check({a: 0, b: 5}) == []


def test_what_a_plan_leaves_out_is_free(pair):
    a, b = pair
    x = Var(dom=range(5), id="x")
    satisfy(start_of(a) == 2 * x, deadline(b, 6))
    assert check({a: 4}) == []
    assert len(check({a: 5})) == 1
    assert len(check({a: 2})) == 2  # the machine and the deadline leave b no room


def test_a_stored_schedule_comes_back_whole(tmp_path):
    a, b = (
        IntervalVar("a", size=(2, 3), intensity=[(0, 0), (2, 1)], end=(0, 9)),
        IntervalVar("b", size=1, optional=True),
    )
    oven, x = StateFunction("oven"), Var(dom=range(3, 5), id="x")
    satisfy(SeqNoOverlap([a, b]), always_equal(oven, a, 2), pulse(a, height_min=1, height_max=2) <= x, start_of(a) == 0)
    satisfy(presence_of(b) == 0)
    solve()
    schedule = last_result().schedule
    schedule.to_json(tmp_path / "plan.json")
    assert Schedule.from_json(tmp_path / "plan.json") == schedule
    assert check(Schedule.from_json(tmp_path / "plan.json")) == []


def test_format_1_opens(tmp_path):
    (tmp_path / "plan.json").write_text(
        '{"format": 1, "status": "OPTIMUM", "objective": 5, "intervals": [{"id": 0, "name": "cut", "start": 0,'
        '"end": 3, "present": true, "size": 2}], "values": {"x": 4},'
        '"heights": [2], "orders": [[0]], "states": [[[0, 3, 1]]]}'
    )
    plan = Schedule.from_json(tmp_path / "plan.json")
    assert (plan.objective, plan["cut"].end, plan.sizes, plan.values["x"]) == (5, 3, (2,), 4)
    assert (plan.heights, plan.orders, plan.states) == ((2,), ((0,),), (((0, 3, 1),),))


def test_an_interval_that_contradicts_itself(route):
    """Scenario 9."""
    IntervalVar("weld", start=0, size=10, end=3)
    assert solve() is UNSAT
    assert [c.text for c in explain().constraints] == ["IntervalVar(weld, start=0, end=3, size=10)"]


def test_a_conflict_names_nothing_unrelated(route):
    """Scenario 18."""
    others = IntervalVarArray(20, size_range=2, name="other")
    a, b = IntervalVar("A", size=3), IntervalVar("B", size=3)
    line = satisfy(chain(others), SeqNoOverlap(others), end_before_start(a, b)) and here()
    assert explain() is None
    satisfy(deadline(b, 5))
    conflict = explain()
    expected = [("end_before_start(A, B)", line), ("deadline(B, 5)", line + 2)]
    assert [(c.text, c.line) for c in conflict.constraints] == expected
    assert set(conflict.intervals) == {a, b} and conflict.minimal


def random_rules(rng, sizes):
    """Pairs of a line of the model and its meaning on the starts."""
    for _ in range(9):
        (a, b), t = rng.sample(range(3), 2), rng.randint(2, 6)
        yield rng.choice([
            (f"end_before_start(x[{a}], x[{b}])", lambda s, a=a, b=b: s[a] + sizes[a] <= s[b]),
            (f"deadline(x[{a}], {t})", lambda s, a=a, t=t: s[a] + sizes[a] <= t),
            (f"release_date(x[{a}], {t // 2})", lambda s, a=a, t=t: s[a] >= t // 2),
            (f"SeqNoOverlap([x[{a}], x[{b}]])", lambda s, a=a, b=b: s[a] + sizes[a] <= s[b] or s[b] + sizes[b] <= s[a]),
            (f"start_of(x[{a}]) + start_of(x[{b}]) == {t}", lambda s, a=a, b=b, t=t: s[a] + s[b] == t),
        ])  # fmt: skip


@pytest.mark.filterwarnings("ignore:.*horizon")
@pytest.mark.parametrize("seed", range(60))
def test_a_conflict_is_infeasible_and_minimal(seed):
    rng = random.Random(seed)
    sizes = [rng.randint(1, 3) for _ in range(3)]
    rules = list(random_rules(rng, sizes))
    x = [IntervalVar(size=size) for size in sizes]
    exec(builtins.compile("\n".join(f"satisfy({line})" for line, _ in rules), "<rules>", "exec"), {**globals(), "x": x})

    def feasible(lines):
        return any(all(rules[line - 1][1](starts) for line in lines) for starts in product(range(14), repeat=3))

    conflict = explain(solver="cosoco")
    assert (conflict is None) == feasible(range(1, 10))
    if conflict:
        lines = {c.line for c in conflict.constraints}
        assert conflict.minimal and not feasible(lines)
        assert all(feasible(lines - {line}) for line in lines)
