"""The checker refuses every number type that it does not know to be exact, wherever it stands."""

from decimal import Decimal
from fractions import Fraction as F

import gmpy2
import numpy as np
import pytest

from proofs_check import Comparison
from proofs_check.answers import exact
from proofs_check.answers.exact import Vector, ratio
from proofs_check.answers.numbers import Inexact
from proofs_check.answers.products import products
from proofs_check.live.screen import Screened


class Other(int):
    pass


UNKNOWN = [
    np.int64(1),
    np.float32(1),
    np.float64(1),
    F(np.int64(1)),
    F(1, np.int64(2)),
    Other(1),
    gmpy2.mpfr(1),
    Decimal(1),
]


def at(position, value, others=1):
    return [value if i == position else others for i in range(9)]


@pytest.mark.parametrize("value", UNKNOWN, ids=repr)
@pytest.mark.parametrize("position", range(9))
def test_an_unknown_type_is_refused_at_any_position(value, position):
    doors = [
        lambda: Vector(tuple(at(position, value))),
        lambda: Vector.of(at(position, value)),
        lambda: Vector.of(at(position, value, F(1, 2))),
        lambda: Screened(at(position, (1, value), (1, 1))),
        lambda: Screened(np.array(at(position, (value,), ("1",)), object)),
    ]
    for door in doors:
        with pytest.raises(Inexact):
            door()


@pytest.mark.parametrize("value", [*UNKNOWN, 1.0], ids=repr)
def test_an_unknown_type_is_not_compared_or_divided(value):
    doors = [
        lambda: Comparison("rule", "statement", value, "≤", 2).holds,
        lambda: Comparison("rule", "statement", 0, "≤", value).holds,
        lambda: ratio(value, 2),
        lambda: ratio(2, value),
        lambda: Vector((1,), value),
    ]
    for door in doors:
        with pytest.raises(Inexact):
            door()


def test_known_types_pass():
    assert Vector.of([1, True, 0.5, F(1, 3), gmpy2.mpz(2), gmpy2.mpq(1, 4)]) == (1, 1, F(1, 2), F(1, 3), 2, F(1, 4))


@pytest.mark.parametrize(
    "row",
    [np.ones(2, complex), np.ones(2, object), np.ma.ones(2), np.array([0, 2**53 + 1]), np.array([-(2**53) - 1, 0])]
    + [np.array([1, bad]) for bad in (np.inf, -np.inf, np.nan)]
    + [np.ones(2, np.longdouble)] * (np.finfo(np.longdouble).nmant > 52),
    ids=repr,
)
@pytest.mark.parametrize("position", range(9))
def test_an_array_that_floats_do_not_hold_is_not_multiplied(row, position):
    with pytest.raises(Inexact):
        products(at(position, row, np.ones(2)))


@pytest.mark.parametrize("position", range(9))
def test_a_longer_row_is_not_cut_to_the_length_of_the_others(position):
    with pytest.raises(ValueError, match="shape"):
        products(at(position, np.ones(2**13 + 1), np.ones(2**13)))


def by_definition(rows):
    rows = [list(map(F, row.tolist())) for row in rows]
    return tuple(sum(a * b for a, b in zip(p, q, strict=True)) for i, p in enumerate(rows) for q in rows[: i + 1])


@pytest.mark.parametrize("low", [-1074, -300, -3, 700])
def test_products_are_exact_at_any_scale(low):
    chance = np.random.default_rng(0)
    rows = list(np.ldexp(chance.normal(size=(7, 9)), chance.integers(low, low + 200, (7, 9))))
    assert products(rows) == products([Vector.of(row.tolist()) for row in rows]) == by_definition(rows)


def test_products_are_exact_when_every_part_is_full():
    length, value = 6 * 2**13 + 1, 2**40 - 1
    rows = [np.full(length, value), np.full(length, -float(value)), np.zeros(length), np.full(length, -(2**53))]
    assert products(rows) == tuple(length * n for n in by_definition([row[:1] for row in rows]))


@pytest.mark.parametrize("bits", [20, 21, 42])
def test_products_are_exact_when_the_parts_are_nearly_full(bits):
    rows = 2**bits - 1 - np.random.default_rng(0).integers(0, 2**10, (4, 2**14))
    whole = rows.astype(object)
    assert products(list(rows)) == tuple((whole @ whole.T)[np.tril_indices(4)])


def test_products_refuse_numbers_that_would_not_fit(monkeypatch):
    monkeypatch.setattr(exact, "MAX_BITS", 1000)
    for i in range(6):
        for sign in (1, -1):
            with pytest.raises(exact.TooLarge):
                products([Vector(tuple(sign * (j == k == i) << 200 for j in range(6))) for k in range(6)])
