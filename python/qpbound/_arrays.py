"""The caller's numbers as doubles. A bound is about the doubles, so no value may change on the way."""

import sys
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import QpError

Doubles = NDArray[np.float64]


def to_doubles(name: str, value: object, code: str) -> Doubles:
    if type(value) is np.ndarray and value.dtype == "<f8":
        return value
    if is_pandas(value):
        return _from_pandas(name, value, code)
    if isinstance(value, np.ndarray) and np.any(getattr(value, "mask", False)):
        raise QpError(code, f"{name} has masked entries. Give them values, as with .filled()")
    try:
        given = np.asarray(value)
    except (TypeError, ValueError) as error:
        raise QpError(code, f"{name} is not an array of numbers: {error}") from None
    if given.dtype.kind not in "biuf":
        found = f"is a {type(value).__name__}" if given.ndim == 0 else f"has the dtype {given.dtype}"
        raise QpError(code, f"{name} must be given by its entries, as real numbers, but {found}")
    with np.errstate(over="ignore"):
        doubles = given.astype("<f8", copy=False)
    if not _is_exact(value, given.dtype, doubles):
        raise QpError(code, f"{name} has values that no double holds. Round them with .astype(float)")
    return doubles


def is_pandas(value: object) -> bool:
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(value, pandas.DataFrame | pandas.Series)


def _from_pandas(name: str, value: Any, code: str) -> Doubles:
    if value.ndim == 1:
        if not isinstance(value.dtype, np.dtype) and value.hasnans:
            raise QpError(code, f"{name} has missing values. Give them values, as with .fillna()")
        return to_doubles(name, value.infer_objects().to_numpy(getattr(value.dtype, "numpy_dtype", None)), code)
    if value.empty or all(isinstance(dtype, np.dtype) and dtype.kind == "f" for dtype in set(value.dtypes)):
        return to_doubles(name, value.to_numpy(), code)
    # Taken together, columns of several types would become objects, or be rounded.
    return np.column_stack([_from_pandas(f"{name}[{label!r}]", column, code) for label, column in value.items()])


def _is_exact(value: object, dtype: np.dtype[np.generic], doubles: Doubles) -> bool:
    if dtype.itemsize > 8:
        return np.array_equal(np.asarray(value), doubles, equal_nan=True)
    # A list of floats may hold integers too.
    if dtype.kind == "f" and not isinstance(value, list | tuple):
        return True
    # NumPy would compare an integer with a double after rounding it, and Python does not.
    large = np.abs(doubles) >= 2**53
    return not large.any() or np.array(value, object)[large].tolist() == doubles[large].tolist()


def to_vector(name: str, value: object, code: str = "invalid-iterate") -> Doubles:
    """A row, a column or a lone number will do."""
    doubles = to_doubles(name, value, code)
    if doubles.ndim > 1 and sum(size != 1 for size in doubles.shape) > 1:
        raise QpError(code, f"{name} must be a vector, but has the shape {doubles.shape}")
    return doubles.ravel()


def to_sparse(name: str, value: Any, code: str) -> dict[str, object]:
    """A sparse matrix of SciPy, in the library's form. Repeated floats stay apart, to be added without rounding."""
    if len(value.shape) != 2:
        raise QpError(code, f"{name} is sparse and no matrix. Give it as {name}.toarray()")
    matrix = value.tocsc() if value.format in ("csr", "csc") else value.tocoo()
    if matrix.dtype.kind in "biu":
        # SciPy adds them in their own type, where True + True is True.
        matrix = matrix.copy()
        matrix.sum_duplicates()
    if matrix.format == "csc":
        indices = {"colPtr": matrix.indptr, "rowIdx": matrix.indices}
    else:
        indices = {"rowIdx": matrix.row, "colIdx": matrix.col}
    return {
        "rows": int(matrix.shape[0]),
        "cols": int(matrix.shape[1]),
        "values": to_doubles(name, matrix.data, code),
        **{key: index if index.dtype == np.int32 else index.astype("<f8") for key, index in indices.items()},
    }
