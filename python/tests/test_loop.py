"""Most iterates of a long loop are never sent. That must not show in when it stops, or in what is known of it."""

import gc
import itertools
import pickle
import weakref

import numpy as np
import pandas as pd
import pytest
from problems import SMALL, assert_encloses, chain
from scipy import sparse

import qpbound

# The second is large enough for Python not to wait for Node.
SIZES = [30, 40_000]


def descent(problem, rate=0.03):
    x = np.ones(len(problem["v"]))
    while True:
        x[:] = np.maximum(x - rate * (problem["H"] @ x + problem["v"]), 0)
        yield x


def rippling(problem):
    """FISTA, whose error dips below a target and comes back."""
    x = y = np.ones(len(problem["v"]))
    for k in itertools.count():
        x, old = np.maximum(y - 0.03 * (problem["H"] @ y + problem["v"]), 0), x
        y = x + k / (k + 3) * (x - old)
        yield x


def run(problem, iterates, **options):
    with qpbound.Criterion(problem, **options) as criterion:
        for x in itertools.islice(iterates, 30_000):
            if criterion.check(x).status != "running":
                break
    return criterion


@pytest.mark.parametrize("n", SIZES)
def test_it_stops_on_time_with_hindsight(n, requests):
    problem, optimum = chain(n, is_bounded=True)
    errors = []

    def watched():
        for x in descent(problem):
            errors.append(np.linalg.norm(x - optimum))
            yield x

    criterion = run(problem, watched())
    first = 1 + np.argmax(np.array(errors) <= 1e-6)
    assert criterion.last.done and first <= criterion.last.iteration == len(errors) <= 1.02 * first
    assert sum(request[0] == "check" for request in requests) < len(errors) / 2
    rows = [row for row in criterion.trace if row.hindsight_bound is not None]
    assert len(rows) >= 16 and np.diff([0] + [row.iteration for row in rows]).max() <= len(errors) / 15
    for row in rows:
        assert row.hindsight_lower_bound <= errors[row.iteration - 1] * (1 + 1e-12) <= 1.3 * row.hindsight_bound
        assert errors[row.iteration - 1] * (1 - 1e-12) <= row.hindsight_bound < errors[row.iteration - 1] + 1e-6


@pytest.mark.parametrize(
    "options",
    [
        {"relative_epsilon": 1e-7},
        {"measure": "max"},
        {"variables": range(3)},
        {"measure": "energy"},
        {"measure": "objective", "epsilon": 1e-10},
        {"measure": {"map": np.diag(np.arange(30.0) * 100)}},
        {"epsilon": 0},
    ],
)
def test_it_stops_where_a_loop_that_sends_all_does(options):
    problem, _ = chain(30, is_bounded=True)
    some, every = (run(problem, rippling(problem), every_check=it, **options).last for it in (False, True))
    assert some.status == every.status != "running"
    assert some.iteration == pytest.approx(every.iteration, rel=0.05)


@pytest.mark.parametrize("n", SIZES)
def test_solver_of_another_problem_is_stalled(n):
    problem, _ = chain(n, is_bounded=True)
    last = run({**problem, "v": -problem["v"]}, descent(problem, 0.4)).last
    assert last.status == "stalled" and last.iteration < 200 and "other sign" in last.message


def test_noise_ends_at_the_precision_limit():
    problem, optimum = chain(30)
    noise = np.random.default_rng(0)
    noisy = (optimum + (0.98**k + 1e-12) * noise.normal(size=30) for k in itertools.count())
    assert run({**problem, "v": problem["v"] + 1e-13}, noisy, epsilon=0).last.status == "precision-limit"


