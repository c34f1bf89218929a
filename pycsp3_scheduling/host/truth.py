"""What happens when Python asks a model expression whether it is true.

No solver sees such a test. Under the user's own `if`, `and`, `or` or `not`, it counts as true and warns, as in
PyCSP3. When a function such as `max`, `all` or one of numpy's asks, its result would be wrong, so the test raises.
"""

from __future__ import annotations

import dis
import functools
from itertools import pairwise
from types import CodeType, FrameType

from . import sources

WARNING = (
    "A model expression is used as a Python truth value, and counts as true: no solver sees that test. "
    "Write (2 <= x) & (x <= 5) for 2 <= x <= 5; &, | and ~ for and, or and not; If for if."
)
REFUSAL = (
    "a model expression has no truth value before it is solved, so Python, numpy and pandas cannot compare, sort or "
    "select by it. Write expr_max(xs) and expr_min(xs) for max and min, conjunction(cs) and disjunction(cs) for all "
    "and any, ift(c, a, b) for where, and [x >= 4 for x in xs] for a comparison of an array."
)

_LIBRARIES = {"numpy": 0, "pandas": 0, "scipy": 0, "heapq": 0, "bisect": 0, "statistics": 0}
_TESTS = ("POP_JUMP", "JUMP_IF", "TO_BOOL")
_CHOOSERS = {"all": 0, "any": 0, "max": 0, "min": 0, "sorted": 0}


def _package(frame: FrameType) -> str:
    return str(frame.f_globals.get("__name__")).partition(".")[0]


def is_pycsp3(frame: FrameType) -> bool:
    return _package(frame) == "pycsp3"


def is_library(frame: FrameType) -> bool:
    """Whether it is code that computes with numbers and knows nothing of models."""
    return _package(frame) in _LIBRARIES


@functools.lru_cache(maxsize=64)
def _operations(code: CodeType) -> dict[int, tuple[str, str]]:
    """For each offset, the name of the instruction that it lies in, and that of the next."""
    steps = [step for step in dis.get_instructions(code) if step.opname != "EXTENDED_ARG"]
    found = {}
    for step, following in pairwise(steps):
        # From Python 3.13 on, the comparison under an `if` takes the truth value itself.
        name = "TO_BOOL" if step.opname == "COMPARE_OP" and step.argrepr.startswith("bool(") else step.opname
        for offset in range(step.offset, following.offset, 2):
            found[offset] = name, following.opname
    return found


def result_is_tested(frame: FrameType) -> bool:
    """Whether the result of the running instruction goes straight into an `if`, `while`, `and` or `or`."""
    return _operations(frame.f_code).get(frame.f_lasti, ("", ""))[1].startswith(_TESTS)


@functools.lru_cache(maxsize=64)
def _only_filters(code: CodeType, line: int) -> bool:
    """Whether the line calls `filter` or `bool`, which tell a constraint from None, and nothing that chooses."""
    spans = [range(start, end) for start, end, number in code.co_lines() if number == line]
    steps = (step for step in dis.get_instructions(code) if any(step.offset in span for span in spans))
    names = [step.argval for step in steps if step.opname.startswith(("LOAD_NAME", "LOAD_GLOBAL"))]
    return any(name in {"filter": 0, "bool": 0} for name in names) and not any(name in _CHOOSERS for name in names)


def _is_spelled_out(frame: FrameType) -> bool:
    if is_library(frame) or frame.f_globals.get("__name__") == f"{__package__}.builtin_operators":
        return False
    operation = _operations(frame.f_code).get(frame.f_lasti, ("", ""))[0]
    if operation.startswith((*_TESTS, "UNARY_NOT", "FOR_ITER")) or _package(frame) == __name__.partition(".")[0]:
        return True
    return _only_filters(frame.f_code, frame.f_lineno)


def answer(asker: FrameType) -> bool:
    """For a `__bool__`, given the frame that called it."""
    if is_pycsp3(asker):  # it tests its variables for truth, to tell them from None
        return True
    if not _is_spelled_out(asker):
        raise ValueError(REFUSAL)  # pandas would take a TypeError for "not equal"
    sources.warn(WARNING)
    return True
