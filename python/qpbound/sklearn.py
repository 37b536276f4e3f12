"""How far a fitted estimator of scikit-learn is from the minimiser of its objective. docs/python.md lists those."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from math import inf, nextafter
from typing import TYPE_CHECKING, Any

import numpy as np
from scipy import sparse
from sklearn.linear_model import ElasticNet, Lasso, LinearRegression, QuantileRegressor, Ridge
from sklearn.metrics.pairwise import pairwise_kernels
from sklearn.svm import SVC, LinearSVC
from sklearn.utils.class_weight import compute_class_weight
from sklearn.utils.validation import check_is_fitted

from . import _calls
from ._arrays import Doubles, is_pandas, to_doubles, to_vector
from ._errors import QpError
from ._options import CertifyOptions
from ._results import Certificate

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["certify"]

_INVALID = "invalid-problem"

# A problem, and the estimator's answer to it.
_Fit = tuple[dict[str, Any], Doubles]


@dataclass
class _Data:
    X: Any
    y: Any
    weights: Doubles


def certify(
    estimator: Any, X: Any, y: Any, sample_weight: Any = None, **options: Unpack[CertifyOptions]
) -> Certificate:
    """Proves how far a fitted estimator is from the optimum for the data that were given to `fit`.

    The variables are `coef_` and then any `intercept_`, for each target or class in turn. For an SVC whose kernel is
    not linear they are `dual_coef_`, with an entry for each sample. The options are those of `qpbound.certify`.
    """
    # A subclass, such as MultiTaskLasso, may have another objective.
    fit_of = _FITS.get(type(estimator))
    if fit_of is None:
        advice = " Give its last step, and X as that step saw it." if hasattr(estimator, "steps") else ""
        if type(estimator).__name__.endswith("CV"):
            advice = " Fit a plain estimator with the parameters that it chose, such as alpha_."
        known = ", ".join(kind.__name__ for kind in _FITS)
        raise QpError(_INVALID, f"{type(estimator).__name__} is not supported.{advice} These are: {known}")
    check_is_fitted(estimator)
    if options.get("measure") in ("energy", "objective"):
        raise QpError(
            "invalid-option", "The measure must be one of the coefficients. For the objective, see objective_bounds"
        )
    data = _read_data(estimator, X, y, sample_weight)
    certificate = _calls.certify(*fit_of(estimator, data), **options)
    # Each problem is scaled so that its data are not rounded, and scikit-learn states the objective otherwise.
    divisor = (
        data.weights.sum() if fit_of in (_elastic_net, _quantile) else 1 if hasattr(estimator, "classes_") else 0.5
    )
    for part in (certificate, certificate.nearby):
        if part is not None and part.objective_bounds is not None:
            low, high = (float(end / divisor) for end in part.objective_bounds)
            part.objective_bounds = (nextafter(low, -inf), nextafter(high, inf))
    return certificate


def _read_data(estimator: Any, X: Any, y: Any, sample_weight: Any) -> _Data:
    names = getattr(estimator, "feature_names_in_", None)
    if names is not None and is_pandas(X) and list(getattr(X, "columns", [])) != list(names):
        raise QpError(_INVALID, "The columns of X are not those that the estimator was fitted to, in their order")
    X = sparse.csr_array(X).astype(float) if sparse.issparse(X) else to_doubles("X", X, _INVALID)
    # An SVC with a function for its kernel does not count them.
    features = getattr(estimator, "n_features_in_", None) or estimator.shape_fit_[-1]
    if X.shape[1:] != (features,):
        raise QpError(_INVALID, f"X has the shape {X.shape}, but the fit had {features} features")
    weights = to_vector("sample_weight", 1.0 if sample_weight is None else sample_weight, _INVALID)
    if np.ndim(sample_weight) == 0:
        weights = np.repeat(weights, X.shape[0])
    y = np.asarray(y) if hasattr(estimator, "classes_") else to_doubles("y", y, _INVALID)
    for name, values in (("y", y), ("sample_weight", weights)):
        if values.shape[:1] != X.shape[:1]:
            raise QpError(_INVALID, f"{name} has the shape {values.shape}, but X has {X.shape[0]} samples")
    for name, values in (("X", X.data if sparse.issparse(X) else X), ("y", y), ("sample_weight", weights)):
        if values.dtype.kind == "f" and not np.isfinite(values).all():
            raise QpError(_INVALID, f"{name} has values that are not finite")
    if (weights < 0).any() or not weights.any():
        raise QpError(_INVALID, "A negative sample_weight is not supported, nor one that is all 0")
    return _Data(X, y, weights)


class _Linear:
    """The variables of a linear model. Several targets or classes are separate fits, set side by side."""

    def __init__(self, estimator: Any, X: Any) -> None:
        self._features = X.shape[1]
        self._has_intercept = bool(getattr(estimator, "fit_intercept", True))
        coef = _dense(estimator.coef_).reshape(-1, self._features)
        self.fits = len(coef)
        self.x = self.spread(coef, np.reshape(estimator.intercept_, (-1, 1)))
        if self._has_intercept:
            ones = np.ones((X.shape[0], 1))
            X = sparse.hstack([X, sparse.csr_array(ones)], "csr") if sparse.issparse(X) else np.hstack([X, ones])
        # It gives the predictions.
        self.design = X if self.fits == 1 else sparse.block_diag([sparse.csr_array(X)] * self.fits, "csr")
        features = getattr(estimator, "feature_names_in_", None)
        names = [f"coef_[{j}]" for j in range(self._features)] if features is None else list(features)
        names += ["intercept_"] * self._has_intercept
        self.parts: dict[str, Any] = {
            "lower": self.spread(0 if getattr(estimator, "positive", False) else -np.inf, -np.inf),
            "names": {
                "variables": names if self.fits == 1 else [f"{k}: {it}" for k in range(self.fits) for it in names]
            },
        }

    def spread(self, for_coef: Any, for_intercept: Any) -> Doubles:
        """A value for each variable."""
        values = np.empty((self.fits, self._features + self._has_intercept))
        values[:, : self._features], values[:, self._features :] = for_coef, for_intercept
        return values.ravel()

    def targets(self, y: Doubles) -> Doubles:
        if y.size != len(y) * self.fits:
            raise QpError(_INVALID, f"y has the shape {y.shape}, but the fit had {self.fits} for each sample")
        return y.ravel("F")


def _least_squares(estimator: Any, data: _Data, l1: float = 0, l2: Any = 0) -> _Fit:
    """½ Σ weight·residual² + l1‖coef‖₁ + ½ l2‖coef‖²"""
    model = _Linear(estimator, data.X)
    problem = {**model.parts, "l1": model.spread(l1, 0), "H": {"diagonal": model.spread(l2, 0)}}
    D, d = model.design, model.targets(data.y)
    if (data.weights == 1).all():
        return {**problem, "F": D, "g": d}, model.x
    # The roots of the weights would be rounded.
    squares = {"kind": "square", "D": D, "d": d, "weight": np.tile(data.weights, model.fits)}
    return {**problem, "penalties": [squares]}, model.x


def _ridge(estimator: Any, data: _Data) -> _Fit:
    return _least_squares(estimator, data, l2=np.reshape(estimator.alpha, (-1, 1)))


def _elastic_net(estimator: Any, data: _Data) -> _Fit:
    alpha, ratio, total = float(estimator.alpha), float(estimator.l1_ratio), data.weights.sum()
    return _least_squares(estimator, data, alpha * ratio * total, alpha * (1 - ratio) * total)


def _quantile(estimator: Any, data: _Data) -> _Fit:
    model = _Linear(estimator, data.X)
    # The loss is of y less the prediction.
    residuals = {"D": -model.design, "d": -model.targets(data.y)}
    loss = {"kind": "quantile", "level": estimator.quantile, **residuals, "weight": data.weights}
    l1 = model.spread(data.weights.sum() * float(estimator.alpha), 0)
    return {**model.parts, "l1": l1, "penalties": [loss]}, model.x


def _classes_of(estimator: Any, data: _Data) -> Any:
    """The index in `classes_` of each sample's class."""
    classes, indices = np.unique(data.y.ravel(), return_inverse=True)
    if indices.size != len(data.y) or not np.array_equal(classes, estimator.classes_):
        raise QpError(_INVALID, "y does not have the classes that the estimator was fitted to")
    return indices


