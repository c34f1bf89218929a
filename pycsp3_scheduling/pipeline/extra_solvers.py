"""Turns the answers of `pycsp3-solvers-extra` into checked schedules, so that `interval_value` reads them."""

from __future__ import annotations

import sys
from typing import Any

from ..host import live, publishing
from . import exporting

_HOOK = "_update_pycsp3_solver_state"


def follow() -> None:
    """Call it when a model is compiled: by then that package is loaded, if it is in use."""
    module = sys.modules.get("pycsp3_solvers_extra.solver")
    theirs = getattr(module, _HOOK, None)
    if theirs is None or theirs.__module__ == __name__:
        return

    def ours(callbacks: Any, status: Any) -> None:
        if live.is_active():
            publishing.retract()
            if status.name in {"SAT": 0, "OPTIMUM": 0}:
                with live.plain_operators():
                    live.model().schedule = exporting.schedule_of(callbacks.get_solution(), status.name)
        theirs(callbacks, status)

    setattr(module, _HOOK, ours)
