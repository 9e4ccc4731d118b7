"""The door's own view of a caller's set function has the caller's values."""

import copy
from decimal import Decimal
from fractions import Fraction as F
from math import inf
from types import SimpleNamespace

import gmpy2
import mpmath
import numpy as np
import pytest
import sympy

from exactwolfe import families
from proofs_check.live.set_functions import FEW_ARCS, TABULATED, Question, SumOfFamilies
from tests import brute
from tests.checker.door import broken_rules

GROUND = tuple("abcdef")


def of_callable(f, ground=GROUND, error=None):
    return Question(f, ground, False, error, order=ground)


def of_terms(*terms):
    f = SumOfFamilies()
    f.ground, f.terms = GROUND, terms
    return Question(f, None, False, order=GROUND)


def cut(capacities, labels=GROUND, factor=1):
    """A path: from the source through the labels, in turn, to the sink."""
    tails, heads = np.array([6, 0, 1, 2, 3, 4, 5]), np.array([0, 1, 2, 3, 4, 5, 7])
    family = SimpleNamespace(name="cut", given=capacities, tails=tails, heads=heads)
    return SimpleNamespace(factor=factor, labels=labels, family=family)


def modular(*numbers):
    return SimpleNamespace(factor=1, labels=GROUND, family=SimpleNamespace(name="modular", given=numbers))


@pytest.mark.parametrize("kind", [set, frozenset, list])
def test_the_solvers_elements_are_the_callers(kind):
    ground = kind(GROUND)
    assert broken_rules(Question, len, ground, False, order=GROUND) == set()
    for order in ("abcde", "abcdez", "abcdeff"):
        assert broken_rules(Question, len, ground, False, order=order) == {"ground_set"}
    assert broken_rules(Question, len, ground, False, order="fedcba") == ({"ground_set"} if kind is list else set())


def test_no_label_repeats():
    assert broken_rules(of_callable(len, "aba").function) == {"ground_set"}


def test_a_sum_of_families_has_the_values_of_its_definition():
    covers = {label: range(i, i + 2) for i, label in enumerate(GROUND)}
    f = (
        families.modular({"f": 0.5, "a": -3}, 7)
        + families.concave([0, 6, 11, 15, 18, 20, 21], GROUND)
        + families.table([0, 2, 3, 4], "eb")
        + 2 * families.cut([("s", "c", 5), ("c", "f", F(1, 3))], "s", "t", "scft")
        + families.coverage(covers, {item: 2**item for item in range(7)})
    )
    question = Question(f, None, False, order=f.ground)
    assert question.f is f
    for s in brute.subsets(GROUND):
        expected = 7 + F(1, 2) * ("f" in s) - 3 * ("a" in s) + sum(range(6, 6 - len(s), -1))
        expected += 2 * ("e" in s) + 3 * ("b" in s) - ({"e", "b"} <= s)
        expected += 10 * ("c" not in s) + F(2, 3) * ("c" in s and "f" not in s)
        expected += sum(2**item for item in {item for label in s for item in covers[label]})
        assert question.value(s) == expected


@pytest.mark.parametrize("capacity", [1, 2**70])
def test_many_arcs_of_any_capacity(capacity):
    f = families.cut([("a", "b", capacity)] * (FEW_ARCS + 1), "s", "t", "sabt")
    assert Question(f, None, False, order=f.ground).value("a") == capacity * (FEW_ARCS + 1)


@pytest.mark.parametrize("stand_in", [F(9), F(9, 2)])
def test_an_infinite_arc_has_the_solvers_stand_in(stand_in):
    question = of_terms(modular(*[0] * 7), cut((0.5, *[inf] * 6)))
    f = question.function(stand_ins={1: stand_in})
    assert question.value("") == F(1, 2)
    for size in range(1, 7):
        assert (question.value(GROUND[:size]), f.value(range(size))) == (inf, stand_in)


def test_a_base_polytope_has_no_infinite_arc_in_any_term():
    finite = [cut((1,) * 7)] * 5
    assert of_terms(*finite).polytope().dimension == 6
    assert of_terms(modular(*[0] * 7)).polytope().dimension == 6
    assert broken_rules(of_terms(*finite, cut((1,) * 6 + (inf,))).polytope) == {"finite_cut"}


PATH = (7, 6, 5, 4, 3, 2, 1)
NETWORKS = {  # the terms, and f({a})
    "integers": ([cut(PATH)], 6),
    "a range": ([cut(range(7, 0, -1))], 6),
    "an array": ([cut(np.array(PATH, "u1"))], 6),
    "long integers": ([cut(np.array([2**63] * 7, "u8"))], 2**63),
    "floats": ([cut(np.array(PATH) + 0.5)], F(13, 2)),
    "a fraction last": ([cut((7, 6, 5, 4, 3, 2, F(1, 2)))], 6),
    "a stand-in": ([cut((1, inf, 1, 1, 1, 1, 1))], 9),
    "a factor": ([cut(PATH, factor=2)], 12),
    "a factor of 0": ([cut(PATH, factor=0)], 0),
    "another order": ([cut(PATH, GROUND[::-1])], 8),
    "two terms": ([cut(PATH), cut(PATH)], 12),
}


