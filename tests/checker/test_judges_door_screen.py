"""Floats spare the judges' door the rows that are far from a centre, and never lose one that is near."""

import random
from fractions import Fraction as F

import numpy as np
import pytest

from proofs_check.answers.exact import Vector
from proofs_check.live.judged_points import rows_within

pytestmark = pytest.mark.filterwarnings("error")


def on_a_circle(radius, centre):
    """150 rational points at exactly this distance from the centre."""
    chance = random.Random(0)
    slopes = [F(chance.randint(-999, 999), 499) for _ in range(150)]
    return [[centre[0] + radius * (1 - t * t) / (1 + t * t), centre[1] + radius * 2 * t / (1 + t * t)] for t in slopes]


@pytest.mark.parametrize(
    ("radius", "centre"),
    [
        pytest.param(F(7, 3), [0, 0], id="about the origin"),
        pytest.param(F(1, 3), [0, 0], id="small"),
        pytest.param(F(1, 3), [F(10**11, 3), F(-(10**11), 3)], id="far from the origin"),
        pytest.param(F(1, 3), [F(10**17, 3), F(-(10**17), 3)], id="so far that floats lose the circle"),
        pytest.param(F(1, 3), [F(10**400, 3), 0], id="the coordinates overflow"),
        pytest.param(F(2**550), [0, 0], id="the squares overflow"),
        pytest.param(F(1), [2**600 + 2**547, 0], id="the square of a rounding error overflows"),
        pytest.param(F(6, 5 * 2**537), [0, 0], id="the squares are subnormal"),
    ],
)
def test_rows_at_exactly_the_distance_are_kept(radius, centre):
    assert list(rows_within(on_a_circle(radius, centre), Vector.of(centre), radius**2)) == list(range(150))


@pytest.mark.parametrize("unit", [1.0, 2.0**-100, 2.0**100])
@pytest.mark.parametrize("centre", [0, 100])
def test_rows_that_are_clearly_further_are_spared(unit, centre):
    rows = np.array([[i, 0] for i in range(200)]) * unit
    near = rows_within(rows, Vector.of([centre * unit, 0]), (F(39, 10) * F(unit)) ** 2)
    assert list(near) == [i for i in range(200) if abs(i - centre) <= 3]


def test_a_near_row_is_found_at_the_end_of_a_long_table():
    rows = np.full((50_000, 2), 1e200)
    rows[-1] = 3, 4
    assert list(rows_within(rows, Vector((0, 0)), F(25))) == [49_999]
