"""The evaluator agrees with the checker, wherever a random walk of changes and reverts takes it."""

import random
import warnings
from dataclasses import replace
from itertools import product

import pytest

from pycsp3_scheduling.filters.randomness import Randomness
from pycsp3_scheduling.pipeline import flow
from pycsp3_scheduling.pipeline.options import Options
from pycsp3_scheduling.problem import checker, ranges, scope
from pycsp3_scheduling.problem.arithmetic import OPERATORS, UndefinedError
from pycsp3_scheduling.problem.expression import Values
from pycsp3_scheduling.problem.global_checks import can_judge
from pycsp3_scheduling.problem.model import (
    Formula,
    Global,
    Interval,
    Objective,
    Problem,
    Sequence,
    StateRule,
    Variable,
)
from pycsp3_scheduling.problem.piecewise import PiecewiseLinear
from pycsp3_scheduling.problem.solution import Placement
from pycsp3_scheduling.problem.structure import read
from pycsp3_scheduling.search.evaluation import evaluator_of, solution_of

from ..language import casts, constructs
from ..language.agreement import build
from ..language.test_raw_globals import CASES


def problem_of(source):
    build(source)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return flow.frozen(Options())


def is_judged(constraint):
    return not any(
        isinstance(inner, StateRule) or (isinstance(inner, Global) and not can_judge(inner))
        for inner in scope.nested(constraint)
    )


class Walk:
    """Changes a schedule at random, and tells an evaluator of all the constraints."""

    def __init__(self, problem, seed=0, span=4):
        self.rng, self.span, self.structure = random.Random(seed), span, read(problem)
        self.constraints = [constraint for constraint in problem.constraints if is_judged(constraint)]
        self.evaluator = evaluator_of(self.structure, self.constraints)
        self.state = {}  # ("place" | "tie" | "value" | "on", index)
        self.committed = {}

    def change(self):
        rng, problem, evaluator = self.rng, self.structure.problem, self.evaluator
        kind = rng.choice(["place"] * 4 + ["value"] * 3 + ["on"])
        if kind == "place" and problem.intervals:
            i = rng.randrange(len(problem.intervals))
            start, length = rng.randint(0, self.span), rng.randint(0, 2)
            if rng.random() < 0.2:
                self.state["place", i] = None
                evaluator.remove(i)
            else:
                self.state["place", i] = Placement(start, start + length, rng.randint(0, length))
                self.state["tie", i] = evaluator.tie_break[i] = rng.randint(0, 2)
                evaluator.place(i, *self.state["place", i])
        elif kind == "value" and self.structure.free_variables:
            v = rng.choice(self.structure.free_variables)
            self.state["value", v] = evaluator.draw_value(v, rng.randrange(10**6))
            evaluator.assign(v, self.state["value", v])
        elif kind == "on" and self.constraints:
            k = rng.randrange(len(self.constraints))
            self.state["on", k] = rng.random() < 0.7
            evaluator.enable(k, self.state["on", k])

    def run(self, steps):
        for _ in range(steps):
            for _ in range(self.rng.choice([1, 1, 2, 4, 3 * self.span])):
                self.change()
            ending = self.rng.choice(["settle", "commit", "commit", "revert"])
            getattr(self.evaluator, ending)()
            if ending == "commit":
                self.committed = dict(self.state)
            elif ending == "revert":
                self.state = dict(self.committed)
            self.compare()

    def judge(self):
        intervals = range(len(self.structure.problem.intervals))
        placements = [self.state.get(("place", i)) for i in intervals]
        ties = [self.state.get(("tie", i), 0) for i in intervals]
        values = {v: value for (kind, v), value in self.state.items() if kind == "value"}
        return checker.Judge(self.structure.problem, solution_of(self.structure, placements, values, tie_break=ties))

    def compare(self):
        problem, evaluator, judge = self.structure.problem, self.evaluator, self.judge()
        try:
            for v, expr in self.structure.definitions.items():
                assert evaluator.value(v) == judge.value(expr)
            assert evaluator.cost == judge.value(problem.objective.cost if problem.objective else 0)
        except UndefinedError:
            assert evaluator.violation > 0
            return
        broken = [
            Formula(self.structure.definitions[v])
            for v in self.structure.definitions
            if not problem.variables[v].alias and not ranges.contains(problem.variables[v].domain, judge.values[v])
        ]
        for k, constraint in enumerate(self.constraints):
            holds = judge.verdict(constraint) is None
            assert evaluator.breach(k) >= 0 and (evaluator.breach(k) == 0) == holds, (constraint, judge.solution)
            if not holds and self.state.get(("on", k), True):
                broken.append(constraint)
        assert evaluator.violation >= 0 and (evaluator.violation > 0) == bool(broken)
        culprit = evaluator.culprit(self.rng.randrange(2**40))
        if culprit != -1 and not self.structure.definitions:
            suspects = [i for constraint in broken for i in scope.intervals(problem, constraint)]
            suspects += [len(problem.intervals) + v for constraint in broken for v in scope.variables(constraint)]
            assert suspects.count(culprit)


