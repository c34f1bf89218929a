"""The results file: JSON Lines, a header and then one line a run, appended as soon as the run ends."""

import json
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

FORMAT = 1
Run = dict[str, Any]


def key(case: Mapping[str, Any], repetition: int) -> str:
    """What identifies a run in the file."""
    return json.dumps([case, repetition], sort_keys=True)


def load(path: Path) -> dict[str, Run]:
    """The stored runs by key, the latest of each. A last line cut short by an interruption is left out."""
    if not path.exists():
        return {}
    lines = path.read_text(encoding="utf-8").split("\n")[:-1]
    try:
        header, *runs = (json.loads(line) for line in lines)
        if header["format"] != FORMAT:
            raise ValueError(f"it has format {header['format']}, and this runner reads format {FORMAT}")
        return {key(run["case"], run["repetition"]): run for run in runs}
    except (ValueError, KeyError, TypeError) as error:
        raise ValueError(f"{path} cannot be read as benchmark results: {error}") from None


def save(path: Path, benchmark: str, runs: Iterable[Run]) -> None:
    """Replaces the file, whole or not at all."""
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(path.name + ".part")
    records = [{"format": FORMAT, "benchmark": benchmark}, *runs]
    draft.write_text("".join(_line(record) for record in records), encoding="utf-8")
    os.replace(draft, path)


def append(path: Path, run: Run) -> None:
    """Adds a run to a file that `save` wrote."""
    with path.open("a", encoding="utf-8") as stream:
        stream.write(_line(run))


def _line(record: Mapping[str, Any]) -> str:
    return json.dumps(record, separators=(",", ":")) + "\n"
