"""Each invariant of a run: a forgery that breaks it, and the case of equality."""

from dataclasses import replace
from fractions import Fraction as F

import gmpy2
import pytest

from proofs_check import Comparison, InvariantViolation, Step, verify
from proofs_check.answers.exact import Vector
from proofs_check.answers.reading.nodes import Node
from proofs_check.answers.reading.points import read_polytope
from proofs_check.runs import invariants
from proofs_check.runs.monitor import Monitor
from proofs_check.runs.replay import read_step
from proofs_check.runs.report import Tally
from proofs_check.runs.schedule import Schedule
from proofs_check.runs.validity import affine_minimizer
from tests.checker.forge import WOLFE, WOLFE_STEPS, corral, major, minor, points, run, start, state, table

LINE = points([1], [-1])
ONE = table(0, 1, 1, 1)
SLOPE = points([2], [1], ["3/2"], [3])
STILL = [major(1), corral({0: 1}, 1)]  # a good cycle on LINE that goes nowhere
BAD = [major(1), minor([2, -1], 0, {0: 1}, 1), minor([1], 0, {0: 1}, 1), corral({0: 1}, 1)]
ONE_MINOR = [major(1), minor([2, -1], 0, {0: 1}, 1), corral({0: 1}, 1)]
DOWN = [start(0, 2), major(1), minor([-1, 2], "1/2", {1: 1}, 1), corral({1: 1}, 1)]
HALF = corral({(0, 1): "1/2", (1, 0): "1/2"}, "1/2", "1/2")


def wolfe_with(index, *steps, **options):
    return run(WOLFE, *WOLFE_STEPS[:index], *steps, **options)


def cut_at(alpha=("-3/7", "4/7", "6/7"), theta="21/34", support=None, x=("6/17", "9/17")):
    return wolfe_with(4, minor(alpha, theta, support or {1: "8/17", 2: "9/17"}, *x))


