"""Python's, numpy's and pandas's operators on expressions: the plain meaning, or an error."""

import builtins
import itertools
import json

import numpy
import pandas
import pycsp3
import pytest
from pycsp3 import ANY, OPTIMUM, AllDifferent, Maximum, Sum, Var, VarArray, minimize, satisfy

from pycsp3_scheduling import IntervalVar, clear, end_of, explain, export, last_result, solve, start_of
from pycsp3_scheduling.host.freezing import freeze_model
from pycsp3_scheduling.problem.deadline import Deadline, StoppedError, obeyed


def names():
    """Tasks of sizes 2 and 3, with starts `s` and ends `e`. Left alone, their ends sum to 5."""
    stale = end_of(IntervalVar(size=1))
    clear()
    tasks = [IntervalVar(size=size, end=(0, 20)) for size in (2, 3)]
    frame = pandas.DataFrame({"task": tasks, "weight": [1, 2]})
    frame["end"] = frame.task.map(end_of)
    s, e = [start_of(x) for x in tasks], [end_of(x) for x in tasks]
    minimize(Sum(e))
    tools = {"numpy": numpy, "builtins": builtins, "itertools": itertools, "ANY": ANY, "max": pycsp3.max}
    calls = {call.__name__: call for call in (satisfy, minimize, Sum, Maximum, AllDifferent)}
    return {**tools, **calls, "tasks": tasks, "frame": frame, "s": s, "e": e, "stale": stale}


OPTIMA = {
    "satisfy(numpy.array([x >= 4 for x in s]))": 13,
    "satisfy(s[0] >= numpy.array([1, 4]))": 9,
    "satisfy(numpy.array([4, 4]) == s[0])": 9,
    "satisfy(frame.weight <= s[0])": 7,
    "satisfy(frame.end.map(lambda x: x >= 4))": 8,
    "satisfy(frame.end.map(lambda x: x in {4, 5}))": 8,
    "satisfy(AllDifferent(numpy.array(s)))": 6,
    "minimize((frame.end * frame.weight).sum())": 8,
    "minimize(numpy.dot([1, 2], e))": 8,
    "minimize(Sum(e[0], numpy.int64(3)))": 5,
    "minimize(Maximum(frame.end))": 3,
    "minimize(max(x for x in e))": 3,
    "minimize(max(frame.end))": 3,
    "minimize(e * [1.0, 2.0])": 8,
    "minimize((1, 2) * e)": 8,
    "satisfy(s[0] in (e[1],))": 8,
    "satisfy(s[0] in [numpy.int64(4), 5])": 9,
    "satisfy(s[0] not in ())": 5,
    "satisfy(4 in {3, s[0]})": 9,
    "satisfy(4 in [3, s[0]])": 9,
    "satisfy((3, s[0]) in {(3, 4), (0, 1)})": 9,
    "satisfy(tuple(s) in {(4, 4), (5, ANY)})": 10,
    "satisfy(s[1] + 3 * s[0] >= s[0] * (s[0] in {1, 2}) + 3)": 7,
}
NO_TRUTH_VALUE = [
    "satisfy(numpy.array(s) >= 4)",
    "satisfy(numpy.array(tasks) >= 4)",
    "satisfy(frame.end >= 4)",
    "satisfy(frame.end == 4)",
    "satisfy(frame.end != 2)",
    "minimize(frame.task.map(lambda x: e[tasks.index(x)]).max())",
    "minimize(frame.end.clip(lower=5).sum())",
    "minimize(numpy.max(e))",
    "minimize(numpy.where(s[0] >= 4, 0, 9))",
    "satisfy(numpy.all([x >= 4 for x in s]))",
    "satisfy(s[0] in numpy.array([4, 5]))",
    "minimize(builtins.max(e))",
    "minimize(sorted(e)[0])",
    "satisfy(all(x >= 4 for x in s))",
    "satisfy(any(x >= 4 for x in s))",
    "satisfy(s == [4, 4])",
]
MISREAD = {
    "satisfy({1: s[0] >= 4})": "mapping",
    "satisfy(frame)": "data frame",
    "satisfy('s[0] >= 4')": "not one",
    "satisfy(s[0] == range(4, 6))": "cannot equal",
    "minimize(Sum({1: e[0], 2: e[1]}))": "mapping",
    "minimize(Maximum(frame[['end']]))": "data frame",
    "minimize(frame.end)": "one expression",
    "satisfy((s[0] in {4, 5}) & (s[1] in {9}))": "is_in",
    "minimize(Sum(x not in {0, 1} for x in s))": "is_in",
}


@pytest.mark.filterwarnings("error:.*truth value")
@pytest.mark.parametrize("line", OPTIMA)
def test_the_plain_meaning(line):
    """Scenario 27: arrays, Series and builtin containers of expressions mean what they seem to."""
    exec(line, names())
    assert solve() is OPTIMUM and last_result().objective == OPTIMA[line]