def _margins(model: _Linear, signs: Doubles) -> dict[str, object]:
    """1 − sign·prediction, as the rows of a penalty."""
    return {"D": sparse.diags(-signs) @ model.design, "d": -1}


def _linear_svc(estimator: Any, data: _Data) -> _Fit:
    if estimator.multi_class != "ovr":
        raise QpError(_INVALID, f'LinearSVC with multi_class="{estimator.multi_class}" is not supported')
    model, classes = _Linear(estimator, data.X), _classes_of(estimator, data)
    if len(np.unique(classes[data.weights > 0])) < len(estimator.classes_):
        raise QpError(_INVALID, "LinearSVC with a sample_weight of 0 for a whole class is not supported")
    balance = {"classes": estimator.classes_, "y": data.y.ravel(), "sample_weight": data.weights}
    C = float(estimator.C)
    costs = C * compute_class_weight(estimator.class_weight, **balance)[classes]
    is_positive = classes == (np.array([[1]]) if model.fits == 1 else np.arange(model.fits)[:, None])
    # In one class against the rest, liblinear gives the rest no class weight.
    weights = (np.where(is_positive | (model.fits == 1), costs, C) * data.weights).ravel()
    loss = {"kind": "hinge", "weight": weights}
    if estimator.loss == "squared_hinge":
        loss = {"kind": "squared-hinge", "weight": 2 * weights}
    problem = {**model.parts, "penalties": [loss | _margins(model, np.where(is_positive, 1.0, -1.0).ravel())]}
    # The intercept is penalised too, as the coefficient of a feature that is always `intercept_scaling`.
    scaling = float(estimator.intercept_scaling)
    if estimator.penalty == "l1":
        return {**problem, "l1": model.spread(1, 1 / scaling)}, model.x
    return {**problem, "H": {"diagonal": model.spread(1, 1 / scaling**2)}}, model.x


