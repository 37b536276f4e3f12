"""The caller's numbers as doubles. A bound is about the doubles, so no value may change on the way."""

import numpy as np
from numpy.typing import NDArray

from ._errors import QpError

Doubles = NDArray[np.float64]


def to_doubles(name: str, value: object, code: str) -> Doubles:
    if np.ma.is_masked(value):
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


def _is_exact(value: object, dtype: np.dtype[np.generic], doubles: Doubles) -> bool:
    if dtype.itemsize > 8:
        return np.array_equal(np.asarray(value), doubles, equal_nan=True)
    # A list of floats may hold integers too.
    if dtype.kind == "f" and not isinstance(value, list | tuple):
        return True
    # NumPy would compare an integer with a double after rounding it, and Python does not.
    large = np.abs(doubles) >= 2**53
    return not large.any() or np.array(value, object)[large].tolist() == doubles[large].tolist()


def to_vector(name: str, value: object) -> Doubles:
    """A part of an iterate, in one block of memory. A row or a column will do."""
    doubles = to_doubles(name, value, "invalid-iterate")
    if sum(size != 1 for size in doubles.shape) > 1:
        raise QpError("invalid-iterate", f"{name} must be a vector, but has the shape {doubles.shape}")
    return doubles.ravel()
