"""Follows the `solve` of `pycsp3-solvers-extra`: its answers become checked schedules, and claim no more than holds."""

from __future__ import annotations

import contextlib
import sys
import traceback
from collections.abc import Iterator
from importlib import import_module
from typing import Any

from ..host import live, publishing, sources
from . import exporting

_PACKAGE = "pycsp3_solvers_extra"
_HOOK = "_update_pycsp3_solver_state"
_WITHOUT_PROOF = {"OPTIMUM": "SAT", "UNSAT": "UNKNOWN"}


@contextlib.contextmanager
def followed() -> Iterator[None]:
    """Compile a model inside it: by then that package is loaded, if it is in use."""
    module = sys.modules.get(f"{_PACKAGE}.solver")
    if module is not None:
        _hook(module)
    try:
        yield
    except Exception as error:
        callers = (frame.f_globals.get("__name__") for frame, _ in traceback.walk_stack(sys._getframe()))
        if any(name == f"{_PACKAGE}.solver" for name in callers):  # it would answer UNKNOWN, and say no more
            sources.warn(f"The model cannot be compiled, so no solver runs. {type(error).__name__}: {error}")
        raise


def _hook(module: Any) -> None:
    publish = getattr(module, _HOOK, None)
    if publish is None or publish.__module__ == __name__:
        return

    def publish_checked(callbacks: Any, status: Any) -> None:
        if _solves_our_file(callbacks):
            publishing.retract()
            if status.name in {"SAT": 0, "OPTIMUM": 0}:
                with live.plain_operators():
                    live.model().schedule = exporting.schedule_of(callbacks.get_solution(), status.name)
        publish(callbacks, status)

    setattr(module, _HOOK, publish_checked)
    import_module(f"{_PACKAGE}.transforms").TransformingCallbacks.solve = _solve  # it wraps every back end


def _solve(callbacks: Any) -> Any:
    """Under a guessed horizon, what the back end proves holds only of the file. The export has warned of that."""
    status = callbacks.backend.solve()
    if _solves_our_file(callbacks) and exporting.last_export().rests_on_guess:
        return publishing.status(_WITHOUT_PROOF.get(status.name, status.name))
    return status


def _solves_our_file(callbacks: Any) -> bool:
    """That package can also be given any other file, while a model of ours is declared."""
    if not live.is_active():
        return False
    try:
        ours = dict.fromkeys(exporting.last_export().lowered.instance.ids)
    except ValueError:  # nothing was exported
        return False
    return all(name in ours for name in callbacks.vars)
