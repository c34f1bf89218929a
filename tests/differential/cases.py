"""What each seed stands for: a model and the way to solve it. And what can come of that."""

import random
from dataclasses import dataclass, field

from . import themes
from .draft import Clock, Draft

CLOCKS = {
    "plain": Clock(),
    "scaled": Clock(unit=1000),
    "shifted": Clock(origin=50_000_000),
    "scaled, shifted": Clock(unit=1000, origin=7_000_000),
}
ROUTES = {
    "auto": {"search": "auto"},
    "bb": {"search": "bb"},
    "lns": {"search": "lns"},
    "ace": {"search": "solver", "solver": "ace"},
    "choco": {"search": "solver", "solver": "choco"},
    "cosoco": {"search": "solver", "solver": "cosoco"},
}
FILTERS = """temporal edge-finding not-first-not-last detectable-precedences input-or-output timetable energetic
    completion just-in-time shaving""".split()
FAR = 10_000  # CP-SAT's horizon where ends are open, in units: far beyond the dates of any model
TIME_LIMIT = 1  # in whole seconds, for the solvers
HEADER = "from pycsp3 import *\nfrom pycsp3_scheduling import *\n"


@dataclass(frozen=True)
class Case:
    """A model, with the calls to try on it."""

    source: str
    horizon: int = FAR  # for CP-SAT alone
    options: dict | None = None  # of `solve`
    slack: int | None = None  # if given, `solve` also gets a cutoff that is so much worse than the optimum
    preprocessing: dict | None = None  # the options of `preprocess`
    spare_time: int = 10  # from the end of an optimal schedule to the horizon that `preprocess` is given
    labels: dict = field(default_factory=dict)  # for the summary


@dataclass
class Verdict:
    """What came of a case."""

    status: str = "none"  # of `solve`
    is_feasible: bool | None = None
    finding: str | None = None  # the kind of fault, if there is one
    detail: str = ""
    inconclusive: str | None = None  # why the case could not be judged in full, if so
    notes: list = field(default_factory=list)  # what else the summary counts
    last_call: tuple | None = None  # the name and the options of the latest call of the package
    seconds: float = 0  # of the processor, without the XCSP3 solvers'


def program(case, call=None):
    """A script that makes the call, by default those of the case."""
    calls = [call] if call else [("solve", case.options), ("preprocess", case.preprocessing)]
    lines = [HEADER, case.source]
    for name, options in calls:
        if options is not None:
            arguments = ", ".join(f"{key}={value!r}" for key, value in options.items())
            lines.append(f"print({name}({arguments}){', last_result()' if name == 'solve' else ''})")
    return "\n".join(lines)


def case_of(seed):
    rng = random.Random(seed)
    theme = themes.THEMES[seed % len(themes.THEMES)]
    (variant,) = rng.choices(list(CLOCKS), weights=[12, 3, 3, 2])
    clock = CLOCKS[variant]
    draft = Draft(rng, clock, last=None if rng.random() < 0.5 else rng.randint(35, 75))
    themes.write(draft, theme)

    # ACE and CoSoCo list each value of a domain, so they get few of the models with large times.
    listing = 2 if variant == "plain" else 0.3
    own = 2 if theme in themes.SPECIAL else 1
    (route,) = rng.choices(list(ROUTES), weights=[5 * own, 4 * own, 2 * own, listing, 2, listing])
    fallback = rng.choice(["ace", "choco", "cosoco"]) if variant == "plain" else "choco"
    # Preprocessing at full effort settles most of these models, and would leave the searches untested.
    tightening = rng.choice([{}, {"effort": 0.0005}, {"preprocess": "feasible"}, {"preprocess": "off"}])
    options = {"solver": fallback, **ROUTES[route], **tightening, "seed": seed % 100, "time_limit": TIME_LIMIT}
    if rng.random() < 0.3:
        options["no_overlap"] = rng.choice(["global", "pairwise", "cumulative", "parked"])

    preprocessing = {"level": rng.choice(["feasible", "optimal", "optimal"]), "effort": rng.choice([0.001, 0.01, 0.1])}
    if rng.random() < 0.5:
        preprocessing["filters"] = rng.sample(FILTERS, rng.randint(3, len(FILTERS)))

    ends = "open" if draft.last is None else "closed"
    return Case(
        source="\n".join(draft.lines),
        horizon=clock.origin + clock.unit * FAR,
        options=options,
        preprocessing=preprocessing,
        slack=rng.choice([-1, 0, 3 * clock.unit]) if rng.random() < 0.12 else None,
        spare_time=clock.unit * rng.choice([0, 3, 20]),
        labels={"theme": theme.__name__, "variant": variant, "ends": ends, "search": route},
    )
