"""The point of a hull that is nearest a target. An answer is the point, its weights, or both."""

from contextlib import suppress
from copy import copy
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np

from exactwolfe.core.algorithm.budget import IterationBudget
from exactwolfe.core.errors import InputError
from exactwolfe.core.nearest.results import Solution
from exactwolfe.core.nearest.solve import checked_solution, min_norm_point
from exactwolfe.core.numbers.containers import labels
from exactwolfe.core.polytopes.points import PointSet
from exactwolfe.crosscheck.judging import answers
from exactwolfe.crosscheck.judging.answers import Parts, Unmeasurable
from exactwolfe.crosscheck.judging.arithmetic import ZERO, root, root_difference, total
from exactwolfe.crosscheck.judging.judge import Judge
from exactwolfe.crosscheck.judging.number_types import NumberType
from exactwolfe.crosscheck.judging.tolerance import Demand, Tolerance
from exactwolfe.crosscheck.judging.verdict import SHOWN, Findings, ReportLines, Verdict, coordinates
from exactwolfe.crosscheck.problems.nearness import Candidate, Nearness
from exactwolfe.crosscheck.problems.point.polytopes import deciding_vertices
from exactwolfe.submodular.base import BasePolytope
from exactwolfe.submodular.functions.function import SetFunction
from proofs_check.live.judges import confirm_copy
from proofs_check.text import decimal


def cross_check(
    points: Any,
    x: Any = None,
    weights: Any = None,
    rtol: Any = 1e-9,
    *,
    target: Any = None,
    dtype: Any = None,
    atol: Any = 0,
) -> "PointVerdict":
    """Judge another solver's nearest point of a hull, its weights, or both.

    Any optimal weights are right. docs/tolerances.md gives the exact rules.

    Args:
        points: One point a row, or a `Polytope`, as for `min_norm_point`. On a polytope only x can be judged. On
            `BasePolytope(f)`, or on a built-in f itself, it is the base of least norm.
        x: The solver's nearest point.
        weights: The solver's weights: one for each row, or {row: weight}.
        rtol: How far the point may lie from the true one beyond rounding, as a share of the distance from the target
            to the nearest listed point.
        target: The point that was measured from. The default is the origin.
        dtype: The number type that the solver works in. The default is that of its answer.
        atol: The point is also right if it is within this of the hull, and its distance within this of the least.

    Returns:
        A `PointVerdict`, which is true if the answer is right.

    Raises:
        InputError: The problem, a tolerance or the dtype cannot be used, or no answer was given. A bad answer gets a
            verdict instead.
        InvariantViolation: The checker refused one of our own values, which is a fault in this package.

    >>> cross_check([(0, 2), (3, 0), (-2, 1)], x=[3 / 26, 15 / 26]).ok
    True
    >>> cross_check([(0, 2), (3, 0), (-2, 1)], weights=[0, 0.5, 0.5]).squared_error
    Fraction(2, 13)
    """
    if isinstance(points, SetFunction):
        points = BasePolytope(points)
    if hasattr(points, "dimension") and hasattr(points, "minimize"):
        if weights is not None:
            raise InputError("weights need the points listed; for a polytope, give x")
        return _PolytopeJudge(points, target).check({"x": x}, rtol, atol, dtype)
    return PointJudge(points, target).check({"x": x, "weights": weights}, rtol, atol, dtype)


