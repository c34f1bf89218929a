"""Scenario 36: a name with characters that no file format holds still gives well-formed files."""

import csv
import json
from xml.etree import ElementTree

import pytest
from matplotlib import image
from pycsp3 import *

from pycsp3_scheduling import *
from pycsp3_scheduling import visu

NAME = "a\x00\x1b\ud800\uffff\tb<"
SHOWN = "a\ufffd\ufffd\ufffd\ufffd b<"


@pytest.fixture
def result():
    task = IntervalVar(NAME, size=3)
    load = CumulFunction([pulse(task, 1)], NAME)
    satisfy(SeqNoOverlap(SequenceVar([task], name=NAME)), load <= 1, always_equal(StateFunction(NAME), task, 1))
    minimize(end_of(task))
    solve()
    return last_result()


def texts_in(path):
    return [text.text for text in ElementTree.parse(path).iter("{http://www.w3.org/2000/svg}text")]


def test_a_chart_in_each_format(result, tmp_path):
    for ending in ("svg", "png", "pdf", "html"):
        result.gantt(tmp_path / f"chart.{ending}", title=NAME)
    assert texts_in(tmp_path / "chart.svg").count(SHOWN) == 5  # the title, three panels and the bar
    assert image.imread(tmp_path / "chart.png").size
    assert (tmp_path / "chart.pdf").read_bytes().rstrip().endswith(b"%%EOF")
    escaped = SHOWN.replace("<", "&lt;")
    assert f"<title>{escaped}</title>" in (tmp_path / "chart.html").read_text(encoding="utf-8")
    assert f"<td>{escaped}</td>" in result._repr_html_()


def test_each_text_that_is_drawn_by_hand(tmp_path):
    visu.timeline(NAME)
    visu.sequence([(0, 3, NAME)], NAME, [(3, 6, NAME)])
    visu.pause(6, 9, NAME)
    visu.segment(0, 3, 1, NAME)
    visu.hline(1, label=NAME)
    visu.vline(2, label=NAME)
    visu.legend(NAME + "!", 1)
    visu.annotate(2, NAME)
    visu.savefig(tmp_path / "hand.svg")
    visu.reset()
    assert sum(SHOWN in text for text in texts_in(tmp_path / "hand.svg")) == 10


def test_the_plots(result, tmp_path):
    visu.plot_windows(result.report, tmp_path / "windows.svg")
    visu.plot_landscapes(objective_landscapes(), tmp_path / "landscapes.svg")
    for name in ("windows.svg", "landscapes.svg"):
        assert any(SHOWN in text for text in texts_in(tmp_path / name))


def test_the_data_files(result, tmp_path):
    export(tmp_path / "model.xml", preprocess="off")
    assert ElementTree.parse(tmp_path / "model.xml").getroot().tag == "instance"
    result.schedule.to_json(tmp_path / "plan.json")
    assert json.loads((tmp_path / "plan.json").read_bytes())["intervals"][0]["name"] == NAME
    result.schedule.to_csv(tmp_path / "plan.csv")
    text = (tmp_path / "plan.csv").read_text(encoding="utf-8").replace("\0", "")  # Python 3.10 reads no NUL
    assert [(row["name"][-2:], row["end"]) for row in csv.DictReader(text.splitlines())] == [("b<", "3")]
