"""The door for a few long rows. Their point x is made only when it is read, and so it is checked then."""

from fractions import Fraction
from typing import Any

from proofs_check.answers import points as rules
from proofs_check.answers.exact import Vector, combination
from proofs_check.answers.mixtures import Mixture
from proofs_check.answers.numbers import Inexact
from proofs_check.answers.products import products
from proofs_check.answers.verdicts import Comparison, Verdict, require
from proofs_check.live.inputs import exact_row, mixture, plain_rows, stated
from proofs_check.live.points import absent, bound_to_prove, outcome_rules, verdict

_AT_ONCE = 2**14  # coordinates
_COMPARED_AT_ONCE = 2**20  # entries of a row and its copy, to keep the memory small


class Coordinates:
    """Checks coordinates of x = Σ λp as they are read, from rows that the caller can no longer change.

    It keeps the inner `products` of the rows and the target, which a judge needs too.
    """

    def __init__(self, rows: list[Any], weights: Mixture, products: Vector) -> None:
        self.products = products
        self._rows, self._weights = [rows[name] for name in weights.names], weights.weights

    def confirm(self, part: slice, values: tuple[Fraction, ...]) -> None:
        """Raise `InvariantViolation` unless x[part] is these values."""
        rows = [row[part] for row in self._rows]
        require([Comparison("weights_give_x", "x has the rows' length", len(values), "=", len(rows[0]))])
        for start in range(0, len(values), _AT_ONCE):
            block = slice(start, start + _AT_ONCE)
            x = combination(self._weights, [exact_row(row[block]) for row in rows])
            require([Comparison("weights_give_x", "Σ λp = x", x, "=", stated(values[block]))])


def nearest_weights(points: Any, target: Any, solution: Any, copies: list[Any]) -> tuple[Verdict, Coordinates]:
    """The verdict on every field but x, and the check that x must pass.

    `copies` are the solver's own copies of the rows. They are held against the caller's and made read-only, which
    spares a third copy in memory.
    """
    rows = [_as_array(row) for row in plain_rows(points)]
    aim = None if target is None else _as_array(plain_rows([target])[0])
    weights, bound = mixture(solution.weights), bound_to_prove(solution)
    formed = products(rows if aim is None else [*rows, aim])
    require(rules.nearest_weights(rows, aim, weights, solution.squared_distance, bound, formed))
    require(outcome_rules(solution, solution.squared_distance))
    require(absent(witnesses=solution.witnesses, ray_weights=solution.ray_weights))
    for row, copy in zip(rows, plain_rows(copies), strict=True):
        require([Comparison("stated_result", "x is made from the caller's rows", _are_equal(row, copy), "=", True)])
        copy.flags.writeable = False
    return verdict(solution), Coordinates(copies, weights, formed)


def _as_array(row: Any) -> Any:
    import numpy

    if type(row) is numpy.ndarray:
        return row
    array = numpy.array(row, float)
    if array.tolist() != list(row):
        raise Inexact("the checker multiplies long rows only if floats hold them")
    return array


def _are_equal(row: Any, copy: Any) -> bool:
    """NumPy compares an integer with a float in floats, so no integer may pass 2⁵³. `products` checks the row's."""
    if len(row) != len(copy):
        return False
    if copy.dtype.kind != "f" and max(int(copy.max()), -int(copy.min())) > 2**53:
        return False
    blocks = (slice(start, start + _COMPARED_AT_ONCE) for start in range(0, len(row), _COMPARED_AT_ONCE))
    return all((row[block] == copy[block]).all() for block in blocks)