TRUE = {
    "Wolfe's example": wolfe_with(6, converged=True),
    **{f"its first {n} steps": wolfe_with(n) for n in range(1, 6)},
    "a drop of exactly Δ²/4Q²": run(LINE, start(0, 1), major(1), corral({0: "1/2", 1: "1/2"}, 0), converged=True),
    "a closing step that stays": run(SLOPE, *DOWN, converged=True),
    "Δ(x) = ε²": wolfe_with(1, converged=True, epsilon=2),
    "Δ(x) just above ε²": wolfe_with(2, epsilon="199/100"),
    "Δ(x) = ε² = 9": run(points([3], [0]), start(0, 3), converged=True, epsilon=3),
    "Δ(x) between ε² and 2ε": run(points(["1/2"], [0]), start(0, "1/2"), major(1), epsilon="1/3"),
    "either of two tied vertices": run(points([0, 1], [1, 0], [-2, 0]), start(0, 0, 1), major(2)),
    "the shortest vertex": wolfe_with(1, major(2), rule="minnorm"),
    "a shorter one on the plane": run(points([0, 2], [0, 2], [3, 0]), start(0, 0, 2), major(2), rule="minnorm"),
    "a zero weight kept": run(points([-2, 0], [-1, 1]), start(0, -2, 0), major(1), corral({0: 0, 1: 1}, -1, 1)),
    "a base polytope": run(ONE, start((0, 1), 1, 0), major((1, 0)), HALF, converged=True),
    "no elements": run(table(3), start(()), converged=True),
}
FORGED = [
    ("valid_step", "one vertex", run(LINE, state("start", {0: "1/2", 1: "1/2"}, [0]))),
    ("valid_step", "Σ λp = x", run(WOLFE, start(0, 0, 1))),
    ("valid_step", "sum to 1", run(LINE, state("start", {0: 2}, [2]))),
    ("valid_step", "has this vertex", wolfe_with(1, major(3))),
    ("valid_step", "may follow", wolfe_with(2, major(2))),
    ("valid_step", "may follow", wolfe_with(3, WOLFE_STEPS[2])),
    ("valid_step", "may follow", wolfe_with(3, WOLFE_STEPS[4])),
    ("valid_step", "may follow", wolfe_with(5, major(0))),
    ("valid_step", "not empty", wolfe_with(2, corral({}, 0, 2), *WOLFE_STEPS[3:])),
    ("valid_step", "has a weight", wolfe_with(2, WOLFE_STEPS[2] | {"weights": ["1"]}, *WOLFE_STEPS[3:])),
    ("valid_step", "has a weight", wolfe_with(2, WOLFE_STEPS[2] | {"corral": [0]}, *WOLFE_STEPS[3:])),
    ("valid_step", "dimension", wolfe_with(2, corral({0: 1}, 0), *WOLFE_STEPS[3:])),
    ("valid_step", "dimension", wolfe_with(2, corral({0: 1}, 0, 0, 0), *WOLFE_STEPS[3:])),
    ("valid_step", "opens only", wolfe_with(2, epsilon=2)),
    ("valid_step", "q minimizes", wolfe_with(1, major(2))),
    ("valid_step", "shortest", wolfe_with(2, rule="minnorm")),
    ("valid_step", "shortest", run(SLOPE, start(0, 2), major(2), rule="minnorm")),
    ("valid_step", "xᵀq < ‖x‖²", run(points([0, 5], [0, 5], [3, -4]), start(0, 0, 5), major(1), rule="minnorm")),
    ("valid_step", "only listed", run(ONE, start((0, 1), 1, 0), major((1, 0)), rule="minnorm")),
    ("valid_step", "gives α and θ", cut_at(alpha=[1])),
    ("valid_step", "α sums to 1", cut_at(alpha=("-6/7", "8/7", "12/7"))),
    ("valid_step", "α sums to 1", cut_at(alpha=("-3/14", "4/14", "6/14"))),
    ("valid_step", "affine minimizer", cut_at(alpha=(-1, 1, 1))),
    ("valid_step", "affine minimizer", cut_at(alpha=(-2, 1, 2))),
    ("valid_step", "θ = min", cut_at(theta="20/34")),
    ("valid_step", "θ = min", cut_at(theta="22/34")),
    ("valid_step", "positive weight", cut_at(support={0: "8/17", 2: "9/17"})),
    ("valid_step", "λ becomes", cut_at(support={1: "1/2", 2: "1/2"}, x=("1/2", "1/2"))),
    ("valid_step", "Σ λp = x", cut_at(x=("6/17", "8/17"))),
    (
        "valid_step",
        "some αᵢ < 0",
        run(points([-2, 0], [-1, 1]), start(0, -2, 0), major(1), minor([0, 1], 1, {1: 1}, -1, 1)),
    ),
    ("valid_step", "affine minimizer", wolfe_with(2, corral({0: "1/2", 1: "1/2"}, "3/2", 1))),
    ("valid_step", "affine minimizer", wolfe_with(4, WOLFE_STEPS[5])),
    ("valid_step", "negative", wolfe_with(4, corral({0: "-3/7", 1: "4/7", 2: "6/7"}, 0, 0))),
    ("valid_step", "only loses", run(points([1], [-1], [0]), start(0, 1), major(1), corral({2: 1}, 0))),
    ("valid_step", "only loses", run(points([0], [1], [-1]), start(1, 1), major(2), corral({0: 1, 1: 0}, 0))),
    ("valid_step", "ends at a corral", wolfe_with(2, converged=True, epsilon=1)),
    ("valid_step", "ends at a corral", wolfe_with(5, converged=True)),
    ("strict_decrease", "minor cycle", run(LINE, start(0, 1), *ONE_MINOR)),
    ("strict_decrease", "major cycle", run(LINE, start(0, 1), *STILL)),
    ("strict_decrease", "does not raise", run(SLOPE, *DOWN[:3], corral({2: 1}, "3/2"))),
    ("new_vertex_survives", "", run(LINE, start(0, 1), *STILL)),
    ("good_cycle_window", "", run(LINE, start(0, 1), *ONE_MINOR, *BAD)),
    ("good_cycle_window", "", run(LINE, start(0, 1), *BAD, *BAD)),
    ("good_cycle_window", "", run(LINE, start(0, 1), *BAD[:3], *BAD[2:])),
    ("good_cycle_drop", "4Q²", run(LINE, start(0, 1), major(1), corral({1: 1}, "1/1000"))),
    ("good_cycle_drop", "4Q²", run(points(["1/9"], ["-1/9"]), start(0, "1/9"), major(1), corral({1: 1}, "1/99"))),
    ("good_cycle_drop", "8Q²", run(LINE, start(0, 1), *ONE_MINOR[:2], corral({1: 1}, "708/1000"))),
    ("segment_drop", "", run(LINE, start(0, 1), *BAD[:3], corral({1: 1}, "1/1000"))),
    ("segment_drop", "", run(SLOPE, *DOWN[:3], corral({1: 1}, "1001/1000"))),
    ("convergence_rate", "72Q²", run(LINE, start(0, 1), *STILL * 37)),
    ("convergence_rate", "err", run(SLOPE, *DOWN, major(0), corral({0: 1}, 0), converged=True)),
    ("optimality", "ε²", wolfe_with(1, converged=True, epsilon="199/100")),
    ("optimality", "ε²", wolfe_with(3, converged=True)),
    ("robust_fujishige", "2nε", run(table(0, 4), start((0,), -1))),
    ("robust_fujishige", "telescoping", run(ONE, start((0, 1), 2, 0))),
    ("level_set_gap", "4g²", run(table(0, 0), start((0,), -2))),
    ("vertex_bound", "", run(table(0, 1, 1, -1, 1, 1, 1, 0), start((0, 1, 2), 1, -2, 1))),
    ("stated_result", "major", wolfe_with(6) | {"major_cycles": 1}),
    ("stated_result", "major", wolfe_with(6) | {"major_cycles": 3}),
    ("stated_result", "minor", wolfe_with(6) | {"minor_cycles": 0}),
    ("stated_result", "minor", wolfe_with(6) | {"minor_cycles": 2}),
    ("stated_result", "last step", wolfe_with(6) | {"steps": WOLFE_STEPS[:5]}),
    ("stated_distance", "", wolfe_with(6) | {"squared_distance": "1"}),
    ("stated_bound", "", wolfe_with(3) | {"lower_bound": "36/13"}),
]
AT_THE_EDGE = [  # forged in other ways, but the named invariant holds, most of them with equality
    ("new_vertex_survives", run(points([1], [1]), start(0, 1), *STILL)),  # Δ = 0, so the lemma says nothing
    ("good_cycle_window", run(LINE, start(0, 1), *BAD)),
    ("good_cycle_window", run(LINE, start(0, 1), *BAD, *STILL, *BAD, *ONE_MINOR)),
    (
        "good_cycle_drop",
        run(
            points([1, 0], [-1, 0]),
            start(0, 1, 0),
            major(1),
            minor([2, -1], 0, {0: 1}, 1, 0),
            corral({1: 1}, "1/2", "1/2"),
        ),
    ),
    ("good_cycle_drop", run(LINE, start(0, 1), *BAD)),
    ("convergence_rate", run(LINE, start(0, 1), *STILL * 36, *BAD)),
    ("convergence_rate", run(LINE, start(0, 1), major(0), corral({0: 1}, 1), *STILL * 40)),
    ("convergence_rate", run(LINE, start(0, 1), *STILL * 40, rule="minnorm")),
    ("segment_drop", run(SLOPE, start(0, 2), major(3), corral({0: 1}, 2))),
    ("segment_drop", run(SLOPE, start(0, 2), major(0), corral({0: 1}, 2))),
    ("vertex_bound", run(table(0, 1, 1, 0, 1, 1, 1, 0), start((0, 1, 2), 0, 0, 0))),
]


