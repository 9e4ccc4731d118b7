"""The door confirms a judge's roots, copies, rounded tables and sums of weights, and refuses forged ones."""

from decimal import Decimal
from fractions import Fraction as F
from functools import partial

import numpy as np
import pytest

from proofs_check.live import judges
from tests.checker.judged import HAIR, assert_confirms_only, refused


def test_a_bound_may_be_met_but_not_passed():
    judges.confirm_at_most("a claim", F(1, 3) - HAIR, F(1, 3))
    judges.confirm_at_most("a claim", F(1, 3), F(1, 3))
    with refused():
        judges.confirm_at_most("a claim", F(1, 3) + HAIR, F(1, 3))


@pytest.mark.parametrize("root", [F(3), F(7, 5), F(1, 3), F(10**30, 7)])
def test_a_root_may_be_only_a_little_too_large(root):
    least_square = root**2 * (1 - F(1, 2**60))
    for square in (root**2, root**2 - HAIR, least_square):
        judges.confirm_root_above(square, root)
    for square in (root**2 + HAIR, least_square - HAIR, F(0), root, 2 * root, root**3):
        with refused():
            judges.confirm_root_above(square, root)


def test_only_zero_has_the_root_zero():
    assert_confirms_only(judges.confirm_root_above, F(0), F(0))


@pytest.mark.parametrize(("square", "root"), [(F(4), F(-2)), (F(1, 4), F(-1, 2)), (F(-4), F(-2)), (F(-4), F(2))])
def test_neither_a_root_nor_its_square_is_negative(square, root):
    with refused():
        judges.confirm_root_above(square, root)


FORMS = {
    "lists": lambda table: [list(row) for row in table],
    "fractions": lambda table: tuple(tuple(map(F, row)) for row in table),
    "integer array": lambda table: np.array(table, int),
    "float array": lambda table: np.array(table, float),
    "list of arrays": lambda table: list(np.array(table, np.float32)),
}
ONES = [[1] * 6] * 6


def changed(table, row, column, entry):
    copy = [list(entries) for entries in table]
    copy[row][column] = entry
    return copy


@pytest.mark.parametrize("given", FORMS)
@pytest.mark.parametrize("copy", FORMS)
def test_a_copy_holds_the_same_numbers_in_any_form(given, copy):
    judges.confirm_copy(FORMS[given](ONES), FORMS[copy](ONES))
    other_entries = [changed(ONES, i, i, entry) for i in range(6) for entry in (0, 2)]
    other_shapes = [ONES[:1], ONES[:5], [*ONES, ONES[0]], [[1]] * 6]
    for forged in other_entries + other_shapes:
        with refused():
            judges.confirm_copy(FORMS[given](ONES), FORMS[copy](forged))


@pytest.mark.parametrize("copy", [np.array([[2.0**53]]), [np.array([2.0**53])], [[2.0**53]]])
@pytest.mark.parametrize("given", [np.array([[2**53 + 1]]), [np.array([2**53 + 1])], [[2**53 + 1]]])
def test_the_float_nearest_an_integer_is_no_copy_of_it(given, copy):
    with refused():
        judges.confirm_copy(given, copy)


def test_the_copy_of_a_table_that_is_not_plain_is_trusted():
    assert judges.confirm_copy([[Decimal("0.1")]], [[F(1, 10)]]) is None


@pytest.mark.parametrize("old", [F(0), F(5, 3), F(-1000), F(1, 10**9)])
@pytest.mark.parametrize("way", [1, -1])
@pytest.mark.parametrize("place", [0, 5])
def test_rounding_moves_an_entry_by_two_roundoffs_and_an_underflow_at_most(old, way, place):
    bits, tiny = 11, F(1, 2**24)
    farthest = old + way * (abs(old) / 2**11 + abs(old) / 2**52 + tiny)
    given = changed(ONES, place, place, old)
    judges.confirm_rounding(given, changed(ONES, place, place, farthest), bits, tiny)
    with refused():
        judges.confirm_rounding(given, changed(ONES, place, place, farthest + way * HAIR), bits, tiny)


def test_an_entry_is_refused_one_unit_of_the_common_denominator_too_far():
    with refused():
        judges.confirm_rounding([[0]], [[F(1, 2**52)]], bits=11, tiny=F(0))


@pytest.mark.parametrize("given_as", [np.array, list])
@pytest.mark.parametrize("rounded_as", [np.array, list])
@pytest.mark.parametrize(
    ("old", "right", "wrong"),
    [
        (0.1, 1638 / 2**14, 1640 / 2**14),
        (-2049.0, -2048.0, -2051.0),
        (3.0, 3.0, -3.0),
        (2.0**-26, 0.0, 2.0**-23),
    ],
)
def test_floats_are_held_to_their_rounding_to_half_precision(given_as, rounded_as, old, right, wrong):
    confirm = partial(judges.confirm_rounding, given_as([[old]]), bits=11, tiny=F(1, 2**24))
    confirm(rounded_as([[right]]))
    with refused():
        confirm(rounded_as([[wrong]]))


def test_one_wrong_float_in_an_array_is_enough():
    with refused():
        judges.confirm_rounding(np.ones((6, 6)), np.array(changed(ONES, 5, 5, 1.001)), bits=11, tiny=F(1, 2**24))


def test_long_integers_are_not_compared_as_floats():
    """As floats they are 2⁻⁸ of the first apart. Each is 512 further out, which together is just over 2⁻⁵² of it."""
    near = 2**62 + 2**19
    old, new = near - 512, near + near // 2**8 + 512
    assert new - old > F(old, 2**8) + F(old, 2**52)
    with refused():
        judges.confirm_rounding(np.array([[old]]), np.array([[new]]), bits=8, tiny=F(0))


@pytest.mark.parametrize("shape", [(1, 3), (2, 1), (3, 3)])
def test_a_rounded_table_keeps_its_shape(shape):
    with refused():
        judges.confirm_rounding(np.ones((2, 3)), np.ones(shape), bits=24, tiny=F(0))


@pytest.mark.parametrize(
    ("weights", "total", "negative"),
    [
        ([F(1, 3), F(2, 3)], 1, 0),
        ([0.5, 0.25, 0, F(1, 8), 2, -0.125, -1], F(7, 4), F(9, 8)),
        ([-1, -1, -2, -1, -3], -8, 8),
        ([0], 0, 0),
    ],
)
def test_the_sum_of_weights_and_their_negative_part(weights, total, negative):
    assert_confirms_only(partial(judges.confirm_weights, dict(enumerate(weights))), total, negative)


def test_weights_of_a_type_that_is_not_plain_are_not_read():
    with pytest.raises(TypeError):
        judges.confirm_weights(dict(enumerate([F(0)] * 5 + [True])), total=1, negative=0)
