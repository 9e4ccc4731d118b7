"""The invariants look at every coordinate of a wide vector, and at every cycle of a long run."""

from dataclasses import replace
from fractions import Fraction as F

import pytest

from proofs_check import InvariantViolation, Step, verify
from proofs_check.answers.exact import Vector
from proofs_check.answers.reading.nodes import Node
from proofs_check.answers.reading.points import read_polytope
from proofs_check.runs import invariants
from proofs_check.runs.monitor import Monitor
from proofs_check.runs.replay import read_step
from tests.checker.forge import corral, function, major, modular, points, run, start, term, unit

N = 9
POSITIONS = pytest.mark.parametrize("i", range(N))


def simplex_steps():
    """On the unit vectors, each cycle takes in one more, and x is their mean."""
    yield start(0, *unit(0, N))
    for k in range(2, N + 1):
        yield from (major(k - 1), corral(dict.fromkeys(range(k), F(1, k)), *[F(1, k)] * k, *[0] * (N - k)))


SIMPLEX, STEPS = points(*(unit(i, N) for i in range(N))), list(simplex_steps())


def watched(problem, steps, rule="linopt"):
    monitor = Monitor(read_polytope(Node(problem, "problem")), rule)
    for step in steps:
        monitor.watch(read_step(Node(step, "step"), monitor.last))
    return monitor


def holding(comparisons):
    return [comparison.holds for comparison in comparisons]


def test_every_corral_is_held_to_the_optimum():
    assert verify(run(SIMPLEX, *STEPS, converged=True)).ok
    assert watched(SIMPLEX, STEPS).finish(True).checks["convergence_rate"].count == (N - 1) + N


@pytest.mark.parametrize("cycle", range(1, N))
def test_a_cycle_that_goes_nowhere_is_caught_whenever_it_comes(cycle):
    stay = STEPS[2 * cycle - 2] | {"kind": "corral"}
    with pytest.raises(InvariantViolation) as caught:
        watched(SIMPLEX, [*STEPS[: 2 * cycle], stay])
    lemmas = {"valid_step", "strict_decrease", "new_vertex_survives", "good_cycle_drop", "segment_drop"}
    assert (set(caught.value.invariants), caught.value.step) == (lemmas, 2 * cycle)


def test_every_demand_on_a_steps_form_is_made():
    monitor = watched(SIMPLEX, STEPS[:2])
    minor = Step("minor", (0,), Vector((1,)), Vector(tuple(unit(0, N))), Vector((1, 0)), F(0))
    for spoiled, words in (({"alpha": None}, "α and θ"), ({"weights": Vector((-1,), -1)}, "denominators")):
        with pytest.raises(InvariantViolation, match=words):
            monitor.observe(replace(minor, **spoiled))


@POSITIONS
def test_the_shortest_improving_vertex_is_found_anywhere(i):
    rows = [[0, 9], *([-3 if e == i else -4, 0] for e in range(N))]
    assert verify(run(points(*rows), start(0, 0, 9), major(i + 1), rule="minnorm")).ok
    assert not verify(run(points(*rows), start(0, 0, 9), major((i + 1) % N + 1), rule="minnorm")).ok


@POSITIONS
@pytest.mark.parametrize("sign", [1, -1])
def test_f_and_the_vertex_bound_see_every_coordinate(i, sign):
    weights = [3 * sign if e == i else 1 for e in range(N)]
    assert holding(invariants.vertex_bound(Vector(tuple(weights)), F(5, 2))) == [False]
    last_only = function(N, term("cut", range(N), [1, 1, 1], tails=[(i + k) % N for k in (1, 2, 3)], heads=[i] * 3))
    for problem in (modular(*weights), last_only):
        f = read_polytope(Node(problem, "f")).function
        assert [holding(invariants.stated_gain(f, gain)) for gain in (2, 3, 4)] == [[False], [True], [False]]


@POSITIONS
def test_the_rounding_can_stop_anywhere(i):
    after_negatives = Vector(tuple(range(N - i, -i, -1))[::-1]).plus(-1, Vector((1,) * N))
    assert invariants.rounded(after_negatives, F(0)) == set(range(i))
    at_a_step = Vector((-1, *[0] * i, *[2] * (N - 1 - i)), 3)
    assert invariants.rounded(at_a_step, F(2 * N, 3)) == set(range(i + 1))
    assert invariants.rounded(at_a_step, F(3 * N + 1, 3)) == set(range(N))


@POSITIONS
def test_the_telescoping_sum_has_every_term(i):
    """For a modular f and a point x with x(V) = f(V), Δ(x) = xᵀ(x − w)."""
    weights, x = [e * e for e in range(N)], [e * e + 1 - N * (e == i) for e in range(N)]
    base, gap = read_polytope(Node(modular(*weights), "f")), sum(a * (a - w) for a, w in zip(x, weights, strict=True))
    for error, right in ((0, True), (1, False), (-1, False)):
        assert (
            holding(invariants.robust_fujishige(invariants.Prefixes(base, Vector(tuple(x))), F(gap + error)))[0]
            == right
        )
    lowest = Vector(tuple(-w for w in weights))
    base = read_polytope(Node(modular(*[0] * N), "f"))
    assert list(invariants.robust_fujishige(invariants.Prefixes(base, lowest), F(0)))[1].left == sum(weights)


def test_the_iteration_bound_and_the_count():
    f, point = read_polytope(Node(modular(F(1, 6), 0), "f")).function, Vector((1,))
    kinds = ["start", *["major", "minor", "corral"] * 7]
    steps = [Step(kind, (0,), point, point) for kind in kinds]

    def claim(epsilon, iterations, bound, steps=steps):
        return holding(invariants.iteration_bound(f, F(epsilon), steps, iterations, bound))

    assert claim("3/2", 14, 7 * 2) == [True, True, True]  # 72 · 2/36 over 9/4 is just below 2
    assert claim("1/10", 14, 7 * 400) == [True, True, True]
    assert claim("3/2", 13, 13)[:2] == claim("3/2", 15, 15)[:2] == [False, False]
    assert claim("3/2", 15, 14, [*steps, steps[1]]) == [True, True, False]
    assert (claim(0, 14, None), claim(0, 14, 0)) == ([True, True], [True, False])


@POSITIONS
def test_the_best_level_set_can_be_of_any_size(i):
    """f is modular and x is its base. The i negative coordinates are a level set, and only it has g = 0."""
    x = [e - i if e < i else e + 1 for e in range(N)]
    prefixes = invariants.Prefixes(read_polytope(Node(modular(*x), "f")), Vector(tuple(x)))
    assert holding(invariants.level_set_gap(prefixes, F(0))) == [True]
