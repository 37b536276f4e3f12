import json
from math import inf

import numpy as np
import pytest
from problems import SMALL, SMALL_OPTIMUM, assert_encloses, chain

import qpbound
from qpbound._results import to_python


def test_every_bound_of_a_loop_holds(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    problem, optimum = chain(50, is_bounded=True)
    x, checks = np.ones(50), []
    with qpbound.Criterion(problem, epsilon=1e-9, trace_file="run.jsonl") as criterion:
        assert (criterion.trace, criterion.best, criterion.last) == ([], None, None)
        while not (checks and checks[-1].done) and len(checks) < 1000:
            x[:] = np.maximum(x - 0.4 * (problem["H"] @ x + problem["v"]), 0)
            checks.append(criterion.check(x))
            assert_encloses(checks[-1], x, optimum)
        x[:] = 0
    assert checks[-1].bound <= 1e-9
    assert_encloses(criterion.last, criterion.x, optimum)
    assert np.linalg.norm(criterion.best.x - optimum) <= criterion.best.bound <= 1e-9
    assert [row.bound for row in criterion.trace] == [check.bound for check in checks]
    assert json.loads((tmp_path / "run.jsonl").read_text().splitlines()[len(checks)])["bound"] == checks[-1].bound


def test_iterate_longer_than_the_pipe():
    optimum = np.arange(200_000.0)
    with qpbound.Criterion({"H": {"diagonal": np.ones(optimum.size)}, "v": -optimum}) as criterion:
        assert any(criterion.check(optimum).done for _ in range(100))
        optimum[-1] += 1
        assert criterion.check(optimum).lower_bound == pytest.approx(1)


def test_layouts_of_x():
    x = np.array([2.25, 0.5])
    with qpbound.Criterion(SMALL) as criterion:
        assert criterion.check(SMALL_OPTIMUM).done
        for given in (list(x), x.astype(">f8"), np.float32(x), x[:, None], np.repeat(x, 2)[::2], x[::-1].copy()[::-1]):
            assert_encloses(criterion.check(given), x, SMALL_OPTIMUM)
        assert criterion.check([np.nan, 0]).bound == inf


def test_multipliers_and_log():
    with qpbound.Criterion(SMALL) as criterion:
        assert criterion.check(u=[0, 3], log={"residual": np.float32(0.5), "gap": np.nan}).done
        assert criterion.check(SMALL_OPTIMUM, u=[0, 3], y=[], w=[]).done
    assert criterion.trace[0].log["residual"] == 0.5


def test_options():
    options = {"relative_epsilon": np.float32(0.25), "measure": "max", "details": True, "trace_limit": 2}
    with qpbound.Criterion(SMALL, assume_eigenvalue=1, **options) as criterion:
        for x in ([2, 0], [9, 9], [3, 0], [2.4, 0.4]):
            check = criterion.check(x)
    assert (check.done, check.measure, check.guarantee, check.violation) == (True, "max", "assumed", 0)
    assert [row.iteration for row in criterion.trace] == [1, 4]


def test_unknown_keys_are_passed_on():
    check = to_python("check", {"someNewBound": inf, "newList": [{"itsKey": 1.5}], "log": {"stepSize": 1.0}})
    assert (check.some_new_bound, check.new_list[0].its_key, check.log) == (inf, 1.5, {"stepSize": 1})


def test_check_is_neither_true_nor_false():
    with qpbound.Criterion(SMALL) as criterion, pytest.raises(TypeError, match="neither true nor false"):
        bool(criterion.check([9, 9]))


def test_closing_after_a_caught_error_raises_nothing():
    with qpbound.Criterion(SMALL) as criterion, pytest.raises(qpbound.QpError):
        criterion.check([1, 2, 3])
    assert (criterion.last, criterion.trace) == (None, [])


@pytest.mark.parametrize(
    ("iterate", "message"),
    [
        ({"x": [1, 2, 3]}, "^x has length 3"),
        ({"x": ["a", "b"]}, "^x must be given by its entries"),
        ({"x": [1, 2], "w": [1]}, "^w has length 1"),
        ({}, "needs x"),
        ({"x": [1, 2], "log": {"step": "long"}}, "^log must be"),
    ],
)
def test_bad_iterate_leaves_it_usable(iterate, message):
    with qpbound.Criterion(SMALL) as criterion:
        with pytest.raises(qpbound.QpError, match=message):
            criterion.check(**iterate)
        assert criterion.check(SMALL_OPTIMUM).iteration == 1


@pytest.mark.parametrize(
    ("problem", "options", "code", "message"),
    [
        ({**SMALL, "H": [[1, 0], [0, -1]]}, {}, "not-strictly-convex", "^[^/]*H"),
        ({**SMALL, "l1": 1}, {}, "invalid-problem", "must state lower"),
        (SMALL, {"epsilon": -1}, "invalid-option", "^epsilon must be a finite number, 0 or more"),
        (SMALL, {"measure": "far"}, "invalid-option", "^measure must be"),
        (SMALL, {"variables": [2]}, "invalid-option", "variables.*from 0 to 1"),
        (SMALL, {"variables": [True, False]}, "invalid-option", "^variables must be a list"),
        (SMALL, {"trace_file": "no/such/folder.csv"}, "invalid-option", "^Cannot write"),
    ],
)
def test_bad_set_up_raises_at_once(problem, options, code, message):
    with pytest.raises(qpbound.QpError, match=message) as caught:
        qpbound.Criterion(problem, **options)
    assert caught.value.code == code


def test_block_catches_only_its_own_stop():
    with qpbound.Criterion(SMALL) as outer:
        with qpbound.Criterion(SMALL):
            outer.callback(SMALL_OPTIMUM)
        pytest.fail("The inner block caught it")
    with pytest.raises(StopIteration), qpbound.Criterion(SMALL) as criterion:
        criterion.check([1, 1])
        next(iter([]))
    assert len(criterion.trace) == 1
