"""The door of `wolfe` accepts only the run that was asked for, and whose steps it saw."""

from dataclasses import replace
from fractions import Fraction as F
from types import SimpleNamespace

import pytest

from proofs_check import Step
from proofs_check.answers.exact import Vector
from proofs_check.live.runs import CheckedRun
from tests.checker.door import TINY, broken_rules, changed, cut_short, replaced, solution


def step(kind, support, x, alpha=None, theta=None):
    weights, x = Vector.of(map(F, support.values())), Vector.of(map(F, x))
    return Step(kind, tuple(support), weights, x, alpha and Vector.of(map(F, alpha)), theta)


WOLFE = [(0, 2), (3, 0), (-2, 1)]
STEPS = (
    step("start", {0: 1}, (0, 2)),
    step("major", {0: 1, 1: 0}, (0, 2)),
    step("corral", {0: "9/13", 1: "4/13"}, ("12/13", "18/13")),
    step("major", {0: "9/13", 1: "4/13", 2: 0}, ("12/13", "18/13")),
    step("minor", {1: "8/17", 2: "9/17"}, ("6/17", "9/17"), ("-3/7", "4/7", "6/7"), F(21, 34)),
    step("corral", {1: "11/26", 2: "15/26"}, ("3/26", "15/26")),
)


def run_of(steps, outcome="optimal", target=None):
    """The run that ends at the last of these steps."""
    last, kinds = steps[-1], [step.kind for step in steps]
    x, weights = (Vector(vector.numerators, vector.denominator) for vector in (last.x, last.weights))
    point = x.plus(1, Vector(target)) if target else x
    result = solution(tuple(point), dict(zip(last.corral, weights, strict=True)), sum(entry**2 for entry in x))
    if outcome != "optimal":
        result = changed(cut_short(result, lower_bound=0), outcome=outcome)
    counts = {"major_cycles": kinds.count("major"), "minor_cycles": kinds.count("minor")}
    return SimpleNamespace(solution=result, steps=steps, rule="linopt", epsilon=0, **counts)


def verdict_on(run, seen=None, points=WOLFE, target=None, rule="linopt", epsilon=0, start=None):
    door = CheckedRun(points, target, rule, epsilon, start)
    for step in seen or run.steps:
        door.watch(step)
    return door.verdict(run)[0]


def test_wolfes_example_is_verified():
    verdict = verdict_on(run_of(STEPS))
    assert (verdict.status, verdict.shown) == ("verified", "optimum")


def test_a_false_step_is_refused():
    assert "valid_step" in broken_rules(verdict_on, run_of(replaced(STEPS, 4, replace(STEPS[4], theta=F(1, 2)))))


@pytest.mark.parametrize(
    "fields",
    [
        {"major_cycles": 1},
        {"minor_cycles": 0},
        {"rule": "minnorm"},
        {"epsilon": TINY},
        {"epsilon": -TINY},
        {"steps": replaced(STEPS, 2, replace(STEPS[2], x=Vector((1, 1))))},
    ],
)
def test_a_false_field_is_refused(fields):
    assert broken_rules(verdict_on, changed(run_of(STEPS), **fields), STEPS) == {"stated_result"}


def test_a_run_names_the_rule_that_was_asked_for():
    run = run_of(STEPS[:1], "max_iterations")
    assert verdict_on(changed(run, rule="minnorm"), rule="minnorm")
    assert broken_rules(verdict_on, run, rule="minnorm") == {"stated_result"}


def test_a_run_that_stops_for_epsilon_has_reached_it():
    """At the start, Δ = 4."""
    run = run_of(STEPS[:1], "epsilon")
    assert verdict_on(changed(run, epsilon=2), epsilon=2).shown == "bounds"
    assert broken_rules(verdict_on, changed(run, epsilon=2 - TINY), epsilon=2 - TINY) == {"optimality"}


def test_only_an_interrupted_run_may_lack_a_step_that_was_seen():
    assert verdict_on(run_of(STEPS[:3], "interrupted"), STEPS[:4])
    assert broken_rules(verdict_on, run_of(STEPS[:3], "max_iterations"), STEPS[:4]) == {"stated_result"}


@pytest.mark.parametrize(("asked", "expected"), [(None, 5), (0, 0), (3, 3)])
def test_a_run_starts_at_the_row_asked_for_or_at_the_first_nearest_the_target(asked, expected):
    points = [(1,), (2,), (3,), (4,), (5,), (9,), (11,)]
    for row, (value,) in enumerate(points):
        run = run_of((step("start", {row: 1}, [value - 10]),), "max_iterations", target=(10,))
        broken = broken_rules(verdict_on, run, points=points, target=(10,), start=asked)
        assert broken == (set() if row == expected else {"stated_result"})


class Misread(list):
    """A solver's vector that has the numerators of one vector, and reads as another."""

    def __init__(self, true, shown):
        super().__init__(shown)
        self.numerators, self.denominator = true.numerators, true.denominator


@pytest.mark.parametrize("place", [0, -1])
@pytest.mark.parametrize("field", ["x", "weights"])
def test_the_first_step_and_the_last_must_read_as_they_were_checked(place, field):
    true = getattr(STEPS[place], field)
    for shown in ((*true, 0), replaced(true, 0, true[0] - TINY), replaced(true, 0, true[0] + TINY)):
        steps = list(STEPS)
        steps[place] = replace(steps[place], **{field: Misread(true, shown)})
        assert broken_rules(verdict_on, run_of(steps)) == {"stated_result"}


def test_a_step_may_not_read_as_shorter_than_it_is():
    class Shortened(Misread):
        def __len__(self):
            return 1

    start = replace(STEPS[0], x=Shortened(STEPS[0].x, STEPS[0].x))
    assert broken_rules(verdict_on, run_of([start, *STEPS[1:]])) == {"stated_result"}


@pytest.mark.parametrize("index", [0, 4, 6])
def test_the_first_entry_the_largest_and_the_last_are_read(index):
    x = Vector((2, 1, 3, 3, -9, 3, 3))
    start = Step("start", (0,), Vector((1,)), Misread(x, replaced(x, index, 0)))
    assert broken_rules(verdict_on, run_of([start]), points=[x.numerators]) == {"stated_result"}


@pytest.mark.parametrize("false", [4 - TINY, 4 + TINY])
def test_a_steps_squared_norm_is_that_of_its_x(false):
    class Misreported(Step):
        squared_norm = false

    start = Misreported("start", (0,), Vector((1,)), Vector((0, 2)))
    assert broken_rules(verdict_on, run_of([start, *STEPS[1:]])) == {"stated_result"}
