"""Each bound is held against a fit by the estimator itself at its tightest, which shares no code with ours.

A wrong objective shows twice: the tight fit is not certified, and another fit's bound is not its distance from that.
"""

import numpy as np
import pandas as pd
import pytest
from scipy import sparse
from sklearn.base import clone
from sklearn.datasets import load_breast_cancer
from sklearn.exceptions import NotFittedError
from sklearn.linear_model import ElasticNet, Lasso, LassoCV, LinearRegression, MultiTaskLasso, QuantileRegressor, Ridge
from sklearn.pipeline import make_pipeline
from sklearn.svm import SVC, LinearSVC

import qpbound
from qpbound.sklearn import certify

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.ConvergenceWarning")

rng = np.random.default_rng(0)
X = (rng.normal(size=(60, 5)) + 1) * (rng.random((60, 5)) < 0.8)
Y = X @ rng.normal(size=(5, 2)) + 3 + rng.normal(size=(60, 2))
y = Y[:, 0]
TWO = np.where(y + rng.normal(size=60) > np.quantile(y, 0.3), "yes", "no")
THREE = np.digitize(y + rng.normal(size=60), np.quantile(y, [0.2, 0.5]))
WEIGHTS = rng.uniform(0.2, 3, 60) * (np.arange(60) % 11 != 3)

# With less, liblinear never stops.
TIGHT = {"tol": 1e-11, "max_iter": 100_000}
SEEDED = {"random_state": 0}
CASES = [
    (LinearRegression(), y),
    (LinearRegression(fit_intercept=False), Y),
    (Ridge(3), y),
    (Ridge(np.array([0.5, 20])), Y),
    (Lasso(0.1), y),
    (Lasso(0.1, positive=True, fit_intercept=False), y[:, None]),
    (ElasticNet(0.2, l1_ratio=0.3), Y),
    (ElasticNet(0.2, l1_ratio=0.7, positive=True), y),
    (QuantileRegressor(quantile=0.3, alpha=0.05), y),
    (QuantileRegressor(quantile=0.9, alpha=0, fit_intercept=False), y),
    (LinearSVC(C=0.7, class_weight="balanced", intercept_scaling=3, **SEEDED), TWO),
    (LinearSVC(loss="hinge", class_weight={"no": 2.5}, **SEEDED), TWO),
    (LinearSVC(C=0.3, penalty="l1", intercept_scaling=3, **SEEDED), TWO),
    (LinearSVC(class_weight={0: 2, 2: 0.5}, fit_intercept=False, **SEEDED), THREE),
    (SVC(C=0.7, kernel="linear", class_weight="balanced"), TWO),
    (SVC(C=3, class_weight={"no": 2}), TWO),
    (SVC(kernel="poly", degree=4, coef0=1, gamma="auto"), TWO),
]


def variables_of(estimator, weights=None):
    dense = lambda it: it.toarray() if sparse.issparse(it) else it  # noqa: E731
    if getattr(estimator, "kernel", "linear") != "linear":
        dual = np.zeros(len(X))
        dual[np.flatnonzero(np.ones(len(X)) if weights is None else weights)[estimator.support_]] = dense(
            estimator.dual_coef_
        )[0]
        return dual
    coef = np.atleast_2d(dense(estimator.coef_))
    return (np.c_[coef, np.ravel(estimator.intercept_)] if getattr(estimator, "fit_intercept", True) else coef).ravel()


def assert_matches_tight_fit(estimator, X, y, weights):
    tight = clone(estimator).set_params(**{key: it for key, it in TIGHT.items() if key in estimator.get_params()})
    reference = variables_of(tight.fit(X, y, sample_weight=weights), weights)
    # libsvm keeps its kernel in single precision, and the other iterations also stop short of double.
    slack = {SVC: 2e-4, LinearSVC: 1e-6}.get(type(estimator), 1e-6 if estimator.get_params().get("positive") else 1e-9)
    assert certify(tight, X, y, weights).bound < slack

    loose = clone(estimator).fit(X, y + 0.1 * np.roll(y, 1, 0) if y.dtype.kind == "f" else np.roll(y, 1), weights)
    certificate = certify(loose, X, y, weights)
    distance = np.linalg.norm(variables_of(loose, weights) - reference)
    assert certificate.guarantee == "proved" and distance > 50 * slack
    assert distance - slack <= certificate.lower_bound <= certificate.bound <= distance + slack
    assert certificate.best.x == pytest.approx(reference, abs=slack)


@pytest.mark.parametrize("weights", [None, WEIGHTS], ids=["plain", "weighted"])
@pytest.mark.parametrize("kind", [np.asarray, sparse.csr_matrix])
@pytest.mark.parametrize(("estimator", "y"), CASES, ids=[f"{k}-{type(it).__name__}" for k, (it, _) in enumerate(CASES)])
def test_bound_is_the_distance_from_a_tight_fit(estimator, y, kind, weights):
    assert_matches_tight_fit(estimator, kind(X), y, weights)


