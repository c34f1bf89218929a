"""Scenario 37: files read as their authors meant, and one that could mean two things is never guessed in silence."""

import bz2
import gzip
import io
import lzma
import tarfile
import zipfile
from fractions import Fraction

import pytest

from pycsp3_scheduling import catalog, last_result, solve
from pycsp3_scheduling.problem import files

pytestmark = pytest.mark.filterwarnings("error")

TWO_JOBS = [[(0, 3), (1, 4), (2, 5)], [(2, 6), (0, 7), (1, 8)]]
FLOW = [[(0, 3), (1, 4), (2, 5)], [(0, 6), (1, 7), (2, 8)]]
RAGGED = [[(0, 3), (1, 4), (0, 5), (2, 1)], [(2, 6)]]


def routes(shop):
    return [[pair for operation in job for pair in operation.options] for job in shop.jobs]


@pytest.mark.parametrize(
    ("problem", "text", "expected"),
    [
        ("jobshop", "2 3\n1 3 2 4 3 5\n3 6 1 7 2 8\n", TWO_JOBS),
        ("jobshop", "2 3\n0 3 1 4 2 5 -1 -1\n2 6 0 7 1 8 -1 -1\n", TWO_JOBS),
        ("jobshop", "2 3\n3 4 5\n6 7 8\n0 1 2\n2 0 1\n", TWO_JOBS),
        ("jobshop", "2 3 111 222 30 20\n3 4 5\n6 7 8\n1 2 3\n3 1 2\n", TWO_JOBS),
        ("jobshop", "2 3 111 222 30 20\nTimes\n3 4 5\n6 7 8\nMachines\n1 2 3\n3 1 2\n", TWO_JOBS),
        ("jobshop", "2 3\n0.0e+00 3.000e+00 1 4 2 5\n2 6 0 7 1 8\n", TWO_JOBS),
        ("jobshop", "2 3\n0 3 1 4 0 5 2 1\n2 6\n", RAGGED),
        ("jobshop", "2 3\n1 3 2 4 1 5 3 1 -1 -1\n3 6 -1 -1", RAGGED),
        ("jobshop", "2 3\n0 3 1 4 0 5 2 1\n2 6 -1 -1 -1 -1 -1 -1\n", RAGGED),
        ("jobshop", "2 4\n0 3 1 4 -1 -1\n3 6 3 7 -1 -1\n", [[(0, 3), (1, 4)], [(3, 6), (3, 7)]]),
        ("jobshop", "2 4\n0 3 1 4 2 1\n3 6 0 7 1 1\n", [[(0, 3), (1, 4), (2, 1)], [(3, 6), (0, 7), (1, 1)]]),
        ("jit-jobshop", "2 3\n1 3 9 1 1 2 4 9 1 1 1 5 9 1 1 3 1 9 1 1\n3 6 9 1 1\n", RAGGED),
        ("flowshop", "2 3\n3 4 5\n6 7 8\n", FLOW),
        ("flowshop", "2 3\n3 6\n4 7\n5 8\n", FLOW),
        ("flowshop", "2 3 111 30 20\n3 6\n4 7\n5 8\n", FLOW),
        ("flowshop", "2 3\n1 3 2 4 3 5 -1 -1\n1 6 2 7 3 8 -1 -1\n", FLOW),
        ("flowshop", "2 1\n3 6\n", [[(0, 3)], [(0, 6)]]),
        ("flowshop", "2 1\n3\n6\n", [[(0, 3)], [(0, 6)]]),
        ("flowshop", "2 1\n0 3\n0 6\n", [[(0, 3)], [(0, 6)]]),
        ("flowshop", "2 2 111 30 20\n1 2\n3 4\n", [[(0, 1), (1, 3)], [(0, 2), (1, 4)]]),
        ("openshop", "2 3\n3 6\n4 7\n5 8\n", FLOW),
        ("openshop", "2 3 111 222 30 20\nprocessing times :\n3 4 5\n6 7 8\nmachines :\n1 2 3\n3 1 2\n", TWO_JOBS),
        ("flexible-jobshop", "2 3\n2 2 0 3 1 4 1 2 5\n1 3 2 6 0 7 1 8\n", TWO_JOBS),
        ("flexible-jobshop", "2 3 1.6666666666666667\n2 2 1 3 2 4 1 3 5\n1 3 3 6 1 7 2 8\n", TWO_JOBS),
        ("flowshop-et", "2 3\n1 3 2 4 3 5 20 0 1\n3 6 1 7 2 8 20 0 1\n", TWO_JOBS),
    ],
)
def test_a_layout(read, problem, text, expected):
    assert routes(read(problem, text)) == expected


