"""Constraints that also serve as lists of constraints, which is what the paper's package returns for them."""

from __future__ import annotations

import dis
import functools
import sys
from collections.abc import Iterable, Iterator
from types import CodeType
from typing import Any

from ..host import sources
from ..host.algebra import apply
from ..host.expressions import IntervalExpr, tree_of
from ..problem import containers, wording
from ..problem.expression import Expr
from ..problem.model import Origin


@functools.lru_cache(maxsize=256)
def _adds_in_place(code: CodeType, offset: int) -> bool:
    """Whether the instruction there is `+=`."""
    for instruction in dis.get_instructions(code):
        if instruction.offset == offset:
            return instruction.argrepr == "+=" or instruction.opname == "INPLACE_ADD"
    return False


class ConstraintList(IntervalExpr):
    """One constraint, or several that `+`, `append` or `extend` joined.

    Where a constraint is expected it stands for all its members, and in arithmetic for how many of them hold.
    It is no subclass of `list`, since PyCSP3 would then take it for a row of variables.
    """

    def __init__(self, tree: Expr, origin: Origin | None = None) -> None:
        single = IntervalExpr(tree, origin)
        self.owner, self.origin = single.owner, single.origin
        self._members: list[Any] = [single]
        self._value: IntervalExpr | None = single

    @staticmethod
    def _of(members: list[Any], model: Any) -> ConstraintList:
        made = ConstraintList.__new__(ConstraintList)
        made.owner, made.origin, made._members, made._value = model, None, members, None
        return made

    def _as_value(self) -> IntervalExpr:
        """The members as they are now, in a plain expression, so that a later `append` changes no earlier use."""
        if self._value is None:
            self._value = IntervalExpr(apply("add", *map(tree_of, self._members)))
            self._value.parts = self.parts
        return self._value

    @property
    def tree(self) -> Expr:  # type: ignore[override]
        return self._as_value().tree

    @property
    def id(self) -> str:
        return self._as_value().id

    @property
    def parts(self) -> tuple[Any, ...]:  # type: ignore[override]
        return tuple(self._members)

    def __iter__(self) -> Iterator[Any]:
        if sources.called_by_pycsp3():  # which flattens its arguments: Maximum(a + b, c) has two of them
            return iter([self._as_value()])
        return iter(self.parts)

    def __len__(self) -> int:
        return len(self._members)

    def __getitem__(self, index: Any) -> Any:
        return self._members[index]

    def __array__(self, dtype: Any = None, copy: Any = None) -> Any:
        """To numpy it is one value, and not a row."""
        import numpy  # here, to keep it out of the package's import

        cell = numpy.empty((), dtype=object)
        cell[()] = self._as_value()
        return cell

    def append(self, constraint: Any) -> None:
        """Adds a constraint, or each of a list of them."""
        if isinstance(constraint, (ConstraintList, list, tuple)):
            self.extend(constraint)
        elif constraint is not None:
            self._members.append(constraint)
            self._value = self.origin = None

    def extend(self, constraints: Iterable[Any]) -> None:
        """Adds each of the constraints."""
        for constraint in containers.group(constraints, "the constraints"):
            self.append(constraint)

    def __add__(self, other: Any) -> Any:
        if isinstance(other, ConstraintList):
            return self._of([*self._members, *other._members], self.owner)
        if isinstance(other, list):
            return [*self._members, *other]
        return super().__add__(other)

    def __radd__(self, other: Any) -> Any:
        if isinstance(other, ConstraintList):
            return other.__add__(self)
        if not isinstance(other, list):
            return super().__radd__(other)
        # Python asks us first for `cs += self` too. A new list would leave other holders of `cs` without the members.
        caller = sys._getframe(1)
        if _adds_in_place(caller.f_code, caller.f_lasti):
            return NotImplemented
        return [*other, *self._members]

    def __repr__(self) -> str:
        return wording.listing(map(repr, self._members), " + ")
