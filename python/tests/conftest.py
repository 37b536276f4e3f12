import pytest

from qpbound import _process


@pytest.fixture
def node():
    """The process that the next call will use."""
    return _process.current().child


@pytest.fixture
def requests(monkeypatch):
    """The name and the values of each request that goes to Node."""
    seen, post = [], _process.Process.post

    def recorded(self, call, *values):
        seen.append((values[1], *values[2:3]) if call == "loop" else (call,))
        return post(self, call, *values)

    monkeypatch.setattr(_process.Process, "post", recorded)
    return seen