@pytest.mark.parametrize("name", TRUE)
def test_a_true_run_is_verified(name):
    assert verify(TRUE[name]).status == verify(TRUE[name], gmpy2.mpz).status == "verified", verify(TRUE[name])


@pytest.mark.parametrize(("rule", "words", "forged"), FORGED)
def test_a_forged_run_is_refuted_by_its_invariant(rule, words, forged):
    verdict = verify(forged)
    assert verdict.status == "refuted", verdict
    assert any(failure.rule == rule and words in failure.statement for failure in verdict.failures), verdict


def test_every_invariant_has_a_forgery():
    assert {rule for rule, _, _ in FORGED} >= set(invariants.NAMES)


@pytest.mark.parametrize(("rule", "forged"), AT_THE_EDGE)
def test_an_invariant_is_not_named_where_it_holds(rule, forged):
    assert verify(forged).status == "refuted" and rule not in verify(forged).rules, verify(forged)


@pytest.mark.parametrize("q", [3, F(9, 4), 2, F(3, 2), 1, F(1, 2), 0, -2, -6])
def test_the_best_drop_on_a_segment(q):
    """From x = 2 on a line, the segment's nearest point is q, clipped to [0, 2]."""
    cycle = invariants.MajorCycle(True, F(q) ** 2, 4 - 2 * F(q), 0, F(4), F(0))
    assert next(invariants.segment_drop(cycle)).left == 4 - min(max(q, 0), 2) ** 2


