"""Scenario 33: what models written for the paper's package do with constraints, and what they import."""

import importlib
import itertools

import numpy
import pandas
import pytest
from pycsp3 import *

from pycsp3_scheduling import *

STARTS = list(itertools.product(range(5), repeat=2))


@pytest.fixture
def pair():
    return IntervalVar("x", start=(0, 4), size=1), IntervalVar("y", start=(0, 4), size=1)


def allowed(pair):
    return [starts for starts in STARTS if not check(dict(zip(pair, starts, strict=True)))]


def test_constraints_are_gathered_in_a_list(route):
    x, y = IntervalVar(size=2), IntervalVar(size=3)
    cs = []
    cs += chain([x, y])
    satisfy(cs)
    satisfy(release_date(x, 5) + deadline(x, 10))
    minimize(end_of(y))
    assert (solve(), bound()) == (OPTIMUM, 10)


def added_in_place(a, b):
    def add(gathered):
        gathered += a
        gathered.extend(b)

    cs = []
    add(cs)
    return cs


def appended(a, b):
    a.append(b[0] == 1)
    return a


def extended(a, b):
    a.extend(b)
    return a


def added_to_a_constraint(a, b):
    a += b
    return a


@pytest.mark.parametrize(
    "both",
    [
        lambda a, b: a + b,
        lambda a, b: [a] + b,  # noqa: RUF005
        lambda a, b: a + [b],  # noqa: RUF005
        lambda a, b: [*a, *b],
        lambda a, b: list(a + b),
        lambda a, b: sum([a, b], []),  # noqa: RUF017
        lambda a, b: [member for listed in (a, b) for member in listed],
        lambda a, b: a[:] + b[: len(b)],
        lambda a, b: (a + b) & 1,
        lambda a, b: ~~(a + b),
        lambda a, b: If(a | ~a, Then=a + b),
        lambda a, b: either(a + b, a & b),
        added_in_place,
        added_to_a_constraint,
        appended,
        extended,
    ],
)
def test_each_way_of_joining_two_constraints(pair, both):
    x, y = pair
    satisfy(both(release_date(x, 2), chain([x, y])))
    assert allowed(pair) == [(2, 3), (2, 4), (3, 4)]


@pytest.mark.parametrize("post", [lambda x, c: c, if_present_then, lambda x, c: If(start_of(x) >= 0, Then=c)])
def test_a_false_member_is_not_lost_in_the_sum(pair, post):
    satisfy(post(pair[0], presence_xor(*pair) + deadline(pair[0], 3)))
    assert allowed(pair) == []


def test_each_joined_constraint_keeps_its_own_words(pair):
    x, _ = pair
    satisfy(release_date(x, 3) + deadline(x, 2))
    assert [c.text for c in explain().constraints] == ["release_date(x, 3)", "deadline(x, 2)"]


def test_a_later_append_changes_no_earlier_use(pair):
    x, y = pair
    rules = release_date(x, 4) + release_date(y, 3)
    satisfy(rules, Sum(rules, 1) == 3)
    rules.append(deadline(y, 4))
    assert allowed(pair) == [(4, 3), (4, 4)]


@pytest.mark.parametrize(
    ("count", "meaning"),
    [
        (lambda a, b, c: a + b, lambda a, b, c: a + b),
        (lambda a, b, c: a + b + c - 1, lambda a, b, c: a + b + c - 1),
        (lambda a, b, c: 3 - (a + b), lambda a, b, c: 3 - a - b),
        (lambda a, b, c: sum([a, b, c]), lambda a, b, c: a + b + c),
        (lambda a, b, c: Sum(a, b, c), lambda a, b, c: a + b + c),
        (lambda a, b, c: Sum(x for x in (a + b, c)), lambda a, b, c: a + b + c),
        (lambda a, b, c: Maximum(a + b, c), lambda a, b, c: max(a + b, c)),
        (lambda a, b, c: expr_max(a + b), lambda a, b, c: a + b),
        (lambda a, b, c: Count([a + b, c], value=0), lambda a, b, c: [a + b, c].count(0)),
        (lambda a, b, c: [a + b, c] * [1, 2], lambda a, b, c: a + b + 2 * c),
        (lambda a, b, c: (c == a + b) + 1, lambda a, b, c: (c == a + b) + 1),
        (lambda a, b, c: element([c, a + b], b), lambda a, b, c: [c, a + b][b]),
        (lambda a, b, c: (numpy.array([a, b]) * [1, 2]).sum(), lambda a, b, c: a + 2 * b),
        (lambda a, b, c: (pandas.Series([a, b]) * [1, 2]).sum(), lambda a, b, c: a + 2 * b),
    ],
)
def test_constraints_still_count_in_arithmetic(pair, count, meaning):
    x, y = pair
    satisfy(count(release_date(x, 2), chain([x, y]), deadline(y, 4)) >= 2)
    assert allowed(pair) == [(s, t) for s, t in STARTS if meaning(s >= 2, s < t, t < 4) >= 2]


