"""The door for audits of other solvers' logs: exact geometry, and the `Schedule` of the invariants.

An audit decides how much rounding to allow, and compares numbers. Every point, distance and gap that it compares comes
from here. What needs solving is proposed by the solver and confirmed here, so a fault in the solver raises
`InvariantViolation` and never becomes a verdict on a log. Nothing here knows a tolerance, and nothing else in the
checker uses this module.

All points are measured from the target. A name imported `as` itself is passed on to the audit, but is not public.
"""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate
from typing import Any

from proofs_check.answers.exact import Vector, combination, dot
from proofs_check.answers.mixtures import Mixture
from proofs_check.answers.polytopes import Base as Base
from proofs_check.answers.polytopes import Listed as Listed
from proofs_check.answers.polytopes import Oracle as Oracle
from proofs_check.answers.polytopes import ascending as ascending
from proofs_check.answers.verdicts import Comparison, require
from proofs_check.live.inputs import copied
from proofs_check.runs.invariants import MajorCycle as MajorCycle
from proofs_check.runs.invariants import root_above
from proofs_check.runs.schedule import Schedule as Schedule
from proofs_check.runs.steps import Rule as Rule
from proofs_check.runs.validity import affine_minimizer

Point = Vector


def point(coordinates: Iterable[Any]) -> Point:
    """The exact values of Python's integers, floats and fractions."""
    return Vector.of(coordinates)


def mixture(weights: Iterable[Fraction], points: Sequence[Point]) -> Point:
    """Σ λp, whatever the weights sum to."""
    return combination(Vector.of(weights), points)


def squared_norm(x: Point) -> Fraction:
    return dot(x, x)


def product(x: Point, p: Point) -> Fraction:
    return dot(x, p)


def root(square: Fraction) -> Fraction:
    """A square root, rounded up by about 2⁻⁶⁴ of itself."""
    return root_above(square)


def length(x: Point) -> Fraction:
    return root(dot(x, x))


def distance(a: Point, b: Point) -> Fraction:
    return length(a - b)


def distance_from_segment(x: Point, start: Point, end: Point) -> Fraction:
    way = end - start
    if dot(way, way) == 0:
        return distance(x, start)
    share = min(max(dot(x - start, way) / dot(way, way), Fraction(0)), Fraction(1))
    return distance(x, mixture([1 - share, share], [start, end]))


def confirmed_affine_minimizer(points: Sequence[Point], proposed: Any) -> tuple[Vector, Point]:
    """The weights α and the point y, once the solver's `proposed` weights, one a point, are shown to be right."""
    alpha = copied(proposed)
    require([Comparison("valid_step", "α has a positive denominator", 0, "<", alpha.denominator)])
    require([Comparison("valid_step", "α sums to 1", sum(alpha.numerators), "=", alpha.denominator)])
    y = combination(alpha, points)
    require([affine_minimizer(y, points)])
    return alpha, y


def confirmed_inside(points: Sequence[Point], weights: dict[int, Fraction]) -> Point:
    """The point that some `weights` by place give, once they are shown to be convex."""
    proposed = Mixture(list(weights), Vector.of(weights.values()))
    require(proposed.convex("convex_weights"))
    return combination(proposed.weights, [points[place] for place in weights])


def confirmed_nearest(x: Point, points: Sequence[Point], weights: dict[int, Fraction]) -> Point:
    """The point of the hull of `points` that is nearest x, once the solver's `weights` are shown to give it."""
    y = confirmed_inside(points, weights)
    away = y - x
    least = min(dot(away, p) for p in points)
    require([Comparison("optimality", "no point is lower than y, seen from x", dot(away, y), "≤", least)])
    return y


def lowest_vertex(polytope: Base | Listed | Oracle, direction: Point) -> Point:
    """A vertex q of the whole polytope with the least directionᵀq."""
    if isinstance(polytope, Base):
        return polytope.function.greedy(ascending(direction))
    if isinstance(polytope, Listed):
        known = map(polytope.vertex, range(len(polytope.rows)))
    else:
        polytope.least(direction)  # this puts the oracle's answer on record
        known = map(polytope.moved, polytope.answers.values())
    return min(known, key=lambda p: dot(direction, p))


def separation(x: Point, y: Point, lowest: Point) -> Fraction:
    """A lower bound on the distance from x to a polytope, given its `lowest` vertex in the direction y − x ≠ 0."""
    away = y - x
    return dot(away, lowest - x) / length(away)


def prefix_values(vertex: Point, ordering: Sequence[int]) -> list[Fraction]:
    """f(S) − f(∅) for each prefix S of an ordering, ∅ first, from the greedy vertex of that ordering."""
    sums = accumulate((vertex.numerators[element] for element in ordering), initial=0)
    return list(Vector(tuple(sums), vertex.denominator))


def negative_sum(x: Point) -> Fraction:
    """x⁻(V). If x is a base, no f(S) − f(∅) is below it."""
    return Fraction(int(sum(min(entry, 0) for entry in x.numerators)), int(x.denominator))
