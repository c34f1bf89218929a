"""One line on standard error with the time, the best value, the bound and the gap."""

from __future__ import annotations

import sys
import time
from collections.abc import Callable
from typing import Any, ClassVar

from ..problem.result import relative_gap


def _in_notebook() -> bool:
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return hasattr(shell, "kernel")


class Progress:
    #: The command line sets this to show values in the units of its file.
    units: ClassVar[Callable[[int], object] | None] = None

    def __init__(self, wanted: bool | None, began: float) -> None:
        self._live_line = bool(sys.stderr and sys.stderr.isatty()) or _in_notebook()
        self._shown = self._live_line if wanted is None else wanted
        self._began, self._facts = began, "no schedule yet"
        self._printed = -1.0
        self._display: Any = None

    def __enter__(self) -> None:
        if self._shown and self._live_line and not _in_notebook():
            from rich.console import Console
            from rich.live import Live

            self._display = Live(
                console=Console(stderr=True), get_renderable=self._line, transient=True, refresh_per_second=5,
                redirect_stdout=False, redirect_stderr=False,
            )  # fmt: skip
            self._display.start()

    def __exit__(self, *_: object) -> None:
        if self._display:
            self._display.stop()
        elif self._shown:
            print("\r" * self._live_line + self._line(), file=sys.stderr, flush=True)

    def _line(self) -> str:
        return f"{time.monotonic() - self._began:6.1f} s  {self._facts}"

    def update(self, value: Any, bound: int | None) -> None:
        def shown(number: Any) -> str:
            return "-" if number is None else str(Progress.units(number) if Progress.units else number)

        first = value[0] if isinstance(value, tuple) else value
        gap = "-" if first is None or bound is None else f"{relative_gap(first, bound):.1%}"
        self._facts = f"best {shown(value)}  bound {shown(bound)}  gap {gap}"
        if self._shown and not self._display and time.monotonic() > self._printed + 0.5:
            self._printed = time.monotonic()
            start, end = ("\r", "    ") if self._live_line else ("", "\n")
            print(start + self._line(), end=end, file=sys.stderr, flush=True)
