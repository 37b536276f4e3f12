"""Problems whose data and minimisers are exact in doubles."""

from fractions import Fraction

import numpy as np
from scipy import sparse

# x[1] is at its bound, where the gradient is 3.
SMALL = {"H": [[2, 1], [1, 2]], "v": [-4, 1]}
SMALL_OPTIMUM = [2, 0]


def chain(n, is_bounded=False):
    """A tridiagonal problem and its minimiser, which is free or has x ≥ 0."""
    H = sparse.diags_array([-1.0, 2.25, -1.0], offsets=[-1, 0, 1], shape=(n, n)).tocsr()
    optimum = np.random.default_rng(n).integers(-8, 9, n) / 4
    if not is_bounded:
        return {"H": H, "v": -(H @ optimum), "lower": None}, optimum
    multipliers, optimum = np.maximum(-optimum, 0), np.maximum(optimum, 0)
    return {"H": H, "v": multipliers - H @ optimum}, optimum


def assert_encloses(verdict, x, optimum):
    """In exact arithmetic."""
    square = sum((Fraction(float(a)) - Fraction(float(b))) ** 2 for a, b in zip(x, optimum, strict=True))
    assert Fraction(verdict.lower_bound) ** 2 <= square
    assert verdict.bound == np.inf or square <= Fraction(verdict.bound) ** 2
