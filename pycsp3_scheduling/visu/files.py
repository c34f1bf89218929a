"""Writes pictures, whole or not at all."""

from __future__ import annotations

import contextlib
import io
import os
import re
import warnings
from collections.abc import Iterator
from typing import Any

from ..host import plain_operators
from ..problem.files import FilePath, write_whole

_FORMATS = ("png", "svg", "pdf", "html", "jpg", "jpeg", "eps", "ps", "tiff", "webp")
#: Control characters but the line feed, lone surrogates, and the two code points that XML bans.
_UNPRINTABLE = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")


def printable(text: object) -> str:
    """The text as any format can hold it: white space becomes a blank, and the rest that none can show a mark."""
    if text is None:
        return ""
    return _UNPRINTABLE.sub(lambda found: " " if found[0].isspace() else "\N{REPLACEMENT CHARACTER}", str(text))


def picture_format(path: FilePath) -> str:
    ending = os.path.splitext(os.fspath(path))[1][1:].lower()
    if not _FORMATS.count(ending):
        raise ValueError(f"{os.fspath(path)}: the name of a picture must end in .png, .svg, .pdf or .html")
    return ending


@contextlib.contextmanager
def drawing() -> Iterator[None]:
    """matplotlib is much slower under PyCSP3's operators, and warns of each glyph that its font lacks."""
    with plain_operators(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", message="Glyph .* missing")
        yield


def new_axes(size: tuple[float, float], on_screen: bool) -> Any:
    """A figure that only goes to a file needs no display, and is not left open."""
    if on_screen:
        from matplotlib import pyplot

        return pyplot.figure(figsize=size, layout="constrained").add_subplot()
    from matplotlib.figure import Figure

    return Figure(figsize=size, layout="constrained").add_subplot()


def rendered(figure: Any, ending: str, **options: Any) -> bytes:
    import matplotlib

    stream = io.BytesIO()
    with matplotlib.rc_context({"svg.fonttype": "none"}):  # names stay text
        figure.savefig(stream, format=ending, **{"dpi": 130, **options})
    return stream.getvalue()


def save(figure: Any, path: FilePath | None, **options: Any) -> None:
    if path is not None:
        write_whole(path, rendered(figure, picture_format(path), **options))
