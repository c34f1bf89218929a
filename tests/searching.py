"""Runs one search by itself, on the model that is declared."""

from pycsp3_scheduling.pipeline import flow
from pycsp3_scheduling.pipeline.options import Options
from pycsp3_scheduling.search import registry
from pycsp3_scheduling.search.searcher import Context
from pycsp3_scheduling.search.tracker import Tracker


def declared(*, first_schedule=False, **options):
    context = Context(Tracker(flow.current_problem(Options(**options))))
    if first_schedule:
        registry.first_schedule(context)
    return context


def search_named(context, *names):
    """The first of these searches that serves the model; None if none does."""
    kinds = {kind.name: kind for kind in registry.SEARCHES}
    return next((kinds[name](context) for name in names if kinds[name].serves(context)), None)