def test_machines_and_families_from_zero(read):
    setups = "1 2\n0 3\n4 0\n"
    assert read("jobshop-setups", f"2 1 2\n2 5 0 0 6 1 1\n{setups}") == read(
        "jobshop-setups", f"2 1 2\n2 5 1 1 6 2 2\n{setups}"
    )


def test_a_job_that_revisits_a_machine_is_solved(read):
    # Machine 0 has 3 + 5 + 6 of work, and runs the second job while the first is away for 6.
    catalog.build("jobshop", read("jobshop", "2 2\n0 3 1 6 0 5\n0 6\n"))
    assert (solve().name, last_result().objective) == ("OPTIMUM", 14)


@pytest.mark.parametrize(
    ("problem", "text", "words"),
    [
        ("jobshop", "4 2\n0 1 1 2\n1 3 0 4\n0 5 1 6\n1 7\n", ":5: job 4 alone has 1 .* end each job's row with -1 -1"),
        ("jobshop", "2 2\n0 1 1 2\n1 3", ":3: job 2 alone has 1 .* cut short"),
        ("jobshop", "2 3\n0 1 1 2\n1 3 0 4\n", ":2: each job visits 2 machines, and the header counts 3"),
        ("jobshop", "2 2\n0 1 1 2 -1 -1\n1 3\n", ":3: job 2 does not end in -1"),
        ("jobshop", "2 3\n0 1 1 2 0 3\n1 3 0\n", ":3: job 2 needs 2 numbers for each operation"),
        ("jobshop", "2 3\n0 1 1 2 0 3\n1 3 #REF! 4\n", ":3: a machine of job 2 must be a whole number"),
        ("jobshop", "2 2\n0 1 1 2\n2 3 0 4\n", ":3: a machine of job 2 is 2, outside 0..1"),
        ("jobshop", "2 2\n1 1\n0 1\n", ":3: this looks like a table of durations .* -1 -1"),
        ("jobshop", "2 2\n0 1 1 2\nsecond job\n1 3 0 4\n", ":3: job 2 is expected, and not 'second job'"),
        ("jobshop", "1 2\n0 1 1 2\nx 3 0 4\n", ":3: the file goes on"),
        ("flexible-jobshop", "2 2\n1 1 2 5\n1 1 0 5\n", ":3: a machine of job 2 is 0, outside 1..2"),
        ("jobshop-setups", "1 1 3\n1 5 0 1\n" + "0 0 0\n" * 4, "families may count from 0 or 1"),
        ("flowshop-et", "n=1; m=1; rd=[0]; dd=[1]; w=[1]; pt=[[1]];\nn=2;", ":2: `n` is given twice"),
    ],
)
def test_damage_does_not_pass_for_a_dialect(read, problem, text, words):
    with pytest.raises(catalog.InputError, match=words):
        read(problem, text)


@pytest.mark.parametrize("text", ["3 2\n0 1 1 2\n1 3 0 4\n1 7\n", "3 2\n0 1 1 2 0 1\n1 3\n1 7"])
def test_a_last_job_that_may_be_cut_short_is_read_with_a_warning(read, text):
    with pytest.warns(UserWarning, match="data.txt:4: .* may be cut short"):
        assert routes(read("jobshop", text))[2] == [(1, 7)]


def test_a_square_flow_shop(read):
    text = "2 2\n1 2\n3 4\n"
    with pytest.warns(UserWarning, match="Each row was taken as a machine.*rows='jobs'"):
        guessed = read("flowshop", text)
    assert routes(guessed) == routes(read("flowshop", text, rows="machines")) == [[(0, 1), (1, 3)], [(0, 2), (1, 4)]]
    assert routes(read("flowshop", text, rows="jobs")) == [[(0, 1), (1, 2)], [(0, 3), (1, 4)]]
    with pytest.raises(catalog.InputError, match="row 1 of the durations needs 2 numbers"):
        read("flowshop", "2 3\n3 4 5\n6 7 8\n", rows="machines")
    with pytest.raises(ValueError, match="'jobs' or 'machines'"):
        read("flowshop", text, rows="columns")


def test_costs_with_too_many_decimals(read):
    assert read("weighted-completion", "1\n0 3 0.30000000000000004\n")[0].late == Fraction(3, 10)
    with pytest.warns(UserWarning, match="data.txt:2: costs are rounded to 12 decimals"):
        assert read("weighted-completion", "1\n0 3 0.3333333333333333\n")[0].late == Fraction("0.333333333333")


