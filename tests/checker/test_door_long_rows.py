"""The door for long rows checks the weights at once, and x as it is read."""

from fractions import Fraction as F

import numpy as np
import pytest

from proofs_check.answers.numbers import Inexact
from proofs_check.live import long_rows
from proofs_check.live.long_rows import nearest_weights
from tests.checker.door import TINY, broken_rules, changed, replaced, solution

N = 6
ROWS = np.hstack([N * np.eye(N), N * np.eye(N)])
X = (F(1),) * 12
EVEN = solution(None, dict.fromkeys(range(N), F(1, N)), 12)


@pytest.fixture(autouse=True)
def short_blocks(monkeypatch):
    monkeypatch.setattr(long_rows, "_AT_ONCE", 2)
    monkeypatch.setattr(long_rows, "_COMPARED_AT_ONCE", 2)


def copies(rows=ROWS):
    return [np.array(row) for row in rows]


@pytest.mark.parametrize("rows", [ROWS, ROWS.tolist(), ROWS.astype(int)], ids=["floats", "lists", "integers"])
def test_the_nearest_weights_are_verified(rows):
    assert nearest_weights(rows, None, EVEN, copies(rows))[0].status == "verified"
    assert nearest_weights(rows, [3] * 12, changed(EVEN, squared_distance=48, lower_bound=48), copies(rows))[0]
    assert broken_rules(nearest_weights, rows, [3] * 12, EVEN, copies(rows)) == {"stated_distance"}


@pytest.mark.parametrize(
    ("fields", "rule"),
    [
        ({"weights": {5: 1}, "squared_distance": 72, "lower_bound": 72}, "optimality"),
        ({"lower_bound": 0}, "stated_bound"),
        ({"witnesses": (X,)}, "stated_result"),
        ({"ray_weights": {0: 1}}, "stated_result"),
    ],
)
def test_a_false_field_is_refused(fields, rule):
    assert broken_rules(nearest_weights, ROWS, None, changed(EVEN, **fields), copies()) == {rule}


def test_the_solvers_copies_must_be_the_callers_rows():
    for column in range(12):
        false = copies()
        false[-1][column] += 1
        assert broken_rules(nearest_weights, ROWS, None, EVEN, false) == {"stated_result"}
    for last in (ROWS[-1][:-2], np.append(ROWS[-1], [0, 0])):
        assert broken_rules(nearest_weights, ROWS, None, EVEN, copies([*ROWS[:-1], last])) == {"stated_result"}


@pytest.mark.parametrize("sign", [1, -1])
def test_a_copy_that_only_rounds_to_the_callers_row_is_refused(sign):
    rows, result = [[0.0, sign * 2.0**53]], solution(None, {0: 1}, 2**106)
    assert nearest_weights(rows, None, result, [np.array([0, sign * 2**53])])[0]
    assert broken_rules(nearest_weights, rows, None, result, [np.array([0, sign * (2**53 + 1)])]) == {"stated_result"}


def test_floats_beyond_the_integers_limit_are_compared_as_they_are():
    assert nearest_weights([[2.0**60]], None, solution(None, {0: 1}, 2**120), [np.array([2.0**60])])[0]


def test_the_copies_can_no_longer_change():
    own = copies()
    nearest_weights(ROWS, None, EVEN, own)
    assert not any(copy.flags.writeable for copy in own)


@pytest.mark.parametrize("entry", [F(1, 3), 2**53 + 1])
def test_a_row_that_floats_would_round_is_refused(entry):
    rounded = solution(None, {0: 1}, F(float(entry)) ** 2)
    with pytest.raises(Inexact):
        nearest_weights([[entry]], None, rounded, [np.array([float(entry)])])


def test_each_coordinate_is_checked_as_it_is_read():
    _, coordinates = nearest_weights(ROWS, None, EVEN, copies())
    coordinates.confirm(slice(None), X)
    coordinates.confirm(slice(3, 8), X[3:8])
    for i in range(12):
        assert broken_rules(coordinates.confirm, slice(None), replaced(X, i, 1 + TINY)) == {"weights_give_x"}
    for values in (X[:-2], X + X):
        assert broken_rules(coordinates.confirm, slice(None), values) == {"weights_give_x"}


def test_one_row_is_its_own_x_and_its_product_is_kept():
    _, coordinates = nearest_weights([[3, 4]], None, solution(None, {0: 1}, 25), copies([[3, 4]]))
    coordinates.confirm(slice(None), (F(3), F(4)))
    assert coordinates.products == (25,)