@dataclass(frozen=True, repr=False, eq=False)
class PointVerdict(Verdict):
    """The exact errors of `x`, which is the solver's point, or else that of its weights.

    A field is None where there is nothing to measure. docs/reference.md explains each.
    """

    exact: Solution
    _near: Nearness
    _candidate: Candidate | None = None
    squared_weights_error: Fraction | None = None
    negative_weight: Fraction | None = None
    weight_sum: Fraction | None = None

    @cached_property
    def x(self) -> tuple[Fraction, ...] | None:
        return None if self._candidate is None else self._near.coordinates(self._candidate)

    @property
    def squared_error(self) -> Fraction | None:
        return None if self._candidate is None else self._candidate.squared_error

    @property
    def excess(self) -> Fraction | None:
        return None if self._candidate is None else self._candidate.squared_norm - self.exact.squared_distance

    @cached_property
    def gap(self) -> Fraction | None:
        return None if self._candidate is None else self._near.gap(self._candidate)

    @cached_property
    def squared_infeasibility(self) -> Fraction | None:
        return None if self._candidate is None else self._near.squared_infeasibility(self._candidate)

    @property
    def false_claim(self) -> Literal["contact", "separation"] | None:
        if self._candidate is None:
            return None
        claimed, true = self._candidate.squared_norm, self.exact.squared_distance
        if claimed == 0 and true > 0:
            return "contact"
        if claimed > 0 and true == 0:
            return "separation"
        return None

    @property
    def relative_error(self) -> Fraction | None:
        """The error over the true distance, to 19 digits; None if that distance is 0."""
        if self.squared_error is None or self.exact.squared_distance == 0:
            return None
        return root(self.squared_error / self.exact.squared_distance)

    def measures(self) -> dict[str, Any]:
        of_point = "squared_error", "relative_error", "excess", "gap", "squared_infeasibility", "false_claim"
        of_weights = "squared_weights_error", "negative_weight", "weight_sum"
        own = {name: getattr(self, name) for name in (*of_point, *of_weights)}
        return super().measures() | own | {"squared_distance": self.exact.squared_distance}

    def _own_lines(self) -> ReportLines:
        if self._candidate is not None:
            yield "x", coordinates(self._near.coordinates(self._candidate, SHOWN + 1))
        yield "exact x", coordinates(self.exact._coordinates[: SHOWN + 1])
        yield "worst coordinate", self._worst_coordinate()
        yield "true distance", root(self.exact.squared_distance)
        yield "error / distance", self.relative_error
        yield "excess in ‖x‖²", self.excess
        yield "Wolfe gap", self.gap
        yield "outside the hull by", _root_if_any(self.squared_infeasibility)
        yield "false claim", self.false_claim
        yield "error of Σ wp", _root_if_any(self.squared_weights_error)
        yield "negative weight", self.negative_weight
        yield "Σ w − 1", None if self.weight_sum is None else self.weight_sum - 1

    def _worst_coordinate(self) -> str | None:
        """For a point that is too long to show whole, but not too long to go through."""
        if not (self.squared_error and SHOWN < len(self.exact._coordinates) <= 10**4 and self.x):
            return None
        misses = [abs(own - exact) for own, exact in zip(self.x, self.exact.x, strict=True)]
        j = misses.index(max(misses))
        return f"x[{j}] is {decimal(self.x[j], 17)}, not {decimal(self.exact.x[j], 17)}"


def _root_if_any(square: Fraction | None) -> Fraction | None:
    return None if square is None else root(square)


