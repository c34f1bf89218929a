"""The errors of a solver run."""


class SolverError(RuntimeError):
    """A solver is missing, crashed, rejected the file or returned an invalid schedule."""


class CutShortError(Exception):
    """The caller's `stop()` came true before a program that serves the run had finished."""


def failure(what: str, output: str) -> SolverError:
    """The error that says what happened, and shows what the program printed last."""
    if not output.strip():
        return SolverError(f"{what}, and printed nothing.")
    return SolverError(f"{what}. Its output ends with:\n{output.rstrip()}")
