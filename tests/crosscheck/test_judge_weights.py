"""Gram weights, NNLS coefficients, and the weights of a few long rows."""

from fractions import Fraction as F

import numpy as np
import pytest

import exactwolfe as ew
from exactwolfe import testing
from exactwolfe.crosscheck.judging.number_types import FLOAT32, FLOAT64
from exactwolfe.crosscheck.judging.tolerance import Tolerance
from exactwolfe.crosscheck.problems.gram.problem import Gram
from proofs_check import verify
from tests import brute


def test_any_optimal_weights_of_a_singular_matrix_are_right():
    points = np.array([(1, 1), (1, -1), (1, 2), (1, -2), (5, 0)])
    for weights in ([0.5, 0.5, 0, 0, 0], {2: 0.5, 3: 0.5}, [0.25] * 4 + [0], {0: 2 / 3, 3: 1 / 3}):
        assert ew.cross_check_gram(points @ points.T, weights, rtol=0)


@pytest.mark.parametrize("weights", [[0.5, 0.5], [1.6, 0.4], [0, 0], [1.1, -0.1], [np.nan, 1], [0.801, 0.199]])
def test_wrong_gram_weights(weights):
    assert ew.cross_check_gram([(1, 0), (0, 4)], weights).outcome == "wrong"


def test_a_linear_term():
    gram = [["3.0", "2.8464949", "2.4178848"], ["2.8464949", "3.0", "2.84649498"], ["2.4178848", "2.84649498", "3.0"]]
    linear, best = ["-6.0", "-6.15703", "-5.55986"], [F(749901, 3070102), F(2320201, 3070102), 0]  # by enumeration
    assert ew.cross_check_gram(gram, best, linear=linear, rtol=0).value == F(-97486392680401, 30701020000000)
    assert ew.cross_check_gram(gram, np.array(best, float), linear=linear) and not ew.cross_check_gram(gram, best)


def test_a_matrix_that_rounding_left_indefinite():
    points = np.random.default_rng(1).normal(size=(6, 2)).astype(np.float32) + np.float32(2)
    weights = {row: np.float32(w) for row, w in ew.min_norm_point(points).weights.items()}
    assert "indefinite" in str(verdict := ew.cross_check_gram(points @ points.T, weights)) and verdict.ok
    assert not ew.cross_check_gram(points @ points.T, np.full(6, 1 / 6, np.float32))


def test_any_optimal_coefficients_are_right():
    matrix, b = [(1, 1, -1, 0), (0, 0, 0, 0)], [2, 1]
    assert all(ew.cross_check_nnls(matrix, b, x, rtol=0) for x in ([2, 0, 0, 0], [0.5, 1.5, 0, 7], [5.0, 0, 3, 0]))
    for x in ([3, -1, 0, 0], [2, 0, 0, -1], [1e15, 0, 1e15, 0], [2.001, 0, 0, 0]):
        assert ew.cross_check_nnls(matrix, b, x).outcome == "wrong"


def test_the_error_of_coefficients_is_in_the_residuals_norm():
    verdict = ew.cross_check_nnls([(1,), (1,)], [7, -1], [4])
    assert (verdict.squared_residual, verdict.exact.squared_residual) == (34, 32)
    assert float(verdict.error) == pytest.approx(34**0.5 - 32**0.5)


def test_atol_is_about_the_value_and_feasibility():
    segment = [(1, -1), (1, 1)]
    assert ew.cross_check(segment, [1.0, 1e-3], atol=1e-6) and not ew.cross_check(segment, [1.0, 1e-3])
    assert not ew.cross_check(segment, [1.0, 1e-2], atol=1e-6)
    assert not ew.cross_check(segment, [0.6, 0.8], atol=1e-6)  # the right distance, but far from the hull
    assert not ew.cross_check([(1,), (-1,)], weights=[1.0, 1.0], atol=1e-6)


@pytest.mark.parametrize("target", [None, 0.25])
def test_long_rows_are_judged_by_their_products_as_short_ones_are(target):
    """Each coordinate is repeated 2¹⁴ times, which multiplies every length by 128."""
    short = np.array([(0, 2), (3, 0), (-2, 1)], np.float32)
    aim = None if target is None else np.full(2, target)
    exact = ew.min_norm_point(short, aim)
    x, weights = np.array(exact.x, float), [float(exact.weights.get(i, 0)) for i in range(3)]
    for answer in ({"weights": weights}, {"x": x}, {"weights": [0.5, 0.75, -0.25]}, {"x": x - 1e-6}):
        brief = ew.cross_check(short, **answer, target=aim)
        answer = {key: np.tile(part, 2**14) if key == "x" else part for key, part in answer.items()}
        long = ew.cross_check(np.tile(short, 2**14), **answer, target=None if aim is None else np.tile(aim, 2**14))
        assert long.faults == brief.faults and str(long).count("…") == 2
        for name in ("squared_error", "excess", "gap", "squared_infeasibility"):
            assert getattr(long, name) == 2**14 * getattr(brief, name)


