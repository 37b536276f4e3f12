import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from problems import SMALL, SMALL_OPTIMUM, assert_encloses

import qpbound


def test_missing_node(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(qpbound.ProcessError, match="needs Node.js 20"):
        qpbound.Criterion(SMALL)


def test_missing_command(monkeypatch, tmp_path):
    monkeypatch.setenv("QPBOUND_HOME", str(tmp_path))
    with pytest.raises(qpbound.ProcessError, match="QPBOUND_HOME is .* neither"):
        qpbound.certify(SMALL, [0, 0])


@pytest.mark.parametrize(
    ("script", "message"),
    [("console.error('No memory'); process.exit(7)", "exit status 7. No memory"), ("console.log('Hello')", "Hello")],
)
def test_broken_command(monkeypatch, tmp_path, script, message):
    (tmp_path / "dist/cli").mkdir(parents=True)
    (tmp_path / "dist/cli/main.js").write_text(script)
    monkeypatch.setenv("QPBOUND_HOME", str(tmp_path))
    with pytest.raises(qpbound.ProcessError, match=message):
        qpbound.Criterion(SMALL)


def test_dead_child(children):
    with qpbound.Criterion(SMALL) as criterion:
        children[0].kill()
        with pytest.raises(qpbound.ProcessError, match="killed by signal 9"):
            criterion.check([0, 0])


def test_dead_child_does_not_hide_the_callers_error(children):
    with pytest.raises(ZeroDivisionError), qpbound.Criterion(SMALL):
        children[0].kill()
        raise ZeroDivisionError


def test_closed():
    criterion = qpbound.Criterion(SMALL)
    criterion.close()
    criterion.close()
    with pytest.raises(qpbound.ProcessError, match="closed"):
        criterion.check([0, 0])


def test_forgotten_criterion_ends_its_process(children):
    qpbound.Criterion(SMALL)
    assert children[0].returncode is not None


def test_interrupted_check_never_answers_for_the_next(children):
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    with qpbound.Criterion(SMALL) as criterion:
        children[0].send_signal(signal.SIGSTOP)
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_REAL, 0.5)
            criterion.check(SMALL_OPTIMUM)
        signal.signal(signal.SIGALRM, previous)
        children[0].send_signal(signal.SIGCONT)
        with pytest.raises(qpbound.ProcessError, match="interrupted"):
            criterion.check([9, 9])


def test_each_thread_gets_its_own_answer():
    iterates = [[2 + k, 0] for k in range(200)]
    with qpbound.Criterion(SMALL) as criterion, ThreadPoolExecutor(4) as pool:
        for x, check in zip(iterates, pool.map(criterion.check, iterates), strict=True):
            assert_encloses(check, x, SMALL_OPTIMUM)


def run_python(code):
    """The lines that a script prints, which has a `criterion`."""
    script = f"import os, sys, qpbound\ncriterion = qpbound.Criterion({SMALL})\n{code}"
    folder = Path(__file__).parents[1]
    return subprocess.run([sys.executable, "-c", script], cwd=folder, capture_output=True, text=True, timeout=120)


def test_fork_neither_uses_nor_ends_the_process():
    outcome = run_python("if os.fork(): os.wait()\nprint(criterion.check([2, 0]).done)")
    assert outcome.stdout == "True\n"
    assert "cannot be used after a fork" in outcome.stderr


def test_fork_does_not_keep_the_process_waiting():
    # The fork lasts until the parent has ended.
    code = "r, w = os.pipe()\nif os.fork(): criterion.close(); print('closed')\nelse: os.close(w); os.read(r, 1)"
    assert run_python(code).stdout == "closed\n"


@pytest.mark.skipif(sys.platform != "linux", reason="it needs /proc")
def test_process_ends_when_python_is_killed(monkeypatch, tmp_path):
    # This `node` lends the test's standard error to the child, so the run is over only once the child has ended.
    wrapper = tmp_path / "node"
    wrapper.write_text(f'#!/bin/sh\nexec "{shutil.which("node")}" "$@" 2>/proc/$PPID/fd/2\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert run_python("os.kill(os.getpid(), 9)").returncode == -9
