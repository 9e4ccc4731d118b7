"""The error in each part of an answer about two shapes.

A shape is a hull, swollen by its radius. The shapes' signed distance is that of the hulls, less both radii.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from exactwolfe.core.depth.solve import MAX_DIMENSION
from exactwolfe.core.nearest.solve import hull_distance, min_norm_point
from exactwolfe.core.polytopes.points import Difference
from exactwolfe.crosscheck.judging.arithmetic import ZERO, root
from exactwolfe.crosscheck.judging.tolerance import Demand, Gauge, Tolerance
from exactwolfe.crosscheck.judging.verdict import Findings
from exactwolfe.crosscheck.problems.distance.poses import placed, pose_of
from exactwolfe.crosscheck.problems.distance.separation import (
    Coordinates,
    Separation,
    minus,
    norm,
    opposite,
    overlap_along,
    plus_root,
    plus_roots,
    signed_square,
    signed_square_along,
    sizes_at_contact,
    squared_norm,
)

_ANY_DEPTH = (
    "the depth of an overlap, since the answer gives none; if your 0 means touching, give --signed or signed=True"
)
_NO_DISTANCE = "the depth of an overlap, since the answer has no distance and no witnesses"

_TOO_MANY_AXES = f"a depth is found in at most {MAX_DIMENSION} dimensions; give 0 for an overlap, and a common point"
_SLIGHT_TURN = Fraction(1, 20_000)  # 1 − cos θ, for an angle θ of 0.01


@dataclass(frozen=True)
class Reply:
    """A solver's answer in exact numbers. A part is None if it was not given. `signed` says that 0 means touching."""

    distance: Fraction | None = None
    witnesses: tuple[Coordinates, Coordinates] | None = None
    normal: Coordinates | None = None
    intersects: bool | None = None
    signed: bool = False

    @property
    def gives_length(self) -> bool:
        return self.distance is not None or self.witnesses is not None

    @property
    def states_depth(self) -> bool:
        """Whether it has a distance or witnesses that are held to the depth, should the shapes overlap."""
        return (self.signed and self.gives_length) or (self.distance is not None and self.distance < 0)

    @property
    def depends_on_depth(self) -> bool:
        """Witnesses that are not one point depend on it too, but it takes a tolerance to tell."""
        return self.states_depth or self.normal is not None or self.intersects is False