def test_many_points_are_screened_without_changing_the_standard():
    points = np.random.default_rng(0).integers(-9, 10, (300, 2)) + np.array([10, 0])
    for target in ([0, 0], [10, 0], [0.5, 0.25]):
        squares = ((points - target) ** 2).sum(axis=1)
        assert float(ew.cross_check(points, [0, 0], target=target).scale) ** 2 == pytest.approx(
            squares[squares > 0].min()
        )


def test_a_stable_solver_need_not_cancel_nearly_opposite_columns():
    A, b = [[1, -1], [0, 1e-13]], [1, 1]
    assert ew.nnls(A, b).squared_residual == 0
    assert "is optimal once" in ew.cross_check_nnls(A, b, [1.0, 0.0]).notes[0]
    assert ew.cross_check_nnls(A, b, [1.0, 0.0]) and not ew.cross_check_nnls(A, b, [1.0, 0.0], rtol=0)
    assert not any(ew.cross_check_nnls(A, b, x) for x in ([0.0, 0.0], [1.001, 0.0], [0.999, 0.0], [1e9 + 1, 1e9]))
    assert not ew.cross_check_nnls([[1, -1, 1], [0, 1e-13, 1e-3]], b, [1.0, 0.0, 0.0])
    assert not ew.cross_check_nnls([*A, [0, 0]], [*b, 1e30], [0.0, 0.0])


# Indefinite matrices: right only if the bounds show it, wrong if better weights are known, and otherwise undecided.

CONCAVE = [[10**6, 10**6 + 10], [10**6 + 10, 10**6]]


@pytest.mark.parametrize("half", [F(1, 2), 0.5, np.float32(0.5)])
def test_the_maximum_of_a_concave_matrix_is_wrong(half):
    verdict = ew.cross_check_gram(CONCAVE, [half, half], rtol=0)
    assert (verdict.outcome, verdict.error, verdict.exact.value) == ("wrong", 5, 10**6)
    assert ew.min_norm_weights(CONCAVE).value == 10**6


def test_an_answer_between_the_bounds_is_undecided_and_says_what_would_decide_it():
    gram, weights = CONCAVE, [1, 0]
    verdict = ew.cross_check_gram(gram, weights)
    assert (verdict.outcome, verdict.ok, bool(verdict)) == ("undecided", False, False)
    assert str(verdict).startswith("undecided: ") and "least value          between" in str(verdict)
    for name, least in [("atol", verdict.passing_atol), ("rtol", verdict.passing_rtol)]:
        assert ew.cross_check_gram(gram, weights, **{name: least}).outcome == "right"
        assert ew.cross_check_gram(gram, weights, **{name: least * F(999, 1000)}).outcome == "undecided"
    with pytest.raises(AssertionError, match="The answer is undecided"):
        testing.assert_gram_weights(gram, weights)


def test_verdicts_on_matrices_printed_to_six_digits_agree_with_brute_force():
    chance, outcomes = np.random.default_rng(0), set()
    for _ in range(40):
        points = chance.normal(size=(5, 2)) + chance.choice([0, 2])
        gram = [[F(f"{entry:.6g}") for entry in row] for row in points @ points.T]
        least = brute.least_weights(gram)
        for weights in (ew.min_norm_point(points).weights, ew.min_norm_weights(gram).weights):
            verdict = ew.cross_check_gram(gram, weights)
            outcomes.add(verdict.outcome)
            assert verdict.exact.lower_bound <= least <= verdict.exact.value and verify(verdict.exact.certificate())
            if verdict.outcome != "undecided":
                assert verdict.ok == (verdict.value - least <= verdict.tolerance)
    assert outcomes == {"right", "wrong", "undecided"}


