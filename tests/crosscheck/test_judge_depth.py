"""Verdicts on overlapping shapes: depth, normal, witnesses, and yes or no; with radii and poses."""

from fractions import Fraction as F
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import exactwolfe as ew
from exactwolfe import testing
from exactwolfe.crosscheck.judging.arithmetic import root
from tests import brute

judge = ew.cross_check_distance


def box(*sides):
    return np.array(list(product(*sides)))


CUBE = box((0, 1), (0, 1), (0, 1))
FLOOR, SUNK = box((0, 3), (0, 2), (0, 1)), box((1, 2), (0.5, 1.5), (0.75, 1.75))  # by 1/4
DEEPEST = [(1.5, 1, 1), (1.5, 1, 0.75)]
TETRAHEDRA = [(0, 0, 2), (0, 3, 3), (0, 1, 3), (2, 0, 0)], [(0, 2, 3), (0, 1, 0), (2, 1, 0), (2, 3, 0)]


@pytest.mark.parametrize(
    ("a", "b", "radii", "true"),
    [
        (box((1, 2), (1, 2), (0, 2)), box((0, 3), (0, 3), (1, 2)), (0, 0), -1),
        (CUBE, CUBE, (0, 0), -1),
        (*TETRAHEDRA, (0, 0), -(26**-0.5)),
        (FLOOR, SUNK, (0, 0), -0.25),
        ([(1, 1, 1.5)], 2 * CUBE, (0.25, 0), -0.75),
        ([(0, 0, 0)], [(0, 0, 0)], (1, 2), -3),
        ([(-1, 0, 0), (1, 0, 0)], [(0, -1, 0), (0, 1, 0)], (0.5, 0.25), -0.75),
    ],
)
def test_a_negative_distance_is_judged_as_a_depth(a, b, radii, true):
    verdict = judge(a, b, float(true), radii=radii, rtol=0)
    assert verdict.ok and not verdict.unjudged and float(verdict.true_distance) == pytest.approx(true)
    for claimed in (-1e9, -0.01, true * 1.000001, -1e-17):
        verdict = judge(a, b, claimed, radii=radii)
        assert verdict.faults == ("the depth is wrong",) and float(verdict.error) == pytest.approx(abs(claimed - true))


def test_zero_stands_for_any_overlap_unless_the_solver_is_signed():
    verdict = judge(FLOOR, SUNK, 0.0)
    assert verdict.ok and "--signed" in verdict.unjudged[0] and verdict.true_distance == -0.25
    assert judge(FLOOR, SUNK, 0.0, signed=True).error == 0.25 and not judge(FLOOR, SUNK, 1e-17, signed=True)
    touching = judge(CUBE, CUBE + np.array([1, 0, 0]), 0.0)
    assert touching.ok and not touching.unjudged
    assert "give it as a negative distance" in str(judge(FLOOR, SUNK, 0.25))


def test_a_signed_answer_with_no_length_says_that_no_depth_was_judged():
    for answer in ({"intersects": True}, {"normal": (0, 0, 1)}):
        assert "no distance" in judge(FLOOR, SUNK, **answer, signed=True).unjudged[0]
        assert not judge(FLOOR, SUNK, **answer).unjudged


@pytest.mark.parametrize("gap", [2**-8, -(2**-8)])
def test_rtol_asks_for_half_the_digits_of_a_slight_depth_as_of_a_slight_distance(gap):
    low, high = box((0, 100), (0, 100), (0, 1)), box((0, 100), (0, 100), (1 + gap, 2))
    for claimed, is_right in [(0.0, False), (-gap, False), (1.02 * gap, False), (1.005 * gap, True)]:
        assert judge(low, high, claimed, signed=True, rtol=1e-4).ok == is_right
    assert judge(low, high, 0.0, signed=True, atol=0.004)


@pytest.mark.parametrize("dimension", [3, 6])
def test_a_common_point_needs_no_depth_and_gains_nothing_from_it(dimension):
    a, b = (p / np.linalg.norm(p, axis=1)[:, None] for p in np.random.default_rng(0).normal(size=(2, 500, dimension)))
    verdict = judge(a, b, 0.0, np.zeros((2, dimension)))
    assert verdict.ok and verdict.unjudged and verdict.penetration.outcome == "max_iterations"
    assert verdict.scale < 1  # the depth is more


@pytest.mark.parametrize("distance", [0.0, -1e-17, 1e-17, None])
def test_witnesses_far_apart_on_touching_cubes_are_wrong(distance):
    beside = CUBE + np.array([1, 0, 0])
    assert float(judge(CUBE, beside, distance, [(0, 0, 0), (2, 1, 1)]).error) == pytest.approx(6**0.5)
    assert judge(CUBE, beside, distance, [(1, 0.3, 0.3), (1, 0.3 + 1e-16, 0.3)], rtol=0)


