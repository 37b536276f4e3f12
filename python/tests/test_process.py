import os
import shutil
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from problems import SMALL, SMALL_OPTIMUM, assert_encloses

import qpbound
from qpbound import _process


@pytest.fixture
def stopped():
    _process.current().kill()
    yield
    _process._current.kill()


def test_calls_share_one_process(node):
    qpbound.certify(SMALL, [0, 0])
    qpbound.solve(qpbound.prepare(SMALL))
    qpbound.Criterion(SMALL).close()
    assert _process.current().child is node


def test_missing_node(stopped, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(qpbound.ProcessError, match="needs Node.js 20"):
        qpbound.Criterion(SMALL)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        (None, "is missing.*npm ci"),
        ("console.error('No memory'); process.exit(7)", "exit status 7. No memory"),
        ("console.log('Hello, whoever is there')", "Hello"),
    ],
)
def test_broken_server(stopped, monkeypatch, tmp_path, script, message):
    if script:
        (tmp_path / "main.mjs").write_text(script)
    monkeypatch.setattr(_process, "SERVER", tmp_path / "main.mjs")
    with pytest.raises(qpbound.ProcessError, match=message):
        qpbound.Criterion(SMALL)


def test_it_starts_again_after_a_death(node):
    prepared = qpbound.prepare(SMALL).replace(v=[-6, 1])
    with qpbound.Criterion(SMALL) as ended:
        ended.check([9, 9])
    with qpbound.Criterion(SMALL) as criterion:
        node.kill()
        with pytest.raises(qpbound.ProcessError, match="killed by signal 9"):
            criterion.check([0, 0])
        with pytest.raises(qpbound.ProcessError, match="has ended with"):
            criterion.check([0, 0])
    assert qpbound.solve(prepared).x == pytest.approx([3, 0])
    assert len(ended.trace) == 1


def test_death_between_calls_goes_unnoticed(node):
    node.kill()
    node.wait()
    assert qpbound.solve(SMALL).status == "converged"


def test_death_does_not_hide_the_callers_error(node):
    with pytest.raises(ZeroDivisionError), qpbound.Criterion(SMALL):
        node.kill()
        raise ZeroDivisionError


def test_closed():
    criterion = qpbound.Criterion(SMALL)
    criterion.close()
    criterion.close()
    with pytest.raises(qpbound.ProcessError, match="closed"):
        criterion.check([0, 0])


def test_node_lets_go_of_what_python_has_dropped():
    prepared = qpbound.prepare(SMALL)
    process, key = prepared._handle.process, prepared._handle.id
    assert process.ask("lambda", key) >= 1
    del prepared
    with pytest.raises(qpbound.ProcessError, match="undefined"):
        process.ask("lambda", key)


@contextmanager
def interrupted():
    """Gives a function that has Ctrl-C pressed a moment later."""
    previous = signal.signal(signal.SIGALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            yield lambda *_: signal.setitimer(signal.ITIMER_REAL, 0.1)
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)


@pytest.fixture
def unread(tmp_path):
    """A pipe that nobody reads. As a trace file it keeps Node busy for ever, as a long proof would."""
    os.mkfifo(tmp_path / "unread")
    return tmp_path / "unread"


def test_interrupt_ends_long_work(node, unread):
    with interrupted() as press:
        press()
        qpbound.Criterion(SMALL, trace_file=unread)
    assert node.returncode is not None
    assert qpbound.solve(SMALL).x == pytest.approx(SMALL_OPTIMUM)


def test_interrupted_check_keeps_the_trace_and_never_answers_for_the_next(node, monkeypatch):
    monkeypatch.setattr(_process, "_GRACE_SECONDS", 60)
    with qpbound.Criterion(SMALL) as criterion:
        node.send_signal(signal.SIGSTOP)
        threading.Timer(0.4, node.send_signal, [signal.SIGCONT]).start()
        with interrupted() as press:
            press()
            criterion.check(SMALL_OPTIMUM)
        assert_encloses(criterion.check([9, 9]), [9, 9], SMALL_OPTIMUM)
    assert [(row.iteration, row.done) for row in criterion.trace] == [(1, True), (2, False)]


def test_ctrl_c_at_the_terminal_leaves_the_criterion_its_trace(tmp_path):
    code = """import signal, time
os.setsid()
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    with qpbound.Criterion(SMALL) as criterion:
        criterion.check([2, 3])
        os.killpg(0, signal.SIGINT)
        time.sleep(50)
except KeyboardInterrupt:
    print(round(criterion.trace[0].hindsight_bound))"""
    assert run_python(tmp_path, code).stdout == "3\n"


