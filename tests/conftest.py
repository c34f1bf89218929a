import os
import subprocess
import sys
from pathlib import Path

import pytest

import pycsp3_scheduling as scheduling
from pycsp3_scheduling.solvers import java

from .resident import resident_java

ROOT = Path(__file__).parent.parent
os.environ[java.QUICK_START] = "1"
os.environ["MPLBACKEND"] = "Agg"


@pytest.fixture(autouse=True)
def fresh_model():
    scheduling.clear()
    scheduling.configure()
    yield
    scheduling.clear()


@pytest.fixture(autouse=True)
def one_java(request, resident, monkeypatch):
    """Tiny models go to a Java that is already running, unless a test is about the processes themselves."""
    if not request.node.get_closest_marker("own_process"):
        resident.serve(monkeypatch)


@pytest.fixture(scope="session")
def resident():
    with resident_java() as server:
        yield server


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "instances").is_dir():
        pytest.skip("the public instances are not in ../shared")
    return folder


@pytest.fixture(params=[(solver, level) for solver in ("ace", "choco") for level in ("off", "auto")], ids="-".join)
def route(request):
    """Runs the test on ACE and on Choco, with preprocessing off and on."""
    solver, level = request.param
    scheduling.configure(solver=solver, preprocess=level, search="solver" if level == "off" else "auto")


@pytest.fixture
def python(tmp_path):
    """Runs Python in an empty folder, and returns the finished process."""

    def run(*arguments, **options):
        options = {"cwd": tmp_path, "capture_output": True, "text": True, "timeout": 120, **options}
        return subprocess.run([sys.executable, *map(str, arguments)], **options)

    return run