@pytest.mark.parametrize("estimator", [LinearRegression(positive=True), Ridge(3, positive=True)])
def test_positive_on_dense_data(estimator):
    assert_matches_tight_fit(estimator, X, y, WEIGHTS)


def test_kernels_of_the_users_own():
    kernel = lambda A, B: (1 + A @ B.T / 5) ** 4  # noqa: E731
    assert_matches_tight_fit(SVC(kernel=kernel), X, TWO, None)
    assert_matches_tight_fit(SVC(kernel="precomputed"), kernel(X, X), TWO, None)


@pytest.mark.parametrize(
    ("estimator", "objective"),
    [
        (Ridge(3), lambda r, w: WEIGHTS @ r**2 + 3 * w @ w),
        (Lasso(0.1, **TIGHT), lambda r, w: np.average(r**2, weights=WEIGHTS) / 2 + 0.1 * abs(w).sum()),
        (QuantileRegressor(alpha=0.05), lambda r, w: np.average(abs(r), weights=WEIGHTS) / 2 + 0.05 * abs(w).sum()),
    ],
)
def test_objective_is_as_scikit_learn_states_it(estimator, objective):
    value = objective(y - estimator.fit(X, y, WEIGHTS).predict(X), estimator.coef_)
    assert certify(estimator, X, y, WEIGHTS).objective_bounds == pytest.approx((value, value))
    with pytest.raises(qpbound.QpError, match="see objective_bounds"):
        certify(estimator, X, y, measure="objective")


def test_default_ridge_on_sparse_data_is_far_off():
    X, y = load_breast_cancer(return_X_y=True)
    fitted, exact = Ridge().fit(sparse.csr_array(X), y), Ridge(solver="svd").fit(X, y)
    certificate = certify(fitted, sparse.csr_array(X), y)
    assert certificate.bound == pytest.approx(np.linalg.norm(variables_of(fitted) - variables_of(exact)))
    assert certificate.lower_bound > 0.1


def test_frames_name_the_coefficients():
    frame = pd.DataFrame(X, columns=list("abcde")).assign(e=X[:, 4] > 0)
    fitted = Ridge().fit(frame, y)
    fitted.coef_[1] += 1
    certificate = certify(fitted, frame, pd.Series(y), measure="max")
    assert certificate.bound == pytest.approx(1) and '"b" is' in certificate.message
    assert certificate.worst[0]["name"] == "b"
    assert certify(fitted, frame, y, variables=["a", "intercept_"]).bound < 1e-9
    with pytest.raises(qpbound.QpError, match="'z', which is not the name"):
        certify(fitted, frame, y, variables="z")
    with pytest.raises(qpbound.QpError, match="columns of X"):
        certify(fitted, frame.iloc[:, ::-1], y)


@pytest.mark.parametrize(
    ("estimator", "y", "message"),
    [
        (LassoCV(), y, "^LassoCV is not supported. Fit a plain estimator"),
        (MultiTaskLasso(), Y, "^MultiTaskLasso is not supported"),
        (make_pipeline(Ridge()), y, "^Pipeline is not supported. Give its last step"),
        (LinearSVC(multi_class="crammer_singer"), TWO, "crammer_singer"),
        (SVC(), THREE, "SVC with 3 classes"),
        (SVC(kernel="sigmoid"), TWO, "sigmoid"),
    ],
)
def test_others_are_refused_by_name(estimator, y, message):
    with pytest.raises(qpbound.QpError, match=message):
        certify(estimator.fit(X, y), X, y)


@pytest.mark.parametrize(
    ("estimator", "data", "message"),
    [
        (Ridge().fit(X, y), (X[:, :4], y), "the fit had 5 features"),
        (Ridge().fit(X, y), (X, y[1:]), "^y has the shape"),
        (Ridge().fit(X, y), (X, Y), "^y has the shape"),
        (Ridge().fit(X, y), (X, y * np.nan), "^y has values that are not finite"),
        (Ridge().fit(X, y), (X, y, -WEIGHTS), "negative sample_weight"),
        (SVC().fit(X, TWO), (X, THREE), "classes"),
        (SVC().fit(X, TWO), (X[::-1], TWO), "support vectors differ"),
        (SVC().fit(X, TWO, WEIGHTS), (X, TWO), "support vectors differ"),
    ],
)
def test_other_data_than_those_of_the_fit(estimator, data, message):
    with pytest.raises(qpbound.QpError, match=message):
        certify(estimator, *data)


def test_estimator_must_be_fitted():
    with pytest.raises(NotFittedError):
        certify(Ridge(), X, y)