def test_witnesses_of_a_depth_are_the_ends_of_a_shortest_way_out():
    assert judge(FLOOR, SUNK, -0.25, DEEPEST) and judge(FLOOR, SUNK, witnesses=DEEPEST, signed=True)
    assert judge(FLOOR, SUNK, witnesses=DEEPEST).ok and not judge(FLOOR, SUNK, witnesses=DEEPEST).unjudged
    sideways, common = [(1.5, 1, 0.875), (1.25, 1, 0.875)], [(1.5, 1, 0.875)] * 2
    for witnesses in (sideways, common):
        assert judge(FLOOR, SUNK, -0.25, witnesses).faults == ("the witnesses do not differ by a shortest way out",)
    assert judge(FLOOR, SUNK, -0.25, DEEPEST[::-1]).error == 0.5
    assert judge(FLOOR, SUNK, witnesses=common).unjudged and not judge(FLOOR, SUNK, witnesses=common, signed=True)
    assert judge(FLOOR, SUNK, -0.25, [(0.5, 1, 1), (0.5, 1, 0.75)]).faults == ("the witness on b is outside it",)


def test_any_tied_way_out_is_right():
    for normal in (*np.eye(3), *-np.eye(3)):
        witnesses = [0.5 + normal / 2, 0.5 - normal / 2]
        assert judge(CUBE, CUBE, -1, witnesses, normal=7 * normal, rtol=0).error == 0
    assert float(judge(CUBE, CUBE, normal=(1, 1, 0)).error) == pytest.approx(2**0.5 - 1)


def test_a_normal_is_the_way_in_which_b_must_move():
    above = SUNK + np.array([0, 0, 1])
    for b in (SUNK, above, SUNK + np.array([0, 0, 0.25])):
        assert judge(FLOOR, b, normal=(0, 0, 1), rtol=0)
        assert "the opposite normal is right" in str(judge(FLOOR, b, normal=(0, 0, -1)))
        assert not judge(FLOOR, b, normal=(0, 0.001, 1), atol=1e-6)
    assert judge(FLOOR, SUNK, normal=(0, 0, 0)).outcome == judge(FLOOR, SUNK, normal=(0, 0, np.nan)).outcome == "wrong"


@pytest.mark.parametrize(("dtype", "width", "near"), [("float32", 100, 2**-13), ("float64", 10**4, 2**-40)])
def test_no_rounding_turns_a_normal_into_a_wide_floor(dtype, width, near):
    floor = box((-width, width), (-width, width), (-1, 0))
    for gap in (0, near, -near):
        resting = box((0, 1), (0, 1), (gap, 1))
        assert judge(floor, resting, normal=(1e-5, 0, 1), dtype=dtype)
        assert judge(floor, resting, normal=(1e-5, 0, -1), dtype=dtype).outcome == "wrong"
        assert "the opposite normal is right" in str(judge(floor, resting, normal=(0, 0, -1), dtype=dtype))


def test_a_normal_may_join_witnesses_that_pass():
    beside, on_a, on_b = CUBE + np.array([2, 0, 0]), np.array([1, 0.5, 0.5]), np.array([2, 0.5, 0.501])
    assert judge(CUBE, beside, 1.0, [on_a, on_b], normal=on_b - on_a, atol=1e-6)
    assert not judge(CUBE, beside, 1.0, [on_a, on_b], normal=on_b - on_a, atol=1e-7)
    assert not judge(CUBE, beside, 1.0, [on_a, on_b], normal=on_a - on_b, atol=1e-6)
    assert not judge(CUBE, beside, 1.0, [on_a, on_b], normal=(1, 0.001, 0), atol=1e-6)
    barely, askew = CUBE + np.array([1 + 1e-9, 0, 0]), np.array([1e-9, 1e-9, 0])
    assert not judge(CUBE, barely, 1e-9, [on_a, on_a + askew], normal=askew, atol=1e-6)


def test_a_normal_may_be_the_difference_of_rounded_witnesses():
    turn = np.linalg.qr(np.random.default_rng(0).normal(size=(3, 3)))[0]
    for gap in (1e-3, 1e-9, -1e-9):
        a, b = FLOOR @ turn, (SUNK + np.array([0, 0, 0.25 + gap])) @ turn
        on_a, on_b = np.array(ew.penetration(a, b).witnesses, float)
        normal = (on_b - on_a) / gap
        assert judge(a, b, normal=normal, rtol=0) and not judge(a, b, normal=normal + turn[0] / 1000, atol=1e-6)


