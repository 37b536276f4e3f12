from math import inf

import pytest

import qpbound

# As doubles, 0.1 + 0.2 > 0.3, so only a nearby problem has a minimiser.
TIGHT = {"H": {"diagonal": [1, 1]}, "A": [[1, 1]], "b": [0.3], "lower": [0.1, 0.2]}


def test_certificate_keeps_the_two_problems_apart():
    certificate = qpbound.certify(TIGHT, [0.1, 0.2])
    assert (certificate.bound, certificate.guarantee, certificate.best) == (inf, "none", None)
    assert certificate.objective_bounds == (-inf, inf)
    nearby = certificate.nearby
    assert isinstance(nearby, qpbound.Nearby)
    assert nearby.bound < 1e-9 and nearby.objective_bounds == pytest.approx((0.025, 0.025))
    assert nearby.perturbation > nearby.v_perturbation == nearby.h_perturbation == 0


def test_nearby_ends_a_solver_and_its_block_quietly():
    with qpbound.Criterion(TIGHT) as criterion:
        criterion.callback([0.1, 0.2])
        pytest.fail("The solver was not stopped")
    last = criterion.last
    assert (last.status, last.done, last.bound, criterion.best) == ("nearby", False, inf, None)
    assert last.nearby.bound < 1e-9 and "rounding" in last.message
    assert criterion.trace[0].nearby.hindsight_bound < 1e-9
