"""What the docs say was measured is what is stored."""

import re

from bench import page, records
from bench.data import ROOT
from bench.just_in_time import published


def test_the_page_shows_the_stored_runs(shared):
    assert page.filled() == page.PAGE.read_text(encoding="utf-8"), "run `python -m bench.page`"


def test_the_figures_of_the_readme_are_on_the_page():
    section = (ROOT / "README.md").read_text(encoding="utf-8").partition("## Figures")[2].partition("\n## ")[0]
    figures = re.findall(r"\d+\.\d+", section)
    assert figures and set(figures) <= set(re.findall(r"\d+\.\d+", page.PAGE.read_text(encoding="utf-8")))


def test_each_record_is_a_schedule_that_beats_the_published_cost(shared):
    costs = dict(records.verified())
    assert len(costs) >= 20
    assert [file for file, cost in costs.items() if cost >= published()[file]] == []
