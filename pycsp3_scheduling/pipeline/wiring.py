"""Connects the layers that may not import each other, once, as the package loads."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from typing import Any

from ..host import compiling, patches
from ..modeling import published
from ..problem.report import Report
from ..problem.result import Result
from . import exporting, extra_solvers, solving
from .options import Options, resolve

_PACKAGE = __name__.partition(".")[0]


def _document() -> tuple[str, bool]:
    given = resolve({})
    shaping = {
        name: getattr(given, name) for name in ("preprocess", "filters", "effort", "horizon", "cutoff", "no_overlap")
    }
    with extra_solvers.followed():
        text, report = exporting.document(replace(Options(), seed=given.seed, **shaping))
    return text, report.problem.objective is not None


def _solve(**keywords: Any) -> Any:
    ours: dict[str, Any] = dict.fromkeys(("time_limit", "starting_point", "workers", "executor", "on_solution"))
    return solving.solve(search="solver", progress=False, **ours, **keywords)


def _drawn(module: str, function: str) -> Any:
    def method(self: Any, *args: Any, **keywords: Any) -> Any:
        return getattr(import_module(f"{_PACKAGE}.visu.{module}"), function)(self, *args, **keywords)

    method.__doc__ = f"See `visu.{module}.{function}`."
    return method


def install(public: dict[str, Any]) -> None:
    patches.install()
    compiling.install(_document, _solve)
    for owner, name, method in (
        (Result, "gantt", _drawn("chart", "gantt")),
        (Result, "_repr_html_", _drawn("notebook", "result_html")),
        (Report, "_repr_html_", _drawn("notebook", "report_html")),
    ):
        setattr(owner, name, method)
    published.install(public)
