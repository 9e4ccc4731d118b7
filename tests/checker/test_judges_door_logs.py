"""The door for audits measures rightly, and refuses forged proposals of the solver's."""

from fractions import Fraction as F
from types import SimpleNamespace

import pytest

from proofs_check.answers.exact import Vector
from proofs_check.live import logs
from proofs_check.live.logs import point
from tests.checker.judged import HAIR, refused

CORNERS = [point(int(i == j) for j in range(6)) for i in range(6)]
ORIGIN = point([0] * 6)


def test_products_and_mixtures():
    p, q = point([3, F(1, 2)]), point([-1, 0.25])
    assert logs.squared_norm(p) == F(37, 4)
    assert logs.product(p, q) == F(-23, 8)
    assert list(logs.mixture([F(2), F(-4)], [p, q])) == [10, 0]


def test_lengths_are_rounded_up():
    assert logs.length(point([3, 4])) == logs.distance(point([1, 2]), point([4, 6])) == 5
    assert 2 < logs.root(F(2)) ** 2 < 2 + F(1, 2**60)


@pytest.mark.parametrize(
    ("x", "end", "distance"),
    [
        pytest.param([3, 5], [9, 1], 4, id="beside"),
        pytest.param([-2, 5], [9, 1], 5, id="before the start"),
        pytest.param([14, 13], [9, 1], 13, id="past the end"),
        pytest.param([5, 5], [2, 1], 5, id="a segment of length 1"),
        pytest.param([4, 5], [1, 1], 5, id="a segment of length 0"),
    ],
)
def test_the_distance_from_a_segment(x, end, distance):
    assert logs.distance_from_segment(point(x), point([1, 1]), point(end)) == distance


def test_an_affine_minimizer_may_have_negative_weights():
    alpha, y = logs.confirmed_affine_minimizer([point([1, 1]), point([2, 1])], Vector((2, -1)))
    assert list(alpha) == [2, -1] and list(y) == [0, 1]


@pytest.mark.parametrize(
    ("numerators", "denominator"),
    [
        pytest.param((1,) * 6, 5, id="a sum above 1"),
        pytest.param((1,) * 6, 7, id="a sum below 1"),
        pytest.param((2, 2, 2, 2, 1, 3), 12, id="another point of the affine hull"),
        pytest.param((0,) * 6, 0, id="0/0"),
        pytest.param((-1,) * 6, -6, id="numerators of the wrong sign"),
    ],
)
def test_a_forged_affine_minimizer_is_refused(numerators, denominator):
    _, y = logs.confirmed_affine_minimizer(CORNERS, Vector((1,) * 6, 6))
    assert list(y) == [F(1, 6)] * 6
    with refused("valid_step"):
        logs.confirmed_affine_minimizer(CORNERS, Vector(numerators, denominator))


def test_convex_weights_give_a_point_inside():
    weights = {5: F(1, 2), 4: F(1, 4), 0: F(1, 8), 1: F(0), 2: F(1, 8)}
    assert list(logs.confirmed_inside(CORNERS, weights)) == [F(1, 8), 0, F(1, 8), 0, F(1, 4), F(1, 2)]


@pytest.mark.parametrize("weights", [{0: 1 - HAIR}, {0: 1 + HAIR}, {0: 1 + HAIR, 5: -HAIR}])
def test_weights_that_are_not_convex_are_refused(weights):
    with refused("convex_weights"):
        logs.confirmed_inside(CORNERS, weights)
    with refused("convex_weights"):
        logs.confirmed_nearest(ORIGIN, CORNERS, weights)


def test_the_nearest_point_of_a_hull():
    x = point([0, 0, 0, 0, 2, 2])
    assert list(logs.confirmed_nearest(x, CORNERS, {4: F(1, 2), 5: F(1, 2)})) == [0, 0, 0, 0, F(1, 2), F(1, 2)]
    for forged in ({4: F(1)}, {4: F(1, 2) + HAIR, 5: F(1, 2) - HAIR}, {0: F(1)}):
        with refused("optimality"):
            logs.confirmed_nearest(x, CORNERS, forged)


def test_the_lowest_of_listed_points_is_measured_from_the_target():
    polytope = logs.Listed(CORNERS, target=point([1] * 6))
    assert list(logs.lowest_vertex(polytope, point([6, 5, 4, 3, 2, 1]))) == [-1, -1, -1, -1, -1, 0]


def test_the_lowest_vertex_of_an_oracle_is_asked_for():
    answers = {-corner: corner for corner in CORNERS[:5]}

    def ask(direction):
        answers[direction] = CORNERS[5]

    polytope = logs.Oracle(6, point([1] * 6), answers, ask)
    assert list(logs.lowest_vertex(polytope, -CORNERS[5])) == [-1, -1, -1, -1, -1, 0]


def test_the_lowest_base_is_greedy_in_ascending_order():
    """For f(S) = min(|S|, 1), the first element gains 1 and the others nothing."""
    function = SimpleNamespace(size=6, assumptions=(), greedy=lambda ordering: CORNERS[ordering[0]])
    assert logs.lowest_vertex(logs.Base(function), point([3, 5, 4, 6, 1, 2])) == CORNERS[4]


def test_separation_is_the_distance_to_the_supporting_plane():
    """Along y − x = (3, 4), the lowest vertex is (3·2 + 4·1)/5 beyond x."""
    assert logs.separation(x=point([1, 1]), y=point([4, 5]), lowest=point([3, 2])) == 2


def test_prefix_values_add_up_the_gains_in_order():
    vertex = point([1, -2, F(1, 2), 4, 0, -8])
    assert logs.prefix_values(vertex, [3, 1, 0, 4, 2, 5]) == [0, 4, 2, 3, 3, F(7, 2), F(-9, 2)]


def test_the_negative_sum():
    assert logs.negative_sum(point([1, -2, F(1, 2), 4, 0, F(-1, 2)])) == F(-5, 2)
