"""Each bound is held against Clarabel at its tightest, or against an optimum that is known."""

import cvxpy as cp
import numpy as np
import pytest

import qpbound
from qpbound.cvxpy import certify

rng = np.random.default_rng(0)
A, b = rng.normal(size=(30, 6)), rng.normal(size=30)


def lasso():
    x, weight = cp.Variable(6), cp.Parameter(nonneg=True, value=3.0)
    return cp.Problem(cp.Minimize(cp.sum_squares(A @ x - b) + weight * cp.norm1(x) + 7))


def portfolio():
    w = cp.Variable(6, nonneg=True)
    return cp.Problem(cp.Maximize(b[:6] @ w - cp.quad_form(w, A.T @ A / 30) + 2), [cp.sum(w) == 1, w <= 0.4])


def robust():
    x, offset = cp.Variable(6, bounds=[-0.1, 0.2]), cp.Variable()
    return cp.Problem(cp.Minimize(cp.sum(cp.huber(A @ x + offset - b, 0.5))))


def matrix():
    X = cp.Variable((2, 3))
    return cp.Problem(cp.Minimize(cp.sum_squares(X - A[:2, :3])), [cp.sum(X, axis=1) == 1, cp.abs(X) <= 0.8])


def minimax():
    x = cp.Variable(6)
    return cp.Problem(cp.Minimize(cp.norm_inf(A @ x - b)))


def values_of(problem):
    return np.concatenate([np.ravel(variable.value, "F") for variable in problem.variables()])


@pytest.mark.parametrize("build", [lasso, portfolio, robust, matrix, minimax])
def test_bound_is_the_distance_from_a_tight_solve(build):
    problem = build()
    optimum = problem.solve(cp.CLARABEL, tol_gap_abs=1e-13, tol_gap_rel=1e-13, tol_feas=1e-13)
    reference = values_of(problem)
    problem.solve(cp.OSQP, eps_abs=1e-2, eps_rel=1e-2, polishing=False, check_termination=1)
    before = values_of(problem)
    certificate = certify(problem)
    distance = np.linalg.norm(before - reference)
    assert certificate.guarantee == "proved" and distance > 1e-4
    assert certificate.bound == pytest.approx(distance, abs=1e-7)
    assert certificate.best.x == pytest.approx(reference, abs=1e-7)
    assert certificate.objective_bounds == pytest.approx((optimum, optimum))
    assert certify(problem, measure="max").bound == pytest.approx(np.abs(before - reference).max(), abs=1e-7)
    assert np.array_equal(values_of(problem), before)


def test_it_speaks_of_the_users_own_variables():
    X, t = cp.Variable((2, 2), name="X"), cp.Variable(name="t")
    problem = cp.Problem(cp.Minimize(cp.sum_squares(X - 1) + cp.square(t - 2)))
    X.value, t.value = np.array([[1, 4], [1, 1]]), 2.5
    certificate = certify(problem, variables=[X])
    assert certificate.bound == pytest.approx(3)
    assert certificate.message == 'Furthest off: "X[0, 1]" is 4 instead of 1.'
    assert certificate.worst == [{"name": "X[0, 1]", "variable": 2, "value": 4, "optimum": 1}]
    assert certify(problem, variables=t).bound == pytest.approx(0.5)


def test_conflict_is_named_by_the_users_constraints():
    x = cp.Variable(2, value=[0, 0])
    certificate = certify(cp.Problem(cp.Minimize(cp.sum_squares(x)), [x <= 9, x >= 1, cp.sum(x) == 0]))
    assert certificate.status == "infeasible"
    assert "constraints[1][0]" in certificate.message and "constraints[2]" in certificate.message


x = cp.Variable(2, value=[1, 1])


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (x, {}, "must be a cvxpy.Problem"),
        (lasso(), {}, "solve it first"),
        (cp.Problem(cp.Minimize(cp.norm2(x))), {}, "cannot reduce the problem to a QP"),
        (cp.Problem(cp.Maximize(cp.sum_squares(x))), {}, "cannot reduce the problem to a QP"),
        (cp.Problem(cp.Minimize(cp.Variable(name="k", integer=True))), {}, "k is integer"),
        (cp.Problem(cp.Minimize(cp.sum_squares(x))), {"measure": "energy"}, "^measure must be"),
        (cp.Problem(cp.Minimize(cp.sum_squares(x))), {"variables": [x[0]]}, "whole Variables"),
    ],
)
def test_refusals(problem, options, message):
    with pytest.raises(qpbound.QpError, match=message):
        certify(problem, **options)