class PointJudge(Judge[PointVerdict]):
    form = "give x, one number a dimension, or weights, one a row; a distance alone is for cross_check_distance"

    def __init__(self, points: Any, target: Any = None, within: Any = None) -> None:
        """If the points stand for a larger polytope, a point is feasible when it is `within` that."""
        self.hull, self._within = _private_hull(points, target), within
        self._row_labels, self._column_labels = labels(points)
        self.labelled = self._row_labels is not None

    def rounded(self, dtype: NumberType) -> Self:
        points, target = dtype.rounded(self.hull.table), self.hull.given_target
        is_changed = points is not self.hull.table
        if target is not None:
            as_table = target[None] if isinstance(target, np.ndarray) else [target]
            rounded_table = dtype.rounded(as_table)
            target, is_changed = rounded_table[0], is_changed or rounded_table is not as_table
        if not is_changed:
            return self
        seen = copy(self)
        seen.hull = _private_hull(points, target)
        return seen

    def measure(self, parts: Parts, asked: Tolerance) -> PointVerdict:
        hull, x, weights = self.hull, None, None
        exact = checked_solution(
            hull, hull.table, hull.given_target, rays=None, budget=IterationBudget(None, None), watch=None
        )
        try:
            if "x" in parts:
                x = answers.row(parts["x"], "x", hull.dimension, "dimensions", self._column_labels)
            if "weights" in parts:
                weights = answers.sparse(parts["weights"], "weights", hull.count, "points", self._row_labels)
        except Unmeasurable as flaw:
            near = Nearness.of(hull, asked.dtype, exact, x=None)
            return PointVerdict(Findings(asked, near.gauge, flaw=flaw), rounded=False, exact=exact, _near=near)

        near = Nearness.of(hull, asked.dtype, exact, x, self._within)
        demands, own, mixed = [], None, None
        if x is not None:
            own = near.own_point(x)
            demands.append(_demand("x is not the nearest point", near, own, asked))
        if weights is not None:
            mixed = near.point_of(weights)
            fault = "the weights do not give the nearest point"
            demands += answers.on_the_simplex(weights, asked.dtype, near.gauge.scale)
            demands.append(_demand(fault, near, mixed, asked))
            if weights.negative:  # a tiny one on a far point could cancel a large error, so the rest must do alone
                demands.append(_demand(fault, near, near.point_of(weights.clipped()), asked))
        return PointVerdict(
            Findings(asked, near.gauge, demands),
            rounded=False,
            exact=exact,
            _near=near,
            _candidate=mixed if own is None else own,
            squared_weights_error=None if mixed is None else mixed.squared_error,
            negative_weight=None if weights is None else weights.negative,
            weight_sum=None if weights is None else total(weights.values),
        )


class _PolytopeJudge(Judge[PointVerdict]):
    """Judges x on a `Polytope` as on the few of its vertices that matter. The polytope itself is never rounded."""

    form = "give x, one number a dimension"

    def __init__(self, polytope: Any, target: Any) -> None:
        self._polytope, self._target = polytope, target
        self._ground = getattr(polytope, "ground", None)
        self.labelled = self._ground is not None

    def rounded(self, dtype: NumberType) -> Self:
        return self

    def measure(self, parts: Parts, asked: Tolerance) -> PointVerdict:
        exact, x = min_norm_point(self._polytope, self._target), None
        if not exact.x:
            raise InputError("a polytope of dimension 0 has no x to judge")
        with suppress(Unmeasurable):  # the verdict on the listed vertices reports it
            x = answers.row(parts["x"], "x", len(exact.x), "dimensions", self._ground)
        listed = PointJudge(deciding_vertices(self._polytope, exact, self._target, x), self._target, self._polytope)
        if isinstance(self._polytope, BasePolytope) and self._polytope.gain_error:
            moved = root(Fraction(len(exact.x))) * self._polytope.gain_error  # no coordinate of x* moves by more
            gauge = listed.measure({}, asked)._found.gauge
            asked = asked._replace(rtol=(asked.rtol or ZERO) + (gauge.least_rtol(moved) or ZERO))
        return replace(listed.measure(parts if x is None else {"x": x}, asked), exact=exact)


def _private_hull(points: Any, target: Any) -> PointSet:
    hull = PointSet(points, target)
    confirm_copy(points, hull.table)
    confirm_copy([target], [hull.given_target])
    return hull


def _demand(fault: str, near: Nearness, candidate: Candidate, asked: Tolerance) -> Demand:
    """rtol is about where the point lies. atol is about its distance and its feasibility, which take a second solve."""
    rest, allowance = near.beyond_rounding(candidate)
    demand = Demand(fault, error=root(candidate.squared_error), rtol=near.gauge.least_rtol(rest), atol=None)
    if demand.met_by_rtol(asked.rtol or ZERO):
        return demand
    off_in_distance = abs(root_difference(candidate.squared_norm, near.exact.squared_distance))
    outside = root(near.squared_infeasibility(candidate))
    return demand._replace(atol=max(off_in_distance - allowance, outside - allowance, ZERO))
