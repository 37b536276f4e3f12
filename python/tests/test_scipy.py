import pickle

import numpy as np
import pytest
from problems import SMALL, assert_encloses, chain
from scipy.optimize import Bounds, minimize
from scipy.sparse import linalg

import qpbound

# The solvers' own tests are turned off, so that only the criterion can end them.
METHODS = {
    "L-BFGS-B": {"ftol": 0, "gtol": 0},
    "SLSQP": {"ftol": 0},
    "TNC": {"ftol": 0, "gtol": 0, "xtol": 0, "maxfun": 1000},
    "trust-constr": {"gtol": 0, "xtol": 0},
    "BFGS": {"gtol": 0},
    "CG": {"gtol": 0},
    "Newton-CG": {"xtol": 0},
}


def assert_stopped_at_target(criterion, optimum, epsilon):
    *earlier, final = criterion.trace
    assert earlier and not any(row.done for row in earlier)
    assert (final.status, final.guarantee, final.bound) == ("converged", "proved", criterion.last.bound)
    assert final.bound <= epsilon
    assert_encloses(final, criterion.x, optimum)


@pytest.mark.parametrize("method", METHODS)
def test_minimize_is_stopped(method):
    is_bounded = method in ("L-BFGS-B", "SLSQP", "TNC", "trust-constr")
    problem, optimum = chain(20, is_bounded)
    H, v = problem["H"], problem["v"]
    with qpbound.Criterion(problem, epsilon=1e-3) as criterion:
        result = minimize(
            lambda x: (x @ (H @ x) / 2 + v @ x, H @ x + v),
            np.ones(20),
            jac=True,
            method=method,
            bounds=Bounds(0, np.inf) if is_bounded else None,
            options=METHODS[method],
            callback=criterion.callback,
        )
        assert np.array_equal(result.x, criterion.x)
    assert_stopped_at_target(criterion, optimum, 1e-3)


@pytest.mark.parametrize("solver", [linalg.cg, linalg.minres, linalg.bicgstab])
def test_linear_solver_is_stopped(solver):
    problem, optimum = chain(2000)
    with qpbound.Criterion(problem, epsilon=1e-8) as criterion:
        solver(problem["H"], -problem["v"], rtol=0, callback=criterion.callback)
        pytest.fail("The solver ran to its own end")
    assert_stopped_at_target(criterion, optimum, 1e-8)


def test_solver_that_ends_early_raises():
    problem, optimum = chain(2000)
    criterion = qpbound.Criterion(problem, epsilon=1e-8)
    with pytest.raises(qpbound.NotConverged, match='status "running". It stopped by itself'), criterion:
        x, info = linalg.cg(problem["H"], -problem["v"], callback=criterion.callback)
    assert info == 0 and not criterion.last.done
    certificate = qpbound.certify(problem, x)
    assert 1e-8 < certificate.lower_bound <= certificate.bound < 1.2 * certificate.lower_bound
    assert_encloses(certificate, x, optimum)


def test_solver_that_is_stopped_short_of_the_target_raises():
    criterion = qpbound.Criterion({**SMALL, "A": [[1, 1]], "b": [-1]})
    with pytest.raises(qpbound.NotConverged) as caught, criterion:
        linalg.cg(np.array(SMALL["H"]), np.ones(2), callback=criterion.callback)
    error = pickle.loads(pickle.dumps(caught.value))
    assert (error.status, error.message) == ("infeasible", criterion.last.message)
    assert error.message in str(error)


def test_error_of_the_solver_is_not_masked():
    with pytest.raises(ZeroDivisionError), qpbound.Criterion(SMALL) as criterion:
        criterion.callback([9, 9])
        raise ZeroDivisionError


def test_gmres_needs_to_be_told_to_give_x():
    problem, optimum = chain(200)
    with qpbound.Criterion(problem) as criterion:
        with pytest.raises(qpbound.QpError, match='callback_type="x"'):
            linalg.gmres(problem["H"], -problem["v"], callback=criterion.callback, callback_type="pr_norm")
        linalg.gmres(problem["H"], -problem["v"], rtol=0, restart=5, callback=criterion.callback, callback_type="x")
    assert_stopped_at_target(criterion, optimum, 1e-6)
