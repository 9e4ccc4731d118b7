"""Each rule for a Gram matrix, for long rows and for rays: true claims, and forgeries at every position."""

from fractions import Fraction as F

import numpy as np
import pytest

from proofs_check import InvariantViolation, verify
from proofs_check.answers.exact import Vector
from proofs_check.answers.mixtures import Mixture
from proofs_check.answers.points import least_squares, nearest_weights
from proofs_check.answers.polytopes import Listed
from proofs_check.answers.verdicts import require
from tests.checker.forge import certificate, nearest, points, texts, unit
from tests.tampering import changed

N = 7
TINY = F(1, 10**30)


def weights(gram, support, value, bound=None, linear=None, tangent=None, shift=None, centre=0, squares=()):
    zeros = [0] * len(gram)
    problem = {"type": "gram", "gram": [texts(*row) for row in gram], "linear": texts(*linear or zeros)}
    squares = [{"pivot": str(pivot), "rows": [texts(*row) for row in rows]} for pivot, rows in squares]
    return certificate("weights", problem, support, version=2) | {
        "value": str(value),
        "lower_bound": str(value if bound is None else bound),
        "tangent": texts(*tangent or [support.get(i, 0) for i in range(len(gram))]),
        "convexity": {"shift": texts(*shift or zeros), "centre": centre, "squares": squares},
    }


def identity(centre=0):
    """About the centre k, the identity has H = Σ eᵢeᵢᵀ + 11ᵀ, on the other rows."""
    others = [unit(i, N) for i in range(N) if i != centre] + [[int(i != centre) for i in range(N)]]
    squares = [(1, [[entry] for entry in column]) for column in others]
    evenly = dict.fromkeys(range(N), F(1, N))
    return weights([unit(i, N) for i in range(N)], evenly, F(1, N), centre=centre, squares=squares)


def with_rays(hull, rays, support, along, x, squared, target=None, **bounds):
    problem = points(*hull, target=target) | {"type": "polyhedron", "rays": [texts(*ray) for ray in rays]}
    claim = {"version": 2, "rays": list(along), "ray_weights": texts(*along.values())}
    return nearest(problem, support, x, squared, "bounds" if bounds else "nearest_point", **claim, **bounds)


