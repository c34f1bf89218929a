import json

import pytest

from bench import store
from bench.process import run_fresh
from bench.runner import main
from tests.bench import toy


@pytest.fixture
def results(tmp_path):
    return tmp_path / "toy.jsonl"


def run(results, *argv, cases=toy.cases):
    main(cases, toy.measure, toy.report, repetitions=2, argv=["--results", str(results), *argv])
    return list(store.load(results).values())


def processes(runs):
    return [run["result"]["process"] for run in runs]


def test_each_run_has_its_own_pinned_process_and_is_reported(results):
    runs = run(results)
    assert len(set(processes(runs))) == 4
    assert {run["result"]["cores"] for run in runs} == {1}
    table = results.with_suffix(".md").read_text().splitlines()
    assert table[2:] == ["| 2 | 6 |", "| 3 | 4 |", "| 2 | 7 |", "| 3 | 5 |"]


def test_resumes_after_a_line_was_cut_short(results):
    before = processes(run(results))
    results.write_bytes(results.read_bytes()[:-20])
    after = processes(run(results))
    assert after[:3] == before[:3]
    assert after[3] != before[3]


def test_fresh_repeats_only_the_chosen_cases(results):
    before = processes(run(results, "--repetitions", "1"))
    after = processes(run(results, "--repetitions", "1", "--fresh", "--only", "n=3"))
    assert after[0] == before[0]
    assert after[1] != before[1]


def test_a_spent_budget_starts_nothing(results):
    assert run(results, "--budget", "0") == []


def test_a_failure_is_stored_and_spares_the_other_runs(results):
    with pytest.raises(SystemExit, match="1"):
        run(results, "--quick", cases=lambda quick: [{"n": 0}, {"n": 4}])
    failed, good = store.load(results).values()
    assert "ZeroDivisionError" in failed["error"]
    assert good["result"]["value"] == 3


def test_a_file_of_another_format_is_refused_and_kept(results):
    results.write_text(text := json.dumps({"format": 99}) + "\n")
    with pytest.raises(SystemExit, match="format 99"):
        run(results)
    assert results.read_text() == text


def test_a_run_that_hangs_is_ended():
    outcome = run_fresh("tests.bench.toy:measure", {"n": "slow", "repetition": 0}, timeout=0.3)
    assert outcome == {"error": "no answer within 0.3 s"}


def test_peak_memory_is_that_of_the_run():
    small, large = (run_fresh("tests.bench.toy:measure", {"n": n, "repetition": 0}, 60) for n in (2, "large"))
    assert 190 < large["peak_mb"] - small["peak_mb"] < 210


def test_a_dask_cluster_gives_the_same_values(results):
    distributed = pytest.importorskip("dask.distributed")
    local = {"host": "127.0.0.1", "protocol": "tcp", "dashboard_address": None, "processes": False}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        runs = run(results, "--dask", cluster.scheduler_address)
    assert sorted(run["result"]["value"] for run in runs) == [4, 5, 6, 7]