def test_an_indefinite_matrix_is_decided_if_the_optimum_leaves_the_dependent_rows_out():
    # The Gram matrix of (1, 1), (1, −1), (2, 0) and (2, 2), but for two entries on the diagonal.
    gram = [[2, 0, 2, 4], [0, 2, 2, 0], [2, 2, F("3.99999"), 4], [4, 0, 4, F("7.99999")]]
    assert ew.min_norm_weights(gram).outcome == "indefinite" and brute.least_weights(gram) == 1
    assert ew.cross_check_gram(gram, [F(1, 2), F(1, 2), 0, 0], rtol=0).outcome == "right"


@pytest.mark.parametrize("weight_type", [np.float32, np.float64])
@pytest.mark.parametrize(("count", "dimension", "offset"), [(6, 2, 0), (6, 2, 2), (20, 5, 0), (40, 8, 1), (40, 8, 0)])
def test_a_float32_product_of_dependent_rows_passes_good_weights_only(count, dimension, offset, weight_type):
    points = (np.random.default_rng(count).normal(size=(count, dimension)) + offset).astype(np.float32)
    best = ew.min_norm_point(points).weights
    good = np.array([best.get(i, 0) for i in range(count)], weight_type)
    assert ew.cross_check_gram(points @ points.T, good).outcome == "right"
    longest = np.eye(count, dtype=weight_type)[(points**2).sum(axis=1).argmax()]
    assert ew.cross_check_gram(points @ points.T, 0.99 * good + 0.01 * longest).outcome == "wrong"


def test_weights_on_huge_rows_that_cancel_do_not_excuse_themselves():
    points = np.array([[1], [-1], [10**9], [-(10**9)]], object)
    assert ew.cross_check_gram(points @ points.T, [0.5, 0, 0.25, 0.25]).outcome == "wrong"
    assert ew.cross_check_gram(points @ points.T, [0, 0, 0.5, 0.5]).outcome == "right"


# Any optimal coefficients pass once they are rounded to nearest, and that half unit is all that they are allowed.


@pytest.mark.parametrize("dtype", [np.float64, np.float32, np.float16])
def test_a_rounded_optimum_is_right_though_a_smaller_one_exists(dtype):
    third = dtype(1 / 3)
    assert ew.cross_check_nnls([[1, -3]], [0], [dtype(1), third], rtol=0).outcome == "right"
    beyond = np.nextafter(np.nextafter(third, dtype(1)), dtype(1))
    assert ew.cross_check_nnls([[1, -3]], [0], [dtype(1), beyond], rtol=0).outcome == "wrong"


def test_each_coefficient_is_allowed_just_its_own_half_unit():
    huge = 1.5 * 2.0**60  # floats are 256 apart there
    assert ew.cross_check_nnls([[1, -1]], [256], [huge, huge], rtol=0).outcome == "right"
    assert ew.cross_check_nnls([[1, -1]], [257], [huge, huge], rtol=0).outcome == "wrong"
    assert ew.cross_check_nnls([[1, -1, 0], [0, 0, 1]], [0, 1], [huge, huge, 1.001]).outcome == "wrong"
    power = 2.0**60  # floats are 256 apart above it, and 128 below
    assert ew.cross_check_nnls([[1, -1]], [192], [power, power], rtol=0).outcome == "right"
    assert ew.cross_check_nnls([[1, -1]], [193], [power, power], rtol=0).outcome == "wrong"


def test_a_coefficient_may_underflow():
    assert ew.cross_check_nnls([[10**50]], [1], np.zeros(1, np.float32), rtol=0).outcome == "right"
    assert ew.cross_check_nnls([[10**40]], [1], np.zeros(1, np.float32), rtol=0).outcome == "wrong"
    assert ew.cross_check_nnls([[10**50, 0], [0, 1]], [0, 1], np.zeros(2, np.float32)).outcome == "wrong"


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_optima_far_along_a_flat_direction_are_right_once_rounded(dtype):
    chance = np.random.default_rng(0)
    for _ in range(25):
        columns, b = chance.integers(-9, 10, (3, 3)), chance.integers(-9, 10, 3)
        matrix = np.column_stack([*columns, -columns[0] - 3 * columns[1]])
        far = F(10 ** int(chance.integers(0, 25)), 7)
        x = np.array(ew.nnls(matrix, b).x) + far * np.array([1, 3, 0, 1])
        assert ew.cross_check_nnls(matrix, b, x.astype(float).astype(dtype), rtol=0).outcome == "right"


