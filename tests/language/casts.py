"""Turns one line of the language into whole tiny models.

A line names the intervals a, b, c and d, and perhaps the things in `PROPS`. A cast says what kind
of interval each one is, since each kind takes its own way through the encodings.
"""

import re

CASTS = {
    "loose": [
        "size=(0, 2), optional=True",
        "size=(0, 1), optional=True",
        "size=(0, 1), optional=True",
        "size=1, optional=True",
    ],
    "rigid": ["size=2", "size=1", "size=1", "size=1"],
    "optional": [f"size={size}, optional=True" for size in (2, 1, 1, 1)],
    "flexible": ["size=(0, 2)", "size=(1, 2)", "size=(0, 1)", "size=1"],
    "stretchy": ["size=(1, 2), optional=True", "size=(1, 2)", "size=1", "size=1, optional=True"],
    "mixed": ["size=1", "size=0, optional=True", "size=(1, 2), optional=True", "size=0"],
}

PROPS = {
    "g": 'IntervalVar(name="g", start=0, size=1, optional=True)',
    "u": 'Var(dom=range(2), id="u")',
    "i": 'Var(dom=range(-1, 4), id="i")',
    "j": 'Var(dom=range(3), id="j")',
    "v": 'Var(dom=range(-6, 13), id="v")',
    "q": "SequenceVar([a, b, c])",
    "typed": "SequenceVar([a, b, c], types=[1, 0, 1])",
    "pair": "SequenceVar([a, b])",
    "oven": "StateFunction()",
}

# Where a constraint can stand. The first of them asks for both of its truth values at once.
SETTINGS = {
    "both ways": "If(u == 1, Then={0}, Else=~({0}))",
    "not": "~({0})",
    "If": "If(u == 1, Then={0})",
    "condition": "If({0}, Then=u == 1, Else=u == 0)",
    "either": "either({0}, u == 1)",
    "|": "(u == 0) | ({0})",
    "if_present_then": "if_present_then(g, {0})",
}
POSITIVE_SETTINGS = ("If", "either", "|", "if_present_then")


def _names(text):
    return dict.fromkeys(re.findall(r"\b[a-z]+\b(?!=|\")", text))


def model(line, cast="loose", room=None):
    """Source that declares what `line` names and posts it. Starts lie in [0, room].

    Statements may come first, each ended by "; ".
    """
    *statements, constraint = line.split("; ")
    body = [*statements, f"satisfy({constraint})"]
    own = {statement.split(" = ")[0]: None for statement in statements}
    named = {name: None for name in _names(line) if name not in own}
    props = [f"{name} = {call}" for name, call in PROPS.items() if name in named]
    named |= _names(" ".join(props))
    tasks = [(name, kind) for name, kind in zip("abcd", CASTS[cast], strict=True) if name in named]
    if room is None:
        room = 3 if len(tasks) <= 2 else 2
    tasks = [f'{name} = IntervalVar(name="{name}", start=(0, {room}), {kind})' for name, kind in tasks]
    return "\n".join(tasks + props + body)


def inside(setting, line):
    *statements, constraint = line.split("; ")
    return "; ".join([*statements, SETTINGS[setting].format(constraint)])
