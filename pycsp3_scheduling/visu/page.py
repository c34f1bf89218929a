"""A timeline as one HTML page that works offline, with hover details and zoom."""

from __future__ import annotations

import html
from collections.abc import Sequence
from typing import Any

from .files import printable
from .layout import Band, bands, color_of, extent
from .records import Timeline

_DASHES = {"solid": "solid", "dashed": "dash", "dotted": "dot"}


def _css(color: Any) -> str:
    from matplotlib.colors import to_hex

    return str(to_hex(color_of(color)))


def _text(name: str | None) -> str:
    """Plotly reads a few tags and entities in a text."""
    return html.escape(printable(name), quote=False)


def _boxes(rows: Sequence[tuple[float, float, float, float, str | None]], name: str, **style: Any) -> dict[str, Any]:
    """Each row is a start, an end, a middle, a height and a name."""
    return {
        "type": "bar",
        "orientation": "h",
        "name": name,
        "hoverinfo": "text",
        "showlegend": name != "task",
        "base": [row[0] for row in rows],
        "x": [row[1] - row[0] for row in rows],
        "y": [row[2] for row in rows],
        "width": [row[3] for row in rows],
        "hovertext": [f"{_text(label) or name}<br>[{u}, {v}), length {v - u}" for u, v, _, _, label in rows],
        **style,
    }


def _traces(stacked: list[Band], first: float, last: float) -> list[dict[str, Any]]:
    bars = [
        (bar, band.top + lane + 0.5)
        for band in stacked
        for bar, lane in zip(band.panel.intervals, band.lanes, strict=True)
    ]
    pauses = [
        (x.start, x.end, (b.top + b.bottom) / 2, b.bottom - b.top, x.name) for b in stacked for x in b.panel.pauses
    ]
    setups = [(x.start, x.end, b.top + 0.5, 0.5, x.name) for b in stacked for x in b.panel.transitions]
    breaks = [(start, end, y, bar.height, None) for bar, y in bars for start, end in bar.breaks]
    traces = [
        _boxes(pauses, "pause", marker={"color": "#dddddd"}),
        _boxes(setups, "setup", marker={"color": "white", "pattern": {"shape": "/", "fgcolor": "#777777"}}),
        _boxes(
            [(bar.start, bar.end, y, bar.height, bar.name) for bar, y in bars],
            "task",
            marker={"color": [_css(bar.color) for bar, _ in bars], "line": {"color": "white", "width": 0.5}},
            text=[_text(bar.name) if len(bars) <= 2500 else "" for bar, _ in bars],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
        ),
        _boxes(breaks, "break", marker={"color": "rgba(255,255,255,0.75)"}),
    ]
    for name, symbol, marks in (
        ("length 0", "diamond", [(bar.start, y, bar) for bar, y in bars if bar.end <= bar.start]),
        ("due date", "triangle-down", [(bar.due, y - 0.46, bar) for bar, y in bars if bar.due is not None]),
    ):
        traces.append(
            {
                "type": "scatter",
                "mode": "markers",
                "name": name,
                "hoverinfo": "text",
                "x": [x for x, _, _ in marks],
                "y": [y for _, y, _ in marks],
                "hovertext": [f"{_text(bar.name)}<br>{name}: {x}" for x, _, bar in marks],
                "marker": {"symbol": symbol, "color": [_css(bar.color) for _, _, bar in marks], "line": {"width": 0.5}},
            }
        )
    line = {"type": "scatter", "mode": "lines", "showlegend": False, "hoverinfo": "text"}
    for band in stacked:
        if steps := band.panel.segments:
            xs, ys = band.outline()
            traces.append(
                {
                    **line,
                    "x": xs,
                    "y": ys,
                    "fill": "toself",
                    "hoverinfo": "skip",
                    "line": {"color": _css(band.panel.color), "width": 1},
                }
            )
            middles = {"x": [(s.start + s.end) / 2 for s in steps], "y": [band.level(s.value) for s in steps]}
            traces.append(
                {
                    **line,
                    **middles,
                    "line": {"width": 0},
                    "hovertext": [f"{s.value} on [{s.start}, {s.end})" for s in steps],
                }
            )
        for limit in band.panel.annotations:
            style = {"color": _css(limit.color), "dash": _DASHES[limit.style], "width": 1}
            traces.append(
                {
                    **line,
                    "x": [first, last],
                    "y": [band.level(limit.value)] * 2,
                    "line": style,
                    "hovertext": _text(limit.label),
                }
            )
    return [trace for trace in traces if trace["x"]]


def page(timeline: Timeline) -> str:
    import plotly.io

    stacked, (first, last) = bands(timeline), extent(timeline)
    depth = stacked[-1].bottom if stacked else 1
    lines = [note for note in timeline.annotations if note.kind == "vline"]
    layout = {
        "title": {"text": _text(timeline.title), "x": 0.01},
        "barmode": "overlay",
        "plot_bgcolor": "white",
        "height": min(160 + 34 * depth, 2400),
        "margin": {"t": 50, "b": 50},
        "uniformtext": {"minsize": 9, "mode": "hide"},
        "xaxis": {"range": [first, last], "title": {"text": "time"}, "gridcolor": "#eeeeee"},
        "yaxis": {
            "range": [depth + 0.1, -0.1],
            "zeroline": False,
            "showgrid": False,
            "automargin": True,
            "tickvals": [(band.top + band.bottom) / 2 for band in stacked],
            "ticktext": [_text(band.panel.name) for band in stacked],
        },
        "shapes": [
            {
                "type": "line",
                "x0": x.value,
                "x1": x.value,
                "y0": 0,
                "y1": 1,
                "yref": "paper",
                "line": {"color": _css(x.color), "dash": _DASHES[x.style]},
            }
            for x in lines
        ],
        "annotations": [
            {"x": x.value, "y": x.y, "yref": "paper", "text": _text(x.label), "showarrow": False}
            for x in timeline.annotations
            if x.label
        ],
    }
    figure = {"data": _traces(stacked, first, last), "layout": layout}
    body = plotly.io.to_html(
        figure, {"displaylogo": False, "scrollZoom": True}, full_html=False, validate=False, div_id="chart"
    )
    head = f'<meta charset="utf-8"><title>{html.escape(printable(timeline.title) or "Schedule")}</title>'
    return f"<!DOCTYPE html>\n<html><head>{head}</head><body>{body}</body></html>\n"