@pytest.mark.parametrize("error", [-64, -128])
def test_the_rounding_of_huge_rows_makes_no_weights_wrong_and_no_bad_ones_right(error):
    """The points are 1, −1, 2¹⁵ and −2¹⁵, and the last square is too low by a unit or two of float32."""
    points = np.array([[1], [-1], [2**15], [-(2**15)]])
    gram = points @ points.T + np.diag([0, 0, 0, error])
    for optimal in ([0.5, 0.5, 0, 0], [0, 0, 0.5, 0.5]):
        assert ew.cross_check_gram(gram, optimal, dtype="float32").outcome != "wrong"
    assert not ew.cross_check_gram(gram, [1, 0, 0, 0], dtype="float32").ok
    assert ew.cross_check_gram(gram, [0, 0, 0.51, 0.49], dtype="float32").outcome == "wrong"


def test_a_tiny_coefficient_where_0_is_meant_does_not_forfeit_the_backward_error():
    """Three columns sum to 0 as decimals but not as floats, so only coefficients near 4e15 reach b."""
    A, b = [[5.74, -7.78, 1, 2.04], [0.76, 6.52, 0, -7.28], [7.47, 0.51, 0, -7.98]], [0, 0, 1]
    plane = np.array(A)[:, :2]
    first, second = np.linalg.lstsq(plane, b)[0] + 1
    assert ew.cross_check_nnls(A, b, [first, second, 0.0, 1.0])
    assert ew.cross_check_nnls(A, b, [first, second, 3e-15, 1.0])
    assert ew.cross_check_nnls(A, b, [first, second, 1e-3, 1.0]).outcome == "wrong"


def test_a_refused_matrix_is_described_by_the_callers_own_rows():
    indefinite = np.eye(128, dtype=np.float16)
    indefinite[0, 1] = indefinite[1, 0] = 5
    with pytest.raises(ew.InputError, match=r"dᵀGd = -8 for d = \{0: -?1, 1: -?1\}"):
        ew.cross_check_gram(indefinite, {0: 1})
    with pytest.raises(ew.InputError, match=r"gram\[1\]\[0\] is 0, but gram\[0\]\[1\] is 2"):
        ew.cross_check_gram([(9, 2, 0), (0, 4, 0), (0, 0, 1)], {0: 1})


def test_a_solver_may_choose_the_tied_optimum_whose_terms_cancel():
    """SciPy 1.17.1's `nnls` gives this x. Columns 0 and 2 reach b exactly, as column 1 does alone."""
    A, b = np.array([[-4, 0, 12], [-3.00000000001, -1e-11, 9]]), [0, -1]
    x = np.array([100005913264.95392, 0, 33335304421.65131])
    for order in ([0, 1, 2], [1, 2, 0]):
        assert ew.cross_check_nnls(A[:, order], b, x[order]).ok
    assert ew.cross_check_nnls(A, b, x * 1.01).outcome == "wrong"
    assert ew.cross_check_nnls(A, b, x + np.array([0, 1, 0])).outcome == "wrong"  # on all three, nothing need cancel


@pytest.mark.parametrize("dtype", [FLOAT32, FLOAT64])
def test_the_suite_decides_on_a_matrix_that_its_rounding_has_left_far_from_convex(dtype):
    instance = dict(Gram.suite(None))["mixed-scales/8"]
    posed, best = instance.posed(dtype), ew.min_norm_point(instance.points).weights
    weights = np.array([best.get(row, 0) for row in range(instance.size)], dtype.name)
    assert ew.cross_check_gram(posed.table, weights, rtol=dtype.rtol).outcome == "undecided"
    assert posed.judge({"weights": weights}, Tolerance(dtype)).ok
    assert posed.judge({"weights": np.roll(weights, 1)}, Tolerance(dtype)).outcome == "wrong"


def test_a_float64_product_of_dependent_rows_passes_good_weights_with_no_tolerance():
    for seed in range(8):
        points = np.random.default_rng(seed).normal(size=(7, 2))
        best = ew.min_norm_point(points).weights
        weights = [float(best.get(row, 0)) for row in range(7)]
        assert ew.cross_check_gram(points @ points.T, weights, rtol=0).ok, seed


@pytest.mark.parametrize("slope", [1e-17, 1e-30])
def test_a_choice_of_columns_that_cancel_does_not_excuse_the_whole_residual(slope):
    """Column 2 is b itself. The other two reach it as well, but this x is hardly better than 0."""
    assert ew.cross_check_nnls([[1, -1, 0], [slope, slope, 1]], [0, 1], [1e15, 1e15, 0]).outcome == "wrong"
