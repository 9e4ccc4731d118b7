"""What the door reads as plain numbers, and that it reads them exactly."""

import sys
from collections import deque
from decimal import Decimal
from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

from proofs_check.answers.numbers import Inexact
from proofs_check.live import inputs
from proofs_check.live.inputs import DecimalTable, are_plain, exact_row, plain_rows, stated, vector, vectors
from tests.checker.door import broken_rules, raw_fraction, replaced

PLAIN_ROWS = [[], [1, 0.5, F(1, 3)], (1, 2), np.ones(2), np.ones(2, "f2"), np.ones(2, "i1"), np.ones(2, "u8")]
OTHER_NUMBERS = [True, "1", Decimal(1), np.float64(1), raw_fraction(np.int64(1), 2), raw_fraction(1, np.int64(2))]
OTHER_ROWS = [
    *([F(1, 2)] * 5 + [number] for number in OTHER_NUMBERS),
    *(np.ones(2, dtype) for dtype in (bool, object, "c8")),
    *(deque([1]), range(2), np.ma.array([1]), np.array(1), np.ones((1, 1))),
]
if np.dtype(np.longdouble).itemsize > 8:
    OTHER_ROWS.append(np.ones(2, np.longdouble))


@pytest.mark.parametrize("row", PLAIN_ROWS)
def test_a_plain_row(row):
    assert are_plain(rows=[None, row], tables=[None, [row], ([1], (2,), row)], grounds=[None, "ab"])


@pytest.mark.parametrize("row", OTHER_ROWS)
def test_any_other_row_is_refused_wherever_it_stands(row):
    table = [[1], (1,), [1], [1], [1], row]
    assert not are_plain(rows=table)
    assert not are_plain(tables=[[[1]]] * 5 + [table])
    for read in (lambda: vector(row), lambda: vectors(table)):
        with pytest.raises(Inexact):
            read()


def test_a_table_has_two_dimensions():
    assert are_plain(tables=[np.ones((2, 2)), DecimalTable(["1"], 1)])
    for table in (np.ones(2), np.ones((2, 2, 2)), [1, 2], deque([[1]])):
        assert not are_plain(tables=[table])


def test_a_plain_ground_set_gives_the_same_labels_each_time():
    plain = [[1], (1,), range(2), "ab", {1: 2}, {1}, frozenset([1])]
    assert are_plain(grounds=plain)
    assert not are_plain(grounds=[*plain, iter("ab")])


def test_lists_are_read_where_numpy_was_never_loaded(monkeypatch):
    monkeypatch.delitem(sys.modules, "numpy")
    assert are_plain(rows=[[1]]) and not are_plain(rows=[deque([1])])


def test_every_entry_of_a_table_is_read():
    expected = [tuple(F(6 * i + j, 4) for j in range(6)) for i in range(7)]
    floats = np.arange(42).reshape(7, 6) / 4
    for table in (expected, floats, list(floats), floats.tolist(), DecimalTable(list(map(str, floats.flat)), 6)):
        assert vectors(table) == expected
        assert [exact_row(row) for row in plain_rows(table)] == expected
        assert np.asarray(plain_rows(table), float).tolist() == floats.tolist()


@pytest.mark.parametrize("scale", [1, 3**700], ids=["short", "long"])
@pytest.mark.parametrize("denominators", [[2] * 6, [2, 4, 8, 16, 32, 64]], ids=["one denominator", "several"])
def test_a_stated_fraction_must_be_in_lowest_terms(scale, denominators):
    values = (*(F(5, scale * denominator) for denominator in denominators), 7)
    assert stated(values) == values
    for i, denominator in enumerate(denominators):
        assert broken_rules(stated, replaced(values, i, raw_fraction(10, scale * denominator))) == {"stated_result"}


@pytest.mark.parametrize("value", [0.5, 5e-324, 3])
def test_a_stated_number_that_is_no_fraction_is_taken_at_its_value(value):
    assert stated([value]) == (F(value),)


class TestInFlushToZeroMode:
    """The door knows the mode by a least normal float whose half is 0. tests/core sets the real mode."""

    @pytest.fixture(autouse=True)
    def as_if_flushing(self, monkeypatch):
        flushing = SimpleNamespace(float_info=SimpleNamespace(min=5e-324), modules=sys.modules)
        monkeypatch.setattr(inputs, "sys", flushing)

    @pytest.mark.parametrize("sign", [1, -1])
    @pytest.mark.parametrize(("dtype", "least_safe"), [("f4", 2.0**-126), ("f8", 2.0**-960), (">f8", 2.0**-960)])
    def test_floats_are_refused_just_below_the_limit(self, dtype, least_safe, sign):
        def tables_ending_in(value):
            table = np.ones((6, 6), dtype)
            table[-1, -1] = sign * value
            return [table] if dtype == "f4" else [table, table.tolist()]

        limit, zero = np.array([least_safe, 0], dtype)
        for value in (zero, limit, 1, 3):
            for table in tables_ending_in(value):
                assert vectors(table)[-1][-1] == sign * F(float(value))
        for value in (np.nextafter(zero, limit), np.nextafter(limit, zero)):
            for table in tables_ending_in(value):
                with pytest.raises(Inexact):
                    plain_rows(table)
                with pytest.raises(Inexact):
                    exact_row(table[-1])

    @pytest.mark.parametrize("row", [[1, F(1, 10**320)], np.ones(2, "i8"), np.ones(2, "i4"), np.array([1e-7], "f2")])
    def test_numbers_that_the_mode_leaves_alone_are_read(self, row):
        assert vector(row) == tuple(map(F, np.array(row).tolist()))
