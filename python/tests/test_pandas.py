import html
import re

import numpy as np
import pandas as pd
import pytest
from problems import SMALL

import qpbound

H = pd.DataFrame(SMALL["H"], index=["a", "b"], columns=["a", "b"])
v = pd.Series(SMALL["v"], index=["a", "b"])
x = pd.Series([2, 0], index=["a", "b"])
F = pd.DataFrame({"a": [1, 1, 0], "b": [1, 0, 1]})
g = pd.Series([0, 4, -1])


@pytest.mark.parametrize("dtype", [bool, "boolean", "Int8", "Float32", "Sparse[int]", object])
def test_kinds_of_column(dtype):
    assert qpbound.certify({"F": F.astype({"b": dtype}), "g": g.astype("Int64"), "lower": 0}, x).bound < 1e-12


@pytest.mark.parametrize(
    ("column", "message"),
    [
        (pd.array([1, None, 0], "Int64"), r"^F\['b'\] has missing values"),
        (["1", "0", "1"], r"^F\['b'\] must be given by its entries"),
        ([2**53 + 1, 0, 1], r"^F\['b'\] has values that no double holds"),
    ],
)
def test_bad_column(column, message):
    with pytest.raises(qpbound.QpError, match=message):
        qpbound.certify({"F": F.astype(float).assign(b=column), "g": g, "lower": 0}, x)


@pytest.mark.parametrize(
    ("problem", "x", "message"),
    [
        ({"H": H, "v": v[::-1]}, [0, 0], "^H and v have different labels. At position 0, H has 'a' and v has 'b'"),
        ({"H": H, "v": v}, x[::-1], "^H and x"),
        ({"H": H[["b", "a"]]}, [0, 0], "^The rows and columns of H"),
        ({"H": SMALL["H"], "v": v, "upper": x.rename({"b": "c"})}, [0, 0], "^v and upper"),
        ({"F": F, "g": g[::-1], "lower": 0}, x, "^F and g"),
        ({"H": H, "A": v[::-1], "b": 0}, x, "^H and A"),
    ],
)
def test_labels_that_disagree(problem, x, message):
    with pytest.raises(qpbound.QpError, match=message):
        qpbound.certify(problem, x)


def test_labels_hold_for_changes_checks_and_maps():
    prepared = qpbound.prepare({"H": H, "v": v})
    for call in (
        lambda: prepared.replace(v=v[::-1]),
        lambda: qpbound.Criterion(prepared).check(x[::-1]),
        lambda: qpbound.certify(prepared, x, measure={"map": F[["b", "a"]]}),
    ):
        with pytest.raises(qpbound.QpError, match="different labels"):
            call()


def test_default_index_is_no_label():
    assert qpbound.certify({"H": H, "v": pd.Series(SMALL["v"])}, x.to_frame()).bound < 1e-12


def test_trace_is_a_table():
    tight = {"H": np.eye(2), "A": [[1, 1]], "b": [0.3], "lower": [0.1, 0.2]}
    table = pd.DataFrame(qpbound.solve(tight).trace)
    assert table["iteration"].dtype == int and table["nearby.bound"].iloc[-1] < 1e-9 and "nearby" not in table


def test_notebook_shows_the_report_and_names_stay_text():
    problem = {**SMALL, "name": '"><script>'}
    with qpbound.Criterion(problem) as criterion:
        criterion.check([9, 9], log={"step_size": 1})
    for shown in (criterion, qpbound.solve(problem)):
        page = html.unescape(re.fullmatch(r'<iframe sandbox srcdoc="([^"<]*)" [^<]*</iframe>', shown._repr_html_())[1])
        assert "<svg" in page and "&lt;script" in page and "<script" not in page
        assert qpbound.report(shown, format="svg", iteration_scale="log").startswith("<svg")


def test_messages_use_the_labels():
    assert '"b"' in qpbound.solve({"H": H * 0, "v": -v}).message


def test_labels_choose_and_name_variables():
    prepared = qpbound.prepare({"H": H, "v": v}).replace(upper=9)
    certificate = qpbound.certify(prepared, [5, 1], variables=["b"])
    assert (certificate.bound, certificate.worst[0]["name"]) == (pytest.approx(1), "b")
    with qpbound.Criterion(prepared, patience=1) as criterion:
        assert [criterion.check([5, 0]) for _ in range(2)][-1].worst[0]["name"] == "a"


def test_report_compares_runs():
    runs = {f"by {method}": qpbound.solve(SMALL, method=method) for method in ("barrier", "projected-gradient")}
    page = qpbound.report(runs)
    assert "by barrier" in page and "by projected-gradient" in page and page._repr_html_().startswith("<iframe")
    with pytest.raises(qpbound.QpError, match="takes a Criterion or a Result"):
        qpbound.report(runs["by barrier"].trace)
