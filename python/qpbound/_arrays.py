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
    if not _is_exact(given, doubles):
        raise QpError(code, f"{name} has {given.dtype} values that no double holds. Round them with .astype(float)")
    return doubles


def _is_exact(given: NDArray[np.generic], doubles: Doubles) -> bool:
    if given.dtype.kind == "f":
        return given.dtype.itemsize <= 8 or np.array_equal(given, doubles, equal_nan=True)
    # NumPy would compare an integer with a double after rounding it, and Python does not.
    large = np.abs(doubles) >= 2**53
    return bool(given[large].tolist() == doubles[large].tolist())


def to_vector(name: str, value: object) -> Doubles:
    """A part of an iterate, in one block of memory. A row or a column will do."""
    doubles = to_doubles(name, value, "invalid-iterate")
    if sum(size != 1 for size in doubles.shape) > 1:
        raise QpError("invalid-iterate", f"{name} must be a vector, but has the shape {doubles.shape}")
    return doubles.ravel()
