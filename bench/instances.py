"""Declares an instance with the package: a public file, or one of our generators'."""

import re
import tempfile
from fractions import Fraction
from pathlib import Path

from bench.data import instance


def read(file, case=""):
    """Returns the problem, its data and its variant.

    `file` is a public one, with the `case` of best-known.csv; or it reads "weighted-completion seed=1 jobs=40".
    """
    from pycsp3_scheduling import catalog

    problem, *sizes = re.split("[/ ]", file)
    settings = dict(word.split("=") for word in [*sizes, *case.split()] if "=" in word)
    variant = {"permutation": True} if "permutation" in case.split() else {}
    if "h" in settings:
        variant["due_factor"] = Fraction(settings.pop("h"))
    if "/" in file:
        return problem, catalog.read(problem, instance(file), int(settings["k"]) if "k" in settings else None), variant
    numbers = {name: (float if "." in value else int)(value) for name, value in settings.items()}
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "instance.txt").write_text(catalog.generate(problem, **numbers))
        return problem, catalog.read(problem, Path(folder, "instance.txt")), variant


def declare(file, case=""):
    from pycsp3_scheduling import catalog

    problem, data, variant = read(file, case)
    return catalog.build(problem, data, **variant)
