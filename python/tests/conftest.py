import subprocess
import tempfile

import pytest


@pytest.fixture(autouse=True)
def children(monkeypatch, tmp_path):
    """The processes that a test starts. None of them may be left at its end, and no temporary file."""
    started = []

    class Recorded(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            started.append(self)

    scratch = tmp_path / "temporary"
    scratch.mkdir()
    monkeypatch.setattr(subprocess, "Popen", Recorded)
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    yield started
    assert [child.args for child in started if child.returncode is None] == []
    assert list(scratch.iterdir()) == []
