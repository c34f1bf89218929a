"""How a notebook shows a result and a report: a chart and a table."""

from __future__ import annotations

import base64
import html
from collections.abc import Iterable
from typing import Any

from ..problem.report import Report
from ..problem.result import Result
from . import canvas, chart, figure, files, plots

_ROWS = 30


def _table(header: Iterable[object], rows: list[list[object]]) -> str:
    def line(tag: str, cells: Iterable[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{html.escape(files.printable(x))}</{tag}>" for x in cells) + "</tr>"

    more = f"<p>… and {len(rows) - _ROWS} more</p>" * (len(rows) > _ROWS)
    return f"<table>{line('th', header)}{''.join(line('td', row) for row in rows[:_ROWS])}</table>{more}"


def _image(ax: Any, description: str) -> str:
    data = base64.b64encode(files.rendered(ax.figure, "png", dpi=90)).decode()
    return f'<img alt="{description}" src="data:image/png;base64,{data}">'


def result_html(result: Result) -> str:
    parts = [f"<p>{html.escape(repr(result))}</p>"]
    if result.schedule is not None:
        if canvas.is_visu_enabled():
            with files.drawing():
                parts.append(_image(figure.draw(chart.timeline_of(result)), "Gantt chart"))
        columns = ("name", "start", "end", "length")
        parts.append(
            _table(columns, [[row[key] for key in columns] for row in result.schedule.to_records() if row["present"]])
        )
    return "".join(parts)


def report_html(report: Report) -> str:
    parts = [f"<p>{html.escape(' '.join(report.summary()))}</p>"]
    if canvas.is_visu_enabled() and report.problem.intervals:
        with files.drawing():
            ax = files.new_axes((10, min(1.5 + 0.2 * len(report.problem.intervals), 8)), on_screen=False)
            parts.append(_image(plots.plot_windows(report, ax=ax), "time windows"))
    rows: list[list[object]] = [
        [name, x.values, x.precedences, f"{x.seconds:.3f}"] for name, x in report.filters.items()
    ]
    rows += [[name, f"not applied: {reason}", None, None] for name, reason in report.skipped.items()]
    return "".join([*parts, _table(("filter", "starts removed", "precedences", "seconds"), rows)])
