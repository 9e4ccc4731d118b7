"""Audits on base polytopes and users' oracles, from full steps and from iterates alone."""

import ast
from fractions import Fraction as F
from itertools import permutations, product
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import exactwolfe as ew
import proofs_check
from exactwolfe import families
from exactwolfe.core.algorithm.corral import Corral
from exactwolfe.core.numbers.vectors import Vector
from exactwolfe.crosscheck.audit import proposals
from exactwolfe.crosscheck.textbook import float_fujishige_wolfe
from exactwolfe.testing import assert_valid_iterates, assert_valid_run
from proofs_check.runs.invariants import NAMES
from tests.crosscheck.logging_solver import degenerate_function, greedy_oracle, run

FROZEN = Path(__file__).parent / "frozen"
WOLFE = [(0, 2), (3, 0), (-2, 1)]
ITERATES = [(0, 2), (12 / 13, 18 / 13), (3 / 26, 15 / 26)]
SEGMENT = families.table([0, 3, 3, 1])  # its base polytope runs from (3, −2) to (−2, 3)
STOP = {"kind": "stop"}


def start(**vertex):
    return {"kind": "start", "corral": [vertex], "weights": [1]}


def logged(f, dtype=np.float64, fault=None, **options):
    return run(greedy_oracle(f, dtype, fault), len(f.ground), dtype, fault, **options)


def broken(audit):
    return {failure.rule for failure in audit.failures + audit.later_failures}


class Box:
    """[−1, 2] × [1/3, 1] × [−3, −1]. Where a direction is 0, it answers with a point that is no vertex."""

    dimension = 3
    sides = ((-1, 2), (F(1, 3), 1), (-3, -1))

    def minimize(self, direction):
        return [
            low if d > 0 else high if d < 0 else F(low + high, 2)
            for d, (low, high) in zip(direction, self.sides, strict=True)
        ]


def test_the_frozen_logs_of_version_2():
    audit = ew.audit_run(SEGMENT, FROZEN / "log-v2.jsonl")
    assert audit.ok and audit.divergence is None and set(audit.counts) == set(NAMES)
    audit = ew.audit_iterates(SEGMENT, FROZEN / "log-iterates-v2.jsonl")
    assert audit.ok and (audit.dtype, audit.rtol) == ("float32", F(1, 10**4))
    assert set(audit.counts) | set(audit.untested) == {*NAMES, "every_cycle_drop"}
    assert not set(audit.counts) & set(audit.untested)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
@pytest.mark.parametrize("unit", [1, F(1, 10)])
def test_sound_solvers_pass_on_degenerate_functions(dtype, unit):
    for seed in range(12):
        f = degenerate_function(seed) * unit
        assert not ew.audit_run(f, float_fujishige_wolfe(len(f.ground), f, dtype)["steps"]).failures
        steps, iterates = logged(f, dtype, enough=unit / 2 if seed % 2 else None)
        assert_valid_run(f, steps)
        assert_valid_iterates(f, iterates)


def test_the_float_minimizer_agrees_with_brute_force():
    for seed in range(20):
        f = degenerate_function(seed, max_size=6)
        n = len(f.ground)
        least = min(f([i for i in range(n) if bits[i]]) for bits in product((0, 1), repeat=n))
        answer = float_fujishige_wolfe(n, lambda subset, f=f: float(f(subset)) * 2.0**600)
        assert f(answer["minimizer"]) == least == answer["value"] / 2.0**600


@pytest.mark.parametrize(
    ("fault", "by_steps", "by_iterates"),
    [
        ("takes f(∅) for 0", {"valid_step", "vertex_bound"}, {"valid_step"}),
        ("sorts by size", {"valid_step"}, {"every_cycle_drop"}),
        ("keeps zero weights", {"new_vertex_survives", "segment_drop"}, {"every_cycle_drop"}),
        ("creeps", {"good_cycle_drop", "segment_drop"}, {"every_cycle_drop"}),
        ("overshoots", {"strict_decrease"}, {"strict_decrease", "valid_step"}),
        ("does not normalize", {"robust_fujishige", "level_set_gap"}, {"valid_step"}),
        ("logs idle minor cycles", {"good_cycle_window"}, set()),
        ("forgets to move", {"convergence_rate"}, {"convergence_rate"}),
        ("stops early", {"optimality"}, {"optimality"}),
    ],
)
def test_a_planted_fault_breaks_its_invariants(fault, by_steps, by_iterates):
    for seed in range(300):
        f = degenerate_function(seed, max_size=5)
        steps, iterates = logged(f, fault=fault)
        by_steps = by_steps and by_steps - broken(ew.audit_run(f, steps))
        by_iterates = by_iterates and by_iterates - broken(ew.audit_iterates(f, iterates))
        if not (by_steps or by_iterates):
            return
    pytest.fail(f"never broken: {by_steps}, {by_iterates}")


