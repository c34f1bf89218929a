"""Copies a global of PyCSP3 that we do not interpret."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from pycsp3.classes.auxiliary import conditions
from pycsp3.classes.main.variables import Variable

from ..problem.expression import Tree
from ..problem.model import Global, Origin, Part
from .expressions import is_expression
from .trees import tree_of

_NAME = re.compile(r"([A-Za-z_]\w*(?:\[\d+\])*)")
_HOLDS_NAMES = dict.fromkeys(("origins", "lengths"))


def copy_global(constraint: Any, origin: Origin) -> Global:
    name = str(constraint.name)
    if name == "slide" or name == "adhoc":
        raise ValueError(f"{origin.file}:{origin.line}: the constraint {name} cannot be compiled; write it out")
    parts: list[Part] = []
    for key, argument in constraint.arguments.items():
        if argument is None or argument.content is None:
            continue
        tag = str(key)
        parts.append(Part(tag, _attributes(argument.attributes), tuple(_tokens(argument.content_original, tag))))
    return Global(name, _attributes(constraint.attributes), tuple(parts), origin=origin)


def _attributes(pairs: Any) -> tuple[tuple[str, str], ...]:
    return tuple((str(key), str(value)) for key, value in pairs)


def _tokens(content: Any, tag: str) -> Iterator[str | Tree]:
    if isinstance(content, conditions.ConditionVariable):
        yield from (f"({content.operator},", *_tokens(content.variable, tag), ")")
    elif isinstance(content, (list, tuple, range)):
        for position, item in enumerate(content):
            if position:
                yield " "
            yield from _tokens(item, tag)
    elif isinstance(content, str) and tag in _HOLDS_NAMES:
        for position, piece in enumerate(_NAME.split(content)):
            yield from _tokens(Variable.name2obj[piece], tag) if position % 2 else [piece]
    elif is_expression(content) and not isinstance(content, conditions.Condition) and not hasattr(content, "_name_"):
        tree = tree_of(content)
        yield ("add", tree) if isinstance(tree, int) else tree
    else:
        yield str(content)
