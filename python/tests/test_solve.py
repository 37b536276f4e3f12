import pickle

import numpy as np
import pytest
from problems import SMALL, SMALL_OPTIMUM, assert_encloses, chain

import qpbound


def test_result():
    result = pickle.loads(pickle.dumps(qpbound.solve(SMALL, epsilon=1e-12)))
    assert (result.status, result.guarantee, result.objective) == ("converged", "proved", pytest.approx(-4))
    assert_encloses(result, result.x, SMALL_OPTIMUM)
    assert (result.u, result.y.shape) == (pytest.approx([0, 3]), (0,))
    assert type(result.iterations) is int and result.trace[-1].iteration == result.iterations
    assert "rows>" in repr(result)


def test_options_and_callbacks():
    problem, optimum = chain(50, is_bounded=True)
    checks, rows, steps = [], [], []
    callbacks = {"on_check": checks.append, "on_hindsight": rows.extend, "on_progress": steps.append}
    result = qpbound.solve(problem, method="projected-gradient", shortcut=np.False_, max_iterations=5, **callbacks)
    assert (result.status, [check.iteration for check in checks]) == ("max-iterations", [1, 2, 3, 4, 5])
    assert rows[-1].hindsight_bound == pytest.approx(np.linalg.norm(result.x - optimum))
    assert steps[0].phase == "start" and "proved" in [step.found for step in steps]


def test_time_limit():
    certificate = qpbound.certify(SMALL, [0, 0], time_limit=0)
    assert (certificate.status, certificate.bound) == ("time-limit", np.inf)
    assert "`time_limit`" in certificate.message
    assert qpbound.solve(SMALL, time_limit=0).status == "time-limit"


def test_path_of_lassos_sends_its_matrix_once(requests):
    g = np.array([3.0, -2, 0.5])
    lasso = qpbound.prepare({"F": np.eye(3), "g": g, "lower": None})
    for l1 in (2.5, 1, 0.25):
        result = qpbound.solve(lasso.replace(l1=l1))
        assert_encloses(result, result.x, g - np.clip(g, -l1, l1))
    assert qpbound.solve(lasso).x == pytest.approx(g)
    assert requests.count(("prepare",)) == 1


def test_prepared_problem_is_a_copy_that_can_be_pickled():
    v = np.array([-4.0, 1])
    prepared = qpbound.prepare({**SMALL, "v": v})
    changed = prepared.replace(upper=1).replace(lower=None)
    v[:] = 0
    for problem, optimum in ((prepared, SMALL_OPTIMUM), (changed, [1, -1])):
        assert qpbound.solve(pickle.loads(pickle.dumps(problem))).x == pytest.approx(optimum)
    assert prepared.n == 2 and 1 <= prepared.lambda_ < 2
    assumed = qpbound.certify(qpbound.prepare(changed, assume_eigenvalue=0.5), [1, -1])
    assert assumed.guarantee == "assumed" and assumed.bound < 1e-9


def test_matrix_can_be_replaced():
    changed = qpbound.prepare(SMALL).replace(H=np.diag([8, 1])).replace(lower=None)
    assert qpbound.solve(changed).x == pytest.approx([0.5, -1])


@pytest.mark.parametrize(
    ("changes", "message"), [({"Lower": 0}, "Unknown key"), ({"l1": None}, "None"), ({"v": [1]}, "length 1")]
)
def test_bad_changes(changes, message):
    with pytest.raises(qpbound.QpError, match=message):
        qpbound.prepare(SMALL).replace(**changes)


@pytest.mark.parametrize(
    ("problem", "options", "message"),
    [
        (SMALL, {"max_iter": 5}, '^Unknown key "max_iter".*Did you mean "max_iterations"'),
        (SMALL, {"time_limit": -np.inf}, "^time_limit must be.*is -inf"),
        (SMALL, {"strict": 1}, "^strict must be True or False"),
        (SMALL, {"on_check": 1}, "^on_check must be a function"),
        (SMALL, {"strict": True, "assume_eigenvalue": 1}, "cannot go with `assume_eigenvalue`"),
        (SMALL, {"variables": [0], "measure": "energy"}, "^variables goes with"),
        ({**SMALL, "l1": 1, "lower": 0}, {"refine": False}, "^`refine=False`"),
        ({**SMALL, "lower": [np.nan, 0]}, {}, "or None for no bound, but is nan"),
        ({"v": [1, 1]}, {"refine": False}, "on the null space"),
    ],
)
def test_messages_speak_python(problem, options, message):
    with pytest.raises(qpbound.QpError, match=message):
        qpbound.solve(problem, **options)


def test_problem_past_the_limits_of_a_file():
    n = 2_000_001
    assert qpbound.prepare({"H": {"diagonal": np.ones(n)}}).n == n


def test_penalties_and_their_slopes():
    # |x − 1| + |x − 2| + |x − 9| + ½x², whose minimiser is at the first bend.
    problem = {"H": [[1]], "penalties": [{"kind": "absolute", "D": [1, 1, 1], "d": [1, 2, 9]}], "lower": None}
    result = qpbound.solve(problem)
    assert (result.x, result.z) == (pytest.approx([1]), pytest.approx([1, -1, -1]))
    assert qpbound.certify(problem, [1.5], z=result.z).bound == pytest.approx(0.5)
    with qpbound.Criterion(problem) as criterion:
        assert criterion.check(result.x, z=result.z).done
    changed = qpbound.prepare(problem).replace(penalties=[{"d": 8}]).replace(penalties=[{"weight": 2}])
    for each in (changed, pickle.loads(pickle.dumps(changed)), qpbound.prepare(changed, assume_eigenvalue=1)):
        assert qpbound.solve(each).x == pytest.approx([6])


def test_conflict_and_ray():
    names = {"variables": np.array(["null", "timeLimit"])}
    result = qpbound.solve({**SMALL, "A": [1, 1], "b": -1, "C": [1, 0], "cUpper": 5, "names": names})
    assert vars(result.conflict) == {"equalities": [0], "rows": [], "variables": [0, 1]}
    assert '"null"' in result.message and '"timeLimit"' in result.message and result.ray is None
    ray = qpbound.certify({"H": np.diag([1, 0]), "v": [0, -1]}, [0, 0]).ray
    assert ray[0] == 0 < ray[1]


@pytest.mark.parametrize("x", [None, [9, 9]])
def test_analyze(x):
    analysis = pickle.loads(pickle.dumps(qpbound.analyze({**SMALL, "C": [1, 1], "cUpper": 5}, x)))
    assert (analysis.guarantee, analysis.variables, analysis.rows) == ("proved", ["free", "lower"], ["free"])
    low, high = analysis.u.low, analysis.u.high
    assert (low <= [0, 3]).all() and (high >= [0, 3]).all() and (high - low < 1e-9).all()
    assert analysis.y.low.shape == (0,) and analysis.conflict is None


def test_analysis_of_an_infeasible_problem():
    analysis = qpbound.analyze({**SMALL, "A": [1, 1], "b": -1})
    assert (analysis.status, analysis.conflict.equalities, analysis.y.high[0]) == ("infeasible", [0], np.inf)