def test_the_gap_comes_from_the_true_oracle():
    """The visited vertices alone would show a finished run."""
    f = families.table([0, 3, -1, 1])  # at (3, −2), Δ(x) = 5 and Edmonds' gap is 1
    for audit in ew.audit_run(f, [start(ordering=[0, 1]), STOP]), ew.audit_iterates(f, [(3, -2)]):
        assert broken(audit) == {"optimality"} and "Edmonds' gap is 1, and Δ(x) is at least 5" in str(audit)
    assert ew.audit_iterates(f, [(3, -2)], epsilon=2.24) and not ew.audit_iterates(f, [(3, -2)], epsilon=2.23)


def test_a_run_may_stop_once_edmonds_gap_is_below_the_grain():
    x = [(3, -2), (2.5, -1.5)]  # the gap is 1/2
    assert "proves that a level set" in str(ew.audit_iterates(families.table([0, 3, -1, 1]), x))
    assert ew.audit_iterates(families.table([0, 30, -10, 10]) * F(1, 10), x)
    assert not ew.audit_iterates(families.table([0, 3.25, -1, 1]), x)


def test_a_run_may_stop_on_a_set_that_only_its_own_order_of_a_tie_shows():
    """The only minimizer is {0, 2}, of value −1, and x⁻(V) is −3/2. In the order 0, 1, 2, 3 no prefix is below 0."""
    arcs = [(0, 2, 2), (2, 0, 2), (1, 3, 3)]
    f = families.modular([-1, -1, 0, 2]) + families.cut(arcs, "s", "t", ["s", *range(4), "t"])
    assert ew.audit_iterates(f, [(-3, 2, 2, -1), (-0.5, -0.5, -0.5, 1.5)])
    assert broken(ew.audit_iterates(f, [(-0.4, -0.55, -0.6, 1.55)])) == {"optimality"}


def test_rounding_too_coarse_to_tell_is_undecided():
    """The same f, with two more elements and a huge arc between them."""
    arcs = [(0, 2, 2), (2, 0, 2), (1, 3, 3), (4, 5, 10**9)]
    f = families.modular([-1, -1, 0, 2, 0, 0]) + families.cut(arcs, "s", "t", ["s", *range(6), "t"])
    iterates = [(-0.4, -0.55, -0.6, 1.55, 0, 0)]
    assert ew.audit_iterates(f, iterates, rtol=0).outcome == "wrong"
    audit = ew.audit_iterates(f, iterates, dtype="float32")
    assert (audit.outcome, audit.ok, audit.failures) == ("undecided", False, ()) and "too coarse" in audit.summary


@pytest.mark.parametrize("unit", [1, F(1, 10)])
def test_one_huge_weight_does_not_make_an_early_stop_right(unit):
    """The run stops at its first vertex, whose best level set misses the minimum by one unit."""
    arcs = [(0, 2, 2), (2, 0, 2), (1, 3, 3)]
    f = (families.modular([-1, -1, 0, 2, -(10**9)]) + families.cut(arcs, "s", "t", ["s", *range(4), "t"])) * unit
    ordering = [4, 0, 1, 3, 2]
    log = [start(ordering=ordering), STOP]
    assert ew.audit_run(f, log).outcome == "undecided" and ew.audit_run(f, log, rtol=0).outcome == "wrong"
    assert ew.audit_iterates(f, [ew.BasePolytope(f).greedy_vertex(ordering)]).outcome == "undecided"


@pytest.mark.parametrize(("polytope", "iterates"), [(WOLFE, ITERATES), (SEGMENT, [(3, -2), (0.5, 0.5)])])
def test_the_last_x_alone_is_no_run(polytope, iterates):
    """A line after the loop logs it once. An x that is changed in place leaves copies of it."""
    assert "not audited" not in str(ew.audit_iterates(polytope, iterates))
    for copies in (1, 3):
        audit = ew.audit_iterates(polytope, iterates[-1:] * copies)
        assert audit.outcome == "undecided" and "only its last x" in audit.summary


