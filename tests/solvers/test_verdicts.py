"""A solver that crashes, is killed or is cut short has proved nothing, whatever it prints."""

import sys

import pytest
from pycsp3 import *

from pycsp3_scheduling import *
from pycsp3_scheduling import solvers
from pycsp3_scheduling.pipeline import solver_call
from pycsp3_scheduling.solvers import commands

PLAIN = {"search": "solver", "preprocess": "off"}
POOR = "o 9\nv <instantiation><list>start_a start_b</list><values>0 6</values></instantiation>\n"
BEST = "o 5\nv <instantiation><list>start_a start_b</list><values>0 2</values></instantiation>\n"
TRACE = "java.lang.NullPointerException\n\tat solver.FutureVariables.add(FutureVariables.java:249)\n"


def two_tasks(objective=True):
    tasks = [IntervalVar("a", size=2, end=(0, 9)), IntervalVar("b", size=3, end=(0, 9))]
    satisfy(SeqNoOverlap(tasks))
    if objective:
        minimize(makespan(tasks))


@pytest.fixture
def stand_in(monkeypatch):
    """Puts a script in the place of ACE."""

    def install(script, streams=True, lull=0):
        command = [sys.executable, "-I", "-S", "-u", "-c", script]
        monkeypatch.setitem(commands.SOLVERS, "ace", commands.Solver("ACE", lambda _: command, streams, lull))

    return install


@pytest.mark.parametrize(
    ("output", "status"),
    [
        (POOR + TRACE, 0),
        (POOR + TRACE + "s OPTIMUM FOUND", 0),
        (POOR + "s OPTIMUM FOUND\njava.lang.OutOfMemoryError", 0),
        (POOR + "s OPTIMUM FOUND", 1),
        (POOR + "s OPTIMUM FOUND", 143),
        (POOR + "s OPTIMUM FOUND\nd INCOMPLETE EXPLORATION", 0),
        (POOR + "s SATISFIABLE\ns OPTIMUM FOUND", 0),
        (POOR + "o 5\ns OPTIMUM FOUND", 0),
        ("s UNSATISFIABLE", 1),
        ("s UNSATISFIABLE\nd INCOMPLETE EXPLORATION", 0),
        ("s UNKNOWN\ns UNSATISFIABLE", 0),
    ],
)
def test_a_doubtful_ending_is_no_proof(stand_in, output, status):
    two_tasks()
    stand_in(f"print({output!r}); raise SystemExit({status})")
    with pytest.raises(SolverError):
        solve(**PLAIN)
    try:  # a flag of the user's may hold a limit, which makes an early end no error
        assert solve(options="-t=1s", **PLAIN).name in {"SAT", "UNKNOWN"}
    except SolverError:
        assert last_result() is None


def test_what_a_solver_says_as_we_end_it_is_no_proof(stand_in):
    two_tasks()
    farewell = POOR + "s OPTIMUM FOUND"
    stand_in(
        f"import signal, time\nsignal.signal(15, lambda *_: print({farewell!r}) or exit())\ntime.sleep(100)", False
    )
    assert solve(time_limit=0.5, **PLAIN).name in {"SAT", "UNKNOWN"}


def test_cosoco_does_not_prove_the_first_solution_that_it_is_asked_for():
    tasks = [IntervalVar(size=size, end=(0, 20)) for size in (5, 1, 3)]
    satisfy(SeqNoOverlap(tasks))
    maximize(Sum(start_of(x) % 7 for x in tasks))
    assert solve(solver="cosoco", options="-nbsols=0", **PLAIN) is SAT


def test_solutions_that_come_with_ctrl_c_are_not_taken_for_none(stand_in, monkeypatch):
    two_tasks(objective=False)
    stand_in(f"print({POOR[4:]!r}, 's SATISFIABLE', sep='')")
    run = solvers.run

    def interrupted_on_delivery(*arguments, found, stop, **more):
        def deliver(values):
            monkeypatch.setattr(solver_call._Limit, "due", lambda _: True)
            found(values)

        return run(*arguments, found=deliver, **more)

    monkeypatch.setattr(solvers, "run", interrupted_on_delivery)
    assert solve(sols=ALL, **PLAIN) is SAT


def test_a_cost_that_meets_the_bound_is_followed_by_its_solution(stand_in, tmp_path):
    two_tasks()
    export(tmp_path / "model.xml", preprocess="off")
    stand_in(f"import time\nprint('o 5')\ntime.sleep(0.2)\nprint({BEST[4:]!r})\ntime.sleep(100)")
    answer = solvers.run("ace", tmp_path / "model.xml", seconds=60, improved=lambda cost: cost == 5)
    assert (answer.status, answer.solutions) == ("SAT", [{"start_a": 0, "start_b": 2}])


def test_a_solver_is_not_ended_as_it_writes_its_next_solution(stand_in, tmp_path):
    """Like Choco, the script has nothing to print until its run of better solutions is over."""
    two_tasks()
    export(tmp_path / "model.xml", preprocess="off")
    script = f"""
import signal, sys, time
text = ""
signal.signal(signal.SIGTERM, lambda *_: sys.exit(print(text)))
for cost in (9, 8, 7, 6):
    print("o", cost)
    time.sleep(0.03)
text = {BEST[4:]!r}
print("o 5")
time.sleep(100)
"""
    stand_in(script, streams=False, lull=1)
    assert solvers.run("ace", tmp_path / "model.xml", seconds=None, improved=lambda _: True).status == "SAT"


@pytest.mark.parametrize("goal", [end_of, lambda a: 2 * end_of(a) - 3, lambda a: presence_of(a)])
@pytest.mark.parametrize("sense", [minimize, maximize])
def test_ace_solves_a_model_that_leaves_it_no_decision(goal, sense):
    """It used to end with a stack trace."""
    a, b = IntervalVar(start=0, size=2), IntervalVar(size=3, end=(0, 5))
    satisfy(end_before_start(a, b))
    sense(goal(a))
    assert solve(solver="ace", **PLAIN) is OPTIMUM
    assert interval_value(b).start == 2