def test_every_point_of_s_is_held_to_the_affine_minimizer():
    y, level, off = Vector((1, 0)), Vector((1, 1)), Vector((2, 0))
    assert affine_minimizer(y, [y, level]).holds and not affine_minimizer(y, [y, level, off]).holds


def test_a_tight_case_replaces_one_that_says_nothing():
    tally, cases = Tally(), [Comparison("optimality", "", F(a), "≤", F(b)) for a, b in [(0, 0), (0, 1), (1, 9), (0, 0)]]
    for step, tightest in enumerate([0, 0, 2, 2]):
        tally.test(step, [cases[step]])
        assert tally.report().checks["optimality"].tightest.step == tightest
    assert repr(cases[2]) == "optimality: ; here 1 ≤ 9"


def test_the_last_inequalities_at_equality():
    assert [c.holds for gap in (1, F(99, 100)) for c in invariants.gap_bounds_error(F(5), gap, F(3))] == [True, False]
    base = read_polytope(Node(table(0, 0), "f"))  # at x = −2, f(S) − x⁻(V) = 2
    assert [
        [*invariants.robust_fujishige(invariants.Prefixes(base, Vector((-2,))), gap)][1].holds
        for gap in (1, F(99, 100))
    ] == [
        True,
        False,
    ]


@pytest.mark.parametrize(
    ("values", "x", "least"),
    [
        ((0, 0, 1, 0), (-1, 1), 1),
        ((0, -1, 4, 0), (0, 0), 0),
        ((0, -1, 4, -1), (-1, -1), 1),
        ((0, -5, 4, -1), (-3, -3), 5),  # {0} is better, but it splits a tie
        ((7, 4, 9, 5), (-4, 2), 1),
        ((0, 3, -2, -1), (1, -5), 3),
        ((0, -9, 9, 0), (-1, 1), 0),  # x is no base, and the gap is negative
    ],
)
def test_the_best_level_set(values, x, least):
    [case] = invariants.level_set_gap(invariants.Prefixes(read_polytope(Node(table(*values), "f")), Vector(x)), F(3))
    assert (case.left, case.right) == (4 * least**2, 6)


def test_level_set_gap_and_every_cycle_drop_at_equality():
    """On the segment from (0, 0) to (−1, 1), its end (−1, 1) has Δ(x) = 2 and g = 1."""
    report = watched(table(0, 0, 1, 0), steps_of([start((1, 0), -1, 1)]), converged=False)
    assert report.checks["level_set_gap"].tightest[2:5] == (4, "≤", 4)
    assert [c.holds for drop in (1, F(99, 100)) for c in invariants.every_cycle_drop(F(6), drop, F(9))] == [True, False]


@pytest.mark.parametrize(
    ("x", "epsilon", "subset"),
    [
        ((0, 1), 9, set()),
        ((-1, 0), 2, {0}),
        ((-1, 0), F(199, 100), {0}),
        ((-1, 0), F(201, 100), {0, 1}),
        ((F(-1, 2), -5), 0, {0, 1}),
        ((3, F(1, 2), F(-1, 2), 1), 5, {1, 2, 3}),
        ((0, 0, -1), 0, {2}),
    ],
)
def test_rounding_by_c1_and_c2(x, epsilon, subset):
    assert invariants.rounded(Vector.of(x), F(epsilon)) == subset