@pytest.mark.parametrize("problem", [problem for problem in catalog.PROBLEMS if problem != "common-due-date"])
def test_a_collection_with_prose(read, problem):
    texts = [catalog.generate(problem, seed) for seed in (1, 2, 3)]
    collection = "Three instances, made in 2024.\n"
    for k, text in enumerate(texts, 1):
        collection += f"+++++\ninstance {k}\n+++++\nOur own 10x5 instance (Table 1, row {k})\n{text}"
    assert [read(problem, collection, k) for k in (1, 2, 3)] == [read(problem, text) for text in texts]
    with pytest.raises(catalog.InputError, match="holds 3 instances"):
        read(problem, collection)
    for absent in (0, 4):
        with pytest.raises(catalog.InputError, match=f"no instance {absent}"):
            read(problem, collection, absent)


def test_other_collections(read):
    assert read("common-due-date", "2\nfirst\n1\n3 1 1\nsecond\n1\n4 1 1\n", 2)[0].size == 4
    bare = "".join(f"1 1 11 22 9 9\nTimes\n{size}\nMachines\n1\n" for size in (3, 4))
    assert routes(read("jobshop", bare, 2)) == [[(0, 4)]]


def test_stray_text_does_not_shift_the_count_of_instances(read):
    with pytest.raises(catalog.InputError, match=":2: job 1 is expected"):
        read("jobshop", "1 1\nmachine size\n0 3\nnext\n1 1\n0 4\nnext\n1 1\n0 5\n", 3)


@pytest.mark.parametrize("module", [gzip, bz2, lzma], ids=lambda module: module.__name__)
def test_a_compressed_file_that_is_cut_short_or_unpacks_above_the_limit(read, module, monkeypatch):
    with pytest.raises(catalog.InputError, match="damaged or cut short"):
        read("jobshop", module.compress(catalog.generate("jobshop", 1).encode())[:-10])
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 10**6)
    with pytest.raises(catalog.InputError, match="above the limit of 1 MB"):
        read("jobshop", module.compress(b"1 1\n0 3\n" + b" " * 10**6))


def test_an_archive_is_refused_by_name(read):
    text, zipped, tarred = b"1 1\n0 3\n", io.BytesIO(), io.BytesIO()
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("shop.txt", text)
    with tarfile.open(fileobj=tarred, mode="w:gz") as archive:
        archive.addfile(tarfile.TarInfo("empty.txt"))
    for kind, stream in (("zip", zipped), ("tar", tarred)):
        with pytest.raises(catalog.InputError, match=f"a {kind} archive"):
            read("jobshop", stream.getvalue())


@pytest.fixture
def public(shared):
    return lambda problem, file, *instance, **layout: catalog.read(
        problem, shared / "instances" / file, *instance, **layout
    )


def numbers_below_the_header(path):
    return [[int(word) for word in line.split()] for line in path.read_text().splitlines()[1:] if line.strip()]


def test_public_files_that_are_known_instances(public):
    assert public("jobshop", "dialects/jobshop1.txt", 6) == public("jobshop", "jobshop/standard/ft06.txt")
    assert len(public("jobshop", "dialects/jobshop1.txt", 82).jobs) == 20
    assert public("jobshop", "dialects/mistral_tai01.txt") == public("jobshop", "jobshop/standard/ta01.txt")
    from_zero = public("flexible-jobshop", "dialects/mk01_zero.txt")
    from_one = public("flexible-jobshop", "flexible-jobshop/Mk01.fjs")
    assert routes(from_zero) == routes(from_one)


@pytest.mark.parametrize("file", ["dialects/bel19.txt", "rich/large-jobshop/dct-short-100-10000-1.txt"])
def test_public_job_shops_with_a_line_for_each_job(shared, public, file):
    lines = [[n for n in line if n >= 0] for line in numbers_below_the_header(shared / "instances" / file)]
    assert [[n for pair in job for n in pair] for job in routes(public("jobshop", file))] == lines


@pytest.mark.parametrize(
    ("file", "layout"), [("ibm_flowshop_default.data", {}), ("ibm_flowshop_tail20_20_5.data", {"rows": "jobs"})]
)
def test_public_flow_shops_with_a_row_for_each_job(shared, public, file, layout):
    rows = numbers_below_the_header(shared / "instances/dialects" / file)
    assert routes(public("flowshop", f"dialects/{file}", **layout)) == [list(enumerate(row)) for row in rows]


def test_public_files_with_long_decimals_or_compression(public):
    shop = public("flexible-jobshop", "dialects/mk15.txt")
    operations = [operation for job in shop.jobs for operation in job]
    assert sum(len(x.options) for x in operations) / len(operations) == pytest.approx(3.03169014084507)
    project = public("rcpsp-max", "dialects/psp90.sch.gz")
    assert (len(project.activities), len(project.capacities)) == (202, 5)
