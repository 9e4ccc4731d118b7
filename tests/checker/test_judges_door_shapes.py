"""The door confirms what the judge of distances works out about a shape, and refuses forged values."""

from fractions import Fraction as F
from functools import partial

import pytest

from proofs_check.live.shapes import confirm_face, confirm_placed, confirm_two_nearest
from tests.checker.judged import assert_confirms_only, refused

SHAPE = [[0, 0], [1, 0], [2, 0], [3, 0], [4, 0], [2, 0.5], [F(1, 3), 5]]
MANY = [[200 - i, 0] for i in range(200)]  # enough for floats to screen them


def test_a_pose_places_every_vertex():
    quarter_turn_and_shift = [[0, -1, 10], [1, 0, 0.5], [0, 0, 1]]
    world = [[10 - F(y), x + F(1, 2)] for x, y in SHAPE]
    assert_confirms_only(partial(confirm_placed, SHAPE, quarter_turn_and_shift), world)
    with refused():
        confirm_placed(SHAPE, quarter_turn_and_shift, world[:-1])


def test_a_pose_in_five_dimensions():
    reversal_and_shift = [[int(i + j == 4) for j in range(5)] + [10] for i in range(5)] + [[0, 0, 0, 0, 0, 1]]
    assert_confirms_only(partial(confirm_placed, [[1, 2, 3, 4, 5]], reversal_and_shift), [[15, 14, 13, 12, 11]])


@pytest.mark.parametrize(("direction", "face"), [([0, 1], [0, 1, 2, 3, 4]), ([0, -1], [6]), ([F(-1, 2), 1], [4])])
def test_a_face_has_rows_and_only_lowest_ones(direction, face):
    confirm_face(SHAPE, direction, face)
    higher = [row for row in range(len(SHAPE)) if row not in face]
    for forged in [[], *([row] for row in higher), *([*face, row] for row in higher)]:
        with refused():
            confirm_face(SHAPE, direction, forged)


@pytest.mark.parametrize(
    ("shape", "centre", "squares"),
    [
        pytest.param(SHAPE, [2, 1], [F(1, 4), 1], id="late in the table"),
        pytest.param([[1, 0], [-1, 0], [5, 5]], [0, 0], [1, 1], id="a tie"),
        pytest.param([[1, 2]] * 5 + [[4, 6], [9, 9]], [1, 2], [0, 25], id="a repeated vertex"),
        pytest.param([[3, 4], [3, 4]], [0, 0], [25], id="one vertex"),
        pytest.param(MANY, [-1, 1], [5, 10], id="screened"),
    ],
)
def test_the_two_nearest_vertices_that_differ(shape, centre, squares):
    confirm = partial(confirm_two_nearest, shape, centre)
    assert_confirms_only(confirm, squares)
    for forged in (squares[:-1], [*squares, squares[-1]]):
        with refused():
            confirm(forged)


@pytest.mark.parametrize("squares", [[5, 17], [10, 17], [10, 5]])
def test_distances_to_other_vertices_are_refused(squares):
    with refused():
        confirm_two_nearest(MANY, [-1, 1], squares)
