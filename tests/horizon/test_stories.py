"""The automatic horizon: short for independent parts, long enough for the optimum, and no proof if a guess."""

import warnings

import pytest
from pycsp3 import *

from pycsp3_scheduling import *
from pycsp3_scheduling.host.freezing import freeze_model
from pycsp3_scheduling.problem import horizon

PLAIN = {"search": "solver", "preprocess": "off"}


def test_scenarios_that_share_only_their_choices_do_not_add_up():
    def scenario(sizes):
        task, modes = IntervalVar(), [IntervalVar(size=size, optional=True) for size in sizes]
        satisfy(alternative(task, modes))
        return task, modes

    tasks, modes = zip(*map(scenario, [(10, 4), (3, 10), (10, 8)]), strict=True)
    satisfy(all_present_or_all_absent(copies) for copies in zip(*modes, strict=True))
    minimize(Sum(end_of(task) for task in tasks))
    assert preprocess(level="off").starts(tasks[0])[-1][1] <= 10
    assert (solve(**PLAIN), bound()) == (OPTIMUM, 4 + 10 + 8)


@pytest.mark.parametrize(("present", "best"), [(1, 2 + 40 + 1), (2, 2 + 3 + 40 + 1)])
def test_a_sum_of_ends_is_one_end_only_when_the_tasks_exclude_each_other(present, best):
    firsts, seconds = ([IntervalVar(size=size, optional=True) for size in sizes] for sizes in ((2, 3), (1, 5)))
    satisfy(
        exactly_k_present(firsts, present),
        exactly_k_present(seconds, 1),
        Sum(end_of(x) for x in firsts) + 40 <= Sum(start_of(x) for x in seconds),
    )
    minimize(makespan(seconds))
    assert horizon.compute(freeze_model()).proved == (present == 1)
    assert (solve(), bound()) == (OPTIMUM, best)


def test_open_modes_need_no_more_time_than_their_tasks():
    early, late = IntervalVar(end=(0, 5)), IntervalVar(end=(0, 900))
    satisfy(alternative(x, [IntervalVar(size=size, optional=True) for size in (3, 4)]) for x in (early, late))
    maximize(end_of(early) + end_of(late))
    assert horizon.compute(freeze_model()) == horizon.Horizon(900)
    assert (solve(), bound()) == (OPTIMUM, 905)


def through_variables(a, b):
    u, v = VarArray(size=2, dom=range(12))
    return [end_of(a) <= u, u <= v, v <= start_of(b)]


def through_a_state(a, b):
    oven = StateFunction()
    return [always_equal(oven, a, 0), always_equal(oven, b, 1)]


def through_a_third(a, b):
    c = IntervalVar(size=0)
    return [end_before_start(a, c), end_before_start(c, b)]


LINKS = {
    "precedence": end_before_start,
    "machine": lambda a, b: SeqNoOverlap([a, b]),
    "resource": lambda a, b: pulse(a, 1) + pulse(b, 1) <= 1,
    "disjunction": lambda a, b: either(end_before_start(a, b), end_before_start(b, a)),
    "distance": lambda a, b: abs(start_of(a) - start_of(b)) >= 10,
    "raw machine": lambda a, b: NoOverlap(origins=[start_of(a), start_of(b)], lengths=[10, 10]),
    "order": lambda a, b: before(SequenceVar([a, b]), a, b),
    "variables": through_variables,
    "state": through_a_state,
    "third": through_a_third,
}


@pytest.mark.parametrize("link", LINKS)
def test_linked_tasks_get_the_time_to_run_in_turn(link):
    a, b = IntervalVar(size=10), IntervalVar(size=10)
    satisfy(LINKS[link](a, b))
    minimize(end_of(a) + end_of(b))
    assert (solve(**PLAIN), bound()) == (OPTIMUM, 10 + 20)


@pytest.mark.parametrize("ranked", [False, True])
def test_a_term_of_an_objective_is_a_link(ranked):
    a, b, c = (IntervalVar(size=10) for _ in range(3))
    overlap = expr_max(0, end_of(a) - start_of(b))
    if ranked:
        minimize_ranked(end_of(a) + end_of(c), overlap, end_of(b))
    else:
        minimize(5 * overlap + end_of(b) + end_of(c))
    assert solve(**PLAIN) == OPTIMUM
    assert (interval_value(a).start, interval_value(b).start) == (0, 10)


@pytest.mark.parametrize(
    ("rule", "start"),
    [
        (lambda a: tardiness(a, 20) >= 14, 33),
        (lambda a: abs(start_of(a) - 16) >= 21, 37),
        (lambda a: expr_max(3, tardiness(a, 21) + 8) >= 19, 31),
        (lambda a: start_eval(a, Piecewise([(15, 0)], 0, 1)) >= 10, 25),
        (lambda a: expr_min(30, 50 - start_of(a)) <= 25, 25),
    ],
)
def test_a_rule_that_holds_only_on_a_late_piece(rule, start):
    a = IntervalVar(size=1)
    satisfy(rule(a))
    minimize(start_of(a))
    assert (solve(), bound()) == (OPTIMUM, start)


def test_the_optimum_where_two_of_three_items_meet():
    a = IntervalVar(size=1)
    minimize(2 * expr_max(start_of(a) - 20, 30, 0) - start_of(a))  # it falls until 50, then rises
    assert (solve(), bound()) == (OPTIMUM, 10)


@pytest.mark.parametrize(
    "rule",
    [
        lambda a, b: abs(start_of(a) - 5) >= 2,
        lambda a, b: abs(start_of(a) - start_of(b)) <= 2,
        lambda a, b: end_before_start(a, IntervalVar(size=1, end=(0, 9), optional=True)),
    ],
)
def test_an_objective_that_may_improve_for_ever_has_no_optimum(rule):
    a, b = IntervalVar(size=1), IntervalVar(size=1)
    satisfy(rule(a, b))
    maximize(start_of(a))
    with pytest.warns(UserWarning, match="horizon"):
        assert (solve(), last_result().bound, last_result().bounds) == (SAT, None, ())


def test_a_rule_that_is_seen_to_stop_it_brings_no_warning():
    a, b = IntervalVar(size=1), IntervalVar(size=1)
    satisfy(abs(start_of(a) - start_of(b)) <= 2, tardiness(b, 20) <= 4)
    maximize(start_of(a))
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert (solve(), bound()) == (OPTIMUM, 25)
