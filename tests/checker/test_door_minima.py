"""The door for submodular minima refuses a result with one false field, whether a base or a flow is its evidence."""

from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

from exactwolfe import families
from proofs_check.live.minima import BaseEvidence, FlowEvidence, check_largest_gain, check_minimum, check_partition
from proofs_check.live.set_functions import Question
from tests.checker.door import TINY, broken_rules, changed, cut_short, optimum

WEIGHTS = {"a": -2, "b": 0, "c": 3, "d": 4, "e": 5, "f": -1}  # the minimizers are {a, f} and {a, b, f}
LEAST = optimum(value=-3, lower_bound=-3, minimizer={"a", "f"}, which="any", run=None, iteration_bound=None)
BOUNDS = cut_short(LEAST, value=-2, minimizer={"a"})
BASE = BaseEvidence([tuple(range(6))], [1], 1)
FLOW = FlowEvidence(np.zeros(6, int), 1)
either_evidence = pytest.mark.parametrize("evidence", [BASE, FLOW], ids=["base", "flow"])


def question():
    return Question(families.modular(WEIGHTS), None, False, order=WEIGHTS)


def verdict_on(result, evidence=BASE, which="any", asked=None):
    return check_minimum(asked or question(), which, result, evidence, stand_ins={}, ask=None)


@either_evidence
def test_a_minimum_and_bounds_on_it_are_verified(evidence):
    for result, shown in ((LEAST, "optimum"), (BOUNDS, "bounds")):
        verdict = verdict_on(result, evidence)
        assert (verdict.status, verdict.shown) == ("verified", shown)
        assert shown in verdict.message


@either_evidence
@pytest.mark.parametrize(
    ("result", "rule"),
    [
        (changed(BOUNDS, value=-1), "stated_value"),
        (changed(LEAST, minimizer={"a", "f", "z"}), "stated_value"),
        (changed(LEAST, lower_bound=-4), "stated_bound"),
        (changed(LEAST, optimal=False), "stated_result"),
        (changed(LEAST, outcome="max_bits"), "stated_result"),
        (changed(LEAST, which="smallest"), "stated_result"),
        (changed(LEAST, iteration_bound=1), "stated_result"),
        (changed(BOUNDS, lower_bound=-3 + TINY), "stated_bound"),
        (changed(BOUNDS, outcome="epsilon"), "stated_result"),
        (changed(BOUNDS, which="smallest"), "stated_result"),
        (changed(BOUNDS, which=""), "stated_result"),
    ],
)
def test_a_false_field_is_refused(result, rule, evidence):
    assert broken_rules(verdict_on, result, evidence) == {rule}


@pytest.mark.parametrize(("evidence", "rule"), [(BASE, "edmonds_gap"), (FLOW, "flow_equals_cut")])
def test_a_set_that_is_no_minimizer_is_refused(evidence, rule):
    assert broken_rules(verdict_on, changed(LEAST, minimizer={"a"}, value=-2, lower_bound=-2), evidence) == {rule}


@either_evidence
def test_the_minimizer_is_the_one_asked_for(evidence):
    assert verdict_on(changed(LEAST, which="smallest"), evidence, "smallest")
    assert broken_rules(verdict_on, LEAST, evidence, "smallest") == {"stated_result"}
    assert broken_rules(verdict_on, changed(LEAST, which="largest"), evidence, "largest") == {"largest_minimizer"}


def test_values_with_an_error_give_only_conditional_bounds():
    def with_error(error):
        return Question(lambda subset: sum(map(WEIGHTS.get, subset)), WEIGHTS, False, error, order=WEIGHTS)

    near = changed(BOUNDS, outcome="epsilon", lower_bound=-3 - 9 * TINY)  # the slack is (n + 3)δ
    verdict = verdict_on(near, asked=with_error(TINY))
    assert (verdict.status, verdict.shown) == ("conditional", "bounds") and verdict.assumptions
    assert broken_rules(verdict_on, near, asked=with_error(2 * TINY)) == {"stated_bound"}
    assert broken_rules(verdict_on, near, asked=with_error(-TINY)) == {"stated_result"}
    assert broken_rules(verdict_on, LEAST, asked=with_error(TINY)) == {"stated_result"}


def test_the_papers_route_rounds_its_point_and_counts_its_cycles():
    """With ε = 1 the rounding takes the negative coordinates. F = 5, so the bound is 19 · 72 · 6 · 25."""
    run = SimpleNamespace(solution=SimpleNamespace(x=tuple(WEIGHTS.values())), epsilon=F(1), steps=[])
    result = changed(LEAST, run=run, iterations=0, iteration_bound=205_200)
    larger = changed(result, minimizer={"a", "b", "f"})
    assert verdict_on(result)
    assert broken_rules(verdict_on, larger) == {"robust_fujishige"}
    assert verdict_on(changed(larger, which="largest"), which="largest")
    assert verdict_on(cut_short(larger))
    for fields in ({"iterations": 1}, {"iteration_bound": 205_199}):
        assert broken_rules(verdict_on, changed(result, **fields)) == {"stated_result"}
    run.solution.x = (-2, -1, 3, 4, 5, -1)
    assert broken_rules(verdict_on, result) == {"robust_fujishige"}


def test_the_largest_gain():
    check_largest_gain(question(), F(5), ask=None)
    assert broken_rules(check_largest_gain, question(), F(4), ask=None) == {"stated_result"}


PARTITION = SimpleNamespace(base=WEIGHTS, levels=(-2, -1, 0, 3, 4, 5), blocks=list("afbcde"))


def test_a_partition_is_verified():
    verdict = check_partition(question(), PARTITION, BASE, ask=None)
    assert (verdict.status, verdict.shown) == ("verified", "optimum")


def test_every_element_of_a_block_is_read():
    level = dict.fromkeys(WEIGHTS, 1)
    asked = Question(families.modular(level), None, False, order=level)
    result = SimpleNamespace(base=level, levels=(1,), blocks=["abcdef"])
    assert check_partition(asked, result, BASE, ask=None)
    assert broken_rules(check_partition, asked, changed(result, blocks=["abcdez"]), BASE, ask=None) == {
        "stated_partition"
    }


@pytest.mark.parametrize(
    ("fields", "rule"),
    [
        ({"base": dict(zip("Abcdef", WEIGHTS.values(), strict=True))}, "stated_partition"),
        ({"base": WEIGHTS | {"e": 6}, "levels": (-2, -1, 0, 3, 4, 6)}, "tight_levels"),
        ({"levels": (-2, -1, 0, 3, 4, 6)}, "stated_partition"),
        ({"blocks": list("afbced")}, "stated_partition"),
        ({"blocks": list("zfbcde")}, "stated_partition"),
        ({"blocks": list("afzcde")}, "stated_partition"),
    ],
)
def test_a_false_partition_is_refused(fields, rule):
    assert broken_rules(check_partition, question(), changed(PARTITION, **fields), BASE, ask=None) == {rule}