def test_each_construct_posted_and_inside_logic():
    names = list(casts.CASTS)
    for k, line in enumerate(constructs.CONSTRAINTS):
        posted = casts.inside("both ways", line) if k % 2 else line
        Walk(problem_of(casts.model(posted, "loose" if k % 3 else names[k // 3 % len(names)])), k).run(30)
    for k, line in enumerate(constructs.EXPRESSIONS):
        Walk(problem_of(casts.model(constructs.tied(line), "loose")), k).run(20)


def test_each_raw_global():
    for k, (line, count, values, _) in enumerate(CASES):
        source = f"IntervalVar(size=1)\nx = VarArray(size={count}, dom=range({values}), id='x')\nsatisfy({line})"
        Walk(problem_of(source), k).run(50)


ARITY = dict.fromkeys(["neg", "abs", "sqr", "not"], 1) | {"if": 3}
ARITY |= dict.fromkeys(["sub", "div", "mod", "dist", "lt", "le", "ge", "gt", "imp"], 2)


def random_expression(rng, depth, members):
    def operands(count):
        return [random_expression(rng, rng.randrange(depth), members) for _ in range(count)]

    k, other = rng.sample(range(members), 2)
    if depth == 0:
        attribute = rng.choice(["start", "end", "size", "length", "presence"])
        neighbour = (rng.choice(["next", "prev", "rank"]), 0, k)
        return rng.choice([rng.randint(-2, 3), ("var", k % 2), (attribute, k), neighbour, ("precedes", 0, k, other)])
    operator = rng.choice([*OPERATORS, "holds", "table"])
    if operator == "holds":
        return ("holds", Formula(*operands(1)))
    if operator == "table":
        inner = ("element", *operands(1), *rng.choices(range(4), k=members + 1))
        return ("element", inner, *rng.choices(range(-3, 9), k=rng.randint(3, 4)))
    if operator == "in":
        return ("in", *operands(1), Values(ranges.of_values(rng.sample(range(-4, 9), rng.randint(0, 5)))))
    if operator == "piecewise":
        points = [(x, rng.randint(-9, 9)) for x in sorted(rng.choices(range(-3, 8), k=rng.randint(1, 4)))]
        return ("piecewise", *operands(1), PiecewiseLinear(tuple(points), rng.randint(-2, 2), rng.randint(-2, 2)))
    if operator == "pow":
        return ("pow", random_expression(rng, 0, members), ("var", 0))
    return (operator, *operands(ARITY.get(operator) or rng.choice([2, 2, 3, 10 if operator[0] == "m" else 4])))


def plain_problem(members, constraints=(), cost=0, domain=((-1, 1), (3, 3))):
    intervals = (Interval(None, (0, 99), (0, 99), (0, 9), (0, 9), optional=True),) * members
    sequence = Sequence(None, tuple(range(members)), (0,) * members)
    variables = (Variable("x", domain), Variable("y", domain))
    return Problem(intervals, tuple(map(Formula, constraints)), Objective(cost), variables, (sequence,))


def all_free(problem):
    return replace(read(problem), definitions={}, free_variables=tuple(range(len(problem.variables))))


def test_random_expressions():
    for seed in range(300):
        rng = random.Random(seed)
        cost, *tests = [random_expression(rng, rng.randint(1, 3), 4) for _ in range(4)]
        Walk(plain_problem(4, tests, cost), seed).run(25)


def test_the_order_of_a_long_sequence():
    leaves = [(kind, 0, k) for kind in ("next", "prev", "rank") for k in range(40)]
    starts = [("start", k) for k in range(40)]
    leaves += [("element", ("next", 0, k), *starts, 0) for k in range(40)]
    cost = ("add", *[("mul", leaf, 1 + k * k) for k, leaf in enumerate(leaves)], ("max", *starts))
    Walk(plain_problem(40, cost=cost), span=25).run(300)


def test_evaluators_of_one_model_share_nothing_that_changes():
    late, follows = Formula(("le", ("end", 0), 5)), Formula(("eq", ("next", 0, 1), 2))
    structure = read(plain_problem(3, cost=("start", 2)))
    first, second = evaluator_of(structure, [late, follows]), evaluator_of(structure, [late], with_cost=False)
    for interval in range(3):
        first.place(interval, 8 + interval, 9 + interval, 1)
    second.place(0, 6, 7, 1)
    first.settle()
    second.settle()
    assert (first.cost, first.violation, second.cost, second.violation) == (10, 4, 0, 2)
    assert list(second.is_read[:3]) == [True, False, False]


def test_a_guard_does_not_hide_how_far_a_test_is_off():
    structure = read(plain_problem(1))
    evaluator = evaluator_of(structure, [Formula(("or", ("not", ("presence", 0)), ("le", ("end", 0), 5)))])
    evaluator.place(0, 10, 12, 2)
    evaluator.settle()
    assert (evaluator.violation, evaluator.culprit(7)) == (7, 0)


X, Y = ("var", 0), ("var", 1)


@pytest.mark.parametrize(
    "huge",
    [("mul", X, Y), ("pow", X, 2), ("mul", X, 2**32), ("mul", X, 2**64), ("element", ("gt", X, 0), 0, 2**64)],
)
def test_a_value_that_would_wrap_to_zero_breaks_its_constraint(huge):
    evaluator = evaluator_of(all_free(plain_problem(1, domain=((0, 2**32),))), [Formula(("eq", huge, 0))])
    assert evaluator.violation == 0
    evaluator.assign(0, 2**32)
    evaluator.assign(1, 2**32)
    evaluator.settle()
    assert evaluator.violation > 0


def test_large_weights_give_the_exact_cost():
    problem = plain_problem(3)
    cost = ("add", *[("mul", ("end", i), 10**15 + i) for i in range(3)])
    Walk(replace(problem, objective=Objective(cost))).run(30)


def test_what_cannot_be_judged_is_told():
    declared = "a = IntervalVar(size=1, start=(0, 9))\nx = VarArray(size=2, dom=range(2))\noven = StateFunction()\n"
    assert evaluator_of(read(problem_of(declared + "satisfy(AllDifferent(x))"))).exact
    assert not evaluator_of(read(problem_of(declared + "satisfy(If(x[0] == 1, Then=always_equal(oven, a, 1)))"))).exact
    assert not evaluator_of(read(plain_problem(1)), [Global("stretch", (), ())]).exact


OVEN = """
a, b, c = (IntervalVar(size=2, start=(0, 6)) for _ in range(3))
u = Var(dom=range(2), id="u")
oven = StateFunction(transitions=TransitionMatrix([[0, 1], [1, 0]]))
satisfy(always_equal(oven, a, 0), If(u == 1, Then=always_equal(oven, b, 1)))
satisfy(If(u == 1, Then=always_equal(oven, c, 0), Else=always_equal(oven, c, 1)))
"""


@pytest.mark.parametrize("u", [0, 1])
def test_state_rules_under_conditions_get_their_segments(u):
    structure = read(problem_of(OVEN))
    evaluator = evaluator_of(structure)
    evaluator.assign(0, u)
    for a, b, c in product(range(0, 7), repeat=3):
        placements = [Placement(start, start + 2, 2) for start in (a, b, c)]
        for i, placement in enumerate(placements):
            evaluator.place(i, *placement)
        evaluator.settle()
        apart = min(abs(a - b), abs(b - c)) >= 3 if u else abs(a - c) >= 3  # a change of state takes 1
        assert (evaluator.violation == 0) == apart
        assert checker.is_valid(structure.problem, solution_of(structure, placements, [u])) == apart


QUEENS = """
IntervalVar(size=1)
x = VarArray(size=20, dom=range(20))
satisfy(AllDifferent(x), [abs(x[i] - x[j]) != j - i for i in range(20) for j in range(i + 1, 20)])
"""


def test_mending_places_twenty_queens_around_one_that_is_held():
    structure = read(problem_of(QUEENS))
    evaluator = evaluator_of(structure)
    evaluator.assign(0, 7)
    evaluator.is_held[0] = True
    evaluator.commit()
    before = evaluator.violation
    evaluator.mend_variables(10**8, Randomness(0))
    values = [evaluator.value(v) for v in range(len(structure.problem.variables))]
    assert values[0] == 7
    assert checker.is_valid(structure.problem, solution_of(structure, [Placement(0, 1, 1)], values))
    evaluator.revert()
    assert evaluator.violation == before > 0


def test_mending_descends_through_a_wide_domain():
    problem = plain_problem(1, [("ge", ("add", X, Y), 1000)], ("add", ("dist", X, 654_321), Y), ((0, 10**6),))
    evaluator = evaluator_of(all_free(problem), problem.constraints)
    for seed in range(10):
        evaluator.mend_variables(10**6, Randomness(seed))
    assert (evaluator.violation, evaluator.cost) == (0, 0)
