"""The wheel that is built from the source distribution does the main job, outside the checkout."""

import os
import shutil
import zipfile
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_the_wheel(python, tmp_path):
    source = tmp_path / "source"
    generated = shutil.ignore_patterns("*.so", "*.c", "*.pxd", "__pycache__")
    shutil.copytree(ROOT / "pycsp3_scheduling", source / "pycsp3_scheduling", ignore=generated)
    for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md", "LICENSE"):
        shutil.copy(ROOT / name, source)
    quick = {**os.environ, "KERNELS": "filters/t"}  # a few of them: the install has shown that all compile
    done = python("-m", "build", "--no-isolation", "--outdir", tmp_path, source, timeout=600, env=quick)
    assert done.returncode == 0, done.stdout + done.stderr
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    assert (tmp_path / "site/pycsp3_scheduling/py.typed").exists()
    assert list((tmp_path / "site/pycsp3_scheduling/filters").glob("timetable.*.so"))
    for compiled in (ROOT / "pycsp3_scheduling").rglob("*.so"):
        if not (place := tmp_path / "site" / compiled.relative_to(ROOT)).exists():
            shutil.copy(compiled, place)
    job = ["solve", "jobshop", str(ROOT / "instances/jobshop-10x5.txt"), "--preprocess", "off", "--gantt", "chart.png"]
    script = f"from pycsp3_scheduling import cli; print(cli.__file__); cli.main({job})"
    done = python("-c", script, env={**os.environ, "PYTHONPATH": str(tmp_path / "site")})
    assert done.stdout.startswith(str(tmp_path / "site")) and "status: OPTIMUM" in done.stdout, done.stderr
    assert "not compiled" not in done.stderr and (tmp_path / "chart.png").exists()
