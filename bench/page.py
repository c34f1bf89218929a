"""Writes the stored results into docs/benchmarks.md.

A block there starts with `<!-- NAME -->` and ends with `<!-- end -->`. It holds the report of bench/NAME.py;
`<!-- NAME summary -->` leaves out the report's first table.
"""

import importlib
import re

from bench import store
from bench.data import ROOT
from bench.runner import RESULTS, as_row

PAGE = ROOT / "docs" / "benchmarks.md"
_BLOCK = re.compile(r"(<!-- (\w+)( summary)? -->\n).*?(<!-- end -->)", re.S)


def _block(match):
    opening, name, summary, closing = match.groups()
    benchmark = importlib.import_module(f"bench.{name}")
    places = {store.key(case, 0): k for k, case in enumerate(benchmark.cases(False))}
    runs = [run for run in store.load(RESULTS / f"{name}.jsonl").values() if store.key(run["case"], 0) in places]
    runs.sort(key=lambda run: (run["repetition"], places[store.key(run["case"], 0)]))
    if failed := [run["case"] for run in runs if "error" in run]:
        raise ValueError(f"bench.{name} has failed runs: {failed}")
    if not runs:
        return f"{opening}No runs are stored.\n{closing}"
    text = benchmark.report([as_row(run) for run in runs])
    shown = text.partition("\n\n")[2] if summary else text
    return f"{opening}{shown}\n{closing}"


def filled():
    return _BLOCK.sub(_block, PAGE.read_text(encoding="utf-8"))


if __name__ == "__main__":
    PAGE.write_text(filled(), encoding="utf-8")
