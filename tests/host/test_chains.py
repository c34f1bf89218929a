"""Scenario 32: long chains of operations keep their meaning, and stay shallow and small."""

import copy
import itertools
import pickle
import random

import pycsp3
import pytest
from pycsp3 import OPTIMUM, If, Maximum, Sum, VarArray, disjunction, ift, imply, minimize, satisfy, value

from pycsp3_scheduling import (
    IntervalVar,
    check,
    clear,
    element,
    end_of,
    explain,
    expr_max,
    expr_min,
    last_result,
    makespan,
    pulse,
    solve,
    start_of,
)
from pycsp3_scheduling.host.freezing import freeze_model
from pycsp3_scheduling.problem import scope
from pycsp3_scheduling.problem.expression import operands, subtrees

# One step of each chain, on expressions and on ints.
NUMBERS = {
    "max": (lambda e, x: expr_max(e, x), max),
    "minus": (lambda e, x: e - x,) * 2,
    "mirror": (lambda e, x: 2 * x - e,) * 2,
    "max plus": (lambda e, x: expr_max(e, x) + 1, lambda e, x: max(e, x) + 1),
    "min max": (lambda e, x: expr_min(expr_max(e, x), x + 1), lambda e, x: min(max(e, x), x + 1)),
    "abs": (lambda e, x: abs(e - x),) * 2,
    "Maximum": (lambda e, x: Maximum(e, x), max),
    "max of nodes": (lambda e, x: pycsp3.max(e, x), max),
    "Sum": (lambda e, x: Sum(e, x), lambda e, x: e + x),
    "shared": (lambda e, x: e + expr_max(0, x - e), max),
    "shared choice": (lambda e, x: ift(x > 1, e + 1, e), lambda e, x: e + (x > 1)),
}
CONDITIONS = {
    "or": (lambda c, x: c | (x > 2), lambda c, x: c or x > 2),
    "and": (lambda c, x: c & (x > 0), lambda c, x: c and x > 0),
    "and or": (lambda c, x: (c & (x > 0)) | (x > 2), lambda c, x: (c and x > 0) or x > 2),
    "not": (lambda c, x: ~(c & (x > 0)), lambda c, x: not (c and x > 0)),
    "xor": (lambda c, x: c ^ (x > 1), lambda c, x: c != (x > 1)),
    "disjunction": (lambda c, x: disjunction(c, x > 2), lambda c, x: c or x > 2),
    "imply": (lambda c, x: imply(x > 0, c), lambda c, x: x <= 0 or c),
    "If": (lambda c, x: If(x > 2, Then=x < 3, Else=c), lambda c, x: x <= 2 and c),
    "lists": (lambda c, x: [c, x > 0], lambda c, x: c and x > 0),
}
CHAINS = NUMBERS | CONDITIONS
FLAT = ["max", "minus", "mirror", "Maximum", "max of nodes", "Sum", "or", "and", "disjunction", "lists"]


def chain(name, terms, side=0):
    result = terms[0] if name in NUMBERS else terms[0] > 1
    for term in terms[1:]:
        result = CHAINS[name][side](result, term)
    return result


def depth(expr):
    return 1 + max(map(depth, operands(expr)), default=0)


@pytest.mark.parametrize("search", ["auto", "solver"])
@pytest.mark.parametrize("name", CHAINS)
def test_a_chain_has_the_optimum_of_brute_force(name, search):
    order = random.Random(name).choices(range(3), k=60)
    tasks = [IntervalVar(start=(0, 3), size=1) for _ in range(3)]
    result = chain(name, [start_of(tasks[k]) for k in order])
    weighted = Sum(start_of(x) * w for x, w in zip(tasks, (1, -2, 3), strict=True))
    if name in CONDITIONS:
        satisfy(result)
    minimize(weighted if name in CONDITIONS else result + weighted)
    costs = []
    for a, b, c in itertools.product(range(4), repeat=3):
        outcome = chain(name, [(a, b, c)[k] for k in order], side=1)
        if name in NUMBERS or outcome:
            costs.append(a - 2 * b + 3 * c + (outcome if name in NUMBERS else 0))
    assert solve(search=search) is OPTIMUM
    assert last_result().objective == min(costs)
    if name in NUMBERS:
        starts = [last_result().schedule[x].start for x in tasks]
        assert value(result + 0) == chain(name, [starts[k] for k in order], side=1)


