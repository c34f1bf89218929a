"""The XCSP3 solution checker, which ships in ACE's jar."""

import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path

from .commands import ace_java
from .errors import failure
from .process import workspace

_MAIN = "org.xcsp.parser.callbacks.SolutionChecker"
_SECONDS = 600
_BAD_VALUE = re.compile(r"Fatal Error: (Wrong value for variable.*|.*is not given a value.*)")


def verify(
    path: str | os.PathLike[str], values: Mapping[str, int], stop: Callable[[], bool] = lambda: False
) -> list[str]:
    """What the values break in the XCSP3 file, a text for each; empty when they are a solution.

    Raises `CutShortError` if `stop()` comes true first.
    """
    names, numbers = " ".join(values), " ".join(map(str, values.values()))
    with workspace() as space:
        solution = f"<instantiation><list>{names}</list><values>{numbers}</values></instantiation>"
        (space.folder / "solution.xml").write_text(solution, encoding="utf-8")
        # With 0 seconds to spare, it uses the class archive if there is one, and makes none.
        command = [*ace_java(0, stop), _MAIN, space.link(Path(path), "model.xml"), "solution.xml"]
        _, output = space.complete(command, _SECONDS, stop)
    if re.search(r"^OK\b", output, re.MULTILINE):
        return []
    if bad_value := _BAD_VALUE.search(output):
        return [bad_value[1].strip()]
    _, invalid, report = output.partition("INVALID Solution!")
    if not invalid:
        raise failure("The XCSP3 solution checker failed", output[-2000:])
    violations = report.split("Violated ")[1:] or [report]
    return [" ".join(violation.split()) for violation in violations]
