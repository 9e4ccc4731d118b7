"""The door for what a judge measures in an answer about a nearest point. See `judges.py`.

An answer is a point, as a plain row, or weights, as {row: plain number}.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from proofs_check.answers.exact import Vector, combination, dot
from proofs_check.answers.products import products, triangle
from proofs_check.live.inputs import exact_row, plain_rows, stated, vector
from proofs_check.live.judges import confirm, confirm_at_most, values_of
from proofs_check.live.long_rows import Coordinates
from proofs_check.live.screen import hull

_SMALL = 256  # entries; on no more, NumPy costs more than it saves
_CACHED = 2**14  # entries; so many fit the processor's cache


def rows_within(rows: Sequence[Any], centre: Vector, squared: Fraction) -> Iterable[int]:
    """Rows among which are all that are this near the centre. The margins are far above any error of the floats."""
    count, dimension = len(rows), len(centre)
    if count * dimension <= _SMALL or not 2**-800 < squared < 2**800:
        return range(count)
    import numpy

    try:
        image, target = numpy.asarray(rows, dtype=float), numpy.array(list(centre), float)
    except OverflowError:
        return range(count)
    with numpy.errstate(over="ignore"):
        moved = image - target if target.any() else image
        reach = float(squared) ** 0.5 * (1 + 2.0**-20) + abs(target).sum() * 2.0**-40
        parts, ones = numpy.array_split(moved, 1 + moved.size // _CACHED), numpy.ones(dimension)
        squares = numpy.concatenate([(part * part) @ ones for part in parts])
        near: list[int] = numpy.flatnonzero(squares <= reach**2).tolist()
    return near


class HullDoor:
    """`best` are the weights of the true nearest point x*. All vectors here are measured from the target."""

    def __init__(self, points: Any, target: Any, best: Mapping[int, Fraction]) -> None:
        self._points, self._rows, self._best = points, plain_rows(points), best
        self._target = Vector((0,) * len(self._rows[0])) if target is None else vector(target)

    def _dot(self, a: Vector, b: Vector) -> Fraction:
        return dot(a, b)

    def _vertex(self, row: int) -> Vector:
        return exact_row(self._rows[row]) - self._target

    def _own_point(self, x: Any) -> Vector:
        return vector(x) - self._target

    def _located(self, answer: Any) -> Vector:
        if isinstance(answer, Mapping):
            return combination(values_of(answer), list(map(self._vertex, answer)))
        return self._own_point(answer)

    def _squared(self, a: Vector) -> Fraction:
        return self._dot(a, a)

    def confirm_error(self, answer: Any, squared_error: Fraction, squared_norm: Fraction) -> None:
        """‖x − x*‖² and ‖x‖²."""
        x = self._located(answer)
        confirm("squared error", squared_error, self._squared(x - self._located(self._best)))
        confirm("squared distance of the answer", squared_norm, self._squared(x))

    def confirm_least_product(self, answer: Any, least: Fraction) -> None:
        """The least xᵀp."""
        x = self._located(answer)
        confirm("least xᵀp", least, hull(self._points).least(x) - dot(x, self._target))

    def confirm_coordinates(self, answer: Any, coordinates: Sequence[Fraction]) -> None:
        """The first coordinates of the answer's point, with the target added."""
        confirm("point", stated(coordinates), self._located(answer).plus(1, self._target)[: len(coordinates)])

    def confirm_scale(self, squared_scale: Fraction) -> None:
        """The least ‖p‖² that is not 0."""
        squares = (self._squared(self._vertex(row)) for row in self._rows_within(squared_scale))
        confirm("squared scale", squared_scale, min(filter(None, squares), default=0))

    def _rows_within(self, squared: Fraction) -> Iterable[int]:
        return rows_within(self._rows, self._target, squared)

    def confirm_allowance(
        self, answer: Any, allowance: Fraction, noise: Fraction, tiny: Fraction, scale: Fraction
    ) -> None:
        """What is allowed for rounding is below a rough ceiling: the type's `noise` times the sizes that are in play.

        Those are the `scale`, and the k terms t that make up the point: each λp for weights, or else x* with the target
        added. With s the number of rows plus their length, the ceiling's square is

            3·noise²·(s·scale² + k·Σ‖t‖²) + 3·(4s·tiny)²·(1 + Σ‖p‖²).
        """
        if isinstance(answer, Mapping):
            terms = [w**2 * self._squared(self._vertex(i)) for i, w in zip(answer, values_of(answer), strict=True)]
        else:
            terms = [self._squared(self._located(self._best).plus(1, self._target))]
        count = len(self._rows)
        size = count + len(self._rows[0])
        ceiling = 3 * noise**2 * (size * scale**2 + len(terms) * sum(terms))
        if allowance**2 > ceiling:  # underflow, in which every row can take part
            lengths = sum(self._squared(self._vertex(row)) for row in range(count))
            ceiling += 3 * (4 * size * tiny) ** 2 * (1 + lengths)
        confirm_at_most("the allowance for rounding is below its ceiling", allowance**2, ceiling)


class LongHullDoor(HullDoor):
    """The same for a few long arrays of floats, with the solver's own point `x` if it gave one.

    A vector is kept as its coefficients on the rows, the target and x. Their inner `products` then give every length.
    Without an x they are those that the door formed for the true answer, if `solved` is the check that it left.
    """

    def __init__(self, points: Any, target: Any, best: Mapping[int, Fraction], x: Any, solved: Any) -> None:
        import numpy

        self._rows, self._best = plain_rows(points), best
        others = plain_rows([row for row in (target, x) if row is not None])
        self._arrays = [numpy.asarray(row) for row in (*self._rows, *others)]
        size = len(self._arrays)
        lower = solved.products if x is None and isinstance(solved, Coordinates) else products(self._arrays)
        entries = dict(zip(triangle(size), lower.numerators, strict=True))
        self.products = [
            Vector(tuple([entries[max(i, j), min(i, j)] for j in range(size)]), lower.denominator) for i in range(size)
        ]
        self._target = Vector((0,) * size) if target is None else self._unit(len(self._rows))

    def _unit(self, index: int) -> Vector:
        return Vector(tuple([int(i == index) for i in range(len(self._arrays))]))

    def _dot(self, a: Vector, b: Vector) -> Fraction:
        return dot(a, combination(b, self.products))

    def _vertex(self, row: int) -> Vector:
        return self._unit(row) - self._target

    def _own_point(self, x: Any) -> Vector:
        return self._unit(len(self._arrays) - 1) - self._target

    def _rows_within(self, squared: Fraction) -> Iterable[int]:
        return range(len(self._rows))

    def confirm_least_product(self, answer: Any, least: Fraction) -> None:
        x = self._located(answer)
        confirm("least xᵀp", least, min(self._dot(x, self._vertex(row)) for row in range(len(self._rows))))

    def confirm_coordinates(self, answer: Any, coordinates: Sequence[Fraction]) -> None:
        parts = [exact_row(row[: len(coordinates)]) for row in self._arrays]
        confirm("point", stated(coordinates), combination(self._located(answer).plus(1, self._target), parts))

    def products_about(self, answer: Any) -> list[list[Fraction]]:
        """(p − x)ᵀ(q − x) for all rows p and q. Its least over the simplex is x's squared distance to the hull."""
        x = self._located(answer)
        moved = [self._vertex(row) - x for row in range(len(self._rows))]
        exact = [[self._dot(p, q) for q in moved] for p in moved]
        return [[Fraction(int(entry.numerator), int(entry.denominator)) for entry in row] for row in exact]
