"""How far the variables of a solved problem of cvxpy are from its optimum."""

import re
from collections.abc import Callable, Iterable
from typing import Any, Literal

import cvxpy as cp
import numpy as np

from . import _calls
from ._errors import QpError
from ._results import Best, Certificate, Progress

__all__ = ["certify"]

_INVALID = "invalid-problem"
_UNSUPPORTED = ("boolean", "integer", "complex", "imag", "hermitian", "symmetric", "PSD", "NSD", "diag", "sparsity")


def certify(
    problem: Any,
    *,
    measure: Literal["distance", "max"] = "distance",
    variables: Iterable[Any] | None = None,
    strict: bool = False,
    time_limit: float | None = None,
    on_progress: Callable[[Progress], object] | None = None,
) -> Certificate:
    """Proves how far the values of a problem's variables are from the optimum of the QP that cvxpy reduces it to.

    The bound is over `problem.variables()`, or over those that `variables` lists. `best.x` and `worst` count their
    entries in that order, each matrix by columns. The other options are those of `qpbound.certify`.
    """
    if not isinstance(problem, cp.Problem):
        raise QpError(_INVALID, f"The problem must be a cvxpy.Problem, but is a {type(problem).__name__}")
    own = problem.variables()
    chosen = _chosen(own, variables)
    if measure not in ("distance", "max"):
        raise QpError("invalid-option", 'measure must be "distance" or "max", since cvxpy adds variables of its own')
    data, chain, inverse = _reduced(problem)
    columns = _columns_of(own, data, chain)

    # The variables that cvxpy has added are not measured, so any values will do.
    x = np.zeros(data["n_var"])
    names = ["added by cvxpy"] * len(x)
    for variable in own:
        x[columns[variable.id]] = np.ravel(variable.value, "F")
        for j, name in zip(columns[variable.id], _entries_of(variable.name(), variable.shape), strict=True):
            names[j] = name
    qp = {
        **{"H": data["P"], "v": data["q"], "constant": inverse[-1]["offset"]},
        **{"A": data["A"], "b": data["b"], "C": data["F"], "cUpper": data["G"]},
        **{"lower": data.get("lower_bounds"), "upper": data.get("upper_bounds")},
        "names": {"variables": names, **_row_names(problem, data, chain)},
    }
    measured = np.concatenate([columns[variable.id] for variable in chosen])
    certificate = _calls.certify(
        qp, x, measure=measure, variables=measured, strict=strict, time_limit=time_limit, on_progress=on_progress
    )
    if len(x) > sum(variable.size for variable in own) and certificate.message:
        # Those values do break the rows that define them.
        certificate.message = re.sub(r"x breaks .*? by \S+\.(?: |$)", "", certificate.message).strip() or None
    return _in_own_terms(certificate, measured, isinstance(problem.objective, cp.Maximize))


def _chosen(variables: list[Any], given: Any) -> list[Any]:
    if given is None:
        return variables
    chosen = [given] if isinstance(given, cp.Expression) else list(given)
    ids = {variable.id for variable in variables}
    if not chosen or not all(isinstance(it, cp.Variable) and it.id in ids for it in chosen):
        raise QpError("invalid-option", "variables must be a list of one or more whole Variables of the problem")
    return list({variable.id: variable for variable in chosen}.values())


def _reduced(problem: Any) -> tuple[Any, Any, Any]:
    if not problem.variables():
        raise QpError(_INVALID, "The problem has no variables")
    for variable in problem.variables():
        for attribute in _UNSUPPORTED:
            if variable.attributes.get(attribute):
                raise QpError(_INVALID, f"The variable {variable.name()} is {attribute}, which is not supported")
        if variable.value is None:
            state = f"its status is {problem.status}" if problem.status else "solve it first"
            raise QpError("invalid-iterate", f"The variable {variable.name()} of the problem has no value: {state}")
    try:
        # A copy, so that the problem keeps what it has compiled for its own solver.
        data, chain, inverse = cp.Problem(problem.objective, problem.constraints).get_problem_data(
            cp.OSQP, ignore_dpp=True
        )
    except (cp.SolverError, cp.DCPError) as error:
        raise QpError(_INVALID, f"cvxpy cannot reduce the problem to a QP. {error}") from error
    return data, chain, inverse


def _columns_of(variables: list[Any], data: Any, chain: Any) -> dict[int, Any]:
    renamed, firsts = chain.compose_var_id_map(), data["param_prob"].var_id_to_col
    return {it.id: firsts[renamed.get(it.id, [it.id])[0]] + np.arange(it.size) for it in variables}


def _entries_of(name: str, shape: tuple[int, ...]) -> list[str]:
    return [f"{name}{list(index[::-1])}" if shape else name for index in np.ndindex(shape[::-1])]


def _row_names(problem: Any, data: Any, chain: Any) -> dict[str, list[str]]:
    renamed = chain.compose_constr_id_map()
    places = {renamed.get(it.id, it.id): k for k, it in enumerate(problem.constraints)}
    names = []
    for constraint in data["param_prob"].constraints:
        if constraint.id in places:
            names += _entries_of(f"constraints[{places[constraint.id]}]", constraint.shape)
        else:
            names += ["added by cvxpy"] * constraint.size
    return {"equalities": names[: data["n_eq"]], "rows": names[data["n_eq"] :]}


def _in_own_terms(certificate: Certificate, measured: Any, is_maximised: bool) -> Certificate:
    if certificate.best is not None:
        certificate.best = Best(x=certificate.best.x[measured], bound=certificate.best.bound)
    if certificate.ray is not None:
        certificate.ray = certificate.ray[measured]
    # Its indices are those of cvxpy's rows. The message has their names.
    certificate.conflict = None
    places = {column: k for k, column in enumerate(measured.tolist())}
    for entry in certificate.worst or []:
        entry["variable"] = places[entry["variable"]]
    for part in (certificate, certificate.nearby):
        if is_maximised and part is not None and part.objective_bounds is not None:
            low, high = part.objective_bounds
            part.objective_bounds = (0 - high, 0 - low)
    return certificate