def _svc(estimator: Any, data: _Data) -> _Fit:
    if len(estimator.classes_) != 2:
        raise QpError(_INVALID, f"SVC with {len(estimator.classes_)} classes is not supported, but only with 2")
    classes = _classes_of(estimator, data)
    signs, costs = 2.0 * classes - 1, float(estimator.C) * estimator.class_weight_[classes] * data.weights
    if estimator.kernel == "linear":
        model = _Linear(estimator, data.X)
        loss = {"kind": "hinge", "weight": costs, **_margins(model, signs)}
        return {**model.parts, "H": {"diagonal": model.spread(1, 0)}, "penalties": [loss]}, model.x
    H = _kernel_of(estimator, data.X)
    x = np.zeros(len(signs))
    x[_support_of(estimator, data)] = _dense(estimator.dual_coef_).ravel()
    bounds = {"lower": np.minimum(signs * costs, 0), "upper": np.maximum(signs * costs, 0)}
    return {"H": H, "v": -signs, "A": np.ones((1, len(x))), "b": 0, **bounds}, x


def _kernel_of(estimator: Any, X: Any) -> Any:
    if estimator.kernel == "precomputed":
        return X
    if callable(estimator.kernel):
        return estimator.kernel(X, X)
    if estimator.kernel == "sigmoid":
        raise QpError(_INVALID, 'SVC with kernel="sigmoid" is not supported, since its problem is seldom convex')
    # `gamma` may be a word, and only this holds its value.
    parameters = {"gamma": estimator._gamma, "degree": estimator.degree, "coef0": estimator.coef0}
    return pairwise_kernels(X, metric=estimator.kernel, filter_params=True, **parameters)


def _support_of(estimator: Any, data: _Data) -> Any:
    """The samples that `dual_coef_` is about. libsvm counts only those that have a weight."""
    weighted = np.flatnonzero(data.weights)
    if estimator.kernel == "precomputed" or callable(estimator.kernel):
        if len(weighted) < len(data.weights):
            raise QpError(_INVALID, "SVC with a kernel of your own and a sample_weight of 0 is not supported")
        if estimator.shape_fit_[0] == len(weighted):
            return estimator.support_
    elif estimator.support_.max() < len(weighted):
        support = weighted[estimator.support_]
        if np.array_equal(_dense(data.X[support]), _dense(estimator.support_vectors_)):
            return support
    raise QpError(_INVALID, "X and sample_weight are not those that the SVC was fitted to: its support vectors differ")


def _dense(matrix: Any) -> Any:
    return matrix.toarray() if sparse.issparse(matrix) else np.asarray(matrix)


_FITS: dict[type, Callable[[Any, _Data], _Fit]] = {
    LinearRegression: _least_squares,
    Ridge: _ridge,
    Lasso: _elastic_net,
    ElasticNet: _elastic_net,
    QuantileRegressor: _quantile,
    LinearSVC: _linear_svc,
    SVC: _svc,
}
