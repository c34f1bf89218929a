"""Two ways to put our code in the place of PyCSP3's."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from types import FunctionType
from typing import Any

from . import live


def when_active(owner: Any, name: str, ours: Callable[..., Any]) -> None:
    """`ours` serves in an active model; where it has no answer, the original does."""
    original = getattr(owner, name)

    def either(*args: Any, **keywords: Any) -> Any:
        if live.is_active() and not keywords.get("r_call"):
            result = ours(*args, **keywords)
            if result is not NotImplemented:
                return result
        return original(*args, **keywords)

    setattr(owner, name, either)


def rewrite(theirs: Any, ours: Callable[..., Any], *, always: bool = False) -> None:
    """In an active model, or `always`, `ours` gets the original function and its arguments.

    Users have imported the function itself, so it is its code that must change.
    """
    name, namespace = theirs.__name__, theirs.__globals__
    original = FunctionType(theirs.__code__, namespace, name, theirs.__defaults__)
    original.__kwdefaults__, theirs.__signature__ = theirs.__kwdefaults__, inspect.signature(theirs)

    def either(args: tuple[Any, ...], keywords: dict[str, Any]) -> Any:
        return ours(original, *args, **keywords) if always or live.is_active() else original(*args, **keywords)

    hook = f"_scheduling_{name}"
    while hook in namespace:  # the function was rewritten before
        hook += "_"
    namespace[hook] = either
    source = f"def {name}(*args, **keywords): return {hook}(args, keywords)"
    theirs.__code__ = compile(source, theirs.__code__.co_filename, "exec").co_consts[0]
