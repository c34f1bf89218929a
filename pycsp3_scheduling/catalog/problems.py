"""Each problem's reader, model and generator."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from .. import clear
from ..problem.files import FilePath
from . import generators, machine_files, models, project_files, shop_files


class _Kind(NamedTuple):
    read: Callable[[FilePath, int | None], Any]
    model: Callable[..., int]
    generate: Callable[..., str]
    variants: tuple[str, ...] = ()


_KINDS = {
    "jobshop": _Kind(shop_files.jobshop, models.shop, generators.jobshop),
    "flowshop": _Kind(shop_files.flowshop, models.shop, generators.flowshop, ("permutation",)),
    "openshop": _Kind(shop_files.openshop, models.open_shop, generators.openshop),
    "flexible-jobshop": _Kind(shop_files.flexible, models.shop, generators.flexible),
    "jobshop-setups": _Kind(shop_files.with_setups, models.shop, generators.with_setups),
    "rcpsp": _Kind(project_files.project, models.project, generators.rcpsp),
    "rcpsp-multimode": _Kind(project_files.project, models.project, generators.multimode),
    "rcpsp-max": _Kind(project_files.with_lags, models.project, generators.with_lags),
    "jit-jobshop": _Kind(shop_files.just_in_time, models.shop, generators.just_in_time),
    "flowshop-et": _Kind(shop_files.earliness_tardiness, models.shop, generators.earliness_tardiness),
    "common-due-date": _Kind(
        machine_files.common_due_date, models.common_due_date, generators.common_due_date, ("due_factor",)
    ),
    "aircraft-landing": _Kind(machine_files.aircraft_landing, models.aircraft_landing, generators.aircraft_landing),
    "weighted-completion": _Kind(
        machine_files.weighted_completion, models.weighted_completion, generators.weighted_completion
    ),
}
PROBLEMS = tuple(_KINDS)


@dataclass(frozen=True)
class Model:
    """The model's objective is `scale` times the file's, so that its costs are whole."""

    scale: int

    def in_file_units(self, objective: int) -> int | float:
        whole, rest = divmod(objective, self.scale)
        return float(Decimal(objective) / self.scale) if rest else whole


def _kind(problem: str) -> _Kind:
    if problem not in _KINDS:
        raise ValueError(f"the problem {problem!r} is unknown: choose among {', '.join(PROBLEMS)}")
    return _KINDS[problem]


def read(problem: str, path: FilePath, instance: int | None = None, *, rows: str | None = None) -> Any:
    """The data in a file, for `build`. Raises `InputError`, and warns when the file could be read in another way.

    `instance` picks from a file of several, from 1. `rows` says whether the rows of a flow shop's table are
    its "jobs" or its "machines", which a square table does not show.
    """
    kind = _kind(problem)
    if rows is None:
        return kind.read(path, instance)
    if problem != "flowshop":
        raise ValueError(f"{problem} does not take rows")
    return shop_files.flowshop(path, instance, rows)


def build(problem: str, data: Any, **variant: Any) -> Model:
    """Clears the current model and declares this one.

    `flowshop` takes `permutation`, and `common-due-date` needs `due_factor`.
    """
    kind = _kind(problem)
    for name in variant:
        if not kind.variants.count(name):
            raise ValueError(f"{problem} does not take {name.replace('_', '-')}")
    clear()
    return Model(kind.model(data, **variant))


def sizes_of(problem: str) -> dict[str, Any]:
    """The sizes that the problem's generator takes, with their defaults."""
    parameters = inspect.signature(_kind(problem).generate).parameters
    return {name: parameter.default for name, parameter in parameters.items() if name != "seed"}


def generate(problem: str, seed: int, **sizes: Any) -> str:
    """The text of a random instance file. One seed always gives the same text."""
    defaults = sizes_of(problem)
    for name, value in sizes.items():
        if name not in defaults:
            raise ValueError(f"{problem} has the sizes {', '.join(defaults)}, and not {name}".replace("_", "-"))
        counted = isinstance(defaults[name], int) and defaults[name] > 0
        if not (1 <= value <= 1_000_000 if counted else 0 <= value < 2**31):
            raise ValueError(f"{name.replace('_', '-')} cannot be {value}")
    chosen = {**defaults, **sizes}
    tasks = chosen.get("jobs", chosen.get("activities", 1)) * chosen.get("machines", 1) * chosen.get("modes", 1)
    if (
        max(
            tasks,
            tasks * chosen.get("resources", 1) // 20,
            max(chosen.get("planes", 0), chosen.get("families", 0)) ** 2 // 20,
        )
        > 1_000_000
    ):
        raise ValueError(
            "that is above the limit of 1,000,000 intervals, or its file would be too large: choose smaller sizes"
        )
    return _kind(problem).generate(seed, **sizes)
