"""The door confirms what a judge measures on a Gram matrix or a least-squares system, and refuses forged values."""

from fractions import Fraction as F
from functools import partial

import numpy as np
import pytest

from proofs_check.live.judges import QuadraticDoor, SystemDoor
from tests.brute import dot
from tests.checker.judged import HAIR, assert_confirms_only, minus, mixed, refused, squared

COLUMNS = [
    [1, 0, 2, -1, 0, 3, 0],
    [0, -2, 1, 0, 0, 1, 1],
    [3, 1, 0, 0, -1, 0, 2],
    [-1, 0, 0, 2, 1, 0, 0],
    [0, 1, -3, 0, 2, 1, 0],
    [1, 0, 0, -1, 0, 0, -1],
]
GRAM = [[dot(p, q) for q in COLUMNS] for p in COLUMNS]
LINEAR = [1, -2, F(1, 2), 0, -3, F(-5, 4)]
B = [2, -1, 0.5, 3, -4, 1, 5]
ENTRIES = [
    {3: 1},
    {5: 0.25, 0: 0.25},
    {0: F(1, 3), 1: F(1, 2), 2: -1, 3: 0.25, 4: 2, 5: F(-1, 7)},
    {1: 1, 4: -1},
    {2: -0.5},
    {2: 0.5},
    {0: 1, 1: -1, 2: 1, 3: -2, 4: 3},
]
FORMS = {"lists": np.ndarray.tolist, "array": np.asarray, "list of arrays": list}


@pytest.mark.parametrize("linear", [None, LINEAR])
@pytest.mark.parametrize("weights", ENTRIES)
def test_the_value_of_weights_and_the_size_of_its_terms(weights, linear):
    total = sum(map(F, weights.values()))
    w = {i: F(weight) / total if total > 0 else F(weight) for i, weight in weights.items()}
    terms = [w[i] * GRAM[i][j] * w[j] for i in w for j in w]
    if linear is not None:
        terms += [w[i] * linear[i] for i in w]
    door = QuadraticDoor(GRAM, linear)
    assert_confirms_only(partial(door.confirm_value, weights), sum(terms), sum(map(abs, terms)))


@pytest.mark.parametrize(
    ("diagonal", "linear", "scale"),
    [
        ([9, 8, 0, 7, 6, 2.5], None, F(5, 2)),
        ([9, -0.5], [1, -0.25], F(3, 4)),
        ([0, 4], [-3, 0], 3),
        ([0, 0], None, 0),
    ],
)
def test_the_scale_of_a_gram_matrix_is_its_least_vertex_that_is_not_zero(diagonal, linear, scale):
    assert_confirms_only(QuadraticDoor(np.diag(diagonal), linear).confirm_scale, scale)


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("x", ENTRIES)
def test_the_residual_and_the_slopes(x, form):
    door = SystemDoor(FORMS[form](np.array(COLUMNS).T), B)
    residual = minus(B, mixed(x, COLUMNS))
    assert_confirms_only(partial(door.confirm_residual, x), squared(residual))
    assert_confirms_only(partial(door.confirm_slopes, x), [dot(column, residual) for column in COLUMNS])


def test_the_lengths_of_columns():
    door = SystemDoor(np.array(COLUMNS).T, B)
    for j, squared_length in enumerate([15, 7, 15, 6, 15, 3]):
        assert_confirms_only(partial(door.confirm_column, j), squared_length)


@pytest.mark.parametrize(
    ("x", "best", "idle"),
    [
        ({0: 0}, {0: 0}, 1 + 4 + 9 + 16 + 25 + 36 + 49),
        ({0: 1, 1: 0}, {2: 3}, 4 + 16 + 25 + 36 + 49),
        ({0: 1, 1: 1, 2: 1, 3: 1, 4: 1, 5: -1}, {0: 1}, 49),
        ({0: 1}, {6: 7}, 4 + 9 + 16 + 25 + 36),
    ],
)
def test_a_row_is_idle_unless_the_answer_or_the_optimum_reaches_it(x, best, idle):
    door = SystemDoor(np.eye(7), [1, 2, 3, 4, 5, 6, 7])
    assert_confirms_only(partial(door.confirm_split, x, best), idle, 140 - idle)


# With A = I, the best x clips b to the box. It is at the top, at the bottom and inside, by little and by much.
BOX = [(F(1), F(2))] * 6
WANTED = [F(5), F(-3), F(3, 2), F(2), F(9, 4), F(3, 4)]
CLIPPED = [F(2), F(1), F(3, 2), F(2), F(2), F(1)]


def confirm_in_box(x, box=BOX):
    """With the true residual of x, so that nothing but x itself can be wrong."""
    SystemDoor(np.eye(6), WANTED).confirm_least_within(box, dict(enumerate(x)), squared(minus(WANTED, x)))


def test_only_the_best_point_of_a_box_is_confirmed():
    assert_confirms_only(confirm_in_box, CLIPPED)


def test_the_least_residual_in_a_box():
    door = SystemDoor(np.eye(6), WANTED)
    assert_confirms_only(partial(door.confirm_least_within, BOX, dict(enumerate(CLIPPED))), 9 + 16 + F(2, 16))


@pytest.mark.parametrize("bounds", [(F(3, 2) + HAIR, F(2)), (F(1), F(3, 2) - HAIR)])
def test_a_perfect_coefficient_must_still_be_within_its_bounds(bounds):
    with refused():
        confirm_in_box(CLIPPED, box=[*BOX[:2], bounds, *BOX[3:]])


def test_a_box_bounds_every_coefficient():
    with refused():
        confirm_in_box([*CLIPPED[:5], F(100)], box=BOX[:5])
