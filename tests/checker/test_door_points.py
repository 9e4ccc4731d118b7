"""The doors for nearest points, distances, least squares and depths refuse a result with one false field."""

from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest
import sympy

from proofs_check.answers.exact import Vector
from proofs_check.answers.numbers import Inexact
from proofs_check.live.depths import penetration
from proofs_check.live.inputs import DecimalTable
from proofs_check.live.oracles import RecordedOracle
from proofs_check.live.points import hull_distance, least_squares, nearest_point
from proofs_check.live.roots import confirm_root
from proofs_check.live.screen import Screened, hull
from tests import brute
from tests.checker.door import TINY, broken_rules, changed, cut_short, optimum, solution

HALF = F(1, 2)
SEGMENT = [(3, 1), (1, 3)]
MIDDLE = solution((2, 2), {0: HALF, 1: HALF}, 2)  # the nearest to (1, 1)
ALONG_A_RAY = solution((1, 2), {0: 1}, 1, ray_weights={0: 1})  # of (3, 2) + μ(−2, 0), the nearest to (1, 1)
ACROSS = solution((1, 1), {(0, 0): HALF, (1, 0): HALF}, 2, witnesses=((2, 2), (1, 1)))
A, B = np.diag([2] * 6).tolist(), [2, -1, 2, 4, 6, 1]
FIT = optimum(x=(1, 0, 1, 2, 3, HALF), squared_residual=1, lower_bound=1)
# The interval [−1, 3] leaves the point 0 behind when that moves by 1 to the left.
OVERLAP = optimum(
    squared_depth=1,
    lower_bound=1,
    direction=(-1,),
    witnesses=((-1,), (0,)),
    weights={(0, 0): 1},
    cycle=[[(0, 0)], [(1, 0)]],
)
OVERLAP_BOUNDS = cut_short(OVERLAP, squared_depth=9, direction=(1,), witnesses=(), weights={})

DOORS = {
    "point": (lambda result: nearest_point(SEGMENT, (1, 1), None, result), MIDDLE),
    "empty rays": (lambda result: nearest_point(SEGMENT, (1, 1), [], result), MIDDLE),
    "rays": (lambda result: nearest_point([(3, 2)], (1, 1), [(-2, 0)], result), ALONG_A_RAY),
    "hulls": (lambda result: hull_distance(SEGMENT, [(1, 1)], result), ACROSS),
    "fit": (lambda result: least_squares(A, B, result), FIT),
    "fit to an array": (lambda result: least_squares(np.array(A), np.array(B), result), FIT),
    "fit to arrays": (lambda result: least_squares(list(np.array(A)), B, result), FIT),
    "depth": (lambda result: penetration([(-1,), (3,)], [(0,)], result), OVERLAP),
}


@pytest.mark.parametrize("name", DOORS)
def test_the_optimum_is_verified(name):
    door, result = DOORS[name]
    verdict = door(result)
    assert (verdict.status, verdict.shown, verdict.assumptions) == ("verified", "optimum", ())


@pytest.mark.parametrize("name", DOORS)
def test_the_outcome_and_the_bound_must_agree(name):
    door, result = DOORS[name]
    assert broken_rules(door, changed(result, optimal=False)) == {"stated_result"}
    assert broken_rules(door, changed(result, outcome="max_bits")) == {"stated_result"}
    for error in (TINY, -TINY):
        assert broken_rules(door, changed(result, lower_bound=result.lower_bound + error)) == {"stated_bound"}


@pytest.mark.parametrize(
    ("name", "fields", "rule"),
    [
        ("point", {"weights": {0: 1}}, "weights_give_x"),
        ("point", {"x": (3, 1), "weights": {0: 1}, "squared_distance": 4, "lower_bound": 4}, "optimality"),
        ("point", {"witnesses": ((2, 2),)}, "stated_result"),
        ("point", {"ray_weights": {0: 1}}, "stated_result"),
        ("rays", {"ray_weights": {0: 2}}, "weights_give_x"),
        ("rays", {"witnesses": ((1, 2),)}, "stated_result"),
        ("hulls", {"witnesses": ((3, 1), (1, 1))}, "witness_points"),
        ("hulls", {"witnesses": ((2, 2), (0, 0))}, "witness_points"),
        ("hulls", {"ray_weights": {0: 1}}, "stated_result"),
        ("fit", {"squared_residual": 0, "lower_bound": 0}, "stated_distance"),
        ("fit", {"x": FIT.x[:-1]}, "stated_result"),
        ("fit", {"x": (*FIT.x, 0)}, "stated_result"),
        ("depth", {"squared_depth": HALF, "lower_bound": HALF}, "stated_depth"),
        ("depth", {"cycle": [[(0, 0)]]}, "closed_cycle"),
        ("depth", {"witnesses": ((3,), (0,)), "weights": {(1, 0): 1}}, "witness_gap"),
    ],
)
def test_a_false_field_is_refused(name, fields, rule):
    door, result = DOORS[name]
    assert broken_rules(door, changed(result, **fields)) == {rule}


