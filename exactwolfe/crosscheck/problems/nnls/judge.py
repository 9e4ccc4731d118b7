"""The least ‖Ax − b‖ over x ≥ 0. An answer is the coefficients, and is judged by the residual that they leave."""

from copy import copy
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Self

from exactwolfe.core.nearest.least_squares import Fit, as_system, nnls
from exactwolfe.core.numbers.containers import labels
from exactwolfe.core.numbers.tables import Point
from exactwolfe.crosscheck.judging import answers
from exactwolfe.crosscheck.judging.answers import Parts, Sparse, Unmeasurable
from exactwolfe.crosscheck.judging.arithmetic import ZERO, root, root_difference
from exactwolfe.crosscheck.judging.judge import Judge
from exactwolfe.crosscheck.judging.number_types import NumberType
from exactwolfe.crosscheck.judging.tolerance import Demand, Gauge, Tolerance
from exactwolfe.crosscheck.judging.verdict import Findings, ReportLines, Verdict, coordinates
from exactwolfe.crosscheck.problems import tables
from exactwolfe.crosscheck.problems.nnls.residuals import Residuals
from proofs_check.live.judges import confirm_copy
from proofs_check.text import decimal

_ORDINARY = 64  # terms of up to this many times the scale are allowed their rounding without question
_SHARE_FOR_A_CHOICE = Fraction(1, 100)

_NOT_LEAST = "the residual is not the least"


def cross_check_nnls(A: Any, b: Any, x: Any, *, rtol: Any = 1e-9, atol: Any = 0, dtype: Any = None) -> "FitVerdict":
    """Judge another solver's coefficients for the least ‖Ax − b‖ over x ≥ 0.

    Any optimal coefficients are right, also once they are rounded. docs/tolerances.md gives the exact rules.

    Args:
        A, b: The system, as for `nnls`.
        x: The solver's answer: a coefficient for each column, or {column: coefficient}.
        rtol: How far ‖Ax − b‖ may exceed the least beyond rounding, as a share of ‖b‖.
        atol: The same in the units of b. It is enough to meet either tolerance.
        dtype: The number type that the solver works in. The default is that of x.

    Returns:
        A `FitVerdict`, which is true if x is right.

    Raises:
        InputError: The problem, a tolerance or the dtype cannot be used. A bad answer gets a verdict instead.
        InvariantViolation: The checker refused one of our own values, which is a fault in this package.

    >>> cross_check_nnls([(1, 0), (1, 0), (0, 1)], [2, 1, 1], [1.5, 1.0]).ok
    True
    """
    return FitJudge(A, b).check({"x": x}, rtol, atol, dtype)


@dataclass(frozen=True, repr=False, eq=False)
class FitVerdict(Verdict):
    """`squared_residual` is that of the solver's `x`. Both are None if x could not be read."""

    exact: Fit
    x: tuple[Fraction, ...] | None = None
    squared_residual: Fraction | None = None

    def measures(self) -> dict[str, Any]:
        own = {"squared_residual": self.squared_residual, "least_squared_residual": self.exact.squared_residual}
        return super().measures() | own

    def _own_lines(self) -> ReportLines:
        yield "x", None if self.x is None else coordinates(self.x)
        yield "an optimal x", coordinates(self.exact.x)
        yield "‖Ax − b‖", None if self.squared_residual is None else decimal(root(self.squared_residual), 12)
        yield "least ‖Ax − b‖", decimal(root(self.exact.squared_residual), 12)


class FitJudge(Judge[FitVerdict]):
    form = "give the coefficients alone, one a column of A; of SciPy's pair, that is the first"

    def __init__(self, A: Any, b: Any) -> None:
        rows, self._labels = labels(A)
        self.labelled = rows is not None
        self.table, self.b = as_system(A, b)
        confirm_copy(A, self.table)
        confirm_copy([b], [self.b])

    def _columns(self) -> list[Point]:
        """Those of A, and then b."""
        return [*zip(*tables.listed(self.table), strict=True), self.b]

    def rounded(self, dtype: NumberType) -> Self:
        table, b = dtype.rounded(self.table), dtype.rounded([self.b])[0]
        if table is self.table and b is self.b:
            return self
        seen = copy(self)
        seen.table, seen.b = table, b
        return seen

    def measure(self, parts: Parts, asked: Tolerance) -> FitVerdict:
        exact, residuals = nnls(self.table, self.b), Residuals(self.table, self.b)
        try:
            x = answers.sparse(parts["x"], "x", residuals.width, "columns", self._labels)
        except Unmeasurable as flaw:
            gauge = Gauge(scale=root(residuals.squared(Sparse.of({}))), rounding=ZERO)
            return FitVerdict(Findings(asked, gauge, flaw=flaw), rounded=False, exact=exact)

        comparison = _Comparison(residuals, x, exact, asked)
        demands = [comparison.not_negative(), comparison.least_residual()]
        return FitVerdict(
            Findings(asked, comparison.gauge, demands, notes=comparison.notes),
            rounded=False,
            exact=exact,
            x=tuple([Fraction(x.given.get(j, 0)) for j in range(residuals.width)]),
            squared_residual=comparison.squared_residual,
        )


