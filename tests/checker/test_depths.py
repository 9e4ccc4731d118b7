"""Forgeries against each rule for a depth. They are written out, and need no solver."""

from fractions import Fraction
from itertools import combinations, product
from random import Random

import pytest

from proofs_check import verify
from proofs_check.answers import depths
from proofs_check.answers.exact import Vector
from proofs_check.answers.polytopes import Difference, Listed
from tests import brute
from tests.checker.forge import texts

DIAMOND = [(2, 0), (0, 2), (-2, 0), (0, -2)]
ROUND = [(0, 1), (1, 2), (2, 3), (3, 0)]


def bounds(a, cycle, lower_bound, direction, squared_depth):
    """b is the origin, so A − B is A."""
    dimension = len(direction)
    problem = {"type": "difference", "dimension": dimension, "a": [texts(*p) for p in a], "b": [["0"] * dimension]}
    return {"format": "exactwolfe-certificate", "version": 3, "kind": "depth_bounds", "problem": problem} | {
        "cycle": [[[row, 0] for row in simplex] for simplex in cycle],
        "lower_bound": str(lower_bound),
        "direction": texts(*direction),
        "squared_depth": str(squared_depth),
    }


def depth(a=DIAMOND, cycle=ROUND, direction=(1, 1), squared_depth=2, weights=None, witness=(1, 1)):
    weights = weights or {0: "1/2", 1: "1/2"}
    certificate = bounds(a, cycle, 0, direction, squared_depth)
    del certificate["lower_bound"]
    return certificate | {
        "kind": "depth",
        "vertices": [[row, 0] for row in weights],
        "weights": texts(*weights.values()),
        "witnesses": [texts(*witness), ["0"] * len(witness)],
    }


def test_true_claims_are_verified():
    assert str(verify(depth())) == "verified: the direction is a shortest way out, at squared depth 2"
    assert str(verify(bounds(DIAMOND, ROUND, 1, (1, 0), 4))) == "verified: the squared depth is between 1 and 4"
    assert verify(depth(cycle=[simplex[::-1] for simplex in ROUND[:2]] + ROUND[2:])).ok  # any order of vertices
    assert verify(depth([(3,), (-1,)], [(0,), (1,)], (-1,), 1, {1: 1}, (-1,))).ok
    assert verify(depth([(1, 1), (3, 1)], [], (-1, -1), 0, {0: 1}, (1, 1))).ok


HALF = DIAMOND[:3]  # the origin is on its edge
BESIDE = [(2, 0), (0, 2), (2, 2)]  # the origin is outside it
KITE = [(2, 0), (0, 2), (-1, 0), (0, -2)]
FORGERIES = {
    "a hole": (depth(HALF, ROUND[:2]), "closed_cycle"),
    "a hole in one dimension": (depth([(3,), (-1,)], [(0,)], (1,), 9, {0: 1}, (3,)), "closed_cycle"),
    "a simplex and the same one turned": (depth(HALF, [(0, 1), (1, 0)]), "closed_cycle"),
    "a cycle that folds back": (bounds(BESIDE, [(0, 2), (2, 1), (1, 0)], 2, (1, 0), 4), "closed_cycle"),
    "a flat cone that hides the origin": (depth(HALF, [(0, 1), (1, 2), (2, 0)]), "solid_cones"),
    "a repeated vertex": (depth(cycle=[*ROUND, (1, 1)]), "solid_cones"),
    "a positive depth with no simplices": (depth(cycle=[]), "some_simplex"),
    "a positive bound with no simplices": (bounds(HALF, [], 1, (1, 0), 4), "some_simplex"),
    "a nearer facet": (depth(KITE), "clear_of_ball"),
    "too high a bound": (bounds(DIAMOND, ROUND, 2 + Fraction(1, 10**30), (1, 0), 4), "clear_of_ball"),
    "a row that is not there": (depth(HALF), "known_vertices"),
    "too small a depth": (depth(squared_depth=1), "stated_depth"),
    "a depth of 0": (depth(cycle=[], squared_depth=0), "stated_depth"),
    "no direction": (depth(cycle=[], direction=(0, 0), squared_depth=0), "nonzero_direction"),
    "witnesses beside the way out": (depth(weights={0: 1}, witness=(2, 0)), "witness_gap"),
    "witnesses on its other side": (depth(weights={1: 1}, witness=(0, 2)), "witness_gap"),
    "a witness that the weights do not give": (depth(weights={0: 1}), "witness_points"),
    "weights that are not convex": (depth(weights={0: 1, 1: 1, 2: "1/2", 3: "1/2"}), "convex_weights"),
}


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_refuted_by_its_rule(name):
    forged, rule = FORGERIES[name]
    assert verify(forged).status == "refuted" and set(verify(forged).rules) <= {rule, "closed_cycle"}
    assert rule in verify(forged).rules


