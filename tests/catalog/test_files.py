"""The readers: on generated files however they are saved or damaged, and on the public ones."""

import bz2
import gzip
import lzma
import random
import re

import pytest

from bench.data import all_known
from pycsp3_scheduling import catalog, last_result, solve

SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "Latin-1": lambda text: ("# été\n" + text).encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "blank and comment lines": lambda text: text.replace("\n", "\n\n# a note\n").encode(),
    "a closing line": lambda text: (text + "+++ EOF +++\n").encode(),
    "long decimals": lambda text: re.sub(r"(\d\.\d\d)", r"\g<1>0000000000000001", text).encode(),
    "gzip": lambda text: gzip.compress(text.encode("utf-16")),
    "bz2": lambda text: bz2.compress(text.encode()),
    "xz": lambda text: lzma.compress(text.encode()),
    "lzma": lambda text: lzma.compress(text.encode(), lzma.FORMAT_ALONE),
    "title": lambda text: ("Week 12 of the plant\n" + text).encode(),
    "decimal commas": lambda text: re.sub(r"(\d)\.(\d)", r"\1,\2", text).encode(),
}


@pytest.mark.parametrize("problem", catalog.PROBLEMS)
def test_a_file_as_people_save_it(problem, read):
    """Scenario 22."""
    text = catalog.generate(problem, 1)
    assert text == catalog.generate(problem, 1) != catalog.generate(problem, 2)
    assert [way for way, saved in SAVED.items() if read(problem, saved(text)) != read(problem, text)] == []


@pytest.mark.parametrize("problem", catalog.PROBLEMS)
def test_a_file_cut_short_or_with_a_wrong_count_is_refused(problem, read):
    text = catalog.generate(problem, 1)
    for damaged in (text[: len(text) * 2 // 3], re.sub(r"\d+", lambda count: str(int(count[0]) + 1), text, count=2)):
        with pytest.raises(catalog.InputError, match=r"data.txt:\d+: \w"):
            read(problem, damaged)


def mutated(text, rng):
    at = rng.randrange(len(text))
    return (
        text[:at]
        + rng.choice(["", "0", "-1", "9" * 12, "1e3", " ", "\n", ",", ".", "x", "\0", "["])
        + text[at + rng.randrange(4) :]
    )


@pytest.mark.parametrize("problem", catalog.PROBLEMS)
def test_fuzzed_files_give_a_model_or_our_error(problem, read):
    rng, text, refused = random.Random(problem), catalog.generate(problem, 1), 0
    for k in range(150):
        try:
            data = read(problem, mutated(text, rng))
        except catalog.InputError as error:
            refused += 1
            assert error.line, error
        else:
            if k % 5 == 0:
                catalog.build(problem, data, **({"due_factor": 0.4} if problem == "common-due-date" else {}))
    assert 30 < refused < 150


def test_fuzzed_schedules_give_a_schedule_or_our_error(read, tmp_path):
    catalog.build("jobshop", read("jobshop", catalog.generate("jobshop", 1, jobs=2, machines=2)))
    solve()
    schedule, rng, refused = last_result().schedule, random.Random(0), 0
    for way in ("byte-order mark", "UTF-16", "CRLF"):
        (tmp_path / "plan.json").write_bytes(SAVED[way](schedule.to_json()))
        assert schedule.from_json(tmp_path / "plan.json") == schedule
    for _ in range(1000):
        (tmp_path / "plan.json").write_text(mutated(schedule.to_json(), rng))
        try:
            schedule.from_json(tmp_path / "plan.json")
        except catalog.InputError as error:
            refused += bool(error.line)
    assert refused > 500


def test_a_patterson_file_keeps_both_capacities(read):
    assert read("rcpsp", "2 2\n2 7\n3 1 7 1 2\n1 2 0 0\n").capacities == [2, 7]


@pytest.mark.parametrize(("most", "answer"), [(2, ("UNSAT", None)), (3, ("OPTIMUM", 5))])
def test_minimum_and_maximum_lags(route, read, most, answer):
    """Scenario 21."""
    links = f"0 1 1 1 [0]\n1 1 1 2 [3]\n2 1 2 1 3 [-{most}] [2]\n3 1 0\n"
    catalog.build("rcpsp-max", read("rcpsp-max", f"2 1 0 0\n{links}0 1 0 0\n1 1 2 1\n2 1 2 1\n3 1 0 0\n5\n"))
    assert (solve().name, last_result().objective) == answer


def test_a_file_above_the_limit_is_refused_unread(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as stream:
        stream.truncate(201 * 10**6)
    with pytest.raises(catalog.InputError, match="200 MB"):
        catalog.read("jobshop", tmp_path / "huge.txt")


def test_the_job_shop_generator_is_taillards(shared, read):
    text = catalog.generate("jobshop", 840612802, machine_seed=398197754, jobs=15, machines=15)
    for dialect in ("standard/ta01.txt", "taillard/ta01.txt", "taillard-original/TA01.txt"):
        assert read("jobshop", text) == catalog.read("jobshop", shared / "instances/jobshop" / dialect)


@pytest.mark.parametrize("problem", catalog.PROBLEMS[:-1])
def test_no_result_contradicts_the_best_known(shared, problem):
    from bench.instances import declare

    files = {known.file: known for known in all_known() if known.family == problem}
    assert files
    for known in files.values():
        model = declare(known.file, known.case)
        status = solve(time_limit=0.3, effort=0.02).name
        if status == "UNKNOWN":  # a busy machine, or a large instance: wait for the first schedule
            status = solve(time_limit=120, effort=0.02, on_solution=lambda *_: True).name
        if known.case == "infeasible":
            assert status == "UNSAT", known
            continue
        result = last_result()
        assert status in ("SAT", "OPTIMUM") and model.in_file_units(result.objective) >= (known.lower or 0), known
        assert result.bound is None or model.in_file_units(result.bound) <= known.upper, known


@pytest.mark.parametrize("solver", ["ace", "choco"])
@pytest.mark.parametrize(
    ("file", "best"),
    [
        ("jobshop/standard/ft06.txt", 55),
        ("jobshop/standard/la01.txt", 666),
        ("rcpsp/j301_1.sm", 43),
        ("flexible-jobshop/Mk01.fjs", 40),
    ],
)
def test_the_classic_optima(shared, file, best, solver):
    problem = file.partition("/")[0]
    catalog.build(problem, catalog.read(problem, shared / "instances" / file))
    assert (solve(search="solver", solver=solver).name, last_result().objective) == ("OPTIMUM", best)
