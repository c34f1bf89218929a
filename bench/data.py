"""The public instances, which lie in the folder `shared` beside the checkout, and their best known values."""

import csv
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
INSTANCES = ROOT.parent / "shared" / "instances"


@dataclass(frozen=True)
class Known:
    """A row of best-known.csv. `file` is relative to the instances' folder; None means unknown."""

    family: str
    file: str
    case: str
    lower: float | None
    upper: float | None
    proved: bool
    variables: int | None
    constraints: int | None


def instance(file: str) -> Path:
    """The path of a public instance, such as "jobshop/standard/ft06.txt"."""
    path = INSTANCES / file
    if not path.exists():
        raise FileNotFoundError(f"{path} is missing: this benchmark needs the public instances")
    return path


@cache
def all_known() -> tuple[Known, ...]:
    """Every row of best-known.csv."""
    with instance("best-known.csv").open(newline="", encoding="utf-8") as stream:
        return tuple(
            Known(
                family=row["family"],
                file=row["file"],
                case=row["case"],
                lower=_number(row["lower"]),
                upper=_number(row["upper"]),
                proved=row["proved"] == "yes",
                variables=int(row["variables"]) if row["variables"] else None,
                constraints=int(row["constraints"]) if row["constraints"] else None,
            )
            for row in csv.DictReader(stream)
        )


def best_known(file: str, case: str | None = None) -> Known:
    """The row of a file. `case` is needed when the file has several."""
    rows = [row for row in all_known() if row.file == file and case in (None, row.case)]
    if len(rows) != 1:
        cases = [row.case for row in all_known() if row.file == file]
        raise LookupError(f"best-known.csv has {len(rows)} rows for {file}, case {case}; its cases: {cases}")
    return rows[0]


@cache
def just_in_time_costs() -> dict[str, dict[str, float]]:
    """The best costs of the just-in-time job shops, by source and then by file.

    "2026" is the best of 36 runs of 60 s in the repository maiconpml/aad-jitjs, which gives no schedules to check.
    """
    with instance("jit-jobshop/published-bounds.csv").open(newline="", encoding="utf-8") as stream:
        rows = list(csv.DictReader(stream))
    papers = {row["file"]: float(row["best_upper"]) for row in rows}
    recent = {row["file"]: float(row["aad_jitjs_2026"]) for row in rows}
    lower = {file: min(papers[file], recent[file]) for file in papers}
    return {"papers to 2021": papers, "2026": recent, "the lower of the two": lower}


def _number(text: str) -> float | None:
    if not text:
        return None
    return int(text) if text.lstrip("-").isdigit() else float(text)
