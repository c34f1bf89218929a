"""`solve`, `export` and `read_solution`."""

import lzma

import pytest
from pycsp3 import *

from pycsp3_scheduling import *
from pycsp3_scheduling import catalog, solvers


def machine(*sizes):
    tasks = [IntervalVar(f"t{k}", size=size) for k, size in enumerate(sizes)]
    satisfy(SeqNoOverlap(tasks))
    return tasks


def test_a_loop_of_models_keeps_its_results(route):
    results = []
    for size in (1, 2, 3):
        minimize(makespan([IntervalVar("a", size=size)]))
        solve()
        results.append(last_result())
        clear()
    assert [(result.objective, result.schedule["a"].end) for result in results] == [(1, 1), (2, 2), (3, 3)]


def test_solving_leaves_the_model_as_it_was(route):
    a, b = machine(2, 3)
    minimize(makespan([a, b]))
    assert (solve(), bound()) == (OPTIMUM, 5)
    satisfy(release_date(a, 10))
    assert (solve(), bound()) == (OPTIMUM, 12)
    unpost()
    minimize(end_of(a) + tardiness(b, 3) + earliness(b, 40))
    assert (solve(), bound()) == (OPTIMUM, 39)


def test_a_cutoff_is_a_constraint(route):
    maximize(-makespan(machine(2, 3)))
    assert solve(cutoff=-4) is UNSAT
    assert (solve(cutoff=-5), last_result().objective, last_result().gap) == (OPTIMUM, -5, 0)


def test_listing_schedules(route):
    a, b = machine(2, 3)
    x = Var(dom=range(2), id="x")
    satisfy(x <= start_of(a))
    assert (solve(sols=ALL, horizon=5), n_solutions()) == (SAT, 3)
    assert {(s[a].start, s[b].start, s.values["x"]) for s in last_result().schedules} == {
        (0, 2, 0),
        (3, 0, 0),
        (3, 0, 1),
    }
    assert sorted(value(x, sol=k) for k in range(3)) == [0, 0, 1]
    assert (solve(sols=2, horizon=5), len(last_result().schedules)) == (SAT, 2)


def test_ranked_objectives(route, tmp_path):
    """Scenario 19."""
    tasks = machine(1, 3)
    minimize_ranked(makespan(tasks), Sum(end_of(x) for x in tasks))
    assert (solve(), last_result().objective) == (OPTIMUM, (4, 5))
    export(tmp_path / "ranked.xml")
    assert read_solution(log_of(tmp_path / "ranked.xml")).objective == (4, 5)


def test_ranked_objectives_that_do_not_fit_are_not_exported(tmp_path):
    tasks = machine(100_000, 300_000)
    minimize_ranked(makespan(tasks), Sum(end_of(x) for x in tasks))
    with pytest.raises(ValueError, match="use solve"):
        export(tmp_path / "ranked.xml")


def log_of(path, solver="ace"):
    found = solvers.run(solver, path, seconds=60).solutions[-1]
    names, numbers = " ".join(found), " ".join(map(str, found.values()))
    return f"v <instantiation><list>{names}</list><values>{numbers}</values></instantiation>"


@pytest.mark.parametrize("level", ["off", "auto"])
@pytest.mark.parametrize("problem", ["jobshop", "flexible-jobshop", "rcpsp-multimode", "jit-jobshop"])
def test_a_solution_of_an_export_passes_the_xcsp3_checker(problem, level, tmp_path):
    sizes = {"activities": 5} if problem.startswith("rcpsp") else {"jobs": 3, "machines": 2}
    (tmp_path / "instance.txt").write_text(catalog.generate(problem, 5, **sizes))
    catalog.build(problem, catalog.read(problem, tmp_path / "instance.txt"))
    path = tmp_path / "model.xml"
    export(path, preprocess=level)
    text = log_of(path, "choco")
    assert solvers.verify(path, solvers.read_instantiations(text, {})[0]) == []
    solve()
    assert read_solution(text).objective == last_result().objective


def test_an_invalid_answer_is_refused(tmp_path):
    machine(2, 3)
    export(tmp_path / "model.xml.lzma", preprocess="off")
    assert b"start of t0" in lzma.decompress((tmp_path / "model.xml.lzma").read_bytes())
    with pytest.raises(SolverError, match="invalid schedule"):
        read_solution("<instantiation><list>start_t0 start_t1</list><values>0 1</values></instantiation>")
    with pytest.raises(ValueError, match="another file"):
        read_solution("<instantiation><list>z</list><values>0</values></instantiation>")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"timelimit": 1}, "did you mean 'time_limit'"),
        ({"filters": ["magic"]}, "edge-finding"),
        ({"solver": "x"}, "cosoco"),
    ],
)
def test_a_bad_option_names_the_good_ones(options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        solve(**options)


def test_a_full_disk_leaves_the_old_file(python, tmp_path):
    (tmp_path / "model.xml").write_text("old")
    done = python("-c", """
import resource
from pycsp3_scheduling import *
tasks = IntervalVarArray(100, size_range=1)
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
export("model.xml")
""")  # fmt: skip
    assert "cannot write the file" in done.stderr
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("model.xml", "old")]


def test_the_first_rank_keeps_its_turn_until_it_has_a_schedule(monkeypatch):
    from pycsp3_scheduling.pipeline import solving

    monkeypatch.setattr(solving, "_SHARE_OF_A_RANK", 0)  # its time is over before it begins
    a, b = IntervalVar(size=1), IntervalVar(size=3)
    satisfy(SeqNoOverlap([a, b]))
    minimize_ranked(makespan([a, b]), end_of(a) + end_of(b))
    assert solve(time_limit=60) in (SAT, OPTIMUM)
    assert last_result().objective == (4, 5)
