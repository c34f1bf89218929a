"""For each kind of rule, a model whose optimum needs all the time that the rule protects."""

import warnings

import pytest
from pycsp3 import *

from pycsp3_scheduling import *

CASES = {}


def case(last_end):
    """The function declares a model, and returns the intervals whose makespan is `last_end` at best."""

    def register(function):
        CASES[function.__name__] = function, last_end

    return register


def unit(**arguments):
    return IntervalVar(size=1, **arguments)


@case(41)
def a_release_date():
    return [unit(start=(40, INTERVAL_MAX))]


@case(40)
def an_earliest_end_of_a_task_that_can_stretch():
    return [IntervalVar(start=0, end=(40, INTERVAL_MAX))]


@case(46)
def a_delay_after_a_fixed_task():
    a, b = IntervalVar(start=0, size=5), unit()
    satisfy(end_before_start(a, b, 40))
    return [b]


@case(46)
def a_setup_after_a_fixed_task():
    a, b = IntervalVar(start=0, size=5), unit()
    satisfy(SeqNoOverlap([a, b], [[0, 40], [40, 0]]))
    return [b]


@case(83)
def setups():
    tasks = [unit() for _ in range(3)]
    satisfy(SeqNoOverlap(tasks, [[40] * 3] * 3))
    return tasks


@case(42)
def a_maximum_delay_that_must_fail():
    a, b = unit(), unit()
    satisfy(~start_before_start(b, a, -40))
    return [b]


@case(41)
def a_forbidden_end():
    a = unit()
    satisfy(forbid_end(a, [(0, 3), (3, 40)]))
    return [a]


@case(41)
def a_late_delivery():
    a = unit()
    satisfy(step_at(40, 1) - step_at_start(a, 1) >= 0)
    return [a]


@case(41)
def a_resource_that_is_down():
    a = unit()
    satisfy(always_in(pulse(a, 1), (0, 40), 0, 0))
    return [a]


@case(2)
def a_level_that_must_be_passed():
    a, b = IntervalVar(size=0), IntervalVar(size=0)
    satisfy(~(step_at_start(a, 1) - step_at_start(b, 1) + step_at(0, 1) <= 1), release_date(a, 1))
    return [a, b]


@case(1)
def an_alternative_that_must_fail():
    a, b = IntervalVar(size=0), IntervalVar(size=0)
    satisfy(~alternative(a, [b]))
    return [a, b]


@case(40)
def the_longest_mode():
    task, modes = IntervalVar(), [IntervalVar(size=size, optional=True) for size in (3, 40)]
    satisfy(alternative(task, modes), presence_of(modes[1]) == 1)
    return [task]


@case(42)
def a_change_of_state():
    a, b, oven = unit(), unit(), StateFunction(transitions=TransitionMatrix([[0, 40], [40, 0]]))
    satisfy(always_equal(oven, a, 0), always_equal(oven, b, 1))
    return [a, b]


@case(42)
def a_change_from_the_initial_state():
    a, oven = unit(), StateFunction(transitions=TransitionMatrix([[0, 40], [0, 0]]), initial_state=0)
    satisfy(always_equal(oven, a, 1))
    return [a]


@case(80)
def slow_work_after_a_pause():
    return [IntervalVar(size=4, intensity=[(0, 0), (40, 10)], granularity=100)]


@case(70)
def slow_work_of_any_size():
    return [IntervalVar(size=(3, INTERVAL_MAX), intensity=[(0, 0), (40, 10)], granularity=100)]


@case(42)
def different_starts():
    tasks = [IntervalVar(size=0, start=(40, INTERVAL_MAX)) for _ in range(3)]
    satisfy(AllDifferent(start_of(x) for x in tasks))
    return tasks


@case(41)
def a_table_of_starts():
    a, b = unit(), unit()
    satisfy((start_of(a), start_of(b)) in {(3, 40), (50, 7)})
    return [a, b]


