"""Each spelling comes out as the part that it means, with nothing left over."""

import pickle

import pytest

from pycsp3_scheduling.host.freezing import freeze_model
from pycsp3_scheduling.problem import checker
from pycsp3_scheduling.problem.model import FORBIDDEN
from pycsp3_scheduling.problem.structure import NO_INTERVAL, Budget, Choice, Clause, Lag, Limit, is_triangular, read

from ..language.agreement import ROUTES, agree, build
from .meaning import compare, travel

CAST = """
a = IntervalVar(start=(0, 9), size=2)
b = IntervalVar(start=(0, 9), size=1)
c = IntervalVar(start=(0, 9), size=2)
m = [IntervalVar(start=(0, 9), size=size, optional=True) for size in (2, 2, 3)]
T = [[0, 1, 4, 2], [2, 0, 1, 0], [1, 3, 0, 1]]
"""
A, B, C, M0, M1, M2 = range(6)
LINE = "q = SequenceVar([a, b, c]); satisfy(SeqNoOverlap(q))\n"


def whole(source, cast=CAST):
    """The structure, which must say all that the model says."""
    build(cast + source)
    problem = freeze_model()
    structure = read(problem)
    assert not structure.leftovers
    assert compare(problem, seed=0, steps=120), "no valid solution was compared"
    return structure


def choices(structure):
    return [choice for activity in structure.activities for choice in activity.choices]


@pytest.mark.parametrize(
    ("line", "choice"),
    [
        ("alternative(a, m, 2)", Choice(A, (M0, M1, M2), 2)),
        ("synchronize(a, m), count_present(m) == 2", Choice(A, (M0, M1, M2), 2)),
        ("synchronize(m[0], [m[1]]), all_present_or_all_absent(m[:2])", Choice(M0, (M1,), 1)),
        ("start_at_start(a, c)", Choice(A, (C,), 1)),
        ("at_least_k_present(m, 1), at_most_k_present(m, 1)", Choice(NO_INTERVAL, (M0, M1, M2), 1)),
        ("presence_xor(m[0], m[1])", Choice(NO_INTERVAL, (M0, M1), 1)),
        ("[presence_of(x) == (v == k) for v in [Var(range(3), id='v')] for k, x in enumerate(m)]",
         Choice(NO_INTERVAL, (M0, M1, M2), 1)),
    ],
)  # fmt: skip
def test_a_choice(line, choice):
    structure = whole(f"satisfy({line})")
    assert (choices(structure), structure.lags, structure.free_variables) == ([choice], (), ())


@pytest.mark.parametrize(
    "line",
    [
        "end_of(m[0], -9) + 1 <= start_of(b)",
        "end_of(m[0]) + 1 <= start_of(b) + 30 * (1 - presence_of(m[0]))",
        "if_present_then(m[0], end_time(m[0]) < start_time(b))",
    ],
)
def test_a_lag_that_an_absent_task_does_not_feel(line):
    (lag,) = whole(f"satisfy({line})").lags
    assert lag in [Lag(M0, True, B, False, 1), Lag(M0, False, B, False, 3)]


def test_a_task_that_is_absent_starts_at_0_so_that_it_must_be_present():
    structure = whole("satisfy(end_of(m[0]) <= start_of(m[1]))")
    assert structure.lags == (Lag(M0, True, M1, False, 0),)
    assert structure.clauses == (Clause(M0, False, M1, True),)


def test_the_end_of_a_choice_is_a_sum_over_its_members():
    structure = whole("satisfy(exactly_k_present(m, 1), Sum(end_of(x) for x in m) <= start_of(b))")
    assert structure.lags == tuple(Lag(i, True, B, False, 0) for i in (M0, M1, M2))


def test_the_domain_of_a_wait_bounds_a_lag():
    structure = whole("wait = Var(range(1, 4), id='wait'); satisfy(wait == start_of(b) - end_of(a))")
    assert set(structure.lags) == {Lag(A, True, B, False, 1), Lag(B, False, A, True, -3)}