@pytest.mark.filterwarnings("error:.*truth value")
@pytest.mark.parametrize("line", [*NO_TRUTH_VALUE, *MISREAD])
def test_or_an_error(line):
    """Scenario 27: nothing is dropped or changed behind a warning."""
    with pytest.raises((TypeError, ValueError), match=MISREAD.get(line, "no truth value")):
        exec(line, names())
        solve()


@pytest.mark.parametrize(
    "line",
    [
        "satisfy(x >= 4 for x in s if x < 2)",
        "satisfy(x >= 4 for x in s if x in {1, 2})",
        "satisfy(list(filter(None, [s[0] >= 4, None, s[1] >= 4])))",
    ],
)
def test_the_users_own_test_counts_as_true_and_warns(line):
    with pytest.warns(UserWarning, match="truth value"):
        exec(line, names())
    assert solve() is OPTIMUM and last_result().objective == 13


def test_a_set_in_a_loop_keeps_making_constraints():
    """Python 3.13 specialises an `in` that it has run before."""
    starts = [start_of(IntervalVar(size=1)) for _ in range(100)]
    for start in starts:
        satisfy(start not in {0, 1})
    minimize(Sum(starts))
    assert solve() is OPTIMUM and last_result().objective == 200


def test_a_list_of_expressions_can_be_searched_for_one():
    s, seen = names()["s"], []
    for x in (*s, *s):
        if x not in seen:
            seen.append(x)
    satisfy(Sum(seen) == 3)
    assert len(seen) == 2 and solve() is OPTIMUM and last_result().objective == 8


RAISES = {
    "e * [0.5, 1.5]": "TypeError",
    "[0.5, 1.5] * e": "TypeError",
    "e * [1, 2, 3]": "ValueError",
    "e * ['a', 'b']": "TypeError",
    "e * 2.5": "TypeError",
    "[stale, e[0]] * [1, 2]": "ValueError",
    "stale in {1, 2}": "ValueError",
    "(stale, 0.5) in {(1, 2)}": "TypeError",
    "satisfy(s[0] in [4.5])": "TypeError",
    "[4, 1, 7][s[0]]": "TypeError",
    "[1] * [2]": "TypeError",
    "[] in {1}": "TypeError",
    "Interrupting() in [1]": "KeyboardInterrupt",
}
STILL_PYTHON = """
class Row(list): pass
row = alias = Row([1])
assert 2 * row == row * 2 == [1] * 2 == 2 * [1] == [1, 1] and 1 in row and 2 not in row
assert list([1, 2] * numpy.array([3, 4])) == [3, 8] and [1] * numpy.int64(2) == [1, 1]
assert 2.0 in {1, 2} and {1} in {frozenset({1})} and 3 in range(10**12) and (1, 2) in [(1, 2)] and [1].__contains__(1)
"""


@pytest.mark.parametrize("first", ["", "import pycsp3; pycsp3.Var(dom=range(2), id='x')"], ids=["ours", "pycsp3"])
def test_errors_leave_the_operators_of_builtin_containers(python, tmp_path, first):
    """Scenario 28: PyCSP3 overrides them in C callbacks, where an exception killed the interpreter."""
    script = f"""{first}
import json, numpy
from pycsp3 import satisfy
from pycsp3_scheduling import *
class Interrupting:
    def __eq__(self, other): raise KeyboardInterrupt
stale = end_of(IntervalVar(size=1))
clear()
s = e = [end_of(IntervalVar(size=1)) for _ in range(2)]
raised = {{}}
for line in {list(RAISES)!r}:
    try:
        eval(compile(line, "case", "eval"))
    except BaseException as error:
        raised[line] = type(error).__name__
{STILL_PYTHON}
print(json.dumps(raised))
"""
    (tmp_path / "cases.py").write_text(script + "clear()")
    done = python("cases.py")
    assert (done.returncode, done.stderr) == (0, "")
    assert json.loads(done.stdout) == RAISES


@pytest.mark.parametrize("has_interval", [False, True])
@pytest.mark.parametrize(
    "post",
    [
        lambda v: None,
        lambda v: v[0] == "a",
        lambda v: v[0] in {"a"},
        lambda v: [v[0] != v[1], AllDifferent(v)],
        lambda v: (v[0], v[1]) in {("a", "b")},
    ],
)
def test_a_symbolic_variable_is_refused_by_name(post, has_interval, tmp_path):
    """Scenario 36: a clear refusal, never an internal exception."""
    for call in (solve, explain, lambda: export(tmp_path / "model.xml")):
        clear()
        if has_interval:
            IntervalVar(size=1)
        v = VarArray(size=2, dom={"a", "b"}, id="v")
        with pytest.raises(ValueError, match=r"v\[\d\] is symbolic"):
            satisfy(post(v))
            call()


def test_freezing_obeys_the_deadline():
    satisfy(start_of(IntervalVar(size=1)) >= Var(dom=range(3), id="x"))
    with obeyed(Deadline.after(0)), pytest.raises(StoppedError):
        freeze_model()
