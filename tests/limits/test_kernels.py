"""An exception inside a kernel reaches the caller, through however many functions."""

import runpy
from pathlib import Path

import pytest

from pycsp3_scheduling.filters import pert
from pycsp3_scheduling.filters.arrays import ints
from pycsp3_scheduling.problem.deadline import Deadline, StoppedError, obeyed
from pycsp3_scheduling.search.learning import trail
from pycsp3_scheduling.search.learning.builder import Builder

SOURCE = """# kernel
def plain(x: int) -> int: return max(x // 2, twice(x))
def twice(x: int) -> int: return plain(x - 1) if x else 0
def allocates(x: int) -> None: ints(x)
def calls(x: int) -> None: allocates(x)
def calls_through(x: int) -> None: calls(x)
def divides(x: int) -> int: return 1 // x
class Base:
    def step(self) -> None: pass
    def run(self) -> None: self.step()
class Derived(Base):
    def step(self) -> None: calls_through(1)
"""


def no_memory(*_):
    raise MemoryError


def test_only_a_function_that_cannot_fail_is_marked_so():
    pytest.importorskip("Cython")
    setup = runpy.run_path(str(Path(__file__).parents[2] / "setup.py"))
    setup["DIRECTIVES"]["boundscheck"] = False
    (kernel,) = setup["linked_kernels"]({Path("package/module.py"): SOURCE})
    assert setup["safe_names"](kernel) == {"plain", "twice"}


def test_a_trail_that_cannot_grow_raises(monkeypatch):
    bounds = trail.Trail(ints([0, 0, 0, -1000]), 4)
    monkeypatch.setattr(trail, "ints", no_memory)
    with pytest.raises(MemoryError):
        for bound in range(1, 1000):
            bounds.set(2, bound, 0, 0)


def test_a_journal_that_cannot_grow_raises(monkeypatch):
    network = pert.Pert(ints([0, 2, 4]), ints([0, 10**6, 0, 10**6]), ints([1, 0, 1, 0]), 1000, 0)
    monkeypatch.setattr(pert, "ints", no_memory)
    with pytest.raises(MemoryError):
        for lag in range(1000):
            network.add(0, 1, lag, 2**59)


def test_the_engine_stops_in_the_middle_of_its_work():
    builder = Builder()
    pigeons = [[builder.boolean() for _ in range(11)] for _ in range(12)]
    for k, holes in enumerate(pigeons):
        builder.clause(holes)
        for others in pigeons[:k]:
            for (a, _), (b, _) in zip(holes, others, strict=True):
                builder.clause([(a ^ 1, 0), (b ^ 1, 0)])
    engine = builder.engine()
    with obeyed(Deadline.after(0)), pytest.raises(StoppedError):
        engine.search(10**12, 10**12)
    assert engine.trail.work < 1_000_000


def test_two_imported_classes_of_one_name_are_refused():
    pytest.importorskip("Cython")
    setup = runpy.run_path(str(Path(__file__).parents[2] / "setup.py"))
    sources = {Path("package/one.py"): SOURCE, Path("package/two.py"): SOURCE}
    assert len(setup["linked_kernels"](sources)) == 2
    sources[Path("package/both.py")] = "# kernel\nfrom .one import Base\nfrom .two import Base as Other"
    with pytest.raises(SystemExit, match="Base needs a name of its own"):
        setup["linked_kernels"](sources)


def test_a_local_has_the_type_of_a_field_whose_class_is_not_imported():
    pytest.importorskip("Cython")
    setup = runpy.run_path(str(Path(__file__).parents[2] / "setup.py"))
    inner = "# kernel\nclass Inner:\n    share: float\nclass Outer:\n    inner: Inner"
    user = "# kernel\nfrom .one import Outer\ndef read(outer: Outer) -> None: inner = outer.inner; share = inner.share"
    _, kernel = setup["linked_kernels"]({Path("package/one.py"): inner, Path("package/two.py"): user})
    assert list(setup["Scope"](kernel, kernel.tree.body[-1], "").local_types()) == [
        "inner=Inner",
        "share=cython.double",
    ]