def test_callback_may_call_the_module_or_raise():
    inner = []
    qpbound.solve(SMALL, on_check=lambda _: inner.append(qpbound.certify(SMALL, [2, 1]).bound))
    assert inner == pytest.approx([1] * len(inner)) and inner
    with pytest.raises(ZeroDivisionError):
        qpbound.solve(SMALL, on_progress=lambda _: 1 / 0)
    assert qpbound.certify(SMALL, [2, 3]).bound == pytest.approx(3)


def test_callback_may_read_its_own_criterion():
    lengths = []
    with qpbound.Criterion(SMALL, on_check=lambda _: lengths.append(len(criterion.trace))) as criterion:
        assert [criterion.check(x).done for x in ([9, 9], SMALL_OPTIMUM)] == [False, True]
    assert lengths == [1, 2]


@pytest.mark.skipif(sys.platform != "linux", reason="it needs /proc")
def test_forgotten_criterion_closes_its_file(node, tmp_path):
    qpbound.Criterion(SMALL, trace_file=tmp_path / "run.csv").check([9, 9])
    qpbound.solve(SMALL)
    assert not [link for link in Path(f"/proc/{node.pid}/fd").iterdir() if str(tmp_path) in os.readlink(link)]
    assert "running" in (tmp_path / "run.csv").read_text()


def test_each_thread_gets_its_own_answer():
    prepared = qpbound.prepare(SMALL)

    def job(k):
        x = [2 + k, 0]
        assert_encloses(criterion.check(x), x, SMALL_OPTIMUM)
        return qpbound.solve(prepared.replace(v=[-2 * k, 1])).x[0]

    with qpbound.Criterion(SMALL) as criterion, ThreadPoolExecutor(4) as pool:
        assert list(pool.map(job, range(200))) == pytest.approx(np.arange(200))


def run_python(tmp_path, code):
    script = tmp_path / "script.py"
    script.write_text(f"import os, sys, qpbound\nSMALL = {SMALL}\n{code}")
    env = {**os.environ, "PYTHONPATH": str(Path(__file__).parents[1])}
    return subprocess.run([sys.executable, script], env=env, capture_output=True, text=True, timeout=60)


def test_optional_libraries_are_loaded_at_first_use(tmp_path):
    code = "print('sklearn' in sys.modules, qpbound.sklearn.certify.__name__, hasattr(qpbound, 'other'))"
    assert run_python(tmp_path, code).stdout == "False certify False\n"


def test_fork_gets_a_process_of_its_own(tmp_path):
    code = """criterion = qpbound.Criterion(SMALL)
if os.fork(): os.wait()
print(qpbound.solve(SMALL).status)
print(criterion.check([2, 0]).done)"""
    outcome = run_python(tmp_path, code)
    assert outcome.stdout == "converged\nconverged\nTrue\n"
    assert "cannot be used after a fork" in outcome.stderr


@pytest.mark.parametrize(
    "results",
    [
        "multiprocessing.get_context('fork').Pool(2).map(qpbound.solve, problems)",
        "multiprocessing.get_context('spawn').Pool(2).map(qpbound.solve, problems)",
        "joblib.Parallel(2)(joblib.delayed(qpbound.solve)(problem) for problem in problems)",
    ],
)
def test_pools_of_processes(tmp_path, results):
    code = f"""import {results.split(".")[0]}
if __name__ == "__main__":
    problems = [qpbound.prepare(SMALL).replace(v=[-2 * k, 1]) for k in range(4)]
    print([round(result.x[0]) for result in {results}], qpbound.solve(problems[0]).status)"""
    assert run_python(tmp_path, code).stdout == "[0, 1, 2, 3] converged\n"


@pytest.mark.skipif(sys.platform != "linux", reason="it needs /proc")
def test_busy_process_ends_when_python_is_killed(monkeypatch, tmp_path, unread):
    # This `node` lends Python's standard error to the child, which is then the last to hold that pipe.
    wrapper = tmp_path / "node"
    wrapper.write_text(f'#!/bin/sh\nexec "{shutil.which("node")}" "$@" 2>/proc/$PPID/fd/2\n')
    wrapper.chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    # The fork, and with it the run, lasts until the child has ended. So it must not keep the child's input open.
    code = f"""import threading
r, w = os.pipe()
os.dup2(w, 2)
qpbound.solve(SMALL)
os.close(w), os.close(2)
if not os.fork():
    os.read(r, 1)
    os._exit(0)
threading.Timer(0.5, os.kill, [os.getpid(), 9]).start()
qpbound.Criterion(SMALL, trace_file={str(unread)!r})"""
    assert run_python(tmp_path, code).returncode == -9