@pytest.mark.parametrize("value", [F(2), F(1, 3), F(10**99), F(7, 10**80), F(1) + F(1, 2**200)])
def test_a_root_from_above(value):
    assert value <= invariants.root_above(value) ** 2 < value * (1 + F(1, 2**60))
    assert [invariants.root_above(F(v)) for v in (0, -1, 1, "9/4")] == [0, 0, 1, F(3, 2)]


@pytest.mark.parametrize(
    ("values", "gain"), [((5, 7, -2, 0), 7), ((5, 7, 6, -4), 11), ((1, 4, 4, 5), 3), ((4,), 0), ((0, -5, *[0] * 6), 5)]
)
def test_f(values, gain):
    assert invariants.largest_gain(read_polytope(Node(table(*values), "f")).function) == gain


def steps_of(records):
    steps = []
    for record in records:
        steps.append(read_step(Node(record, "step", gmpy2.mpz), steps[-1] if steps else None))
    return steps


def watched(problem, steps, converged=True, **options):
    monitor = Monitor(read_polytope(Node(problem, "problem")), **options)
    for step in steps:
        monitor.watch(step)
    return monitor.finish(converged)


def test_the_report_on_wolfes_example():
    """Worked by hand: ‖x‖² goes 4, 36/13, 117/289, 9/26; Δ is 4, then 42/13; Q² = 9."""
    report = watched(WOLFE, steps_of(WOLFE_STEPS))
    assert [check.count for check in report.checks.values()] == [6, 3, 2, 2, 2, 0, 5, 0, 2, 1, 0]
    cases = {(c.rule, c.step, c.left, c.right) for check in report.checks.values() for c in check.cases}
    assert cases == {
        ("strict_decrease", 2, F(36, 13), 4),
        ("strict_decrease", 4, F(117, 289), F(36, 13)),
        ("strict_decrease", 5, F(9, 26), F(117, 289)),
        ("good_cycle_window", 5, 1, 7),
        ("good_cycle_drop", 2, 16, 36 * F(16, 13)),
        ("good_cycle_drop", 5, F(42, 13) ** 2, 72 * F(63, 26)),
        ("convergence_rate", 5, F(84, 13), 648),
        ("convergence_rate", 0, F(95, 26), 8),
        ("segment_drop", 2, F(16, 13), F(16, 13)),
        ("optimality", 5, 0, 0),
    }
    drop, unused = report.checks["good_cycle_drop"], report.checks["vertex_bound"]
    assert (drop.status, drop.tightest.step, drop.ratio, type(drop.tightest.left.numerator)) == (
        "held",
        2,
        F(13, 36),
        int,
    )
    assert (unused.status, unused.tightest, unused.ratio, report.checks["optimality"].ratio) == (
        "never applied",
        None,
        None,
        0,
    )
    assert repr(report).splitlines()[4:6] == [
        "good_cycle_drop      held 2×, tightest ratio 0.361111",
        "robust_fujishige     never applied",
    ]
    assert [step.squared_norm for step in steps_of(WOLFE_STEPS)[:3]] == [4, 4, F(36, 13)]


def test_the_report_on_a_base_polytope_and_on_an_early_stop():
    checks = watched(ONE, steps_of([start((0, 1), 1, 0), major((1, 0)), HALF])).checks
    assert (checks["vertex_bound"].count, checks["vertex_bound"].ratio, checks["robust_fujishige"].count) == (2, 1, 2)
    assert checks["robust_fujishige"].tightest[2:] == (0, "≤", 4, 0)
    checks = watched(WOLFE, steps_of(WOLFE_STEPS[:1]), epsilon=F(2)).checks
    assert (checks["convergence_rate"].count, checks["optimality"].ratio) == (0, 1)


def test_a_run_cannot_converge_inside_a_cycle():
    with pytest.raises(InvariantViolation, match="ends at a corral; here 'major' = 'corral' is false"):
        watched(WOLFE, steps_of(WOLFE_STEPS[:2]))


def test_q_is_the_longest_vertex_so_far():
    report = watched(SLOPE, steps_of(DOWN))
    assert report.checks["good_cycle_drop"].tightest[2:5] == (4, "≤", 8 * 4 * 3)


