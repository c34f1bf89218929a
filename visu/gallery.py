"""Draws the pictures of the README and the docs again, into this folder or the one given."""

import re
import runpy
import sys
import tempfile
from pathlib import Path

from pycsp3_scheduling import catalog, clear, last_result, objective_landscapes, preprocess, solve, visu

ROOT = Path(__file__).parent.parent
FOLDER = Path(sys.argv[1]) if sys.argv[1:] else ROOT / "visu"


def declare(problem, **sizes):
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "instance.txt").write_text(catalog.generate(problem, 4, **sizes))
        catalog.build(problem, catalog.read(problem, Path(folder, "instance.txt")))


def draw(name):
    solve(time_limit=3)
    last_result().gantt(FOLDER / f"{name}.png")
    clear()


exec(re.search(r"```python\n(.*?)\nsolve", (ROOT / "README.md").read_text(encoding="utf-8"), re.S)[1], {})
draw("workshop")
for showcase in sorted((ROOT / "models" / "showcases").glob("*.py")):
    runpy.run_path(str(showcase))
    draw(showcase.stem)
for jobs, machines in ((10, 10), (100, 20)):
    declare("jobshop", jobs=jobs, machines=machines)
    draw(f"shop-{jobs * machines}")

declare("jobshop", jobs=5, machines=4)
visu.plot_windows(preprocess(), FOLDER / "windows.png")
declare("flowshop-et", jobs=6, machines=2)
visu.plot_landscapes(objective_landscapes(horizon=200), FOLDER / "landscapes.png")
declare("jobshop", jobs=12, machines=12)
solve(time_limit=3)
visu.plot_progress(last_result(), FOLDER / "progress.png")
