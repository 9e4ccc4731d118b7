"""The door for what a judge measures in another solver's answer.

The true optimum has already passed the door of a public solver. Here the checker measures the answer again, from the
caller's own numbers, and each `confirm` raises `InvariantViolation` unless the judge got the same. So one fault in the
solver's arithmetic cannot make a wrong answer right. An answer comes as a plain row, or as {place: plain number}.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from proofs_check.answers.exact import Vector, combination, dot, ratio
from proofs_check.answers.verdicts import Comparison, require
from proofs_check.live.inputs import are_plain, exact_row, plain_rows, stated, vector

Entries = Mapping[int, Any]


def confirm(what: str, claimed: Any, measured: Any) -> None:
    require([Comparison("stated_measure", f"the judge's {what} is the checker's", claimed, "=", measured)])


def confirm_at_most(statement: str, small: Any, large: Any) -> None:
    require([Comparison("stated_measure", statement, small, "≤", large)])


def confirm_root_above(square: Fraction, root: Fraction) -> None:
    """The root is at least √square, and its square is at most 2⁻⁶⁰ of itself too large."""
    given, squared = square.numerator * root.denominator**2, root.numerator**2 * square.denominator
    if not (root >= 0 and squared - (squared >> 60) <= given <= squared):
        confirm_at_most("a root is not negative", 0, root)
        confirm("square of a root", root**2, square)


def confirm_copy(given: Any, copy: Any) -> None:
    """A judge's private copy of a table holds the caller's numbers, if these are plain. Other forms are trusted."""
    if given is copy or not are_plain(tables=[given]):
        return
    before, after = plain_rows(given), plain_rows(copy)
    if hasattr(before, "dtype") and hasattr(after, "dtype"):
        same = _are_equal(before, after)
    else:
        same = len(before) == len(after) and all(map(_are_equal, before, after))
    confirm("copy of the numbers", same, True)


def _are_equal(a: Any, b: Any) -> bool:
    """NumPy compares exactly within one kind of number, and Python across kinds too."""
    if hasattr(a, "dtype") and hasattr(b, "dtype") and a.dtype.kind == b.dtype.kind:
        return bool(a.shape == b.shape and (a == b).all())
    first, second = (row.tolist() if hasattr(row, "tolist") else list(row) for row in (a, b))
    return bool(first == second)


def confirm_rounding(given: Any, rounded: Any, bits: int, tiny: Fraction) -> None:
    """Each entry of a plain table has moved by no more than rounding to so many `bits` can, by way of float64."""
    before, after = plain_rows(given), plain_rows(rounded)
    confirm("shape of the rounded table", (len(after), len(after[0])), (len(before), len(before[0])))
    if _floats_are_close(before, after, bits, tiny):
        return
    share = Fraction(1, 2**bits) + Fraction(1, 2**52)
    for old, new in zip(map(exact_row, before), map(exact_row, after), strict=True):
        allowed = combination(Vector.of([share, tiny]), [_sizes(old), Vector((1,) * len(old))])
        confirm_at_most("rounding moves no entry far", 0, min((allowed - _sizes(new - old)).numerators))


def _floats_are_close(before: Any, after: Any, bits: int, tiny: Fraction) -> bool:
    """A quick way for arrays of floats. The difference of two floats is exact where they are this close."""
    if not all(hasattr(table, "dtype") and table.dtype.kind == "f" for table in (before, after)):
        return False
    old, new = before.astype(float, copy=False), after.astype(float, copy=False)
    return bool((abs(new - old) <= abs(old) * 2.0**-bits + float(tiny)).all())


def values_of(entries: Entries) -> Vector:
    values = list(entries.values())
    return stated(values) if set(map(type, values)) == {Fraction} else vector(values)


def confirm_weights(weights: Entries, total: Fraction, negative: Fraction) -> None:
    """Their sum, and the size of their negative parts together."""
    w = values_of(weights)
    confirm("sum of the weights", total, ratio(sum(w.numerators), w.denominator))
    confirm("negative weight", negative, ratio(-sum(n for n in w.numerators if n < 0), w.denominator))


def _sizes(values: Vector) -> Vector:
    return Vector(tuple(map(abs, values.numerators)), values.denominator)


class QuadraticDoor:
    """For weights on a Gram matrix."""

    def __init__(self, gram: Any, linear: Any) -> None:
        self._rows = plain_rows(gram)
        self._linear = Vector((0,) * len(self._rows)) if linear is None else vector(linear)

    def confirm_value(self, weights: Entries, value: Fraction, sizes: Fraction) -> None:
        """wᵀGw + cᵀw and the sum of the sizes of its terms, once the weights are scaled to sum to 1 if they can be."""
        w = values_of(weights)
        if sum(w.numerators) > 0:
            w = Vector(w.numerators, sum(w.numerators))
        rows = [_taken(exact_row(self._rows[i]), weights) for i in weights]
        c = _taken(self._linear, weights)
        confirm("value of the weights", value, dot(w, combination(w, rows)) + dot(w, c))
        w, rows, c = _sizes(w), list(map(_sizes, rows)), _sizes(c)
        confirm("size of the value's terms", sizes, dot(w, combination(w, rows)) + dot(w, c))

    def confirm_scale(self, scale: Fraction) -> None:
        """The least |Gᵢᵢ| + |cᵢ| that is not 0."""
        sizes = [abs(exact_row(row[i : i + 1])[0]) + abs(self._linear[i]) for i, row in enumerate(self._rows)]
        confirm("scale", scale, min(filter(None, sizes), default=0))


def _taken(values: Vector, places: Iterable[int]) -> Vector:
    return Vector(tuple([values.numerators[i] for i in places]), values.denominator)


class SystemDoor:
    """For coefficients x on the columns of A, with the residual b − Ax."""

    def __init__(self, A: Any, b: Any) -> None:
        rows: Any = plain_rows(A)
        if hasattr(rows, "T"):
            self._table = rows.T
        else:
            self._table = list(zip(*[row.tolist() if hasattr(row, "tolist") else row for row in rows], strict=True))
        self._b = vector(b)
        self._converted: dict[int, Vector] = {}

    def _column(self, j: int) -> Vector:
        if j not in self._converted:
            self._converted[j] = exact_row(self._table[j])
        return self._converted[j]

    def _fitted(self, x: Entries) -> Vector:
        return combination(values_of(x), list(map(self._column, x)))

    def confirm_residual(self, x: Entries, squared: Fraction) -> None:
        residual = self._b - self._fitted(x)
        confirm("squared residual", squared, dot(residual, residual))

    def confirm_column(self, j: int, squared_length: Fraction) -> None:
        confirm("squared length of a column", squared_length, dot(self._column(j), self._column(j)))

    def confirm_slopes(self, x: Entries, slopes: Sequence[Fraction]) -> None:
        """aᵀ(b − Ax) for every column a."""
        residual = self._b - self._fitted(x)
        confirm("Aᵀ(b − Ax)", list(slopes), [dot(self._column(j), residual) for j in range(len(self._table))])

    def confirm_split(self, x: Entries, best: Entries, idle: Fraction, active: Fraction) -> None:
        """The parts of ‖b‖² in the rows that are idle, and in the rest. There A·best and each column of x are 0."""
        used = [self._fitted(best), *(self._column(j) for j, coefficient in x.items() if coefficient)]
        b = _taken(self._b, (i for i in range(len(self._b)) if not any(v.numerators[i] for v in used)))
        confirm("idle part of b", idle, dot(b, b))
        confirm("active part of b", active, dot(self._b, self._b) - dot(b, b))

    def confirm_least_within(self, box: Sequence[tuple[Fraction, Fraction]], x: Entries, squared: Fraction) -> None:
        """x lies in the box, has this squared residual, and no point of the box has a smaller one."""
        confirm("dimension of the box", len(box), len(self._table))
        self.confirm_residual(x, squared)
        residual = self._b - self._fitted(x)
        for j, (low, high) in enumerate(box):
            confirm_at_most("a coefficient is within its bounds", 0, min(x[j] - low, high - x[j]))
            slope = dot(self._column(j), residual)
            room = high - x[j] if slope > 0 else x[j] - low
            confirm("gain from moving a coefficient", 0, slope * room)
