"""Programs written for release 0.1.0 keep working: its names, signatures and flags may only be added to."""

import dataclasses
import importlib
import json
from pathlib import Path

import pytest
from pycsp3 import minimize, satisfy

import pycsp3_scheduling as ps
from pycsp3_scheduling.pipeline.options import resolve

from . import surface

RELEASED = json.loads((Path(__file__).parent / "files/surface.json").read_text(encoding="utf-8"))
POSITIONAL = ("positional_only", "positional_or_keyword")
STARRED = ("var_positional", "var_keyword")


def test_the_names():
    assert set(RELEASED["names"]) - set(surface.public_objects()) == set()
    assert (ps.FORBIDDEN, ps.INTERVAL_MIN, ps.INTERVAL_MAX) == (-1, 0, 2**30 - 1)
    assert issubclass(ps.SolverError, RuntimeError) and issubclass(ps.catalog.InputError, ValueError)


@pytest.mark.parametrize(
    ("path", "name"),
    [
        ("expressions.sequence_expr", "next_arg"),
        ("expressions.sequence_expr", "prev_arg"),
        ("expressions.element", "ElementMatrix"),
        ("interop", "IntervalValue"),
        ("variables.interval", "clear_interval_registry"),
    ],
)
def test_the_import_paths(path, name):
    found = getattr(importlib.import_module(f"pycsp3_scheduling.{path}"), name)
    assert callable(found) and found is getattr(ps, name, found)


def breaks(old, new):
    """The ways in which a call that fits the `old` parameters fails, or means something else, with the `new` ones."""
    now = {name: (place, kind, default) for place, (name, kind, *default) in enumerate(new)}
    found = []
    for place, (name, kind, *default) in enumerate(old):
        if kind in STARRED:
            if kind not in [parameter[1] for parameter in new]:
                found.append(f"*{name} is gone")
        elif name not in now:
            found.append(f"{name} is gone")
        else:
            new_place, new_kind, new_default = now.pop(name)
            if new_kind not in (kind, "positional_or_keyword") or (kind in POSITIONAL and new_place != place):
                found.append(f"{name} has moved")
            if default and new_default != default:
                found.append(f"{name} has another default")
    for name, (_, kind, default) in now.items():
        if kind not in STARRED and not default:
            found.append(f"{name} is new and required")
    return found


@pytest.mark.parametrize(
    ("changed", "expected"),
    [
        (lambda a, b=1, new=2, *, c=0: None, []),
        (lambda a, new=2, b=1, *, c=0: None, ["b has moved"]),
        (lambda a, *, b=1, c=0: None, ["b has moved"]),
        (lambda a, b=2, *, c=0: None, ["b has another default"]),
        (lambda a, b=1, *, new: None, ["c is gone", "new is new and required"]),
    ],
)
def test_only_additions_pass_for_compatible(changed, expected):
    assert breaks(surface.parameters(lambda a, b=1, *, c=0: None), surface.parameters(changed)) == expected


def test_the_signatures():
    now = surface.signatures()
    found = {name: breaks(old, now[name]) for name, old in RELEASED["signatures"].items()}
    assert {name: ways for name, ways in found.items() if ways} == {}


def test_the_commands_and_their_flags():
    now = surface.flags()
    for flag, old in RELEASED["flags"].items():
        new = now[flag]
        assert (new["takes a value"], new["type"], new["default"]) == (
            old["takes a value"],
            old["type"],
            old["default"],
        )
        assert new["choices"] is None or set(old["choices"]) <= set(new["choices"]), flag
    commands = RELEASED["flags"]["#1"]["choices"]
    required = {flag for flag, new in now.items() if new["required"] and flag.split()[0] in commands}
    assert required <= {flag for flag, old in RELEASED["flags"].items() if old["required"]}


NEIGHBOURS = [
    f"{attribute}_of_{side}" for attribute in ("start", "end", "size", "length", "type") for side in ("next", "prev")
]


def calls_by_second_keyword():
    """Each call's arguments in their order, under the keywords of the paper."""
    a, b, c = (ps.IntervalVar(name, size=2) for name in "abc")
    q, other = ps.SequenceVar([a, b, c], name="q"), ps.SequenceVar([b, a], name="other")
    oven, crew = ps.StateFunction("oven"), ps.pulse(a, 1) + ps.pulse(b, 2)
    for names, keywords in [
        (["SeqNoOverlap"], {"seq": q}),
        (["first", "last", "next_arg", "prev_arg", *NEIGHBOURS], {"seq": q, "interval": a}),
        (["before", "previous"], {"seq": q, "a": a, "b": b}),
        (["same_sequence", "same_common_subsequence"], {"seq1": q, "seq2": other}),
        (["cumul_range"], {"cumul": crew, "min": 0, "max": 2}),
        (["always_in"], {"cumul": crew, "range": (1, 4), "min": 0, "max": 2}),
        (["always_in"], {"func": oven, "interval": a, "min": 0, "max": 2}),
        (["always_in"], {"state_func": oven, "interval": a, "min": 0, "max": 2}),
        (["always_constant", "always_no_state"], {"func": oven, "interval": a}),
        (["always_equal"], {"func": oven, "interval": a, "value": 1}),
        (["requires_state"], {"interval": a, "func": oven, "state": 1}),
        (["sets_state"], {"interval": a, "func": oven, "before": 0, "after": 1}),
        (["forbid_start", "forbid_end", "forbid_extent"], {"interval": a, "periods": [(1, 3)]}),
        (["time_window"], {"interval": a, "earliest": 1, "latest": 9}),
        (["if_present_then"], {"interval": a, "ctr": ps.deadline(b, 7)}),
        (["overlap_at_least"], {"a": a, "b": b, "min": 1}),
        (["overlap_length"], {"a": a, "b": b}),
        (["element2d"], {"matrix": [[1, 2], [3, 4]], "row": ps.start_of(a), "col": ps.start_of(b)}),
    ]:
        for name in names:
            yield getattr(ps, name), keywords


