"""Describes what a program can call: names, signatures and command-line flags.

`python -m tests.released.surface` prints it. files/surface.json is that output for release 0.1.0 (commit f00228e).
"""

import inspect
import json

import pycsp3_scheduling
from pycsp3_scheduling import catalog, cli, visu

MODULES = {"": pycsp3_scheduling, "visu.": visu, "catalog.": catalog}

# Programs receive objects of these classes and never build them, so their constructors are free to change.
RESULT_TYPES = (
    "Conflict CumulConstraint CumulExpr CumulHeightExpr IntervalExpr Landscape Report Result Schedule SolverError "
    "StateConstraint Violation catalog.Model"
).split()

METHODS = {
    "CumulFunction": "get_intervals",
    "ElementMatrix": "get_value build_extended_matrix",
    "IntervalValue": "to_dict",
    "Landscape": "__call__ no_worse indicators",
    "ModelStatistics": "to_dict",
    "Piecewise": "__call__",
    "Report": "starts precedes",
    "Schedule": "to_json from_json to_csv to_records",
    "SequenceVar": "get_interval get_type get_intervals_by_type",
    "SolutionStatistics": "to_dict",
    "TransitionMatrix": "is_forbidden get_row get_column",
    "catalog.Model": "in_file_units",
}


def public_objects():
    return {prefix + name: getattr(module, name) for prefix, module in MODULES.items() for name in module.__all__}


def parameters(function):
    """Each parameter as [name, kind], followed by the text of its default if it has one."""
    described = []
    for parameter in inspect.signature(function).parameters.values():
        default = [] if parameter.default is parameter.empty else [repr(parameter.default)]
        described.append([parameter.name, parameter.kind.name.lower(), *default])
    return described


def signatures():
    objects = public_objects()
    found = {name: parameters(x) for name, x in objects.items() if callable(x) and name not in RESULT_TYPES}
    for owner, methods in METHODS.items():
        for method in methods.split():
            found[f"{owner}.{method}"] = parameters(getattr(objects[owner], method))
    return found


def flags():
    """For each command and flag, such as "solve --json", what it accepts. A positional argument goes by its place."""
    found = {}
    parser = cli._parser()
    commands = next(action.choices for action in parser._actions if action.dest == "command")
    for command, subparser in {"": parser, **commands}.items():
        places = iter(range(1, 100))
        for action in subparser._actions:
            for flag in action.option_strings or [f"#{next(places)}"]:
                found[f"{command} {flag}".strip()] = {
                    "required": action.required,
                    "takes a value": action.nargs != 0,
                    "type": getattr(action.type, "__name__", None),
                    "default": action.default,
                    "choices": action.choices and list(action.choices),
                }
    return found


if __name__ == "__main__":
    blocks = [f'"names": {json.dumps(list(public_objects()))}']
    for title, entries in {"signatures": signatures(), "flags": flags()}.items():
        lines = ",\n".join(f"  {json.dumps(name)}: {json.dumps(entry)}" for name, entry in entries.items())
        blocks.append(f'"{title}": {{\n{lines}\n}}')
    print("{\n" + ",\n".join(blocks) + "\n}")