class _Comparison:
    """One answer x beside the optimum. Idle rows, where both leave all of b, take no part in any length here."""

    def __init__(self, residuals: Residuals, x: Sparse, exact: Fit, asked: Tolerance) -> None:
        self._residuals, self._x, self._asked = residuals, x, asked
        self._least = exact.squared_residual
        best = Sparse.of({j: c for j, c in enumerate(exact.x) if c})
        self._idle, active = residuals.split(x, best)
        self._bulk = residuals.bulk(x)
        self.squared_residual = residuals.squared(x)
        scale = root(active or self._idle)
        self.gauge = Gauge(scale, self._rounding(scale))
        self.notes: list[str] = []

    def _rounding(self, scale: Fraction) -> Fraction:
        """It is in proportion to the terms of Ax − b.

        Huge coefficients that cancel must not excuse themselves, so they count only as far as an optimum needs them.
        """
        dtype, residuals = self._asked.dtype, self._residuals
        of_terms = dtype.noise * min(self._bulk, _ORDINARY * scale)
        if dtype.noise and self._bulk > _ORDINARY * scale:
            of_terms = max(of_terms, min(dtype.noise * self._bulk, self._needed_rounding()))
        lengths = sum(residuals.length(j) for j, c in self._x.given.items() if c)
        return dtype.noise * scale + of_terms + dtype.tiny * (residuals.height + 2 * lengths)

    def _needed_rounding(self) -> Fraction:
        """How much the least residual rises if all coefficients are charged for their rounding.

        That does not depend on which optimum we found. But a solver is free to choose among tied optima. So if the
        columns that x uses hold one, it is charged for those alone, though others might have served with less.
        That choice excuses only a small share of the error of x = 0: rounded columns that cancel can reach any b.
        """
        residuals, noise = self._residuals, self._asked.dtype.noise
        on_all = root(residuals.least_if_charged(noise, range(residuals.width)) - self._least)
        columns = [j for j, c in self._x.given.items() if c > 0]
        if residuals.least_if_charged(ZERO, columns) > self._least:
            return on_all
        on_own = root(residuals.least_if_charged(noise, columns) - self._least)
        return max(on_all, min(on_own, _SHARE_FOR_A_CHOICE * self._miss(residuals.squared(Sparse.of({})))))

    def _miss(self, squared_residual: Fraction) -> Fraction:
        return abs(root_difference(squared_residual - self._idle, self._least - self._idle))

    def not_negative(self) -> Demand:
        """A negative coefficient counts by what it adds to Ax. On a column of zeros, it counts at face value."""
        sizes = [-Fraction(c) * (self._residuals.length(j) or 1) for j, c in self._x.given.items() if c < 0]
        return self.gauge.demand("a coefficient is negative", sum(sizes, ZERO))

    def least_residual(self) -> Demand:
        """x must pass both with its negative coefficients and without."""
        miss = self._miss(self.squared_residual)
        if self._x.negative:
            miss = max(miss, self._miss(self._residuals.squared(self._x.clipped())))
        demand = self.gauge.demand(_NOT_LEAST, miss, more_rounding=self._due_to_last_digits(miss))
        if demand.rtol and not demand.met_by_rtol(self._asked.rtol or ZERO):
            return self._with_backward_error(demand, demand.rtol)
        return demand

    def _due_to_last_digits(self, miss: Fraction) -> Fraction:
        """How much of the miss goes if each coefficient moves to the best of the values that round to it.

        That takes a further exact solve. It is needed only where coefficients cancel or underflow so badly that half
        a unit in their last places can do more than the gauge allows anyway.
        """
        dtype, residuals = self._asked.dtype, self._residuals
        if not dtype.bits or miss <= self.gauge.rounding:
            return ZERO
        if dtype.unit * self._bulk + dtype.tiny * residuals.width * residuals.longest() <= self.gauge.rounding:
            return ZERO
        box = [dtype.rounding_to(max(Fraction(self._x.given.get(j, 0)), ZERO)) for j in range(residuals.width)]
        gain = max(miss - self._miss(residuals.least_within(box)), ZERO)
        if gain > self.gauge.rounding:
            self.notes.append(f"rounding x to {dtype.name} can account for {decimal(gain, 3)} of the error")
        return gain

    def _with_backward_error(self, demand: Demand, needed_rtol: Fraction) -> Demand:
        """rtol also passes an x that is optimal once the columns and b are moved by that share of their lengths.

        Nearly opposite columns can reach far with huge coefficients, and no stable solver is to blame for missing that.
        An interior-point solver leaves a tiny coefficient where 0 is meant. Its term may be taken out of b instead.
        """
        if self._x.negative or self.squared_residual <= self._idle:
            return demand
        size, scale = root(self.squared_residual - self._idle), self.gauge.scale
        columns_moved = b_moved = ZERO
        for j, slope in enumerate(self._residuals.slopes(self._x)):
            coefficient = Fraction(self._x.given.get(j, 0))
            if slope == 0 or (slope < 0 and coefficient == 0):
                continue
            length = self._residuals.length(j)
            by_turning = abs(slope) / (length * size) * max(self._bulk, scale) / scale
            by_dropping = coefficient * length / scale
            if slope < 0 and by_dropping < by_turning:
                b_moved += by_dropping
            else:
                columns_moved = max(columns_moved, by_turning)
        moved = columns_moved + b_moved  # b must also make up for the columns that were turned
        rest = max(moved - self._asked.dtype.noise, ZERO)
        if rest >= needed_rtol:
            return demand
        self.notes.append(f"x is optimal once each column and b are moved by {decimal(moved, 2)} of their lengths")
        return demand._replace(rtol=rest)