def test_a_log_that_starts_late_says_so():
    audit = ew.audit_iterates(WOLFE, ITERATES[1:])
    assert audit.ok and "the cycles that led to it were not audited" in str(audit)


def test_every_vertex_is_found_from_its_coordinates():
    for seed in range(12):
        f = degenerate_function(seed, max_size=4) * F(1, 7)
        polytope = ew.BasePolytope(f)
        vertices = {polytope.greedy_vertex(ordering) for ordering in permutations(f.ground)}
        for vertex in vertices:
            assert not ew.audit_run(f, [{"dtype": "float32"}, start(point=np.array(vertex, np.float32))]).failures
        if len(vertices) > 1:
            between = np.array(sorted(vertices)[:2], float).mean(axis=0)
            assert "is a vertex" in ew.audit_run(f, [start(point=between)]).failures[0].statement


def test_a_large_f_of_the_empty_set_excuses_its_rounding():
    f = degenerate_function(4) * F(1, 10) + families.modular([0], constant=10**4)
    steps, iterates = logged(f, np.float32, enough=0.05)
    assert ew.audit_run(f, steps, rtol=0) and ew.audit_iterates(f, iterates, rtol=0)


def test_a_large_callable_is_an_assumption():
    def f(subset):
        return min(len(subset), 3) * 5 - sum(subset)

    polytope = ew.BasePolytope(f, range(12), integer_valued=True)
    audit = ew.audit_run(polytope, float_fujishige_wolfe(12, f)["steps"])
    assert audit.ok and "assuming that f is submodular" in str(audit)


def in_floats(size, seed):
    """A submodular function, but for the rounding of its sums."""
    costs = np.random.default_rng(seed).integers(-9, 9, size) / 10
    return lambda subset: min(len(subset), 5) ** 0.5 + sum(costs[i] for i in sorted(subset))


@pytest.mark.parametrize(("size", "value_error"), [(7, 1e-14), (7, 1e-7), (11, 1e-14)])
def test_a_callable_may_be_off_by_its_value_error(size, value_error):
    for seed in range(2):
        f = in_floats(size, seed)
        polytope = ew.BasePolytope(f, range(size), value_error=value_error)
        steps, iterates = run(greedy_oracle(f), size)
        assert_valid_run(polytope, steps)
        assert_valid_iterates(polytope, iterates)
        assert ew.cross_check(polytope, x=iterates[-1]) and not ew.cross_check(polytope, x=iterates[0])
        assert broken(ew.audit_iterates(polytope, iterates[:1])) == {"optimality"}


@pytest.mark.parametrize("size", [7, 12])
def test_a_callable_that_rounds_is_asked_for_its_value_error(size):
    f = in_floats(size, 0)
    with pytest.raises(ew.NotSubmodular, match="give a value_error"):
        ew.audit_iterates(ew.BasePolytope(f, range(size)), run(greedy_oracle(f), size)[1][:1])


def test_the_polytope_of_a_function_that_is_off_by_its_whole_value_error():
    """f is within 1 of the constant 0, and the added term 2|S|(2 − |S|) just makes it modular."""
    polytope = ew.BasePolytope(lambda subset: -1 if len(subset) == 1 else 1, "ab", value_error=1)
    assert polytope.greedy_vertex("ab") == polytope.greedy_vertex("ba") == (0, 0)
    with pytest.raises(ew.NotSubmodular):
        ew.BasePolytope(lambda subset: -1 if len(subset) == 1 else 1, "ab", value_error=0.9)


def test_a_value_error_is_allowed_for_in_a_base_that_is_nearly_0():
    polytope = ew.BasePolytope(lambda s: (("b" in s) != ("c" in s)) + 1e-5 * ("a" in s), "abc", value_error=1e-6)
    assert ew.cross_check(polytope, x=[1e-5, 0, 0]).ok
    assert ew.cross_check(polytope, x=[1e-5, 1e-4, -1e-4]).outcome == "wrong"


def test_a_callable_that_is_not_submodular_is_no_fault_of_the_log():
    def f(subset):
        return 5 * (set(subset) == {3, 7})

    with pytest.raises(ew.InputError, match="not submodular"):
        ew.audit_run(ew.BasePolytope(f, range(12)), [start(ordering=[3, 7, 0, 1, 2, 4, 5, 6, 8, 9, 10, 11]), STOP])
    with pytest.raises(ew.NotSubmodular):
        ew.audit_iterates(ew.BasePolytope(f, range(12)), [[0, 0, 0, -2, 0, 0, 0, -1, 0, 0, 0, 0]])