def test_the_second_keywords():
    for function, keywords in calls_by_second_keyword():
        first_keywords = [parameter[0] for parameter in RELEASED["signatures"][function.__name__]]
        same_arguments = dict(zip(first_keywords, keywords.values(), strict=False))
        assert repr(function(**keywords)) == repr(function(**same_arguments))


class Pool:
    def submit(self, *_):
        raise AssertionError("nothing is solved here")


# The default of each option, and values that it takes.
OPTIONS = {
    "preprocess": ("auto", ["off", "feasible", "optimal"]),
    "filters": (
        None,
        [
            "timetable",
            ["temporal", "edge-finding", "not-first-not-last", "detectable-precedences", "input-or-output"],
            ("energetic", "completion", "just-in-time", "shaving"),
        ],
    ),
    "effort": (None, [0, 0.5, 10]),
    "horizon": (None, [0, 100]),
    "cutoff": (None, [-3, 40]),
    "no_overlap": ("auto", ["global", "pairwise", "cumulative", "parked"]),
    "solver": (None, ["ace", "choco", "cosoco", "[ace,limit=10s]"]),
    "search": ("auto", ["solver", "bb", "lns"]),
    "time_limit": (None, [0, 2.5, float("inf")]),
    "starting_point": (None, [{"cut": 0}]),
    "seed": (0, [-1, 7]),
    "workers": (1, [4]),
    "executor": (None, [Pool()]),
    "progress": (None, [True, False]),
    "on_solution": (None, [print]),
}


@pytest.mark.parametrize("name", OPTIONS)
def test_the_options(name):
    default, values = OPTIONS[name]
    for value in values:
        ps.configure(**{name: value})
    ps.configure()
    assert getattr(resolve({}), name) == default


def test_the_fields_of_variables_and_records():
    cut, weld = ps.IntervalVar("cut", size=3), ps.IntervalVar("weld", size=2)
    saw = ps.SequenceVar([cut, weld], name="saw")
    satisfy(ps.SeqNoOverlap(saw))
    minimize(ps.end_of(cut) + ps.end_of(weld))
    landscape = ps.objective_landscapes()[cut, "end"]
    ps.solve()
    result, violation = ps.last_result(), ps.check({cut: 0, weld: 1})[0]
    assert result.gantt(path=None, ax=None, title="Saw").get_title(loc="left") == "Saw"
    statistics = ps.solution_statistics()
    satisfy(ps.deadline(cut, 1))
    conflict = ps.explain()
    bounds = " ".join(f"{name} {name}_min {name}_max" for name in ("start", "end", "size", "length"))
    for record, fields in [
        (cut, f"name {bounds} intensity granularity optional is_optional is_present"),
        (cut, "is_fixed_start is_fixed_end is_fixed_size"),
        (saw, "intervals types name size has_types"),
        (ps.CumulFunction([ps.pulse(cut, 1)], "crew"), "name expressions"),
        (ps.StateFunction("oven"), "name transitions initial_state states num_states"),
        (ps.TransitionMatrix([[0]]), "size FORBIDDEN"),
        (ps.ElementArray([1]), "data"),
        (ps.ElementMatrix([[1]]), "last_type absent_type n_rows n_cols total_cols"),
        (ps.Piecewise([(0, 0)]), "points slope_before slope_after"),
        (result, "status objective bound gap schedule schedules trace bounds report seconds"),
        (result.schedule, "sizes heights orders states values"),
        (result.schedule[cut], "start end length present name"),
        (result.report, "infeasible lower_bound upper_bound incumbent precedences filters skipped seconds"),
        (result.report.filters["temporal"], "values precedences seconds"),
        (violation, "text file line intervals"),
        (conflict, "constraints intervals minimal"),
        (conflict.constraints[0], "text file line"),
        (landscape, "best"),
        (landscape.indicators(5, 3, 9), "optimistic"),
        (statistics, "status objective_value solve_time nb_interval_vars nb_intervals_present nb_intervals_absent"),
        (statistics, "min_start max_end makespan span"),
        (ps.catalog.InputError("data.txt", 1, "cut short"), "file line cause"),
        (ps.catalog.build("weighted-completion", []), "scale"),
    ]:
        assert [field for field in fields.split() if not hasattr(record, field)] == [], type(record).__name__


def test_records_that_programs_build_keep_their_arguments_as_fields():
    objects = surface.public_objects()
    for name, parameters in RELEASED["signatures"].items():
        if dataclasses.is_dataclass(objects.get(name)):
            fields = {field.name for field in dataclasses.fields(objects[name])}
            assert {parameter[0] for parameter in parameters} <= fields, name
