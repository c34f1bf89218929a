"""Plots of what preprocessing and search did. Each draws on `ax` or on new axes, returns them, and may write a file."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ..problem.files import FilePath
from ..problem.report import Report
from ..problem.result import Result
from . import files
from .figure import literal
from .layout import color_of


def _finish(ax: Any, path: FilePath | None, title: str, x: str, y: str = "") -> Any:
    ax.set_title(title, loc="left", **literal(11))
    ax.set(xlabel=x, ylabel=y)
    ax.spines[["top", "right"]].set_visible(False)
    if 0 < len(ax.get_legend_handles_labels()[0]) <= 16:
        for text in ax.legend(loc="upper left", bbox_to_anchor=(1, 1), frameon=False).get_texts():
            text.set(**literal(8))
    files.save(ax.figure, path)
    return ax


def plot_windows(report: Report, path: FilePath | None = None, ax: Any = None) -> Any:
    """The starts of each interval before and after preprocessing, and the precedences that were added."""
    problem, reduction = report.problem, report.reduction
    count, starts = len(problem.intervals), [()] * len(problem.intervals) if report.infeasible else reduction.starts
    with files.drawing():
        from matplotlib.collections import LineCollection

        ax = ax or files.new_axes((10, min(1.5 + 0.2 * count, 11)), path is None)
        width = max(min(9.0, 500 / max(count, 1)), 0.4)
        for windows, color, label in (
            ([(i, x.start) for i, x in enumerate(problem.intervals)], "#dddddd", "starts as declared"),
            ([(i, window) for i, kept in enumerate(starts) for window in kept], color_of(0), "starts that are left"),
        ):
            lines = [[(lo - 0.5, i), (hi + 0.5, i)] for i, (lo, hi) in windows]
            ax.add_collection(LineCollection(lines, colors=color, linewidths=width, label=label))
        arrows = [
            [(starts[a][0][0], a), (starts[b][0][0], b)] for a, b in reduction.precedences if starts[a] and starts[b]
        ]
        if arrows:
            ax.add_collection(
                LineCollection(arrows, colors=color_of(5), linewidths=0.7, alpha=0.7, label="added precedence")
            )
            ax.scatter(*zip(*(arrow[1] for arrow in arrows), strict=True), s=9, color=color_of(5), marker=">", zorder=3)
        named = range(0, count, count // 60 + 1)
        ax.set_yticks(named, [files.printable(problem.label(i)) for i in named], **literal(8))
        ax.set(xlim=(-1, max((x.start[1] for x in problem.intervals), default=1) + 1), ylim=(count, -1))
        return _finish(ax, path, report.summary()[0], "time")


def plot_progress(result: Result, path: FilePath | None = None, ax: Any = None) -> Any:
    """The objective and the bound over time; of a ranked objective, its first rank."""
    with files.drawing():
        ax = ax or files.new_axes((8, 4), path is None)
        values = [
            (time, value[0] if isinstance(value, tuple) else value) for time, value in result.trace if value is not None
        ]
        for points, color, label in ((values, 0, "best schedule"), (list(result.bounds), 1, "bound")):
            if points:
                times, levels = zip(*points, (result.seconds, points[-1][1]), strict=True)
                ax.step(
                    times, levels, where="post", color=color_of(color), label=label, marker=".", markevery=slice(-1)
                )
        ax.set_xlim(left=0)
        return _finish(ax, path, repr(result), "seconds", "objective")


def _words(key: Any) -> str:
    if not isinstance(key, tuple):
        return repr(key)
    return f"{key[-1]} of {' to '.join(str(getattr(part, 'label', part)) for part in key[:-1])}"


def plot_landscapes(landscapes: Mapping[Any, Any], path: FilePath | None = None, ax: Any = None) -> Any:
    """The functions that `objective_landscapes` gives."""
    if not isinstance(landscapes, Mapping):
        raise TypeError("plot_landscapes takes the dict that objective_landscapes gives, or a part of it")
    with files.drawing():
        ax = ax or files.new_axes((8, 4), path is None)
        for k, (key, landscape) in enumerate(landscapes.items()):
            label = files.printable(_words(key))
            ax.plot(*zip(*landscape.points, strict=True), color=color_of(k), linewidth=1.2, label=label)
        return _finish(ax, path, "Objective landscapes", "value", "least cost")