@pytest.mark.parametrize("target", [None, (0.25, 5, -2.5)])
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_a_users_oracle(target, dtype):
    def lowest(x):
        return (np.array(Box().minimize(x), float) - (target or 0)).astype(dtype)

    steps, iterates = run(lowest, 3, dtype)
    assert ew.audit_run(Box(), steps, target=target) and ew.audit_iterates(Box(), iterates, target=target)
    assert broken(ew.audit_run(Box(), [*steps[:2], STOP], target=target)) == {"optimality"}
    assert broken(ew.audit_run(Box(), [start(point=[9, 9, 9])], target=target)) == {"valid_step"}
    _, creeping = run(lowest, 3, dtype, "creeps")
    assert "every_cycle_drop" in broken(ew.audit_iterates(Box(), creeping[:2], target=target))


def test_iterates_on_listed_points():
    assert ew.audit_iterates(WOLFE, ITERATES) and ew.audit_iterates(np.add(WOLFE, 5), iter(ITERATES), target=(5, 5))
    assert ew.audit_iterates(WOLFE, np.array(ITERATES, np.float32)).dtype == "float32"
    assert ew.audit_iterates(WOLFE, pd.DataFrame(ITERATES)).counts["every_cycle_drop"] == 2
    assert broken(ew.audit_iterates(WOLFE, ITERATES[:2])) == {"optimality"}
    assert "leave out the direction" in str(ew.audit_iterates(WOLFE, [(0, 0), *ITERATES]))
    assert "not a finite number" in str(ew.audit_iterates(WOLFE, [(0, 2), (np.nan, 0)]))
    outside = ew.audit_iterates([*WOLFE, (10**12, 10**12)], [(0, 2), (12 / 13, 18 / 13), (3 / 26, 15 / 26 - 1e-7)])
    assert (outside.failures[0].step, outside.failures[0].rule) == (2, "valid_step")  # a far point excuses nothing


def test_any_tied_vertex_may_have_entered():
    """From (0, 1), the rows (1, 0) and (−100, 0) tie, and the second gives a small drop."""
    points = [(0, 1), (1, 0), (-100, 0)]
    iterates = [(0, 1), (-100 / 10001, 10000 / 10001), (0, 0)]
    assert ew.audit_iterates(points, iterates)


def test_a_wasted_cycle_has_its_cause_named():
    points = [(-2, 0), (-1, 1), (-1, 0)]
    as_printed = ew.wolfe(points, start=0, as_printed=True, check=False)
    audit = ew.audit_iterates(points, [tuple(step.x) for step in as_printed.steps if step.kind in ("start", "corral")])
    assert broken(audit) == {"every_cycle_drop"}
    assert "the answer may still be right" in str(audit) and "weight was 0" in str(audit)


def test_a_float32_log_of_listed_points_is_held_to_the_rtol_of_release_0_2():
    """The affine minimizer of the two points has the weights 1/2."""
    points, closing = [(1, 1), (-1, 1)], {"kind": "corral", "corral": [0, 1], "weights": [0.50001, 0.49999]}
    log = [{"dtype": "float32"}, start(point=[1, 1]), {"kind": "major", "vertex": 1}, closing, STOP]
    audit = ew.audit_run(points, log)
    assert (audit.outcome, audit.rtol) == ("wrong", F(1, 10**9)) and ew.audit_run(points, log, rtol=1e-4)


def test_listed_points_may_be_named_by_their_coordinates():
    assert ew.audit_run([(1, 1), (0.1, 0)], [{"dtype": "float32"}, start(point=np.float32([0.1, 0])), STOP])
    assert broken(ew.audit_run(WOLFE, [start(point=[0, 2.001])])) == {"valid_step"}


@pytest.mark.parametrize(
    ("polytope", "log", "message"),
    [
        (SEGMENT, [start(ordering=[1, 2])], r"log\[0\]: an \"ordering\" must hold each position from 0 to 1 once"),
        (SEGMENT, [start(ordering=[0.5, 1])], "must hold whole numbers"),
        (SEGMENT, [start(point=[1, 2, 3])], "has length 3, not 2"),
        (SEGMENT, [start(point=[[3], [-2]])], "flat list"),
        (SEGMENT, [start(order=[0, 1])], "is not a row, an"),
        (SEGMENT, [{"kind": "major", "vertex": 0}], "has no rows"),
        (SEGMENT, [{"rule": "minnorm"}, STOP], "needs the points listed"),
        (WOLFE, [start(ordering=[0, 1])], "these are listed points"),
        (Box(), [start(ordering=[0, 1, 2])], 'needs each vertex as a "point"'),
        (len, [STOP], "needs its ground set"),
    ],
)
def test_a_log_of_something_else_is_refused(polytope, log, message):
    with pytest.raises(ew.InputError, match=message):
        ew.audit_run(polytope, log)