def test_a_sum_of_constraints_as_the_objective(pair):
    x, y = pair
    maximize(release_date(x, 4) + chain([x, y]) + deadline(y, 1))
    assert (solve(), bound()) == (OPTIMUM, 2)


def test_all_that_are_lists_there_can_be_joined(pair):
    x, y = pair
    joined = (x >= 1) + SeqCumulative(pair, [1, 1], 1) + SeqNoOverlap(pair) + sets_state(x, StateFunction(), None, 1)
    assert len(joined) == 4 and isinstance(joined[1], IntervalExpr)
    assert isinstance(SeqCumulative(pair, [1, 1], 1), CumulConstraint)
    satisfy(joined, time_window(y, 1, 2))
    assert allowed(pair) == [(2, 1), (3, 1), (4, 1)]


#: What `dir` shows of each path in pycsp3-scheduling 0.5.0, without the imports from the standard library.
NEIGHBOURS = [f"{kind}_of_{side}" for kind in ("start", "end", "size", "length", "type") for side in ("next", "prev")]
ELEMENTS = "ElementArray ElementMatrix element element2d"
INTERVALS = "INTERVAL_MAX INTERVAL_MIN IntervalVar IntervalVarArray IntervalVarDict clear_interval_registry"
PATHS = {
    "expressions": f"{' '.join(NEIGHBOURS)} {ELEMENTS} ExprType IntervalExpr clear_sequence_expr_cache count_present "
    "earliest_start end_of expr_max expr_min latest_end length_of makespan overlap_length presence_of size_of "
    "span_length start_of",
    "expressions.element": ELEMENTS,
    "expressions.sequence_expr": f"{' '.join(NEIGHBOURS)} ExprType IntervalExpr clear_sequence_expr_cache next_arg "
    "prev_arg",
    "interop": "IntervalValue IntervalVar ModelStatistics SolutionStatistics end_time interval_value length_value "
    "model_statistics presence_time presence_var solution_statistics start_time start_var",
    "variables": f"{INTERVALS} SequenceVar SequenceVarArray clear_sequence_registry get_registered_intervals "
    "get_registered_sequences register_interval register_sequence",
    "variables.interval": f"{INTERVALS} get_registered_intervals register_interval",
}


@pytest.mark.parametrize("path", PATHS)
def test_each_published_path_has_its_names(path):
    module = importlib.import_module(f"pycsp3_scheduling.{path}")
    for name in PATHS[path].split():
        assert getattr(module, name) is globals().get(name, getattr(module, name)) or name == "element"


def test_element_is_both_a_module_and_a_function():
    from pycsp3_scheduling.expressions import element as either_one

    assert (either_one.ElementMatrix, either_one([4, 1, 7], 2)) == (ElementMatrix, 7)


def test_the_raw_variables_of_an_interval():
    from pycsp3_scheduling.interop import length_value, presence_var, start_var

    x, y = IntervalVar(size=2), IntervalVar(size=(1, 9), optional=True)
    satisfy(presence_var(y) == presence_var(x), start_var(y) == 3, length_value(y) == length_value(x) + 2)
    assert solve() is SAT and (interval_value(y).start, interval_value(y).end) == (3, 7)


def test_the_registries():
    from pycsp3_scheduling import variables

    x = IntervalVar(size=1)
    line = SequenceVar([x])
    variables.register_interval(x)
    variables.register_sequence(line)
    assert (variables.get_registered_intervals(), variables.get_registered_sequences()) == ([x], [line])
    variables.clear_sequence_registry()
    assert model_statistics().nb_sequences == 0
    variables.register_sequence(line)
    assert model_statistics().nb_sequences == 1
    variables.interval.clear_interval_registry()
    assert model_statistics().nb_interval_vars == 0
    with pytest.raises(ValueError, match="cleared"):
        variables.register_interval(x)