@pytest.mark.parametrize("dimension", range(1, 7))
def test_only_a_whole_surface_round_the_origin_proves_a_depth(dimension):
    """The surface of the cross-polytope, at squared depth 1/d. Rows 2k and 2k + 1 are ± the kth unit vector."""
    random, axes = Random(dimension), range(dimension)
    a = [[sign * (i == k) for i in axes] for k in axes for sign in (1, -1)]
    surface = [random.sample(rows, dimension) for rows in product(*[(2 * k, 2 * k + 1) for k in axes])]

    def broken(a, cycle, lower_bound):
        return set(verify(bounds(a, cycle, lower_bound, [1] + [0] * (dimension - 1), a[0][0] ** 2)).rules)

    true, slight = Fraction(1, dimension), Fraction(1, 10**9)
    assert verify(bounds(a, surface, true, a[0], 1)).ok
    assert broken(a, surface, true + slight) == {"clear_of_ball"}
    assert broken(a, surface[1:], slight) == broken(a, [*surface[1:], surface[1][::-1]], slight) == {"closed_cycle"}
    origin_on_a_vertex, origin_outside = ([[p[0] + step, *p[1:]] for p in a] for step in (1, 2))
    assert "solid_cones" in broken(origin_on_a_vertex, surface, slight)
    assert broken(origin_outside, surface, slight) == {"closed_cycle"}


def test_no_list_of_simplices_proves_more_than_the_depth():
    """Every set of segments among five points, in configurations with many collinear and opposite ones."""
    random, accepted = Random(0), 0
    for _ in range(5):
        a = random.sample([p for p in product(range(-1, 2), repeat=2) if any(p)], 5)
        beyond = brute.squared_depth(a, [(0, 0)]) + Fraction(1, 1000)
        reach = max(0, *(p[0] for p in a)) ** 2
        for size in (2, 3, 4):
            for cycle in combinations(combinations(range(5), 2), size):
                verdict = verify(bounds(a, cycle, beyond, (1, 0), reach))
                assert not verdict.ok
                accepted += verdict.rules == ("clear_of_ball",)
    assert accepted


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cycle": [[[0, 0]]]}, "certificate.cycle[0] must be a list of length 2"),
        ({"cycle": [[[0], [1]]]}, "certificate.cycle[0][0] must be a list of length 2"),
        ({"direction": ["1"]}, "certificate.direction must be a list of length 2"),
        ({"problem": bounds([(0,) * 7], [], 0, (1,) * 7, 0)["problem"]}, "must be from 1 to 6 for a depth"),
        ({"problem": {"type": "points"}}, 'certificate.problem.type must be "difference"'),
        ({"lower_bound": "3"}, "with only the keys"),
    ],
)
def test_a_malformed_certificate_is_named(change, message):
    verdict = verify(depth() | change)
    assert verdict.status == "malformed" and message in verdict.message


def cross_polytope(dimension):
    """Rows 2i and 2i + 1 are ±eᵢ. A facet takes one of each pair, and is 1/√dimension from the origin."""
    rows = [[sign * (i == j) for j in range(dimension)] for i in range(dimension) for sign in (1, -1)]
    return rows, list(product(*[(2 * i, 2 * i + 1) for i in range(dimension)]))


@pytest.mark.parametrize("axis", range(6))
def test_a_cycle_that_is_open_along_any_one_axis(axis):
    rows, facets = cross_polytope(6)
    half = [facet for facet in facets if 2 * axis in facet]
    assert verify(bounds(rows, half, "1/6", [1] * 6, "1/6")).rules == ("closed_cycle",)


def test_every_coordinate_and_weight_of_the_witnesses_counts():
    rows, facets = cross_polytope(6)
    rows = [row[::-1] for row in rows]  # so that a pivot is found only in the last row

    def claim(*weights):
        named = dict(zip(range(0, 12, 2), weights, strict=True))
        return depth(rows, facets, [1] * 6, "1/6", named, weights[::-1])

    assert verify(claim(*["1/6"] * 6)).ok
    assert verify(claim("1/4", "1/12", *["1/6"] * 4)).rules == ("witness_gap",)


def test_a_row_with_a_high_number():
    assert verify(bounds([(0, 0)] * 200 + DIAMOND, [(i + 200, j + 200) for i, j in ROUND], 2, (1, 1), 2)).ok


@pytest.mark.parametrize(
    "certificate",
    [
        bounds(DIAMOND, ROUND, 1, (1, 0), 4) | {"witnesses": []},
        depth() | {"vertices": [], "weights": []},
        bounds([()], [], 0, (), 0),
    ],
)
def test_what_is_not_a_certificate_of_a_depth(certificate):
    assert verify(certificate).status == "malformed"


@pytest.mark.parametrize("count", [1, 3])
def test_the_rules_refuse_a_wrong_length_that_no_reader_has_stopped(count):
    """A result in memory comes to them without one."""
    difference = Difference(Listed([Vector(p) for p in DIAMOND]), Listed([Vector((0, 0))]))
    assert not next(depths.way_out(difference, Vector((1,) * count), Fraction(2))).holds
    cases = depths.enclosed_ball(difference, [[(row, 0) for row in range(count)]], Fraction(0))
    assert [case.rule for case in cases if not case.holds] == ["solid_cones"]


def test_a_certificate_has_at_most_six_dimensions():
    six, seven = (bounds([[1] * size], [], 0, [1] * size, size) for size in (6, 7))
    assert (verify(six).status, verify(seven).status) == ("verified", "malformed")