@pytest.mark.parametrize("denominator", [1, 2])
@pytest.mark.parametrize("name", NETWORKS)
def test_a_flow_runs_in_the_callers_network(name, denominator):
    terms, value = NETWORKS[name]
    flow = of_terms(*terms).flow(np.ones(7 * len(terms), int), denominator, {0: F(9)})
    assert F(flow.cut([True, False, False, False, False, False, True, False]), flow.unit) == value
    assert F(flow.excess()[-1], flow.unit) == F(len(terms), denominator)
    assert list(flow.infinite) == ([1] if name == "a stand-in" else [])


def test_a_capacity_is_not_rounded_to_an_integer():
    flow = of_terms(cut((7, 6, 5, 4, 3, 2, F(1, 2)))).flow(np.ones(7, int), 1, {})
    assert F(flow.cut([True] * 7 + [False]), flow.unit) == F(1, 2)


def test_a_flow_on_the_first_terms_arcs_does_not_hide_the_other_term():
    flow = of_terms(cut(PATH), cut(PATH)).flow(np.ones(7, int), 1, {})
    assert list(flow.capacities) == [*PATH, *PATH]


def test_a_callable_has_no_arcs():
    assert broken_rules(of_callable(len).flow, np.ones(1, int), 1, {}) == {"known_arcs"}


def binary(subset):
    return sum(2 ** GROUND.index(label) for label in subset)


def test_each_answer_is_recorded_at_the_set_that_was_asked():
    question = of_callable(binary)
    for subset in map(frozenset, ("abcdef", "", "f", "abcde")):
        assert question.f(subset) == binary(subset)
    assert all(question.value(subset) == binary(subset) for subset in brute.subsets(GROUND))


@pytest.mark.parametrize("error", [None, 1])
def test_a_value_that_the_solver_did_not_ask_for_is_missing(error):
    question = of_callable(binary, error=error)
    assert broken_rules(lambda: question.function(ask=lambda mask: None).value([0])) == {"oracle_answers"}


@pytest.mark.parametrize(("second", "broken"), [(0.5, set()), (0.25, {"oracle_answers"})])
def test_a_callable_may_repeat_its_answer_but_not_change_it(second, broken):
    answers = iter([0, F(1, 2), second])
    question = of_callable(lambda _: next(answers), "a")
    for subset in ("", "a", "a"):
        question.f(frozenset(subset))
    assert broken_rules(question.function) == broken


@pytest.mark.parametrize(
    ("size", "error", "is_assumed"), [(TABULATED, None, False), (TABULATED + 1, None, True), (2, 0.5, True)]
)
def test_only_a_small_exact_callable_needs_no_assumption(size, error, is_assumed):
    assert bool(of_callable(len, range(size), error).function().assumptions) == is_assumed


@pytest.mark.parametrize(
    ("size", "error", "is_kept"),
    [(3, None, False), (TABULATED, None, False), (TABULATED + 1, None, True), (3, 1, True)],
)
def test_a_copy_drops_only_a_small_exact_callable_that_has_given_every_value(size, error, is_kept):
    question = of_callable(len, range(size), error)
    assert len in vars(copy.copy(question)).values()
    for subset in brute.subsets(range(size)):
        question.f(subset)
    copied = copy.copy(question)
    assert (len in vars(copied).values()) == is_kept
    assert copied.value([0, 1]) == 2


class Tensor:
    def __array__(self):
        return np.array([1.25])


@pytest.mark.parametrize(
    ("answer", "value"),
    [
        *((answer, F(5, 4)) for answer in ("5/4", Decimal("1.25"), np.array([[1.25]]), Tensor())),
        *((kind(value), F(value)) for kind in (mpmath.mpf, gmpy2.mpfr, sympy.Float) for value in (1.25, -12, 0)),
        ("1e-400", F(1, 10**400)),
    ],
    ids=lambda _: "",
)
def test_an_answer_is_read_at_its_exact_value(answer, value):
    assert of_callable(lambda _: answer, "a").value("a") == value


@pytest.mark.parametrize(
    "answer",
    [
        *(kind(word) for kind in (float, Decimal, mpmath.mpf, gmpy2.mpfr) for word in ("inf", "-inf", "nan")),
        *(None, "one", 1j, np.complex64(1), np.ones(2), sympy.oo, "1e-999999999", mpmath.mpf(2) ** -(10**8)),
    ],
    ids=lambda _: "",
)
def test_an_answer_that_is_no_usable_real_number_is_not_recorded(answer):
    assert broken_rules(of_callable(lambda _: answer, "a").function) == {"oracle_answers"}