@pytest.mark.parametrize(
    "source",
    [
        "satisfy(v >= end_of(a) - 4); minimize(3 * v)",
        "satisfy(end_of(a) + w - v == 4); minimize(3 * v)",
        "satisfy(v >= end_of(a) - 4, w == 3 * v); minimize(w)",
        "satisfy(v == end_of(a)); minimize(3 * expr_max(v - 4, 0))",
    ],
)
def test_a_tardiness_in_a_variable_is_a_curve(source):
    structure = whole("v = Var(range(12), id='v'); w = Var(range(99), id='w')\n" + source)
    assert not structure.free_variables and not structure.costs.rest
    assert [structure.costs.curves["start", A].at(start) for start in (0, 2, 3, 9)] == [0, 0, 3, 21]


def test_a_capacity_to_buy_stays_free():
    structure = whole("v = Var(range(5), id='v'); satisfy(pulse(a, 1) + pulse(b, 2) <= v); minimize(v)")
    assert (structure.free_variables, structure.levels[0].pool) == ((0,), True)


def test_a_variable_that_may_be_better_above_its_floor_stays_free():
    build(CAST + "v = Var(range(12), id='v'); satisfy(v >= end_of(a)); minimize(abs(v - 7))")
    assert read(freeze_model()).free_variables == (0,)


@pytest.mark.parametrize(
    "line",
    [
        "start_of(x) >= end_of_prev(q, x) + element([*(row[k] for row in T), T[k][3]], type_of_prev(q, x, 3))",
        "[start_of_next(q, x, 99) >= end_of(x) + element(T[k], type_of_next(q, x)), "
        "If(type_of_prev(q, x, 3) == 3, Then=x >= T[k][3])]",
    ],
)
def test_setups_in_formulas(line):
    (machine,) = whole(f"{LINE}satisfy({line} for k, x in enumerate(q))").machines
    assert (machine.setups, machine.first_setups) == (((0, 1, 4), (2, 0, 1), (1, 3, 0)), (2, 0, 1))


def test_the_ends_of_an_order():
    structure = whole(f"{LINE}satisfy(first(q, b), last(q, a))")
    assert (structure.machines[0].first, structure.machines[0].last, structure.lags) == (B, A, ())


@pytest.mark.parametrize(
    "source",
    [
        "satisfy(same_sequence(p, q, p.intervals, q.intervals) for p, q in [lines[:2], lines[1:]])",
        "satisfy(next_arg(lines[0], x, 2) == next_arg(q, y, 2) for q in lines[1:] for x, y in zip(lines[0], q))",
    ],
)
def test_one_order_on_three_machines(source):
    cast = "lines = [SequenceVar(row) for row in IntervalVarArray([3, 2], start=(0, 5), size_range=1)]\n"
    (order,) = whole(source, cast + "satisfy(SeqNoOverlap(q) for q in lines)\n").shared_orders
    assert order == ((0, 1, 2), ((0, 2, 4), (1, 3, 5)))


@pytest.mark.parametrize(
    "leg",
    [
        "2 * element(T[k], type_of_next(q, x, 3, k))",
        "ElementMatrix(T, 5, 0)[k, next_arg(q, x, 4, 5)] + 7 * (prev_arg(q, x, 3, k) == 3)",
        "presence_of(x) * element(T[k], type_of_prev(q, x, 3))",
    ],
)
@pytest.mark.parametrize(
    "cost", ["minimize(Sum(legs))", "v = Var(range(99), id='v'); satisfy(v == Sum(legs)); minimize(v)"]
)
def test_travel_adds_up_to_the_cost(leg, cost):
    route = "q = SequenceVar([a, m[0], m[1]]); satisfy(SeqNoOverlap(q))\n"
    structure = whole(f"{route}legs = [{leg} for k, x in enumerate(q)]\n{cost}")
    solutions = compare(structure.problem, seed=1, steps=60)
    costs = [checker.cost(structure.problem, solution) for solution in solutions]
    assert [travel(structure, solution) for solution in solutions] == costs and len(set(costs)) > 2