HALVES, SADDLE, FLAT = {0: F(1, 2), 1: F(1, 2)}, [[0, 1], [1, 0]], [[0] * N] * N
OPTIMA = {
    **{f"the identity about row {k}": identity(k) for k in range(N)},
    "one row": weights([[-3]], {0: 1}, -1, linear=[2]),
    "a linear term": weights([[1, 0], [0, 4]], {0: "7/10", 1: "3/10"}, "31/20", linear=[1, 0]),
    "no symmetry": weights([[1, 3], [-3, 1]], HALVES, "1/2"),
    "a wide square": weights([[0, 0, 0], [0, 5, 5], [0, 5, 5]], {0: 1}, 0, squares=[("1/4", [[0, 0], [2, 4], [2, 4]])]),
    "a rest with no room": weights([[0, 0, 0], [0, 3, 1], [0, 1, 3]], {0: 1}, 0),
    "a pivot of 0": weights([[1]], {0: 1}, 1, squares=[(0, [[5]])]),
    "a shift": weights([[1, 2], [2, 1]], {0: 1}, 1, shift=[1, 1]),
    "a tangent elsewhere": weights([[0, 0], [0, 0]], {0: 1}, 0, tangent=[3, -2]),
    "along a ray": with_rays([(1, 2)], [(-1, 0)], {0: 1}, {0: 1}, (0, 2), 4),
    "no ray in use": with_rays([(1, 2)], [(2, -1), (0, 0)], {0: 1}, {}, (1, 2), 5),
    "a ray of weight 0, and a target": with_rays([(1, 2)], [(0, -1)], {0: 1}, {0: 0}, (1, 2), 1, target=(1, 3)),
}
BOUNDS = {
    "an early stop": weights([[1, 0], [0, 4]], {0: 1}, 1, -1),
    "a tangent at the optimum": weights([[1, 0], [0, 4]], {1: 1}, 4, "4/5", tangent=["4/5", "1/5"]),
    "a shift too large": weights(SADDLE, HALVES, "1/2", "-1/4", shift=["3/2", "3/2"]),
    "an improving ray": with_rays([[2]], [[-1]], {0: 1}, {}, [2], 4, lower_bound="0"),
    "an improving point": with_rays([[2], [1]], [[0]], {0: 1}, {}, [2], 4, lower_bound="1"),
}
FORGED = [
    ("convexity", weights(SADDLE, HALVES, "1/2")),
    ("convexity", weights(SADDLE, HALVES, "1/2", squares=[(-2, [[0], [1]])])),
    ("convexity", weights([[0, 0], [0, -TINY]], {0: 1}, 0)),
    ("convexity", weights([[0, 0], [0, -TINY]], {0: 1}, 0, squares=[(-TINY, [[0], [1]])])),
    ("convexity", weights([[1, 0], [0, 1]], HALVES, "1/2", shift=[-TINY, 0], bound=0)),
    ("convexity", weights([[0, 0, 0], [0, 3, 1 + TINY], [0, 1, 3]], {0: 1}, 0)),
    ("convexity", weights(SADDLE, HALVES, "1/2", -9, shift=[1, 1 - TINY])),
    ("stated_bound", weights(SADDLE, HALVES, "1/2", TINY, shift=[1, 1])),
    ("stated_bound", weights([[1, 0], [0, 4]], {0: 1}, 1, -1 + TINY)),
    ("stated_bound", weights([[0, 0], [0, 0]], {0: 1}, 0, tangent=[1, 1])),
    ("stated_bound", weights([[0, 0], [0, 0]], {0: 1}, 0, tangent=["1/2", 0])),
    ("stated_value", weights([[1]], {0: 1}, 1 - TINY)),
    ("stated_value", weights([[1]], {0: 1}, 1 + TINY, 1)),
    ("convex_weights", weights([[0, 0], [0, 0]], {0: 2, 1: -1}, 0)),
    ("convex_weights", weights([[0]], {0: 2}, 0, tangent=[1])),
    ("known_vertices", weights([[0]], {1: 1}, 0)),
    ("known_vertices", weights([[0]], {(0,): 1}, 0)),
    ("known_vertices", with_rays([[0]], [[1]], {0: 1}, {1: 1}, [0], 0)),
    ("convex_weights", with_rays([[0]], [[1]], {0: 2}, {}, [0], 0)),
    ("weights_give_x", with_rays([[1]], [[-1]], {0: 1}, {0: "1/2"}, [0], 0)),
    ("weights_give_x", with_rays([[1]], [[-1]], {0: 1}, {0: 2}, [0], 0)),
    ("stated_distance", with_rays([[1]], [[1]], {0: 1}, {}, [1], 2)),
    ("optimality", with_rays([[2], [1]], [[1]], {0: 1}, {}, [2], 4)),
    ("stated_bound", with_rays([[2]], [[-TINY]], {0: 1}, {}, [2], 4, lower_bound=str(TINY))),
]


def forged_at(i):
    nothing, ones = dict.fromkeys(range(N), 0), [[1]] * N
    yield "stated_bound", weights(FLAT, {i - 1 if i else 1: 1}, 0, linear=unit(i, N, -TINY))
    yield "convexity", weights(FLAT, {0: 1}, 0, -1, shift=[-TINY if j == i else 1 for j in range(N)], centre=i)
    yield "convexity", changed(identity(), ("convexity", "squares", i, "pivot"), "3")
    yield "convexity", weights(FLAT, {0: 1}, 0, squares=[(d, [[0]] * N) for d in unit(i, N, -1)])
    yield "ray_optimality", with_rays([[1]], [[d] for d in unit(i, N, -TINY)], {0: 1}, {}, [1], 1)
    yield "ray_weights", with_rays([[1]], ones, {0: 1}, nothing | {i: -1}, [0], 0)
    for j in range(N):
        centre = min({0, 1, 2} - {i, j})
        gram = [unit(j, N, -TINY if i == j else TINY) if row == i else [0] * N for row in range(N)]
        yield "convexity", weights(gram, {centre: 1}, 0, centre=centre)


