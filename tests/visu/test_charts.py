"""What is drawn."""

import os
import shutil
from itertools import combinations

import pytest
from matplotlib.colors import to_hex
from matplotlib.figure import Figure
from pycsp3 import *

from pycsp3_scheduling import *
from pycsp3_scheduling import catalog, visu

NAMES = ["Cut #1", "a<b&c", "$5 or $6"]


def drawn(ax, kind):
    return [artist for artist in ax.get_children() if artist.get_gid() == kind]


def chart():
    solve()
    return last_result().gantt(ax=Figure(figsize=(11, 4)).add_subplot())


def test_tasks_that_share_a_resource_are_all_visible():
    """Scenario 20: three bars, and a profile that peaks at the capacity."""
    satisfy(sum(pulse(IntervalVar(start=0, size=2), 1) for _ in range(3)) <= 3)
    ax = chart()
    boxes = [bar.get_bbox() for bar in drawn(ax, "task")]
    assert [(box.x0, box.x1) for box in boxes] == [(0, 2)] * 3
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))
    assert min(drawn(ax, "profile")[0].get_ydata()) == drawn(ax, "limit")[0].get_ydata()[0]  # the axis runs downwards


def test_machines_setups_jobs_and_absence():
    a, b, c = (IntervalVar(name, size=3) for name in NAMES)
    gone = IntervalVar("gone", size=1, optional=True)
    satisfy(SeqNoOverlap(SequenceVar([a, c, gone], [0, 1, 0], "saw"), [[0, 2], [9, 0]]), presence_of(gone) == 0)
    satisfy(SeqNoOverlap(SequenceVar([b], name="lathe")), end_before_start(a, b))
    minimize(makespan([a, b, c]))
    ax = chart()
    bars = {bar.get_label()[1:]: to_hex(bar.get_facecolor()) for bar in drawn(ax, "task")}
    assert sorted(bars) == sorted(NAMES) == sorted(text.get_text() for text in ax.texts)
    assert bars[NAMES[0]] == bars[NAMES[1]] != bars[NAMES[2]]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["saw", "lathe"]
    assert [(setup.get_x(), setup.get_width()) for setup in drawn(ax, "setup")] == [(3, 2)]


def test_labels_never_collide(tmp_path):
    (tmp_path / "shop.txt").write_text(catalog.generate("jobshop", 1, jobs=10, machines=10))
    catalog.build("jobshop", catalog.read("jobshop", tmp_path / "shop.txt"))
    solve(time_limit=0.2)
    ax = last_result().gantt(tmp_path / "chart.png")
    boxes = [text.get_window_extent() for text in ax.texts]
    assert len(boxes) > 20 and not any(a.overlaps(b) for a, b in combinations(boxes, 2))


@pytest.mark.parametrize(("ending", "mark"), [("png", b"PNG"), ("pdf", b"PDF"), ("svg", b"a&lt;b&amp;c")])
def test_each_format(tmp_path, ending, mark):
    satisfy(SeqNoOverlap([IntervalVar(name, size=3) for name in [*NAMES, "焼成"]]))
    solve()
    last_result().gantt(tmp_path / f"chart.{ending}")
    assert mark in (tmp_path / f"chart.{ending}").read_bytes()


def test_the_page_works_offline_in_a_browser(tmp_path):
    from playwright.sync_api import sync_playwright

    if not (browser := shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")):
        pytest.skip("there is no Chromium on the PATH")
    satisfy(chain(IntervalVar(name, size=3) for name in NAMES))
    solve()
    last_result().gantt(tmp_path / "chart.html")
    with sync_playwright() as playwright:
        flags = ["--disable-gpu", "--disable-quic", "--disable-background-networking"]
        page = playwright.chromium.launch(executable_path=browser, args=flags).new_context(offline=True).new_page()
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "chart.html").as_uri())
        box = page.locator(".bars .point path").nth(1).bounding_box()
        assert page.locator(".bartext").all_text_contents() == NAMES
        page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
        assert "a<b&c[3, 6), length 3" in page.locator(".hovertext").text_content()
        page.mouse.wheel(0, -300)
        page.wait_for_function("document.getElementById('chart').layout.xaxis.range[0] > 0")
    assert len(requests) == 1


def test_drawing_by_hand(tmp_path, monkeypatch):
    figures = []
    monkeypatch.setattr(Figure, "savefig", lambda figure, *_, **__: figures.append(figure))
    a, b = IntervalVar("a", start=(2, 9), size=2), IntervalVar("b", start=5, size=1)
    visu.reset()
    visu.timeline("Plan", horizon=12)
    visu.naming(str.upper)
    visu.show_sequence(SequenceVar([a, b], [7, 7], "line"))
    visu.transition(4, 5)
    visu.pause(8, 9)
    visu.panel("more")
    visu.interval(IntervalValue(1, 3, name="c"), color="red")
    visu.function([(0, 3, 1), visu.Segment(3, 6, 2)], "load")
    visu.hline(2, label="limit")
    visu.vline(10, label="due")
    visu.annotate(6, "note")
    visu.legend("urgent", "red")
    visu.savefig(tmp_path / "plan.png")
    visu.savefig_safe(tmp_path / "other.png", {"panels": [{"name": "M", "intervals": [(0, 4, "z", 1)]}]})
    visu.reset()
    ax, other = (figure.axes[0] for figure in figures)
    bars = [(bar.get_label(), bar.get_x(), bar.get_width(), to_hex(bar.get_facecolor())) for bar in drawn(ax, "task")]
    assert bars == [("_A", 2, 2, "#0072b2"), ("_B", 5, 1, "#0072b2"), ("_C", 1, 3, "#ff0000")]
    assert [text.get_text() for text in ax.get_legend().get_texts()] == ["urgent", "pause", "setup", "due"]
    assert [label.get_text() for label in ax.get_yticklabels()] == ["line", "more", "load"]
    assert ax.get_xlim() == (0, 12) and len(drawn(other, "task")) == 1


def test_the_plots_of_preprocessing_and_search(tmp_path):
    tasks = [IntervalVar(f"t{k}", end=(0, 30), size=3) for k in range(3)]
    satisfy(SeqNoOverlap(tasks))
    minimize(Sum((k + 1) * tardiness(x, 4) for k, x in enumerate(tasks)))
    solve()
    result = last_result()
    windows = visu.plot_windows(result.report, tmp_path / "windows.png").collections[1].get_segments()
    assert [(line[0][0] + 0.5, line[1][0] - 0.5) for line in windows] == [
        r for x in tasks for r in result.report.starts(x)
    ]
    assert [line.get_ydata()[-1] for line in visu.plot_progress(result, tmp_path / "progress.png").lines] == [9, 9]
    assert [
        line.get_ydata()[-1] for line in visu.plot_landscapes(objective_landscapes(), tmp_path / "l.png").lines
    ] == [26, 52, 78]
    assert len(os.listdir(tmp_path)) == 3
    assert all("<img" in shown._repr_html_() and "<table" in shown._repr_html_() for shown in (result, result.report))
