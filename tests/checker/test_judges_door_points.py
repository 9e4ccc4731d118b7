"""The door confirms what a judge measures in an answer about a nearest point, and refuses forged values."""

from fractions import Fraction as F
from functools import partial
from math import isqrt

import numpy as np
import pytest

from proofs_check.answers.exact import Vector
from proofs_check.answers.mixtures import Mixture
from proofs_check.live.judged_points import HullDoor, LongHullDoor
from proofs_check.live.long_rows import Coordinates
from tests.brute import dot
from tests.checker.judged import HAIR, assert_confirms_only, minus, mixed, refused, squared

POINTS = [
    [4, 1, 0, 2, -1, 3, 1],
    [0, 5, 1, -2, 2, 0, 3],
    [3, -1, 4, 0, 0, 2, -2],
    [1, 2, -3, 5, 1, 0, 0],
    [2, 0, 1, 1, 6, -1, 2],
    [-1, -0.5, 0, -1, 0, 0.25, -1],
]
TARGETS = [None, [0.5, -1, 0, -2, 0, 1, -1]]
BEST = {1: F(1, 4), 5: F(3, 4)}  # this door takes the optimum as given
OWN_POINT = [1, 0.5, 0.25, 2, 1, 0, 3]
WEIGHTS = {0: 0.5, 1: F(1, 3), 2: -0.25, 3: F(1, 5), 4: 0.125, 5: F(1, 7)}
ANSWERS = [OWN_POINT, WEIGHTS]


def by_coordinates(points, target, answer=None):
    return HullDoor(points, target, BEST)


def by_products(points, target, answer=None):
    x = answer if isinstance(answer, list) else None
    return LongHullDoor(np.array(points, float), target, BEST, x, solved=None)


def moved(row, target):
    return minus(row, target or [0] * len(row))


def vertices(target):
    return [moved(row, target) for row in POINTS]


def located(answer, target):
    return mixed(answer, vertices(target)) if isinstance(answer, dict) else moved(answer, target)


def with_target(x, target):
    return x if target is None else [entry + F(shift) for entry, shift in zip(x, target, strict=True)]


@pytest.mark.parametrize("door_to", [by_coordinates, by_products])
@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("answer", ANSWERS)
class TestAnAnswer:
    def test_its_error_and_its_distance(self, door_to, target, answer):
        door, x = door_to(POINTS, target, answer), located(answer, target)
        assert_confirms_only(partial(door.confirm_error, answer), squared(minus(x, located(BEST, target))), squared(x))

    def test_its_least_product(self, door_to, target, answer):
        door, x = door_to(POINTS, target, answer), located(answer, target)
        assert_confirms_only(partial(door.confirm_least_product, answer), min(dot(x, p) for p in vertices(target)))

    def test_its_first_coordinates(self, door_to, target, answer):
        door, x = door_to(POINTS, target, answer), with_target(located(answer, target), target)
        for count in (2, 7):
            assert_confirms_only(partial(door.confirm_coordinates, answer), x[:count])

    @pytest.mark.parametrize(
        ("noise", "tiny"), [(F(1, 2**20), 0), (0, F(1, 2**24)), (F(1, 2**20), F(1, 2**24)), (F(5), F(1, 7))]
    )
    def test_the_ceiling_on_its_allowance_for_rounding(self, door_to, target, answer, noise, tiny):
        if isinstance(answer, dict):
            terms = [mixed({row: weight}, vertices(target)) for row, weight in answer.items()]
        else:
            terms = [mixed(BEST, POINTS)]
        size, scale = 6 + 7, F(5, 3)
        for_noise = 3 * noise**2 * (size * scale**2 + len(terms) * sum(map(squared, terms)))
        for_underflow = 3 * (4 * size * tiny) ** 2 * (1 + sum(map(squared, vertices(target))))
        step = F(1, 10**30)
        just_below = isqrt((for_noise + for_underflow) // step**2) * step

        door = door_to(POINTS, target, answer)
        for allowance in (F(0), just_below):
            door.confirm_allowance(answer, allowance, noise, tiny, scale)
        with refused():
            door.confirm_allowance(answer, just_below + step, noise, tiny, scale)


@pytest.mark.parametrize("door_to", [by_coordinates, by_products])
@pytest.mark.parametrize(
    ("points", "target", "squared_scale"),
    [
        (POINTS, None, F(53, 16)),
        ([[1, 1], [9, 9], [1, 1], [7, 1], [1, 8], [4, 5]], [1, 1], 25),
        ([[2, 3]], [2, 3], 0),
        ([[0, 0]], None, 0),
    ],
)
def test_the_scale_is_the_nearest_point_that_is_not_the_target(door_to, points, target, squared_scale):
    assert_confirms_only(door_to(points, target).confirm_scale, squared_scale)


def test_an_exact_answer_about_a_single_point_is_allowed_nothing():
    confirm = partial(HullDoor([[3, 4]], None, {0: F(1)}).confirm_allowance, [3, 4], noise=0, tiny=0, scale=5)
    confirm(0)
    with refused():
        confirm(HAIR)


def test_the_scale_of_a_table_that_floats_screen():
    door = by_coordinates([[300 - i, 4] for i in range(298)], None)
    assert_confirms_only(door.confirm_scale, 25)
    for squared_scale in (0, 1, 32):
        with refused():
            door.confirm_scale(squared_scale)


@pytest.mark.parametrize("target", TARGETS)
@pytest.mark.parametrize("answer", ANSWERS)
def test_the_products_of_long_rows_about_an_answer(target, answer):
    about = [minus(p, located(answer, target)) for p in vertices(target)]
    assert by_products(POINTS, target, answer).products_about(answer) == [[dot(p, q) for q in about] for p in about]


@pytest.mark.parametrize(
    ("x", "answer", "squared_error", "squared_norm"), [(None, {0: 1}, 13, 25), ([2, 2], [2, 2], 2, 8)]
)
def test_long_rows_after_a_solve_that_left_their_products(x, answer, squared_error, squared_norm):
    rows, best = np.array([[3.0, 4.0], [1.0, 1.0]]), {1: F(1)}
    solved = Coordinates(list(rows), Mixture([1], Vector((1,))), products=Vector((25, 7, 2)))
    door = LongHullDoor(rows, None, best, x, solved)
    assert_confirms_only(partial(door.confirm_error, answer), squared_error, squared_norm)
