"""Whatever holds a number, and whatever holds those, every door takes it at its exact value."""

from array import array
from collections import deque
from decimal import Decimal
from fractions import Fraction as F

import gmpy2
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import exactwolfe as ew
from tests import brute


class Lying(F):
    def __mul__(self, other):
        return 0

    __rmul__ = __add__ = __radd__ = __mul__


class Tensor:
    """Refuses what PyTorch's tensors refuse: NumPy's conversion of one that needs gradients, or of a bfloat16."""

    def __init__(self, values, size=2, needs_gradients=True):
        self._values, self._size, self._attached = np.array(values, "f4"), size, needs_gradients
        self.shape, self.item = self._values.shape, self._values.item

    def __array__(self, *_, **__):
        return self.numpy()

    def numpy(self, force=False):
        if (self._attached and not force) or self._size == 2:
            raise TypeError("unsupported")
        return self._values

    def detach(self):
        return Tensor(self._values, self._size, False)

    def float(self):
        return Tensor(self._values, 4, self._attached)

    def cpu(self):
        return self

    to_dense = cpu

    def is_floating_point(self):
        return True

    def element_size(self):
        return self._size


def reusing(rows):
    """One list, which changes under whoever keeps it."""
    row = []
    for row[:] in rows:
        yield row


def sparse_frame(rows):
    return pd.DataFrame(np.array(rows, "u8")).astype(pd.SparseDtype("uint64", 0))


def mixed_frame(rows):
    frame = pd.DataFrame(np.array(rows, "u8"))
    return frame.astype({0: "UInt64" if max(row[0] for row in rows) > 2**53 else float})


NUMBERS = [
    *(int, str, Decimal, F, Lying, gmpy2.mpz, gmpy2.mpq, sympy.Integer, np.uint64),
    lambda n: F(np.uint64(n)),
    lambda n: F(gmpy2.mpz(n)),
    lambda n: F(np.uint64(n), np.uint64(1)),
    lambda n: np.array(n, "u8"),
    lambda n: gmpy2.mpfr(n, 64),
    lambda n: sympy.Float(n, 30),
    lambda n: np.float32(n) if n < 2**24 else n,
    lambda n: Tensor(n) if n < 2**8 else n,
]
ROWS = [list, tuple, iter, deque, lambda row: pd.Series(row, dtype=object)]
TYPED_ROWS = [
    lambda row: np.array(row, "u8"),
    lambda row: np.array([row], ">u8").T,
    lambda row: array("Q", row),
    lambda row: pd.Series(row, dtype="UInt64"),
    lambda row: pd.Series(np.array(row, "u8"), dtype=pd.SparseDtype("uint64", 0)),
    lambda row: pd.Series(np.array(row, "u8"), dtype="category"),
    lambda row: pd.Index(row, dtype="uint64"),
    lambda row: Tensor(row) if max(row) < 2**8 else row,
]
TYPED_TABLES = [
    lambda rows: np.array(rows, "u8"),
    lambda rows: np.ma.array(rows, "u8"),
    lambda rows: scipy.sparse.csr_array(np.array(rows, "u8")),
    lambda rows: pd.DataFrame(np.array(rows, "u8")),
    lambda rows: pd.DataFrame(rows, dtype="UInt64"),
    lambda rows: Tensor(rows) if max(map(max, rows)) < 2**8 else rows,
    *(sparse_frame, mixed_frame, sympy.Matrix, reusing),
]
VALUES = st.sampled_from([0, 1, 2, 5, 9, 10**10, 2**53 + 1, 2**63 + 1, 2**64 - 1])


def held_row(draw, row):
    if draw(st.booleans()):
        return draw(st.sampled_from(TYPED_ROWS))(row)
    return draw(st.sampled_from(ROWS))([draw(st.sampled_from(NUMBERS))(n) for n in row])


def held(draw, rows):
    if draw(st.booleans()):
        return draw(st.sampled_from(TYPED_TABLES))(rows)
    forms = [held_row(draw, row) for row in rows[:3]]
    return draw(st.sampled_from([list, tuple, iter]))(forms + rows[3:])


class Hull:
    dimension = 2

    def __init__(self, rows, draw):
        self.rows, self.draw = rows, draw

    def minimize(self, direction):
        return held_row(self.draw, min(self.rows, key=lambda row: brute.dot(row, direction)))


def moved(rows, target):
    return [[a - b for a, b in zip(row, target, strict=True)] for row in rows]