@pytest.mark.parametrize("name", [*OPTIMA, *BOUNDS])
def test_a_true_claim_is_accepted(name):
    verdict = verify((OPTIMA | BOUNDS)[name])
    assert (verdict.status, verdict.shown) == ("verified", "optimum" if name in OPTIMA else "bounds"), verdict


@pytest.mark.parametrize(("rule", "forged"), FORGED + [case for i in range(N) for case in forged_at(i)])
def test_a_forgery_is_refuted_by_its_rule(rule, forged):
    verdict = verify(forged)
    assert (verdict.status, verdict.shown) == ("refuted", None) and rule in verdict.rules, verdict


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        *[
            ("a wide square", (*place, "other"), 0)
            for place in [(), ("problem",), ("convexity",), ("convexity", "squares", 0)]
        ],
        *[("along a ray", (*place, "other"), 0) for place in [(), ("problem",)]],
        ("a wide square", ("problem", "type"), "points"),
        ("a wide square", ("problem", "gram"), []),
        ("a wide square", ("problem", "gram", 2), ["0", "5"]),
        ("a wide square", ("convexity",), 5),
        ("a wide square", ("convexity", "centre"), 3),
        ("a wide square", ("convexity", "squares", 0, "rows", 2), ["2"]),
        ("along a ray", ("problem", "rays", 0), ["-1"]),
        ("along a ray", ("ray_weights",), []),
    ],
)
def test_a_wrong_shape_is_malformed(name, path, value):
    assert verify(changed(OPTIMA[name], path, value)).status == "malformed"


def long_rules(rows, target, support, squared, lower=None):
    mixture = Mixture(list(support), Vector.of(support.values()))
    try:
        require(
            nearest_weights(
                [np.array(row, float) for row in rows], target and np.array(target), mixture, squared, lower
            )
        )
    except InvariantViolation as violation:
        return violation.invariants
    return ()


@pytest.mark.parametrize("i", range(N))
def test_long_rows_at_every_position(i):
    basis, evenly = [unit(j, N) for j in range(N)], dict.fromkeys(range(N), F(1, N))
    assert long_rules(basis, None, evenly, F(1, N)) == ()
    assert long_rules(basis, [1] * N, evenly, F((N - 1) ** 2, N)) == ()
    assert long_rules(basis, unit(i, N, 3), {i: 1}, 4) == ()
    assert long_rules(basis, unit(i, N, 3), {i: 1}, 5) == ("stated_distance",)
    others = {j: F(1, N - 1) for j in range(N) if j != i}
    assert long_rules(basis, None, others, F(1, N - 1)) == ("optimality",)
    assert long_rules(basis, None, others, F(1, N - 1), 0) == ()
    assert long_rules(basis, None, others, F(1, N - 1), TINY) == ("stated_bound",)
    assert long_rules([[0]] * N, None, {i: 2}, 0) == ("convex_weights",)
    assert long_rules(basis, [0] * N, {N: 1}, 0) == long_rules(basis, None, {-1: 1}, 1) == ("known_vertices",)


@pytest.mark.parametrize("gram", [[[0, 0], [0, -1]], [[0, 0, 0], [0, 2, 1], [0, 1, 4]]])
def test_a_rest_that_misses_by_one(gram):
    in_lowest_terms = [(0, [[0]] * len(gram))]
    assert verify(weights(gram, {0: 1}, 0, squares=in_lowest_terms)).rules == ("convexity",)


