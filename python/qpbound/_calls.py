"""The calls that take a problem and give an answer."""

from __future__ import annotations

from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from ._iterate import to_iterate
from ._options import AnalyzeOptions, CertifyOptions, SolveOptions, to_options
from ._prepared import Prepared, locate
from ._problem import Problem
from ._results import Analysis, Certificate, Result, to_python

if TYPE_CHECKING:
    from typing_extensions import Unpack


def certify(
    problem: Problem | Prepared,
    x: ArrayLike | None = None,
    *,
    u: ArrayLike | None = None,
    y: ArrayLike | None = None,
    w: ArrayLike | None = None,
    z: ArrayLike | None = None,
    **options: Unpack[CertifyOptions],
) -> Certificate:
    """Proves how far x is from the optimum, with full effort or until `time_limit`. The multipliers are hints.

    The options are measure, variables, strict, assume_eigenvalue, interior_point, on_progress and time_limit.
    """
    process, given, labels = locate(problem)
    iterate = to_iterate({"x": x, "u": u, "y": y, "w": w, "z": z}, labels)
    settings, callbacks = to_options(options, labels)
    certificate: Certificate = to_python(
        "certificate", process.ask("certify", given, iterate, settings, callbacks=callbacks)
    )
    return certificate


def analyze(
    problem: Problem | Prepared,
    x: ArrayLike | None = None,
    *,
    u: ArrayLike | None = None,
    y: ArrayLike | None = None,
    w: ArrayLike | None = None,
    z: ArrayLike | None = None,
    **options: Unpack[AnalyzeOptions],
) -> Analysis:
    """Proves which constraints bind at the optimum, and bounds its multipliers. x is only where the search starts.

    The options are those of `certify`, without a measure.
    """
    process, given, labels = locate(problem)
    iterate = to_iterate({"x": x, "u": u, "y": y, "w": w, "z": z}, labels) or None
    settings, callbacks = to_options(options, labels)
    analysis: Analysis = to_python("analysis", process.ask("analyze", given, iterate, settings, callbacks=callbacks))
    return analysis


def solve(problem: Problem | Prepared, **options: Unpack[SolveOptions]) -> Result:
    """Solves a problem to a proved distance from its optimum. The status is "converged" if that meets the target.

    The target is epsilon + relative_epsilon times the size of x, and 1e-6 if neither is given. The other options are
    those of `certify`, and max_iterations, method, shortcut and the rest of docs/options.md.
    """
    process, given, labels = locate(problem)
    settings, callbacks = to_options(options, labels)
    answer = process.ask("solve", given, settings, callbacks=callbacks)
    header = answer.pop("header")
    result: Result = to_python("result", answer)
    result._header = header
    return result