@settings(max_examples=60)
@pytest.mark.parametrize("door", ["point", "run", "oracle", "hulls", "rays", "nnls", "gram"])
@given(st.lists(st.lists(VALUES, min_size=2, max_size=2), min_size=3, max_size=3), st.sampled_from([1, 70]), st.data())
def test_every_container_and_number_type_at_every_door(door, rows, copies, data):
    """With copies, the table is large enough to stay an array."""
    draw, (target, *points) = data.draw, rows
    table, aim = held(draw, points * copies), held_row(draw, target)
    expected = brute.nearest(moved(points, target))[1]
    if door == "point":
        found = ew.min_norm_point(table, aim).squared_distance
    elif door in ("run", "oracle"):
        found = ew.wolfe(table if door == "run" else Hull(points, draw), target=aim).solution.squared_distance
    elif door == "hulls":
        found = ew.hull_distance(table, held(draw, [target])).squared_distance
    elif door == "rays":
        found = ew.min_norm_point([(0, 1)], aim, table).squared_distance
        expected = brute.distance_with_rays(moved([(0, 1)], target), points)
    elif door == "nnls":
        found = ew.nnls(held(draw, points), aim).squared_residual
        expected = brute.distance_with_rays(moved([(0, 0)], target), list(zip(*points, strict=True)))
    else:
        gram = [[points[0][0], 0], [0, points[1][1]]]
        found, expected = ew.min_norm_weights(held(draw, gram), aim).value, brute.least_weights(gram, target)
    assert (found, type(found.numerator)) == (expected, int)


@pytest.mark.parametrize(
    "door", [ew.min_norm_point, lambda p: ew.wolfe(p).solution, lambda p: ew.hull_distance(p, [[0, 0]])]
)
def test_the_cases_that_were_once_verified_wrongly(door):
    assert door([[10**9, 0], [F(np.int64(-(10**10))), 0]]).squared_distance == 0
    assert door(reusing([(1, 5), (5, 1), (9, 9)])).squared_distance == 18
    assert door(sparse_frame([[2**63 + 1, 0]])).squared_distance == (2**63 + 1) ** 2


def test_labels_in_another_order_are_aligned():
    points = pd.DataFrame({"x": [1, 2], "y": [5, 5]})
    assert ew.min_norm_point(points, pd.Series({"y": 5, "x": 0})).squared_distance == 1
    assert ew.wolfe(points, target=pd.DataFrame({"y": [5], "x": [0]})).solution.squared_distance == 1
    assert ew.hull_distance(points, points[["y", "x"]]).squared_distance == 0
    assert ew.min_norm_point(points, rays=pd.DataFrame({"y": [-1], "x": [0]})).squared_distance == 1
    assert ew.nnls(pd.DataFrame([[1, 0], [0, 1]], index=["a", "b"]), pd.Series({"b": 3, "a": 4})).x == (4, 3)
    assert ew.min_norm_point(points, pd.Series([0, 5])).squared_distance == 1  # other labels go by position
    with pytest.raises(ew.InputError, match="they repeat"):
        ew.min_norm_point(points[["x", "x", "y"]], pd.Series([1, 2, 3], ["y", "x", "x"]))


def test_a_dataframe_with_a_column_named_dimension_is_no_oracle():
    assert ew.min_norm_point(pd.DataFrame({"dimension": [1, 0], "b": [0, 1]})).squared_distance == F(1, 2)


def test_labels_that_match_only_in_part_are_paired_by_position_with_a_warning():
    a = pd.DataFrame(np.eye(3), index=["ash", "elm", "oak"])
    with pytest.warns(UserWarning, match="b is paired by position.* its 'oak' is taken for 'ash'"):
        assert ew.nnls(a, pd.Series({"oak": 3, "Elm": 2, "ash": 1})).x == (3, 2, 1)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(("rows", "entries"), [("abc", "aBc"), ("abc", "xyz"), ([1, 2, 5], None), (None, [1, 2, 5])])
def test_pairing_by_position_needs_no_warning_where_no_label_speaks_against_it(rows, entries):
    a, b = pd.DataFrame(np.eye(3), rows and list(rows)), pd.Series([1, 2, 3], entries and list(entries))
    assert ew.nnls(a, b).x == (1, 2, 3)


@pytest.mark.parametrize("levels", [1, 2])
@pytest.mark.parametrize("dtype", ["Int64", "float64", "string", "category"])
def test_a_missing_label_is_a_label_like_any_other(dtype, levels):
    index = pd.Index([0, None, 2], dtype=dtype)
    a = pd.DataFrame(np.eye(3), index if levels == 1 else pd.MultiIndex.from_arrays([index, ["x", "x", "y"]]))
    assert ew.nnls(a, pd.Series([1, 2, 3], index=[5, 6, 7])).x == ew.nnls(a, pd.Series([1, 2, 3])).x == (1, 2, 3)
    assert ew.nnls(a, pd.Series([1, 2, 3], index=a.index[[0, 2, 1]])).x == (1, 3, 2)
