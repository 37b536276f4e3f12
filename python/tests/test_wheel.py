"""test/package does the same with the npm package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path


def test_wheel_works_after_its_source_is_gone(tmp_path):
    source = shutil.copytree(
        Path(__file__).parents[1], tmp_path / "python", ignore=shutil.ignore_patterns(".*", "build")
    )
    pip = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
    offline = ["--no-index", "--no-deps", "--no-build-isolation"]
    subprocess.run([*pip, "wheel", *offline, "--wheel-dir", tmp_path, source], check=True)
    shutil.rmtree(source)
    # The environment has NumPy from this one, and only Node on its PATH.
    subprocess.run(
        [sys.executable, "-m", "venv", "--without-pip", "--system-site-packages", tmp_path / "env"], check=True
    )
    python = tmp_path / "env/bin/python"
    subprocess.run([python, *pip[1:], "install", *offline, *tmp_path.glob("*.whl")], check=True)
    (tmp_path / "bin").mkdir()
    os.symlink(shutil.which("node"), tmp_path / "bin/node")
    renamed = (tmp_path / "env").rename(tmp_path / "renamed é")
    code = "import qpbound, sys; print(qpbound.solve({'H': [[2]], 'v': [-6]}).x, 'scipy' in sys.modules)"
    outcome = subprocess.run(
        [renamed / "bin/python", "-c", code], cwd=tmp_path, env={"PATH": str(tmp_path / "bin")}, capture_output=True
    )
    assert (outcome.stdout, outcome.stderr) == (b"[3.] False\n", b"")