@pytest.mark.parametrize("name", CHAINS)
def test_a_long_chain_freezes_shallow_and_small(name):
    count = 500
    result = chain(name, [start_of(IntervalVar(start=(0, 3), size=1)) for _ in range(count)])
    (minimize if name in NUMBERS else satisfy)(result)
    problem = freeze_model()
    trees = [expr for rule in scope.all_constraints(problem) for expr in scope.expressions(rule)]
    assert max(map(depth, trees), default=0) < 70
    assert sum(1 for tree in trees for _ in subtrees(tree)) < 60 * count
    assert not problem.variables or name not in FLAT
    assert hash(pickle.loads(pickle.dumps(problem)).constraints) == hash(problem.constraints)
    if name != "lists":
        assert len(repr(result)) < 20_000


def test_ten_thousand_tasks():
    tasks = [IntervalVar(size=1 + k % 7) for k in range(10_000)]
    latest = chain("max", [end_of(x) for x in tasks])
    assert copy.deepcopy(latest) is latest
    minimize(latest)
    assert solve() is OPTIMUM and last_result().objective == 7


@pytest.mark.parametrize("name", ["minus", "abs", "max of nodes", "and or"])
def test_a_chain_too_deep_for_pycsp3_on_its_own_variables(name):
    x = VarArray(size=3, dom=range(4), id="x")
    order = random.Random(name).choices(range(3), k=600)
    result = chain(name, [x[k] for k in order])
    satisfy(x[0] == 3, x[1] == 1, x[2] == 2)
    minimize(result)
    assert solve() is OPTIMUM
    assert last_result().objective == chain(name, [(3, 1, 2)[k] for k in order], side=1)


def test_each_prefix_of_a_sum_is_posted():
    tasks = [IntervalVar(start=(0, 2), size=1) for _ in range(120)]
    running = 0
    for k, x in enumerate(tasks):
        running = running + start_of(x)
        satisfy(running >= k + 1)
    problem = freeze_model()
    size = sum(1 for rule in problem.constraints for expr in scope.expressions(rule) for _ in subtrees(expr))
    assert size < 70 * len(tasks)
    minimize(start_of(tasks[0]))
    assert solve(time_limit=20) is OPTIMUM and last_result().objective == 1


def test_an_index_deep_in_a_chain_keeps_to_its_array_only_if_the_chain_is_used():
    for used, latest in ((True, 2), (False, 9)):
        clear()
        a, b = IntervalVar(start=(0, 9), size=1), IntervalVar(start=(0, 1), size=1)
        result = chain("abs", [element([4, 1, 7], start_of(a)), *itertools.repeat(start_of(b), 50)])
        satisfy(0 * result == 0 if used else start_of(b) >= 0)
        pycsp3.maximize(start_of(a))
        assert solve() is OPTIMUM and last_result().objective == latest


def test_a_chain_as_a_capacity_and_in_a_raw_global():
    a, b = IntervalVar(start=(0, 5), size=2), IntervalVar(start=(0, 5), size=2)
    late = chain("min max", [start_of(b) for _ in range(40)])  # which is the start of b
    satisfy(pulse(a, 3) <= late, pycsp3.AllDifferent(late, start_of(a) + 3))
    minimize(start_of(a) + 2 * start_of(b))
    assert solve() is OPTIMUM and last_result().objective == 7


def test_a_plan_is_checked_and_improved_through_a_deep_chain():
    tasks = [IntervalVar(name=f"t{k}", size=1) for k in range(60)]
    finish = chain("max plus", [start_of(x) for x in tasks])
    satisfy(finish <= 70)
    minimize(finish)
    assert check(dict.fromkeys(tasks, 11)) == []
    assert len(check(dict.fromkeys(tasks, 12))) >= 1
    assert solve(starting_point=dict.fromkeys(tasks, 11)) is OPTIMUM and last_result().objective == 59
    satisfy(start_of(tasks[0]) >= 12)
    assert len(explain().constraints) == 2


def test_a_conflict_names_a_long_sum_in_words():
    tasks = [IntervalVar(name=f"t{k}", size=2) for k in range(50)]
    satisfy(makespan(tasks) <= 1)
    assert "max(end_of(t0), end_of(t1)" in str(explain())


def test_a_chain_that_outgrows_all_numbers_is_refused():
    result = start_of(IntervalVar(start=(0, 3), size=1))
    for _ in range(200):
        result = result * result
    minimize(result)
    with pytest.raises(ValueError, match="beyond the range"):
        solve()
