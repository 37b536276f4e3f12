"""Runs every Python sample in the docs."""

import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
SAMPLES = [
    pytest.param(code, id=f"{page.name}-{k}")
    for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    for k, code in enumerate(re.findall(r"^```python\n(.*?)^```$", page.read_text("utf-8"), re.M | re.S), 1)
]


@pytest.mark.parametrize("code", SAMPLES)
def test_sample_runs(code, monkeypatch, tmp_path, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    exec(code, names)
    printed = capsys.readouterr().out.splitlines()
    for shown in re.findall(r"print\(.*\)  # (.*)", code):
        assert shown in printed
    if "criterion" in names:
        assert names["criterion"].last.done
    else:
        assert (names["certificate"].nearby or names["certificate"]).bound < 1


def test_version_is_that_of_the_package():
    version = json.loads((ROOT / "package.json").read_text())["version"]
    assert f'\nversion = "{version}"\n' in (ROOT / "python/pyproject.toml").read_text()
