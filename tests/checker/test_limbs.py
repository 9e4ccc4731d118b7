"""The shortcuts for sums and for floats, held to the definitions."""

import random
from fractions import Fraction as F

import numpy as np
import pytest
from gmpy2 import mpz
from hypothesis import given, settings
from hypothesis import strategies as st

from proofs_check.answers.exact import Vector
from proofs_check.runs import limbs


def sums(weights, points):
    return [sum(int(w) * n for w, n in zip(weights, column, strict=True)) for column in zip(*points, strict=True)]


def agree(rows, weights, denominators=(3,)):
    points = [Vector(tuple(row), denominators[i % len(denominators)]) for i, row in enumerate(rows)]
    long = Vector(tuple(weights), 7).using(mpz)
    assert limbs.mix(long, points) == tuple(F(n, 7) for n in sums(weights, points))
    assert list(limbs.inners(long, [Vector(column) for column in zip(*rows, strict=True)])) == sums(weights, rows)
    return limbs._matrix(long, points) is not None


@pytest.mark.parametrize("bits", [0, 1, 14, 15, 16, 31, 32, 700])
@pytest.mark.parametrize("reach", [1, 2**27])
def test_sums_in_limbs_are_exact(bits, reach):
    chance = random.Random(bits)
    rows = [[chance.randint(-reach, reach) for _ in range(31)] for _ in range(40)]
    assert agree(rows, [chance.choice([0, 2**bits - 1, -(2**bits), chance.getrandbits(bits)]) for _ in rows])


@pytest.mark.parametrize("weight", [0x7FFF7FFF7FFF, -0x7FFF80008000, 2**47 - 1])
@pytest.mark.parametrize(
    ("count", "entry"), [(2**10, 2**27), (2**10, 1 - 2**27), (2**12 + 1, 2**27 - 1), (2**10, 2**29 - 1)]
)
def test_the_fullest_sums_are_exact(weight, count, entry):
    rows = [[entry, 1]] * (count - 1) + [[entry - 2, 0]]
    assert agree(rows, [weight] * count) == (count <= 2**10 and abs(entry - 2) <= 2**27)


@pytest.mark.parametrize("i", range(7))
def test_one_long_coordinate_or_other_denominator_is_noticed(i):
    rows = [[1] * 200 for _ in range(7)]
    assert not agree(rows, range(1, 8), [2 if j == i else 1 for j in range(7)])
    rows[i][-i] = -(2**60) - 1
    assert not agree(rows, range(1, 8))


def test_pythons_integers_take_no_shortcut():
    assert limbs._matrix(Vector((1,) * 40), [Vector((1,) * 40)] * 40) is None


@pytest.mark.parametrize("row", range(6))
def test_a_carry_is_never_lost(row):
    full = np.zeros((6, 2))
    full[row, 0] = 2**20
    with pytest.raises(OverflowError):
        limbs.joined(full)


@settings(max_examples=60)
@given(st.lists(st.floats(-1e9, 1e9) | st.floats(allow_nan=False, allow_infinity=False), min_size=1, max_size=4))
def test_a_long_row_of_floats_keeps_its_values_and_their_least_denominator(values):
    for row in (values * 21, [1.0] * 21 + values, [0.0] * 21 + values):
        vector = Vector.of(row)
        assert vector == tuple(map(F, row)) and vector.denominator == max(F(value).denominator for value in row)


@pytest.mark.parametrize("bits", range(13, 19))
@pytest.mark.parametrize("sign", [1, -1])
def test_limbs_hold_the_longest_value_wherever_it_stands(bits, sign):
    for i in range(6):
        values = [sign * (2**bits - 1) * (j == i) for j in range(6)]
        assert limbs.joined(limbs.split(values, limbs.length_for(values))) == values
