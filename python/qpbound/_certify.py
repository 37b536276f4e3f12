"""A bound for one answer."""

from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import to_vector
from ._options import Measure, flags_of, index_list
from ._problem import Problem, save_problem
from ._process import Process
from ._results import Certificate, to_certificate


def certify(
    problem: Problem,
    x: ArrayLike,
    *,
    measure: Measure | None = None,
    variables: Iterable[int] | None = None,
    strict: bool = False,
    assume_eigenvalue: float | None = None,
) -> Certificate:
    """Proves how far x is from the optimum, with full effort."""
    flags = flags_of(
        measure=measure, variables=index_list(variables), strict=strict, assume_eigenvalue=assume_eigenvalue
    )
    with TemporaryDirectory(prefix="qpbound-") as folder:
        answer = Path(folder, "x.npy")
        np.save(answer, to_vector("x", x))
        process = Process(["check", str(save_problem(problem, folder)), "--x", str(answer), "--json", *flags])
        try:
            return to_certificate(process.ask())
        finally:
            process.kill()