@pytest.mark.parametrize(
    "line",
    [
        "pulse(a, 2) + pulse(b, 3) + pulse(c, 2) <= 3",
        "sum(step_at_start(x, 1) - step_at_end(x, 1) for x in (a, b, c)) <= 1",
        "[end_before_start(x, y) | (end_of(y) <= start_of(x)) for x, y in [(a, b), (c, a), (b, c)]]",
    ],
)
def test_a_machine_without_a_sequence(line):
    structure = whole(f"satisfy({line})")
    assert ([machine.members for machine in structure.machines], structure.levels) == ([(A, B, C)], ())


def test_a_supply_less_what_is_in_use_is_a_pool():
    (level,) = whole("satisfy(step_at(0, 3) - step_at(4, 1) - pulse(a, 1) - pulse(b, 2) >= 0)").levels
    assert level.pool and [term.height for term in level.terms] == [1, 2]
    assert level.limits == (Limit(None, 3, None), Limit(None, 2, (4, 2**30)))


@pytest.mark.parametrize(
    ("line", "budget"),
    [
        ("step_at(0, 4) - step_at_start(m[0], 2) - step_at_end(m[1], 3) - step_at_end(m[2], 1) >= 0",
         Budget((M0, M1, M2), (2, 3, 1), 4)),
        ("exactly_k_present(m, 1), Sum(k * presence_of(x) for k, x in zip([1, 2, 5], m)) >= 2",
         Budget((M0, M1), (4, 3), 3)),
    ],
)  # fmt: skip
def test_a_budget(line, budget):
    assert whole(f"satisfy({line})").budgets == (budget,)


def test_a_long_chain_of_followers_makes_no_deep_tree():
    build("x = IntervalVarArray(1200, size_range=2); satisfy(start_at_start(a, b) for a, b in zip(x, x[1:]))")
    assert max(len(activity.choices) for activity in read(freeze_model()).activities) < 20


@pytest.mark.parametrize("count", [5, 60])
@pytest.mark.parametrize("unit", [1, 10**7])
def test_the_triangle_inequality(count, unit):
    def with_corner(time):
        """Places on a line, but for the way from the first to the last."""
        rows = [[unit * abs(a - b) for b in range(count)] for a in range(count)]
        rows[0][-1] = time
        return tuple(map(tuple, rows))

    far, kinds = unit * (count - 1), range(count)
    assert is_triangular(with_corner(far), kinds) and is_triangular(with_corner(far + 1), kinds, shortest=1)
    assert not is_triangular(with_corner(far + 1), kinds) and not is_triangular(with_corner(FORBIDDEN), kinds)
    assert is_triangular(with_corner(FORBIDDEN), kinds[1:])


def test_the_reading_is_kept_but_not_pickled():
    build(CAST)
    problem = freeze_model()
    before = pickle.dumps(problem)
    assert read(problem) is read(problem) and pickle.dumps(problem) == before


@pytest.mark.parametrize(
    "line",
    [
        "synchronize(a, m), count_present(m) == 1",
        "synchronize(a, [b]), synchronize(b, m), count_present(m) == 1",
        "synchronize(m[0], m[1:]), presence_of(m[0]) == presence_of(m[1])",
        "start_at_start(a, b), end_at_end(a, b), alternative(b, m, 2)",
    ],
)
def test_an_export_with_spelled_choices_has_the_schedules_of_brute_force(line):
    cast = """
a = IntervalVar(name="a", start=(0, 1), size=(1, 2))
b = IntervalVar(name="b", start=(0, 1), size=1)
m = [IntervalVar(name=f"m{k}", start=(0, 1), size=size, optional=True) for k, size in enumerate([1, (1, 2)])]
"""
    assert agree(f"{cast}satisfy({line})", ROUTES[-2:]).solutions