@case(41)
def the_raw_start_of_an_optional_task():
    a = unit(optional=True)
    satisfy(start_time(a) >= 40, presence_of(a) == 1)
    return [a]


@case(41)
def a_raw_machine_with_longer_tasks():
    a, b = unit(), unit()
    satisfy(NoOverlap(origins=[start_of(a), start_of(b)], lengths=[40, 40]))
    return [a, b]


@case(80)
def a_grid():
    """Scenario 24."""
    tasks = [IntervalVar(size=20) for _ in range(3)]
    satisfy(SeqNoOverlap(tasks), [start_of(x) % 15 == 0 for x in tasks])
    return tasks


@case(62)
def no_work_across_midnight():
    tasks = [IntervalVar(size=14) for _ in range(3)]
    satisfy(SeqNoOverlap(tasks), [start_of(x) // 24 == (end_of(x) - 1) // 24 for x in tasks])
    return tasks


@case(41)
def a_square():
    a = unit()
    satisfy(start_of(a) * start_of(a) >= 1600)
    return [a]


@case(43)
def a_height_that_is_a_time():
    a, b = unit(), IntervalVar(start=0, size=1)
    satisfy(pulse(b, 42) <= start_of(a), deadline(a, 60))
    return [a]


@case(36)
def two_grids():
    a = unit(start=(1, INTERVAL_MAX))
    satisfy(start_of(a) % 5 == 0, start_of(a) % 7 == 0)
    return [a]


@case(41)
def a_rule_behind_a_long_chain():
    a = unit()
    late = start_of(a)
    for _ in range(60):
        late = expr_max(late, 0) + 1
    satisfy(late >= 100)
    return [a]


@case(41)
def a_deadline_on_a_task_that_is_left_out():
    a, b = unit(), unit(optional=True, end=(0, 5))
    satisfy(end_before_start(a, b), start_of(a) >= 40)
    return [a]


@case(41)
def a_machine_that_a_fixed_task_holds():
    a = unit()
    satisfy(SeqNoOverlap([a, IntervalVar(start=0, size=40)]))
    return [a]


@case(1)
def an_overlap_of_tasks_that_may_be_empty():
    tasks = [IntervalVar(), IntervalVar()]
    satisfy(~SeqNoOverlap(tasks))
    return tasks


@case(41)
def a_start_that_differs_from_many_values():
    a = unit()
    satisfy(AllDifferent([start_of(a), *VarArray(size=40, dom=lambda k: {k}, id="taken")]))
    return [a]


@case(20)
def followers_of_a_task_that_is_absent():
    absent = IntervalVar(size=10, optional=True)
    followers = [IntervalVar(size=10, optional=True) for _ in range(2)]
    satisfy(synchronize(absent, followers), SeqNoOverlap(followers), count_present(followers) == 2)
    return followers


@case(27)
def followers_that_need_a_setup():
    tasks = [IntervalVar(size=10) for _ in range(2)]
    followers = [IntervalVar(size=10, optional=True) for _ in tasks]
    satisfy([synchronize(x, [follower]) for x, follower in zip(tasks, followers, strict=True)])
    satisfy(SeqNoOverlap(SequenceVar(followers, [0, 0]), [[7]]), count_present(followers) == 2)
    return tasks


def test_a_crew_needs_no_more_time_than_its_task():
    task, crew = IntervalVar(size=10), [IntervalVar(size=10, optional=True) for _ in range(8)]
    satisfy(synchronize(task, crew[:4]), alternative(task, crew[4:], 2))
    assert preprocess("off").problem.intervals[task.index].end[1] == 10


@pytest.mark.parametrize("name", CASES)
def test_the_horizon_is_proved_and_holds_the_optimum(name):
    declare, last_end = CASES[name]
    tasks = declare()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        report = preprocess("off")  # with no objective, nothing but the proof can vouch for the horizon
        assert max(report.problem.intervals[x.index].end[1] for x in tasks) >= last_end
        minimize(makespan(tasks))
        assert (solve(), bound()) == (OPTIMUM, last_end)