@pytest.mark.parametrize(
    ("gap", "right"), [(0.1, {False}), (-0.1, {True}), *[(g, {True, False}) for g in (0, 1e-12, -1e-12)]]
)
def test_either_boolean_is_right_within_the_tolerance_of_touching(gap, right):
    b = CUBE + np.array([1 + gap, 0, 0])
    for answer in (True, False):
        for form in (answer, np.bool_(answer), int(answer)):
            assert judge(CUBE, b, intersects=form).ok == (answer in right)
        assert judge(CUBE, b + np.array([2, 0, 0]), intersects=answer, radii=(0.5, 1.5)).ok == (answer in right)
    assert {judge(CUBE, b, intersects=other).outcome for other in (0.5, "yes", [True])} == {"not understood"}


def test_a_nan_is_wrong_beside_the_true_depth():
    assert "true distance        -0.25\n" in str(judge(FLOOR, SUNK, float("nan")))


def test_beyond_six_dimensions_a_depth_is_undecided():
    simplex = np.vstack([np.eye(7), -np.ones(7)])
    for answer in ({"distance": -0.1}, {"distance": 0, "signed": True}, {"normal": [1] * 7}, {"intersects": False}):
        verdict = judge(simplex, simplex, **answer)
        assert verdict.outcome == "undecided" and "at most 6 dimensions" in verdict.faults[0]
    assert judge(simplex, simplex, 0, [simplex[0]] * 2).ok and judge(simplex, simplex, 0).unjudged
    assert judge(simplex, simplex, 0.5).outcome == judge(simplex, simplex, 0.5, signed=True).outcome == "wrong"
    assert judge([[0] * 7], [[1] + [0] * 6], -2, [[1] + [0] * 6, [-1] + [0] * 6], radii=(1, 2), rtol=0)


QUARTER_TURN = np.array([[0, -1, 0, 10], [1, 0, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]])


def test_poses_act_on_column_vectors():
    bar, point = box((0, 4), (0, 1), (0, 1)), [(9.75, 3, 0.5)]  # the bar goes to [9, 10] × [0, 4] × [0, 1]
    frames = QUARTER_TURN, np.eye(4)
    assert judge(bar, point, -0.25, [(10, 3, 0.5), point[0]], normal=(1, 0, 0), poses=frames, rtol=0).error == 0
    assert not judge(bar, point, -0.25)


@pytest.mark.parametrize(
    ("bad", "words"),
    [
        ((QUARTER_TURN.T, np.eye(4)), "the translation goes in the last column"),
        ((np.eye(4), np.eye(3)), r"poses\[1\] must be 4 × 4"),
        (np.eye(4), "a pair of matrices"),
        (3, "a pair of matrices"),
        ((np.eye(4), np.full((4, 4), np.nan)), r"poses\[1\]\[0\]\[0\]"),
    ],
)
def test_bad_poses_are_named(bad, words):
    with pytest.raises(ew.InputError, match=words):
        judge(CUBE, CUBE, -1, poses=bad)


def exactly(array):
    return np.vectorize(F, otypes=[object])(np.array(array, float))


def right_answer(a, b, radii, frames):
    """In fractions that are good to 19 digits, from the hulls' verified witnesses and direction."""
    a, b = (exactly(v) @ exactly(m)[:-1, :-1].T + exactly(m)[:-1, -1] for v, m in zip((a, b), frames, strict=True))
    found, (r, s) = ew.penetration(a, b), exactly(radii)
    on_a, on_b = np.array(found.witnesses)
    normal = np.array(found.direction) / root(brute.dot(found.direction, found.direction))
    distance = brute.dot(on_b - on_a, normal) - r - s
    return {"distance": distance, "witnesses": [on_a + r * normal, on_b - s * normal], "normal": normal}


@settings(max_examples=60)
@given(st.data(), st.sampled_from([np.float64, np.float32]), st.booleans())
def test_the_exact_answer_rounded_is_right_and_one_beside_it_is_wrong(data, dtype, with_radii):
    a, b, *radii, frames = data.draw(testing.shape_pairs(dtype=dtype, radii=with_radii, poses=True))
    question = {"a": a, "b": b, "radii": radii[0] if radii else (0, 0), "poses": frames}
    answer = {name: np.array(part, dtype)[()] for name, part in right_answer(*question.values()).items()}
    verdict = judge(**question, **answer, intersects=answer["distance"] <= 0, signed=True, rtol=0)
    assert verdict.ok, str(verdict)
    assert not judge(**question, distance=answer["distance"] - dtype(4 * verdict.rounding), signed=True, rtol=0)


def test_two_plates_get_one_verdict_whichever_corner_is_nearest():
    low, high = (box((0, 1000), (0, 1000), (z,)).astype("float32") for z in (0, 2**-10))
    verdicts = [judge(low[::i], high[::j], np.float32(0), rtol=1e-9) for i in (1, -1) for j in (1, -1)]
    assert len({(verdict.outcome, verdict.rounding, verdict.scale) for verdict in verdicts}) == 1