@pytest.mark.parametrize(
    ("index", "change", "words"),
    [
        (0, {"x": Vector((0, 0), 0)}, "denominators"),
        (0, {"weights": Vector((0,), 0)}, "denominators"),
        (0, {"corral": (-1,)}, "has this vertex"),
        (1, {"corral": (2, 1)}, "one vertex joins"),
        (3, {"corral": (0, 0, 2)}, "one vertex joins"),
        (4, {"x": Vector((9, 9))}, "Σ λp = x"),
        (1, {"weights": Vector((0, 1))}, "weight 0"),
        (1, {"x": Vector((0, 1))}, "x stays"),
        (4, {"alpha": None}, "α and θ"),
        (4, {"alpha": Vector((0, 0, 0), 0)}, "α and θ"),
        (4, {"theta": None}, "α and θ"),
        (4, {"theta": F(1, 2)}, "θ = min"),
        (5, {"kind": "start"}, "may follow"),
    ],
)
def test_a_live_step_is_refused_at_once(index, change, words):
    steps = steps_of(WOLFE_STEPS)
    monitor = Monitor(read_polytope(Node(WOLFE, "problem")))
    for step in steps[:index]:
        monitor.watch(step)
    with pytest.raises(InvariantViolation, match=f"valid_step at step {index}: .*{words}") as caught:
        monitor.watch(replace(steps[index], **change))
    assert (caught.value.invariant, caught.value.step) == ("valid_step", index)


def test_a_broken_lemma_waits_for_its_cycle_to_close():
    """The algorithm as printed: every step is valid."""
    problem = points((-2, 0), (-1, 1), (-1, 0))
    records = [start(0, -2, 0), major(1), corral({0: 0, 1: 1}, -1, 1), major(2), minor([-1, 0, 2], 0, {1: 1}, -1, 1)]
    steps, monitor = steps_of([*records, corral({1: 1}, -1, 1)]), Monitor(read_polytope(Node(problem, "problem")))
    for step in steps[:-1]:
        monitor.watch(step)
    with pytest.raises(InvariantViolation) as caught:
        monitor.watch(steps[-1])
    assert caught.value.step == 4
    assert caught.value.invariants == ("strict_decrease", "new_vertex_survives", "segment_drop", "good_cycle_drop")
    assert (
        str(caught.value).splitlines()[0]
        == "strict_decrease at step 4: ‖x‖² falls in a minor cycle; here 2 < 2 is false"
    )
    with pytest.raises(InvariantViolation, match="strict_decrease"):
        watched(problem, steps[:-1], converged=False)


@pytest.mark.parametrize(
    "steps",
    [
        [],
        [Step("corral", (0,), Vector((1,)), Vector((1,)))],
        [Step("minor", (0,), Vector((1,)), Vector((1,)), Vector((1,)), F(0))],
    ],
)
def test_a_run_needs_a_start(steps):
    with pytest.raises(InvariantViolation, match="valid_step"):
        watched(LINE, steps, converged=False)


def broken_by_unseen(*cycles):
    """Each cycle is its opening and its closing ‖x‖², its Δ(x) and its Q²."""
    tally = Tally()
    schedule = Schedule(read_polytope(Node(LINE, "problem")), "linopt", tally.test)
    for cycle in cycles:
        schedule.unseen_cycle_ended(*map(F, cycle))
    return {rule for rule, _ in tally.failures}


def test_a_cycle_known_only_by_its_ends_must_drop():
    assert broken_by_unseen((5, 4, 6, 9)) == set()
    assert broken_by_unseen((5, "401/100", 6, 9)) == {"every_cycle_drop"}
    assert broken_by_unseen((5, 5, 0, 9)) == {"strict_decrease"}


def test_q_is_the_longest_so_far_in_cycles_known_only_by_their_ends():
    assert broken_by_unseen((5, 4, 6, 9), (4, 3, 6, 4)) == set()


def test_cycles_known_only_by_their_ends_count_toward_the_rate():
    cycle = (1, 0, 2, 1)
    assert broken_by_unseen(*[cycle] * 36) == set()
    assert broken_by_unseen(*[cycle] * 37) == {"convergence_rate"}
