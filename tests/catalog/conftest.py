import pytest

from pycsp3_scheduling import catalog


@pytest.fixture
def read(tmp_path):
    """Reads text or bytes as the file data.txt."""

    def from_content(problem, content, *instance, **layout):
        (tmp_path / "data.txt").write_bytes(content if isinstance(content, bytes) else content.encode())
        return catalog.read(problem, tmp_path / "data.txt", *instance, **layout)

    return from_content