@pytest.mark.parametrize("i", range(1, N))
def test_a_shift_counts_on_every_row(i):
    """−wᵢ² is least at eᵢ, and the shift makes it −wᵢ."""
    gram = [unit(i, N, -(j == i)) for j in range(N)]
    assert verify(weights(gram, {i: 1}, -1, shift=unit(i, N))).shown == "optimum"


def test_a_matrix_needs_a_row():
    empty = changed(weights([[1]], {0: 1}, 1), ("problem", "gram"), [])
    assert "gram must be a list that is not empty" in verify(empty).message


@pytest.mark.parametrize("square", [(0, [[0]] * N), (1, [[]] * N)])
def test_needless_squares_are_refused(square):
    assert verify(weights(FLAT, {0: 1}, 0, squares=[square] * (2 * N))).status == "verified"
    verdict = verify(weights(FLAT, {0: 1}, 0, squares=[square] * (2 * N + 1)))
    assert verdict.status == "malformed" and f"limit of {2 * N}" in verdict.message


def test_squares_whose_denominators_pile_up_are_refused():
    squares = [(F(1, base**400), [[0], [1]]) for base in (2, 3)]
    assert verify(weights([[0, 0], [0, 1]], {0: 1}, 0, squares=squares[:1])).status == "verified"
    verdict = verify(weights([[0, 0], [0, 1]], {0: 1}, 0, squares=squares))
    assert verdict.status == "malformed" and "pile up" in verdict.message


def broken_by_fit(columns, b, coefficients, squared_residual, lower_bound=None):
    """The rules that a claim about the least ‖Ax − b‖² over x ≥ 0 breaks."""
    x = Mixture(list(coefficients), Vector.of(coefficients.values()))
    cases = least_squares(Listed(list(map(Vector.of, columns))), Vector.of(b), x, squared_residual, lower_bound)
    return {case.rule for case in cases if not case.holds}


def test_a_true_nonnegative_fit_is_accepted():
    assert broken_by_fit([(2, 0), (0, 1)], (1, -3), {0: F(1, 2)}, 9) == set()
    assert broken_by_fit([(2, 0), (0, 1)], (1, -3), {0: F(1, 2), 1: 0}, 9) == set()
    assert broken_by_fit([(2, 0), (0, 1)], (-1, -3), {}, 10) == set()


@pytest.mark.parametrize("error", [TINY, -TINY])
def test_a_fit_states_its_own_residual(error):
    assert broken_by_fit([(2, 0), (0, 1)], (1, -3), {0: F(1, 2)}, 9 + error) == {"stated_distance"}


@pytest.mark.parametrize("i", range(N))
def test_a_fit_has_no_negative_coefficient_and_leaves_no_useful_column_out(i):
    basis, b = [unit(j, N) for j in range(N)], [-1 if j == i else 1 for j in range(N)]
    assert broken_by_fit(basis, b, dict(enumerate(b)), 0) == {"ray_weights"}
    assert broken_by_fit(basis, unit(i, N, TINY), {}, TINY**2) == {"ray_optimality", "optimality"}


def test_a_fit_that_overshoots_is_not_optimal():
    """No column helps at x = 2, but less of the one in use would."""
    assert broken_by_fit([(1,)], (1,), {0: 2}, 1) == {"optimality"}


def test_a_fit_bounds_the_residual_only_if_no_column_helps():
    """The least squared residual is 9. At x = 2 the residual is r = (1, 3), which proves (rᵀb)²/‖r‖² = 64/10."""
    column, b = [(1, 0)], (1, -3)
    assert broken_by_fit(column, b, {0: 2}, 10, lower_bound=F(64, 10)) == set()
    assert broken_by_fit(column, b, {0: 2}, 10, lower_bound=F(64, 10) + TINY) == {"stated_bound"}
    assert broken_by_fit([(TINY,)], (1,), {}, 1, lower_bound=0) == set()
    assert broken_by_fit([(TINY,)], (1,), {}, 1, lower_bound=TINY) == {"stated_bound"}
