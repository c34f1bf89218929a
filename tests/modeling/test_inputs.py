"""Values, names and expressions as users really write them."""

import csv
import json

import numpy
import pandas
import pytest
from pycsp3 import *

from pycsp3_scheduling import *


def test_numpy_and_pandas_values_act_as_ints(route):
    """Scenario 6: 3.0 acts as an int too, and an array as a list."""
    sizes = [numpy.int64(2), pandas.DataFrame({"size": [1.0]})["size"][0], 3.0]
    tasks = [IntervalVar(size=size) for size in sizes]
    satisfy(SeqNoOverlap(tasks, numpy.ones((3, 3), dtype=int)), start_of(tasks[0]) >= numpy.int64(1))
    minimize(makespan(tasks))
    assert (solve(), bound()) == (OPTIMUM, 8)


@pytest.mark.parametrize("size", [2.5, float("nan"), True, "3"])
def test_a_size_that_is_not_whole_is_refused_naming_the_task(size):
    """Scenario 6: a fraction, NaN and True are no sizes."""
    with pytest.raises(TypeError, match="size of weld"):
        IntervalVar("weld", size=size)


def test_awkward_names_stay_as_they_are(route, tmp_path):
    """Scenario 7: names survive in results, JSON and CSV, and twins stay distinct."""
    names = ["Cut #1", "焼成", "x[0]", "a<b&c", "=1+1", "$5", "add", "twin", "twin"]
    tasks = [IntervalVar(name, size=1) for name in names]
    satisfy(chain(tasks), SeqNoOverlap(tasks))
    minimize(makespan(tasks))
    assert solve() is OPTIMUM
    schedule = last_result().schedule
    assert [(interval_value(x).name, schedule[x].start) for x in tasks] == list(zip(names, range(9), strict=True))
    assert [row["name"] for row in json.loads(schedule.to_json())["intervals"]] == names
    schedule.to_csv(tmp_path / "plan.csv")
    with (tmp_path / "plan.csv").open(encoding="utf-8") as stream:
        assert [row["name"] for row in csv.DictReader(stream)] == [*names[:4], "'=1+1", *names[5:]]
    with pytest.raises(KeyError, match="several"):
        schedule["twin"]


def test_a_plain_list_needs_element(route):
    """Scenario 8: a cost by the type of the next task."""
    tasks = [IntervalVar(size=1) for _ in range(3)]
    line = SequenceVar(tasks)
    with pytest.raises(TypeError):
        [4, 1, 7][next_arg(line, tasks[0])]
    satisfy(SeqNoOverlap(line))
    minimize(element([4, 1, 7], next_arg(line, tasks[0])))
    assert (solve(), bound()) == (OPTIMUM, 1)


def test_a_chained_comparison_warns():
    """Scenario 10: Python keeps only half of it."""
    a = IntervalVar(size=1)
    with pytest.warns(UserWarning, match="truth value"):
        satisfy(2 <= start_of(a) <= 5)


def test_an_expression_may_be_used_twice(route):
    """Scenario 10: an expression never changes, and a resource that nobody uses is accepted."""
    a = IntervalVar(start=4, size=3)
    end = end_of(a)
    satisfy(sum(pulse(x, 1) for x in []) <= 2)
    minimize(100 * (20 - end) + (end - 20))
    assert (solve(), bound()) == (OPTIMUM, 1287)


@pytest.mark.parametrize(
    ("rule", "valid"),
    [(lambda a, z: pulse(a, 1) + pulse(z, 1) <= 1, True), (lambda a, z: SeqNoOverlap([a, z]), False)],
)
def test_a_task_of_length_zero_inside_another(route, rule, valid):
    """Scenario 12: solvers, filters and checker give one verdict."""
    a, z = IntervalVar(start=0, size=4), IntervalVar(start=2, size=0)
    satisfy(rule(a, z))
    assert (solve() is SAT, not preprocess("feasible").infeasible, check({a: 0, z: 2}) == []) == (valid,) * 3


@pytest.mark.parametrize("starts", [None, [], [(0, 5)], [0, 2]])
def test_resources_with_next_to_nothing_on_them(route, starts):
    """Scenario 13: no constraint, no task, one task, or only fixed ones."""
    tasks = [IntervalVar(start=start, size=2) for start in starts or []]
    if starts is not None:
        satisfy(SeqNoOverlap(tasks), SeqCumulative(tasks, [1] * len(tasks), 1))
    assert solve() is SAT


def test_long_tasks_need_no_horizon(route):
    """Scenario 15: long tasks solve, and a size beyond the range is refused."""
    tasks = [IntervalVar(size=size) for size in (30_000, 50_000)]
    satisfy(SeqNoOverlap(tasks))
    minimize(makespan(tasks))
    assert (solve(), bound()) == (OPTIMUM, 80_000)
    with pytest.raises(ValueError, match="outside the range"):
        IntervalVar(size=2**31)


@pytest.mark.parametrize(("direct", "length"), [(True, 5), (False, 12)])
def test_setups_between_neighbours_or_all_pairs(route, direct, length):
    """Scenario 16: the triangle inequality does not hold."""
    setups = [[0, 1, 10], [0, 0, 1], [0, 0, 0]]
    tasks = [IntervalVar(name, size=1) for name in "ABC"]
    line, costs, total = SequenceVar(tasks), ElementMatrix(setups), Var(dom=range(30), id="total")
    satisfy(chain(tasks), SeqNoOverlap(line, setups, is_direct=direct))
    satisfy(total == Sum(costs[i, next_arg(line, x, costs.last_type)] for i, x in enumerate(tasks)))
    minimize(makespan(tasks))
    assert (solve(), bound(), value(total)) == (OPTIMUM, length, 2)


def test_an_objective_that_improves_for_ever_raises():
    maximize(start_of(IntervalVar("drift", size=1)))
    with pytest.raises(ValueError, match=r"drift.*for ever|for ever.*drift"):
        solve()


def test_the_limit_on_intervals():
    with pytest.raises(ValueError, match="1,000,000 intervals"):
        IntervalVarArray((1001, 1000))


def test_the_limit_on_an_encoding(tmp_path):
    tasks = IntervalVarArray(4000, size_range=1)
    satisfy(SeqNoOverlap(tasks))
    with pytest.raises(ValueError, match="5,000,000"):
        export(tmp_path / "model.xml", preprocess="off", no_overlap="pairwise")
    assert not list(tmp_path.iterdir())


def test_statistics():
    a, b = IntervalVar(start=2, size=3), IntervalVar(size=1, optional=True)
    satisfy(SeqNoOverlap(SequenceVar([a, b], [0, 1])), pulse(a, 1) <= 1, presence_of(b) == 0)
    assert list(model_statistics().to_dict().values()) == [2, 1, 1, 1, 1, 0]
    solve()
    facts = solution_statistics()
    assert (facts.nb_intervals_absent, facts["min_start"], facts.makespan, facts.span) == (1, 2, 5, 3)
    assert (interval_value(a).end, interval_value(b)) == (5, None)
