import pytest

from pycsp3_scheduling.search.learning.builder import CHECK_REASONS
from pycsp3_scheduling.search.learning.translation import pairs


@pytest.fixture(autouse=True)
def checked_reasons(monkeypatch):
    monkeypatch.setenv(CHECK_REASONS, "1")


@pytest.fixture
def as_if_large(monkeypatch):
    """A call switches between order literals and the propagators that large resources get in their place."""
    usual = pairs.MOST_PAIRS
    return lambda large: monkeypatch.setattr(pairs, "MOST_PAIRS", 0 if large else usual)
