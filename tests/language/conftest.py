import inspect

import pytest
from pycsp3 import functions

# For each declaration, PyCSP3 has `inspect` read the whole stack. For a frame that has no file, `inspect` searches
# all the loaded modules, each time, and that took a third of the time of these tests. This tells it that none is it.
for _file in ("<model>", "<string>", "<remote exec>", "<frozen runpy>"):
    inspect.modulesbyfile[_file] = "no module"


@pytest.fixture(autouse=True)
def no_comments(monkeypatch):
    """For each declaration, PyCSP3 reads the whole stack for a comment, which these models do not have."""
    monkeypatch.setattr(functions, "comment_and_tags_of", lambda **_: (None, None))