def test_check_that_was_not_sent_has_its_own_bounds():
    problem, optimum = chain(30, is_bounded=True)
    with qpbound.Criterion(problem) as criterion:
        pairs = [(criterion.check(x), x.copy()) for x in itertools.islice(descent(problem), 300)]
        criterion.x[:] = optimum
        copy = pickle.loads(pickle.dumps(criterion.last))
    assert len(criterion.trace) < 300 and copy.bound == criterion.last.bound
    for k, (check, x) in enumerate(pairs, 1):
        assert_encloses(check, x, optimum)
        assert check.iteration == k and check.bound < 1.001 * check.lower_bound


def test_checks_that_are_kept_do_not_keep_their_iterates():
    problem, _ = chain(30, is_bounded=True)
    checks, copies = [], []
    with qpbound.Criterion(problem) as criterion:
        for x in itertools.islice(descent(problem), 300):
            checks.append(criterion.check(x))
            copies.append(weakref.ref(criterion._x))
        gc.collect()
        assert sum(copy() is not None for copy in copies) <= 4


@pytest.mark.parametrize("is_closed", [False, True])
@pytest.mark.parametrize("n", SIZES)
def test_loop_that_is_cut_short_has_hindsight(n, is_closed):
    problem, optimum = chain(n, is_bounded=True)
    criterion = qpbound.Criterion(problem)
    for x in itertools.islice(descent(problem), 302):
        criterion.check(x)
    if is_closed:
        criterion.close()
    table = pd.DataFrame(criterion.trace).set_index("iteration")
    assert table.index[-1] == 302 and table["hindsight_bound"].count() >= 16
    assert table["hindsight_bound"][302] == pytest.approx(np.linalg.norm(x - optimum), abs=1e-6)


def test_logged_iterates_are_all_in_the_table():
    problem, _ = chain(30, is_bounded=True)
    with qpbound.Criterion(problem) as criterion:
        for k, x in zip(range(300), descent(problem), strict=False):
            criterion.check(x, log={"stepSize": k})
    assert pd.DataFrame(criterion.trace)["log.stepSize"].tolist() == list(range(300))


def test_python_steps_while_node_is_stopped(monkeypatch):
    problem, _ = chain(SIZES[-1], is_bounded=True)
    with qpbound.Criterion(problem) as criterion, monkeypatch.context() as patch:
        patch.setattr(qpbound._process.Process, "wait", lambda *_: pytest.fail("It waited"))
        for x in itertools.islice(descent(problem), 50):
            assert criterion.check(x).status == "running"
    assert criterion.last.iteration == 50


def test_fault_in_the_set_up_of_a_large_problem_is_raised_by_a_check_or_by_closing():
    problem, _ = chain(SIZES[-1])
    problem["H"] = problem["H"] - sparse.eye_array(SIZES[-1])
    with qpbound.Criterion(problem) as criterion:
        for _ in range(2):
            with pytest.raises(qpbound.QpError, match="convex|semidefinite"):
                for _ in range(2):
                    criterion.check(problem["v"])
    with pytest.raises(qpbound.QpError, match="convex|semidefinite"), qpbound.Criterion(problem) as criterion:
        criterion.check(problem["v"])
    with pytest.raises(qpbound.QpError, match="Unknown key"):
        qpbound.Criterion({**problem, "Lower": 0})


def test_bad_iterate_after_a_skipped_one_loses_nothing():
    with qpbound.Criterion(SMALL) as criterion:
        for k in range(130):
            criterion.check([9 + k / 1000, 9])
        with pytest.raises(qpbound.QpError, match="length 3"):
            criterion.check([1, 2, 3])
    assert (criterion.trace[-1].iteration, criterion.x.tolist()) == (130, [9.129, 9])


def test_trace_file_has_every_row_and_the_hindsight_of_the_last(tmp_path):
    problem, optimum = chain(30, is_bounded=True)
    criterion = run(problem, itertools.islice(descent(problem), 302), trace_file=tmp_path / "run.csv")
    table = pd.read_csv(tmp_path / "run.csv", comment="#")
    assert table["iteration"].tolist() == list(range(1, 303))
    assert table["hindsightBound"].iloc[-1] == pytest.approx(np.linalg.norm(criterion.x - optimum))