@pytest.mark.parametrize(
    ("iterates", "message"),
    [
        ([], "holds no"),
        ([np.zeros(2)] * 2, "log a copy"),
        ([STOP], "pass full steps to audit_run"),
        (3, "a list"),
        ([(0, 2), (1, 2, 3)], r"iterates\[1\]: x has length 3"),
    ],
)
def test_what_is_no_list_of_iterates_is_refused(iterates, message):
    with pytest.raises(ew.InputError, match=message):
        ew.audit_iterates(WOLFE, iterates)


def test_a_fault_in_our_solver_is_never_a_verdict(monkeypatch):
    def even(corral):
        return Vector((1,) * len(corral.names), len(corral.names))

    monkeypatch.setattr(Corral, "affine_minimizer", even)
    with pytest.raises(proofs_check.InvariantViolation, match="affine minimizer"):
        ew.audit_run(WOLFE, FROZEN / "log-v1.jsonl")


@pytest.mark.parametrize("weights", [{0: F(2)}, {0: F(1)}])
def test_a_wrong_projection_is_never_a_verdict(monkeypatch, weights):
    class Proposed:
        def __init__(self, *_):
            self.weights = weights

    monkeypatch.setattr(proposals.Projector, "_weights_by_floats", lambda *_: {0: F(1)})
    assert ew.audit_iterates(WOLFE, ITERATES)  # the exact solver takes over
    monkeypatch.setattr(proposals, "min_norm_point", Proposed)
    with pytest.raises(proofs_check.InvariantViolation):
        ew.audit_iterates(WOLFE, ITERATES)


def test_nothing_in_the_checker_uses_the_door_of_the_audit():
    for path in Path(proofs_check.__file__).parent.rglob("*.py"):
        imports = [node for node in ast.walk(ast.parse(path.read_bytes())) if isinstance(node, ast.ImportFrom)]
        assert not [a for node in imports for a in node.names if "live.logs" in f"{node.module}.{a.name}"], path


def test_a_point_on_any_polytope():
    assert ew.cross_check(ew.BasePolytope(SEGMENT), x=[0.5, 0.5]) and ew.cross_check(SEGMENT, x=[0.5, 0.5])
    verdict = ew.cross_check(ew.BasePolytope(SEGMENT), x=[1, 0])
    assert (verdict.ok, verdict.squared_error, verdict.gap, verdict.squared_infeasibility) == (False, F(1, 2), 3, 0)
    assert ew.cross_check(ew.BasePolytope(SEGMENT), x=[1, 0], target=(2, 1))
    assert ew.cross_check(Box(), x=[0, 1 / 3, -1]).exact.status == "conditional"
    assert ew.cross_check(Box(), x=[0, 1 / 3]).outcome == "not understood"
    assert ew.cross_check(Box(), x=[0, np.nan, 0]).outcome == "wrong"
    with pytest.raises(ew.InputError, match="weights need the points listed"):
        ew.cross_check(Box(), weights=[1])


def test_a_right_point_is_not_projected_on_the_polytope_until_that_is_asked_for():
    calls = []

    class Counted(Box):
        def minimize(self, direction):
            calls.append(direction)
            return super().minimize(direction)

    ew.min_norm_point(Counted())
    for_one_solve = len(calls)
    verdict = ew.cross_check(Counted(), x=[0, 1 / 3, -1])
    assert verdict.ok and len(calls) == 2 * for_one_solve + 1
    assert verdict.squared_infeasibility == (F(1, 3) - F(1 / 3)) ** 2


@pytest.mark.parametrize("x", [(0, 1 / 3, -1), (1, 1, -2), (5, 0, -2), (0, 0, 0)])
def test_a_polytope_gets_the_verdict_of_its_listed_vertices(x):
    own, listed = ew.cross_check(Box(), x=x), ew.cross_check(list(product(*Box.sides)), x=x, dtype="exact")
    for field in ("squared_error", "excess", "gap", "squared_infeasibility"):
        assert getattr(own, field) == getattr(listed, field)
    assert own.ok == (x == (0, 1 / 3, -1))
