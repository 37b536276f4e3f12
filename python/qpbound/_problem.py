"""A problem as the .npz file that the command reads. The command judges its keys, so all are passed on."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import to_doubles
from ._errors import QpError

Problem = Mapping[str, object]

_NO_BOUND = {
    **dict.fromkeys(["lower", "cLower", "lb", "l"], -np.inf),
    **dict.fromkeys(["upper", "cUpper", "ub", "u", "h"], np.inf),
}


def save_problem(problem: Problem, folder: str) -> Path:
    if not isinstance(problem, Mapping):
        found = type(problem).__name__
        raise QpError("invalid-problem", f"The problem must be a dict with keys such as H and v, but is a {found}")
    arrays: dict[str, Any] = {}
    for key, value in problem.items():
        # Other keys would collide with those of `savez`, or be taken for paths in the archive.
        if not (isinstance(key, str) and key.isidentifier()) or key in ("file", "allow_pickle"):
            raise QpError("invalid-problem", f"Unknown key {key!r} in the problem")
        arrays.update(_arrays_of(key, value))
    terms = [problem[key] for key in ("H", "F", "v", "P", "q") if key in problem]
    if all(value is None for value in terms or problem.values()):
        raise QpError("invalid-problem", "The problem is empty. It needs one of H, F and v")
    _check_lower(problem)
    path = Path(folder, "problem.npz")
    np.savez(path, **arrays)
    return path


def _check_lower(problem: Problem) -> None:
    """The command would take x ≥ 0 for a fit with no `lower`, as it does for any stored file."""
    # The keys of qpsolvers and OSQP have no `lower`, and the command refuses `g` or `l1` among them.
    if "lower" in problem or problem.keys().isdisjoint(["H", "F", "v"]):
        return
    for key in ("g", "l1"):
        if problem.get(key) is not None:
            advice = 'Give "lower": None for free variables, or "lower": 0 for x ≥ 0'
            raise QpError("invalid-problem", f'A problem with "{key}" must state "lower". {advice}')


def _arrays_of(key: str, value: Any) -> dict[str, NDArray[Any]]:
    if value is None:
        # The command takes an empty array for a part that is left out, and still refuses a key that it does not know.
        return {key: np.array(-np.inf if key == "lower" else [])}
    if isinstance(value, str):
        return {key: np.array(value)}
    if hasattr(value, "tocoo"):
        # This keeps repeated entries apart, for qpbound to add up without rounding.
        coo = value.tocoo()
        if len(coo.shape) != 2:
            raise QpError("invalid-problem", f"{key} is sparse and no matrix. Give it as {key}.toarray()")
        indices = {"shape": np.array(coo.shape), "row": coo.row, "col": coo.col}
        fields = {**indices, "data": to_doubles(key, coo.data, "invalid-problem")}
        return {f"{key}.{field}": array for field, array in fields.items()}
    if isinstance(value, Mapping):
        return {f"{key}.{field}": to_doubles(f"{key}.{field}", value[field], "invalid-problem") for field in value}
    if key in _NO_BOUND and isinstance(value, list | tuple):
        value = [_NO_BOUND[key] if entry is None else entry for entry in value]
    return {key: to_doubles(key, value, "invalid-problem")}
