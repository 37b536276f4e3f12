"""A problem's parts as the library takes them. It judges the keys, so all are passed on."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from ._arrays import to_doubles, to_sparse, to_vector
from ._errors import QpError
from ._names import camel_case

Problem = Mapping[str, object]

_MATRICES = {"H", "F", "A", "C", "D", "P", "G", "map"}
# A lone number is a vector of one for these. For other keys it is a number, and a vector of one is too.
_VECTORS = {"v", "g", "q", "interiorPoint", "variables", "diagonal", "values", "rowIdx", "colIdx"}
# Only a lone number stands for every row.
_SIDES = {"b", "d"}
NO_BOUND = {
    **dict.fromkeys(["lower", "cLower", "lb", "l"], -np.inf),
    **dict.fromkeys(["upper", "cUpper", "ub", "u", "h"], np.inf),
}


def with_library_keys(parts: object, what: str = "The problem", code: str = "invalid-problem") -> dict[str, Any]:
    if not isinstance(parts, Mapping):
        raise QpError(code, f"{what} must be a dict, but is a {type(parts).__name__}")
    renamed = {}
    for key, value in parts.items():
        if not (isinstance(key, str) and key.isidentifier()):
            raise QpError(code, f"Unknown key {key!r} in {what.replace('The ', 'the ')}")
        if camel_case(key) in renamed:
            raise QpError(code, f"{what} has {camel_case(key)} in two spellings")
        renamed[camel_case(key)] = value
    return renamed


def to_parts(parts: Mapping[str, Any]) -> dict[str, Any]:
    """Arrays of doubles are not copied."""
    return {key: to_part(key, value, key, "invalid-problem") for key, value in _with_columns(parts).items()}


def _with_columns(parts: Mapping[str, Any]) -> Mapping[str, Any]:
    """A flat matrix is a row, unless its right-hand side shows it to be a column."""
    for matrix, side in (("F", "g"), ("D", "d")):
        value = parts.get(matrix)
        if _is_flat(value) and np.size(parts.get(side, 0)) > 1:
            return {**parts, matrix: to_doubles(matrix, value, "invalid-problem")[:, None]}
    return parts


def _is_flat(value: Any) -> bool:
    if isinstance(value, list | tuple):
        return len(value) > 0 and np.isscalar(value[0])
    return getattr(value, "ndim", None) == 1 and not hasattr(value, "tocoo")


def to_part(key: str, value: Any, name: str, code: str) -> object:
    """`name` says where it is, for messages."""
    if value is None or isinstance(value, str):
        return value
    if key == "names":
        names = with_library_keys(value, name, code)
        return {kind: [str(it) for it in each] if _is_list(each) else each for kind, each in names.items()}
    if isinstance(value, Mapping):
        fields = _with_columns(with_library_keys(value, name, code))
        return {field: to_part(field, entry, f"{name}.{field}", code) for field, entry in fields.items()}
    if isinstance(value, list | tuple) and (key == "penalties" or (value and isinstance(value[0], Mapping))):
        return [to_part("", entry, f"{name}[{k}]", code) for k, entry in enumerate(value)]
    if hasattr(value, "tocoo"):
        if key not in _MATRICES:
            raise QpError(code, f"{name} is sparse and no matrix. Give it as {name}.toarray()")
        return to_sparse(name, value, code)
    if key in _MATRICES:
        matrix = to_doubles(name, value, code)
        if matrix.ndim > 2 or (key in ("H", "P") and matrix.ndim == 1 and matrix.size > 1):
            advice = f'. For a diagonal one, write {{"diagonal": {name}}}' if matrix.ndim == 1 else ""
            raise QpError(code, f"{name} must be a matrix, but has the shape {matrix.shape}{advice}")
        return np.atleast_2d(matrix) if matrix.size > 0 else None
    if key in NO_BOUND and isinstance(value, list | tuple):
        value = [NO_BOUND[key] if entry is None else entry for entry in value]
    vector = to_vector(name, value, code)
    is_number = np.ndim(value) == 0 if key in _SIDES else vector.size == 1 and key not in _VECTORS
    return vector.item() if is_number else vector


def _is_list(value: object) -> bool:
    return hasattr(value, "__iter__") and not isinstance(value, str)
