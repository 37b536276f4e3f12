"""The library's report, of one run or of several."""

import html
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np

from ._errors import QpError
from ._names import camel_case
from ._process import current


class Run(ABC):
    """A criterion or a result. A notebook shows its report."""

    @abstractmethod
    def _source(self) -> dict[str, Any]:
        """Its trace and the rest, with the library's keys."""

    def _repr_html_(self) -> str:
        return report(self)._repr_html_()


class Report(str):
    """The text of a page or a plot. A notebook shows it in a frame, which keeps their styles apart."""

    def _repr_html_(self) -> str:
        return f'<iframe sandbox srcdoc="{html.escape(self)}" style="width: 100%; height: 46em; border: 0"></iframe>'


def report(runs: Run | Iterable[Run] | Mapping[str, Run], **options: object) -> Report:
    """Criteria and results on one plot, as an HTML page or with format="svg". The keys of a dict label them."""
    if not isinstance(runs, Iterable):
        runs = [runs]
    labelled = list(runs.items()) if isinstance(runs, Mapping) else [(None, run) for run in runs]
    if not labelled or not all(isinstance(run, Run) for _, run in labelled):
        raise QpError("invalid-option", "report takes a Criterion or a Result, or a list or a dict of them")
    sources = [run._source() | ({} if label is None else {"label": str(label)}) for label, run in labelled]
    return Report(current().ask("report", sources, to_library(options)))


def to_library(value: Any) -> Any:
    """Results and options with the library's keys."""
    if isinstance(value, SimpleNamespace | dict):
        fields = vars(value) if isinstance(value, SimpleNamespace) else value
        return {camel_case(key): entry if key == "log" else to_library(entry) for key, entry in fields.items()}
    if isinstance(value, list | tuple):
        return [to_library(entry) for entry in value]
    return value.tolist() if isinstance(value, np.ndarray | np.generic) else value
