"""Keeps a constraint that is not understood as its own XML, in which only the variables are recognised."""

from __future__ import annotations

import re
from collections.abc import Iterator
from html import escape

from ..problem.expression import Tree
from ..problem.model import VERBATIM, Global, Part
from . import lists, words
from .arguments import Arguments
from .calls import TABLES
from .limits import MAX_NESTING, DamageError, LimitError, quoted
from .source import Element, Source, attributes_of, children_of

#: A name that is not that of a function, nor the tail of a word such as 5x3.
_NAME = re.compile(r"(?<![\w%])([A-Za-z_]\w*(?:\[[0-9.]*\])*)(?![\w(\[])", re.ASCII)
#: Their words are values and states, even if a variable has the same name.
_WITHOUT_VARIABLES = dict.fromkeys(("supports", "conflicts", "transitions", "start", "final", "operator"))
_ITEMS_PER_ELEMENT = 30  # a copy takes as long as so many items of a list
_SETTINGS = dict.fromkeys(("type", "rank", "case", "measure", "violationMeasure"))


def verbatim(given: Arguments, source: Source) -> Global:
    """It is taken to bind the variables that it names, and no others."""
    copier = _Copier(given, source)
    tokens = tuple(copier.element(given.call.template.element, depth=0))
    return Global(VERBATIM, tuple(copier.relaxations), (Part(VERBATIM, (), tokens),), origin=given.site.origin)


def _is_relaxation(name: str, value: str) -> bool:
    """Whether the attribute lets a constraint fail."""
    return "reified" in name or name.startswith("violation") or name == "defaultCost" or value == "soft"


class _Copier:
    def __init__(self, given: Arguments, source: Source) -> None:
        self.given, self.source, self.declarations = given, source, given.declarations
        self.relaxations: list[tuple[str, str]] = []

    def element(self, element: Element, depth: int) -> Iterator[str | Tree]:
        if depth > MAX_NESTING:
            raise LimitError(f"the elements are nested deeper than the limit of {MAX_NESTING}")
        if any("{" in name for name in (element.tag, *element.keys())):
            raise DamageError("XCSP3 has no namespaces")
        self.given.spend(_ITEMS_PER_ELEMENT)
        content = self.source.original(element)
        yield f"<{element.tag}"
        for name, value in attributes_of(element).items():
            if _is_relaxation(name, value):
                self.relaxations.append((name, value))
            if name != "as":
                yield f' {name}="'
                yield from self._text(value, name, has_variables=name not in _SETTINGS)
                yield '"'
        yield "> "
        if len(content):
            for child in children_of(content):
                yield from self.element(child, depth + 1)
        else:
            yield from self._text(self.source.content(element), element.tag, element.tag not in _WITHOUT_VARIABLES)
        yield f" </{element.tag}>"

    def _text(self, text: str, tag: str, has_variables: bool) -> Iterator[str | Tree]:
        text, declarations = self.given.filled(text), self.declarations
        self.given.spend(lists.size(text, declarations) if has_variables else 1 + len(text) // 4)
        if tag == "matrix" and text.endswith("]") and " " not in text:
            text = "".join(f"({','.join(row)})" for row in declarations.matrix(text))
        elif has_variables:
            text = " ".join(self.given.expanded(text))
        for position, piece in enumerate(_NAME.split(text)):
            is_name = position % 2 == 1
            if is_name and has_variables and piece in declarations.leaves:
                yield declarations.leaves[piece]
            elif is_name and piece in declarations.symbols and (has_variables or tag in TABLES):
                yield str(declarations.symbols[piece])
            elif is_name and has_variables and not words.IDENTIFIER.fullmatch(piece):
                raise DamageError(f"{quoted(piece)} is not a declared variable")
            elif piece:
                yield escape(piece, quote=False).replace('"', "&quot;")
