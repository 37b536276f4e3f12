import pickle
from math import inf

import numpy as np
import pytest
from problems import SMALL, SMALL_OPTIMUM, assert_encloses
from scipy import sparse
from scipy.sparse.linalg import aslinearoperator

import qpbound

H = np.array(SMALL["H"])
F = np.array([[1, 1], [1, 0], [0, 1]])
KINDS = [np.asarray, np.asfortranarray, np.float32, sparse.csr_matrix, sparse.csc_array, sparse.dia_array]


@pytest.mark.parametrize(
    "problem",
    [
        SMALL,
        *({"F": kind(F), "g": [0, 4, -1], "lower": 0} for kind in KINDS),
        {"H": {"diagonal": [1, 2]}, "v": np.array([[-2], [0]]), "lower": None, "upper": None, "name": "diagonal"},
        {**SMALL, "C": {"rows": 1, "cols": 2, "rowIdx": [0], "colIdx": [1], "values": [1]}, "cUpper": 2**60},
        {**SMALL, **dict.fromkeys(["F", "g", "l1", "constant", "A", "b", "C", "cLower", "cUpper", "upper", "name"])},
        {**SMALL, "lower": [None, 0], "upper": (5, None)},
        {**SMALL, "lower": None, "C": sparse.lil_array([[0, 1]]), "cLower": 0},
        {**SMALL, "v": [-5, -2], "l1": 1, "lower": None},
        {**SMALL, "v": [-4, -1], "l1": np.array([0, 1.5]), "lower": None},
        {**SMALL, "lower": None, "C": [0, 1], "c_lower": [0], "A": np.zeros((0, 2)), "b": []},
        {"P": sparse.triu(sparse.coo_array(H)), "q": SMALL["v"], "A": sparse.eye_array(2), "l": [0, 0], "u": None},
        {"P": H, "q": SMALL["v"], "G": None, "h": None, "lb": np.zeros(2)},
    ],
)
def test_forms_of_one_problem(problem):
    certificate = qpbound.certify(problem, [2.3, 0.4])
    assert_encloses(certificate, [2.3, 0.4], SMALL_OPTIMUM)
    assert (certificate.bound, certificate.guarantee) == (pytest.approx(0.5), "proved")
    assert certificate.nearby is None
    assert certificate.best.x == pytest.approx(SMALL_OPTIMUM)


def test_none_frees_the_variables():
    assert qpbound.certify({**SMALL, "lower": None}, [3, -2]).bound < 1e-12


def test_repeated_entries_add_up_without_rounding():
    # In doubles these add up to 2, and exactly to 3.
    repeated = sparse.coo_array(([2.0**53, 1, -(2.0**53), 2], ([0] * 4, [0] * 4)), shape=(1, 1))
    assert_encloses(qpbound.certify({"H": repeated, "v": [-3]}, [1.5]), [1.5], [1])


@pytest.mark.parametrize("kind", [sparse.coo_array, lambda it: sparse.csr_array((it[0], it[1][0], [0, 2]))])
@pytest.mark.parametrize("entries", [np.array([True, True]), np.int8([100, 100])])
def test_repeated_entries_of_small_types_mean_what_scipy_means(kind, entries):
    F = kind((entries, ([0, 0], [0, 0])))
    assert qpbound.solve({"F": F, "g": [1], "lower": None}).x == pytest.approx(1 / F.toarray()[0])
    assert F.nnz == 2


def test_flat_factor_is_a_column_beside_a_long_g():
    assert qpbound.solve({"F": [1, 2], "g": [2, 4], "lower": None}).x == pytest.approx([2])


@pytest.mark.parametrize(
    ("options", "bound"),
    [
        ({"measure": "max"}, 0.4),
        ({"variables": [0]}, 0.3),
        ({"variables": {0, 1}, "measure": "max"}, 0.4),
        ({"measure": {"map": sparse.csr_array([[1, 1]])}}, 0.7),
        ({"variables": np.arange(2)}, 0.5),
    ],
)
def test_measures(options, bound):
    assert qpbound.certify(SMALL, [2.3, 0.4], **options).bound == pytest.approx(bound)


def test_objective_bounds():
    low, high = qpbound.certify(SMALL, [1, 1]).objective_bounds
    assert -4.001 < low <= -4 <= high < -3.999


@pytest.mark.parametrize(
    ("problem", "status", "value"),
    [({**SMALL, "A": [[1, 1]], "b": [-1]}, "infeasible", inf), ({"v": [-1, 0]}, "unbounded", -inf)],
)
def test_no_minimiser(problem, status, value):
    certificate = qpbound.certify(problem, [0, 0])
    assert (certificate.status, certificate.bound, certificate.best) == (status, inf, None)
    assert certificate.objective_bounds == (value, value)


@pytest.mark.parametrize(
    ("problem", "x", "message"),
    [
        ([H], [0, 0], "must be a dict"),
        ({}, [0, 0], "has no H, F, v"),
        ({"H": None, "lower": 0}, [0, 0], "has no H, F, v"),
        ({**SMALL, "Lower": 0}, [0, 0], '^Unknown key "Lower".*Did you mean "lower"'),
        ({**SMALL, "lb": None}, [0, 0], '^Unknown key "lb"'),
        ({"P": H, "q": [0, 0], "bounds": None}, [0, 0], '^Unknown key "bounds"'),
        ({"F": F, "g": [0, 4, -1]}, [0, 0], 'with g must state.*"lower": None.*"lower": 0'),
        ({**SMALL, "l1": 1}, [0, 0], 'with l1 must state.*"lower": None.*"lower": 0'),
        ({"P": H, "q": [0, 0], "l1": 1}, [0, 0], '^Unknown key "l1"'),
        ({**SMALL, "$": "vector"}, [0, 0], "^Unknown key '.'"),
        ({**SMALL, "H": [2, 2]}, [0, 0], '^H must be a matrix.*"diagonal"'),
        ({**SMALL, "H": aslinearoperator(H)}, [0, 0], "^H must be given by its entries.*LinearOperator"),
        ({**SMALL, "H": H * 1j}, [0, 0], "^H .*complex"),
        ({**SMALL, "H": [[1, 2], [3]]}, [0, 0], "^H is not an array"),
        ({**SMALL, "v": [np.nan, 0]}, [0, 0], r"^v\[0\]"),
        ({**SMALL, "v": np.array([2**53 + 1, 0])}, [0, 0], "^v has values that no double holds"),
        ({**SMALL, "v": [2**53 + 1, 0.5]}, [0, 0], "^v has values that no double holds"),
        ({**SMALL, "v": np.ma.array([1, 2], mask=[0, 1])}, [0, 0], "^v has masked entries"),
        (SMALL, [0, 0, 0], "3.*2 variables"),
        (SMALL, H, r"^x must be a vector.*\(2, 2\)"),
    ],
)
def test_bad_input(problem, x, message):
    with pytest.raises(qpbound.QpError, match=message) as caught:
        qpbound.certify(problem, x)
    assert pickle.loads(pickle.dumps(caught.value)).code == caught.value.code


@pytest.mark.skipif(np.finfo(np.longdouble).nmant <= 52, reason="long doubles are doubles here")
def test_long_doubles_are_not_rounded():
    with pytest.raises(qpbound.QpError, match="no double holds"):
        qpbound.certify(SMALL, np.array([2, 0], np.longdouble) + np.longdouble(2) ** -60)
