from fractions import Fraction as F

import numpy as np
import pandas as pd
import pytest
import scipy.optimize
from hypothesis import given, settings
from hypothesis import strategies as st

import exactwolfe as ew
from exactwolfe.core.nearest.least_squares import nnls
from proofs_check import verify
from tests import brute


@st.composite
def polyhedra(draw):
    row = st.tuples(*[st.integers(-3, 3) | st.sampled_from([F(1, 3), -0.5])] * draw(st.integers(1, 3)))
    return draw(st.lists(row, min_size=1, max_size=3)), draw(st.lists(row, max_size=4)), draw(st.none() | row)


@settings(max_examples=150)
@given(polyhedra(), st.sampled_from([1, 1, 300]), st.none() | st.integers(0, 2))
def test_rays_agree_with_brute_force(polyhedron, copies, budget):
    points, rays, target = polyhedron
    solution = ew.min_norm_point(points, target, rays * copies, max_iterations=budget)
    expected = brute.distance_with_rays(points, rays, target)
    assert solution.lower_bound <= expected <= solution.squared_distance
    assert budget is not None or solution.lower_bound == solution.squared_distance
    terms = [(w, points[i]) for i, w in solution.weights.items()]
    terms += [(w, rays[i % len(rays)]) for i, w in solution.ray_weights.items()]
    assert solution.x == tuple(sum(w * F(p[j]) for w, p in terms) for j in range(len(points[0])))
    assert verify(solution.certificate()).status == "verified"


@pytest.mark.parametrize("shape", [(3, 5), (40, 20), (20, 100), (30, 40)])
@pytest.mark.parametrize("scale", [1, 1e-290, 1e290])
def test_nnls_agrees_with_scipy(shape, scale):
    chance = np.random.default_rng(shape)
    a, b = chance.normal(size=shape), chance.normal(size=shape[0])
    a[:, 0], a[:, 1], a[:, 2] = 0, a[:, 3], -a[:, 4]
    fit = nnls(a * scale, b)
    assert float(fit.squared_residual) == pytest.approx(scipy.optimize.lsq_linear(a, b, (0, np.inf), "bvls").cost * 2)
    residual = [brute.dot(map(F, row), fit.x) - F(entry) for row, entry in zip((a * scale).tolist(), b, strict=True)]
    assert min(fit.x) >= 0 and brute.dot(residual, residual) == fit.squared_residual
    assert (fit.optimal, fit.status, verify(fit.certificate()).shown) == (True, "verified", "optimum")


@pytest.mark.parametrize("junk", [RuntimeError, 0, 1, np.nan])
def test_a_bad_proposal_costs_only_time(monkeypatch, junk):
    def proposer(system, right):
        if junk is RuntimeError:
            raise junk
        return np.full(system.shape[1], junk), 0

    monkeypatch.setattr(scipy.optimize, "nnls", proposer)
    assert nnls([[1, 0] * 50, [1, 0] * 50, [0, 1] * 50], [2, 1, -1]).squared_residual == F(3, 2)


def test_no_bound_is_claimed_while_a_ray_improves():
    solution = ew.min_norm_point([(5, 1)], rays=[(-1, 0)], max_iterations=0)
    assert (solution.lower_bound, solution.squared_distance) == (0, 26)


def test_labels_are_aligned():
    assert nnls(pd.DataFrame([[1, 0], [0, 1]], ["p", "q"]), pd.Series({"q": 5, "p": 7})).x == (7, 5)
    points, rays = pd.DataFrame({"x": [5], "y": [1]}), pd.DataFrame({"y": [0], "x": [-1]})
    assert ew.min_norm_point(points, rays=rays).x == (0, 1)


def test_an_interruption_gives_a_fit():
    def interrupt(step):
        raise KeyboardInterrupt

    with pytest.raises(ew.Interrupted) as stop:
        nnls([[1]], [2], watch=interrupt)
    assert (stop.value.partial.x, stop.value.partial.squared_residual) == ((0,), 4)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: nnls([[1, 2]], [1, 2]), "A has 1 row, but b has 2"),
        (lambda: ew.min_norm_point([[1, 2]], rays=[[1]]), "rays have 1 coordinates"),
        (lambda: ew.min_norm_point([[1, 2]], rays=[[1, None]]), r"rays\[0\]\[1\]"),
        (lambda: ew.min_norm_point(ew.BasePolytope(ew.families.iwata(2)), rays=[[1, 1]]), "points listed"),
    ],
)
def test_bad_input_is_refused(call, cause):
    with pytest.raises(ew.InputError, match=cause):
        call()