class Errors:
    """Holds one reply against the truth.

    Args:
        pair: The two hulls, in the world.
        radii: Those of the two shapes.
        translation: The length of the longer translation that took them there, which a solver has had to round.
    """

    def __init__(
        self, pair: Difference, radii: tuple[Fraction, Fraction], translation: Fraction, reply: Reply, asked: Tolerance
    ) -> None:
        self._pair, self._radii, self._reply, self._asked = pair, radii, reply, asked
        self._both_radii, self._translation = radii[0] + radii[1], translation
        self._find_truth(needs_depth=reply.depends_on_depth)
        has_unused_depth = not (self.hulls.apart or reply.depends_on_depth)
        if has_unused_depth and reply.witnesses and not self._are_one_point(*reply.witnesses):
            self._find_truth(needs_depth=True)  # they may still be the ends of a shortest way out
        self.outside = None if reply.witnesses is None else self._outside(*reply.witnesses)

    def _find_truth(self, needs_depth: bool) -> None:
        self.hulls = Separation.of(self._pair, needs_depth)
        self.true_distance = plus_root(-self._both_radii, self.hulls.signed_square)
        self.gauge = self._gauge(needs_depth)

    def _gauge(self, needs_depth: bool) -> Gauge:
        """The scale and the rounding, as docs/geometry.md states them under "Errors and tolerances"."""
        sizes, dtype = sizes_at_contact(self._pair, self.hulls.nearest), self._asked.dtype
        between_hulls = root(abs(self.hulls.signed_square))
        worked_in = sizes.coordinates + self._both_radii + self._translation
        scale = max(sizes.detail, self._both_radii)
        if self.hulls.apart:
            scale = max(scale, between_hulls)
        elif needs_depth:
            scale, worked_in = max(scale, between_hulls), worked_in + between_hulls
        rounding = dtype.noise * worked_in + 4 * dtype.tiny * self._pair.dimension
        if self._reply.gives_length and self.true_distance > rounding:
            return Gauge(scale, rounding, self.true_distance)
        if self._reply.states_depth and self.hulls.is_known and -self.true_distance > rounding:
            return Gauge(scale, rounding, -self.true_distance)
        return Gauge(scale, rounding)

    def findings(self) -> Findings:
        """What each part of the reply is found to miss by."""
        reply = self._reply
        measured = self._of_outside()
        if reply.distance is not None:
            measured.insert(0, self._of_distance(reply.distance))
        if reply.witnesses is not None:
            measured.append(self._of_pair(*reply.witnesses))
        if reply.normal is not None:
            measured.append(self._of_normal(reply.normal))
        if reply.intersects is not None:
            measured.append(self._of_intersects(reply.intersects))

        demands = [demand for demand in measured if demand is not None]
        all_met = all(demand.met_by(self._asked) for demand in demands)
        return Findings(
            asked=self._asked,
            gauge=self.gauge,
            demands=demands,
            notes=[] if all_met else list(self._hints()),
            doubts=[Demand(_TOO_MANY_AXES, ZERO, None, None)] if None in measured else [],
            unjudged=self._unjudged(),
        )

    def _unjudged(self) -> list[str]:
        """Says so if the shapes may overlap to some depth, and the reply was not held to it though it might seem so."""
        reply = self._reply
        may_have_depth = self.true_distance < 0 or not self.hulls.is_known
        if reply.states_depth or not may_have_depth:
            return []
        if reply.signed:
            return [_NO_DISTANCE]
        if reply.distance is not None or (reply.witnesses and self._are_one_point(*reply.witnesses)):
            return [_ANY_DEPTH]
        return []

    # Each of these gives None if it needs a depth that was not found.

    def _of_distance(self, claimed: Fraction) -> Demand | None:
        error = abs(plus_root(claimed + self._both_radii, -self.hulls.signed_square))
        if self.true_distance > 0:
            return self.gauge.demand("the distance is not the least" if claimed > 0 else "the shapes are apart", error)
        if not self._reply.states_depth:
            return self.gauge.demand("the shapes are not apart", claimed)
        demand = self.gauge.demand("the shapes are not apart" if claimed > 0 else "the depth is wrong", error)
        wrong_at_any_depth = claimed > self.true_distance and not demand.met_by(self._asked)
        return demand if self.hulls.is_known or wrong_at_any_depth else None

    def _of_pair(self, on_a: Coordinates, on_b: Coordinates) -> Demand | None:
        """Witnesses are a nearest pair, or the ends of a shortest move that parts the shapes, or else a common point.

        Any such pair will do, so its own coordinates may need more rounding than those that the gauge allows for.
        """
        move, rounding = minus(on_a, on_b), min(map(self._rounding_of, (on_a, on_b)))
        if self.true_distance > 0:
            error = abs(plus_roots(self._both_radii, squared_norm(move), -self.hulls.signed_square))
            return self.gauge.demand("the witnesses are not a nearest pair", error, rounding)
        if not self._reply.states_depth and self._are_one_point(on_a, on_b):
            return self.gauge.demand("the witnesses are not one point", norm(move), rounding)
        if not self.hulls.is_known:
            return None
        error = self._as_way_out(move)
        if self._reply.states_depth:
            return self.gauge.demand("the witnesses do not differ by a shortest way out", error, rounding)
        fault = "the witnesses are not one point, and do not differ by a shortest way out"
        return self.gauge.demand(fault, min(error, norm(move)), rounding)

    def _as_way_out(self, move: Coordinates) -> Fraction:
        """How far a move of b is from the depth in length, or the overlap that it leaves, whichever is more.

        Its direction is not judged as a normal's is, since rounding can turn a short move by any angle.
        """
        off_in_length = abs(plus_roots(-self._both_radii, squared_norm(move), self.hulls.signed_square))
        moved = placed(self._pair.b.table, pose_of(move))
        left = -plus_root(-self._both_radii, signed_square(self._pair.a.table, moved))
        return max(off_in_length, left)

    def _of_normal(self, normal: Coordinates) -> Demand | None:
        """A normal is judged by how far b must move along it, so any tied one is right."""
        if not self.hulls.is_known:
            return None
        overlap = overlap_along(self._pair, normal)
        error = plus_roots(ZERO, overlap.signed_square, self.hulls.signed_square)
        rounding = self._rounding_of_angle() * overlap.lever
        if not self._near_zero.demand("", error).met_by(self._asked):  # only then is a further solve worth its time
            rounding = min(rounding, error - self._left_after_turning(normal, overlap.signed_square))
        if self.hulls.apart and self._joins_the_witnesses(normal):
            # A solver that promises only the distance may stop at such a pair, and so at such a normal.
            squared_distance = self.hulls.signed_square
            shortfall = plus_roots(ZERO, squared_distance, signed_square_along(self.hulls.nearest.x, normal))
            if shortfall <= _SLIGHT_TURN * root(squared_distance):
                error = shortfall
        if self.true_distance > 0:
            fault = "the normal does not point along the shortest segment"
        else:
            fault = "the normal is not a shortest way out"
        return self._near_zero.demand(fault, error, rounding)

    def _left_after_turning(self, normal: Coordinates, squared_overlap: Fraction) -> Fraction:
        """So much of a normal's error stays, however rounding has turned it. On a wide floor the lever hides that.

        The overlap along n is at least nᵀv for any v = a − b, and a turn changes nᵀv by at most its angle times ‖v‖.
        So we take a short v that reaches far along n: that nearest to n times the overlap.
        """
        reach = plus_root(ZERO, squared_overlap) / norm(normal)
        aim = tuple([reach * entry for entry in normal])
        v = minus(hull_distance(self._pair.a.table, placed(self._pair.b.table, pose_of(aim))).x, opposite(aim))
        at_v = plus_roots(ZERO, signed_square_along(v, normal), self.hulls.signed_square)
        return max(at_v - self._rounding_of_angle() * norm(v), ZERO)

    def _joins_the_witnesses(self, normal: Coordinates) -> bool:
        if self._reply.witnesses is None:
            return False
        move = minus(*self._reply.witnesses)
        squared_sideways = squared_norm(move) - abs(signed_square_along(move, normal))
        return squared_sideways <= self.gauge.rounding**2

    def _rounding_of_angle(self) -> Fraction:
        """A solver takes its normal from the difference of two rounded points, so near contact it has few digits.

        A quarter of them are always asked for.
        """
        noise = self._asked.dtype.noise
        between_hulls, most = root(abs(self.hulls.signed_square)), root(root(noise))
        return min(noise + self.gauge.rounding / between_hulls, most) if between_hulls else most

    def _of_intersects(self, intersects: bool) -> Demand | None:
        if intersects:
            return self._near_zero.demand("the shapes are apart", max(self.true_distance, ZERO))
        demand = self._near_zero.demand("the shapes overlap", max(-self.true_distance, ZERO))
        return demand if self.hulls.is_known or not demand.met_by(self._asked) else None

    def _of_outside(self) -> list[Demand | None]:
        if self._reply.witnesses is None or self.outside is None:
            return []
        return [
            self.gauge.demand(f"the witness on {name} is outside it", miss, self._rounding_of(witness))
            for name, miss, witness in zip("ab", self.outside, self._reply.witnesses, strict=True)
        ]

    @property
    def _near_zero(self) -> Gauge:
        """The gauge for a part that gives no digits of the distance, so that none can be asked for."""
        return self.gauge._replace(distance=None)

    def _rounding_of(self, witness: Coordinates) -> Fraction:
        return self._asked.dtype.noise * norm(witness)

    def _are_one_point(self, on_a: Coordinates, on_b: Coordinates) -> bool:
        rounding = min(map(self._rounding_of, (on_a, on_b)))
        return self._is_allowed(norm(minus(on_a, on_b)), rounding)

    def _is_allowed(self, error: Fraction, more_rounding: Fraction = ZERO) -> bool:
        return self.gauge.demand("", error, more_rounding).met_by(self._asked)

    def _outside(self, on_a: Coordinates, on_b: Coordinates) -> tuple[Fraction, ...]:
        """How far the first point is from the shape a, and the second from b."""
        misses = []
        for hull, radius, point in zip((self._pair.a, self._pair.b), self._radii, (on_a, on_b), strict=True):
            square = min_norm_point(hull.table, point).squared_distance
            misses.append(max(plus_root(-radius, square), ZERO))
        return tuple(misses)

    def _hints(self) -> Iterator[str]:
        """Where a wrong reply may only follow another convention."""
        reply = self._reply
        if reply.witnesses and self.outside:
            on_a, on_b = reply.witnesses
            allowed = max(self.gauge.allowed(self._asked.rtol or ZERO), self._asked.atol) + 2 * self.gauge.rounding
            if max(self.outside) > allowed and max(self._outside(on_b, on_a)) <= allowed:
                yield "each witness lies on the other's shape: are they swapped?"
        normal = reply.normal
        if normal and not self._is_met(self._of_normal(normal)) and self._is_met(self._of_normal(opposite(normal))):
            yield "the opposite normal is right: give the way in which b must move"
        if reply.distance is not None and self.true_distance < 0:
            could_be_a_flag = reply.distance < 0 and not (reply.signed or reply.witnesses or reply.normal)
            if could_be_a_flag and not self._is_met(self._of_distance(reply.distance)):
                yield "a negative distance is taken for a depth; for a mere flag of overlap, give 0"
            if reply.distance > 0 and self._is_allowed(abs(reply.distance + self.true_distance)):
                yield "that is the depth: give it as a negative distance"

    def _is_met(self, demand: Demand | None) -> bool:
        return demand is not None and demand.met_by(self._asked)