def test_a_result_that_was_cut_short_proves_its_bound():
    """At x = (2, 0), min xᵀp = 2, so no squared distance is below 2²/4."""
    points, result = [(2, 0), (1, 1)], cut_short(solution((2, 0), {0: 1}, 4), lower_bound=1)
    assert nearest_point(points, None, None, result).shown == "bounds"
    assert broken_rules(nearest_point, points, None, None, changed(result, lower_bound=1 + TINY)) == {"stated_bound"}


def test_bounds_on_a_depth_have_no_witnesses():
    door, _ = DOORS["depth"]
    assert door(OVERLAP_BOUNDS).shown == "bounds"
    assert broken_rules(door, changed(OVERLAP_BOUNDS, lower_bound=1 + TINY)) == {"clear_of_ball"}
    assert broken_rules(door, changed(OVERLAP_BOUNDS, witnesses=OVERLAP.witnesses)) == {"stated_result"}
    assert broken_rules(door, changed(OVERLAP_BOUNDS, weights=OVERLAP.weights)) == {"stated_result"}


def test_the_dimensions_must_agree():
    for ray in ((1,), (1, 1, 1)):
        assert broken_rules(nearest_point, SEGMENT, (1, 1), [ray], MIDDLE) == {"dimensions"}
        assert broken_rules(hull, [(1, 1)] * 5 + [ray]) == {"dimensions"}
    for b in (B[:-1], [*B, 0]):
        assert broken_rules(least_squares, A, b, FIT) == {"dimensions"}
    assert broken_rules(hull, []) == {"dimensions"}


def test_integer_rows_beside_float_rows_are_not_rounded():
    rows = [np.array([2**53 + 1]), np.array([0.0])]
    assert least_squares(rows, [2**53 + 1, 0], optimum(x=(1,), squared_residual=0, lower_bound=0))


def test_an_oracle_is_taken_at_its_word_and_asked_once():
    asked = []

    def minimize(direction):
        asked.append(direction)
        return min(SEGMENT, key=lambda point: brute.dot(point, direction))

    oracle = RecordedOracle(SimpleNamespace(minimize=minimize), 2, tuple)
    assert [oracle.minimize(direction) for direction in ([0, 1], [1, 0], [0, 1])] == [(3, 1), (1, 3), (3, 1)]
    assert asked == [(0, 1), (1, 0)]
    result = changed(MIDDLE, weights=dict.fromkeys(SEGMENT, HALF))
    verdict = nearest_point(oracle, (1, 1), None, result)
    assert verdict.status == "conditional" and verdict.assumptions
    assert nearest_point(oracle, None, None, changed(result, squared_distance=8, lower_bound=8))
    assert "stated_distance" in broken_rules(nearest_point, oracle, None, None, result)


def test_a_base_polytope_is_not_taken_with_a_target():
    given = SimpleNamespace(for_checker=lambda: hull(SEGMENT))
    from_origin = changed(MIDDLE, squared_distance=8, lower_bound=8)
    assert nearest_point(given, None, None, from_origin)
    with pytest.raises(TypeError):
        nearest_point(given, (1, 1), None, from_origin)


@pytest.mark.parametrize("count", [1, 200])
def test_a_hull_of_any_size_is_moved_by_its_target(count):
    table = np.arange(2 * count).reshape(count, 2)
    for given in (table, table.tolist(), DecimalTable(list(map(str, table.flat)), 2)):
        assert hull(given, (1, 0)).least(Vector((-1, -1))) == 4 - 4 * count


@pytest.mark.parametrize("last", [10**400, -(10**400)], ids=["positive", "negative"])
def test_a_direction_too_long_for_floats_is_scaled_by_its_largest_entry(last):
    rows = [(0, 0, 0, 0, 0, 1), (0, 0, 0, 0, 0, -1)]
    assert Screened(rows).least(Vector((1, 1, 1, 1, 1, last))) == -(10**400)


@pytest.mark.parametrize(
    ("root", "square"),
    [
        (sympy.Integer(0), 0),
        (sympy.Rational(3, 5), F(9, 25)),
        (3 * sympy.sqrt(7) / 5, F(63, 25)),
        (sympy.Mul(*map(sympy.sqrt, (2, 3, 5, 7, 11)), evaluate=False), 2310),
    ],
)
def test_a_root_has_one_square(root, square):
    confirm_root(root, F(square))
    for false in (square - TINY, square + TINY):
        assert broken_rules(confirm_root, root, false) == {"stated_root"}


def test_a_root_is_not_negative():
    assert broken_rules(confirm_root, -sympy.sqrt(2), F(2)) == {"stated_root"}


def test_no_other_power_passes_for_a_square_root():
    with pytest.raises(Inexact):
        confirm_root(sympy.cbrt(2), F(2))
