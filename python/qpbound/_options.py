"""Keyword arguments as the library's options. It judges them, so all are passed on. docs/options.md describes them."""

import os
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from numbers import Integral
from typing import Any, Literal, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ._errors import QpError
from ._labels import Labels, match_labels
from ._names import camel_case
from ._problem import to_part
from ._process import Callbacks
from ._results import Check, Progress, to_python

Measure = Literal["distance", "max", "energy", "objective"] | Mapping[str, object]


class PrepareOptions(TypedDict, total=False):
    assume_eigenvalue: float | None


class _SearchOptions(PrepareOptions, total=False):
    strict: bool
    interior_point: ArrayLike | None
    on_progress: Callable[[Progress], object] | None


class _MeasureOptions(TypedDict, total=False):
    measure: Measure | None
    variables: Iterable[int | str] | None


class AnalyzeOptions(_SearchOptions, total=False):
    time_limit: float | None


class CertifyOptions(AnalyzeOptions, _MeasureOptions):
    pass


class _LoopOptions(_SearchOptions, _MeasureOptions, total=False):
    epsilon: float | None
    relative_epsilon: float | None
    refine: bool
    details: bool
    patience: float | None
    check_time_limit: float | None
    trace_limit: float | None
    keep_iterates: bool
    on_check: Callable[[Check], object] | None
    on_hindsight: Callable[[list[Check]], object] | None


class CriterionOptions(_LoopOptions, total=False):
    every_check: bool
    trace_file: str | os.PathLike[str] | None


class SolveOptions(_LoopOptions, total=False):
    max_iterations: float | None
    time_limit: float | None
    shortcut: bool
    method: Literal["barrier", "projected-gradient"] | None


# The library's key for what each callback is given.
_EVENTS = {"onCheck": "check", "onHindsight": "trace", "onProgress": "progress"}


def to_options(given: Mapping[str, Any], labels: Labels) -> tuple[dict[str, object], Callbacks]:
    options = {camel_case(key): value for key, value in given.items() if value is not None}
    if "assumeEigenvalue" in options:
        options["assume"] = {"leastEigenvalue": options.pop("assumeEigenvalue")}
    if "variables" in options:
        options["measure"] = _over(options.pop("variables"), options.get("measure", "distance"))
    if isinstance(measure := options.get("measure"), Mapping) and "variables" in measure:
        options["measure"] = {**measure, "variables": _indices_of(measure["variables"], labels)}
    if isinstance(path := options.get("traceFile"), str | os.PathLike):
        # Node has a working folder of its own.
        options["traceFile"] = os.path.join(os.getcwd(), os.fsdecode(path))
    match_labels(labels, options, "invalid-option")
    callbacks = {key: partial(_call, value, _EVENTS.get(key, "")) for key, value in options.items() if callable(value)}
    return {key: _to_option(key, value) for key, value in options.items()}, callbacks


def _to_option(key: str, value: object) -> object:
    if callable(value):
        return {"$": "callback", "name": key}
    return bool(value) if isinstance(value, bool | np.bool_) else to_part(key, value, key, "invalid-option")


def _call(callback: Callable[[Any], object], key: str, event: object) -> None:
    callback(to_python(key, event))


def _over(variables: object, measure: object) -> dict[str, object]:
    if measure == "distance":
        return {"variables": variables}
    if measure == "max":
        return {"variables": variables, "norm": "max"}
    raise QpError("invalid-option", f'variables goes with the measure "distance" or "max", but not with {measure!r}')


def _indices_of(variables: object, labels: Labels) -> list[int]:
    items = [variables] if isinstance(variables, str) else list(variables) if isinstance(variables, Iterable) else []
    places = defaultdict(list)
    if "names" in labels and any(isinstance(item, str) for item in items):
        for j, name in enumerate(labels["names"][1]):
            places[name].append(j)
    indices: list[Any] = []
    for item in items:
        if isinstance(item, str) and item not in places:
            raise QpError("invalid-option", f"variables has {item!r}, which is not the name of a variable")
        indices += places[item] if isinstance(item, str) else [item]
    # A mask would pass for the indices 0 and 1.
    if not indices or not all(isinstance(j, Integral) and not isinstance(j, bool) for j in indices):
        raise QpError("invalid-option", "variables must be a list of one or more names, or indices from 0")
    return indices
