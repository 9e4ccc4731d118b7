"""Set functions and the rules for their minima, with a forgery at every element, term, vertex and recorded set."""

import random
from fractions import Fraction as F
from itertools import accumulate

import gmpy2
import numpy as np
import pytest

from proofs_check import verify
from proofs_check.answers import minima
from proofs_check.answers.exact import Vector
from proofs_check.answers.functions import Modular, Recorded, Sum
from proofs_check.answers.mixtures import Mixture
from proofs_check.answers.numbers import Inexact
from proofs_check.answers.reading.functions import read_function
from proofs_check.answers.reading.nodes import Node
from tests.checker.forge import certificate, function, minimum, modular, recorded, run, start, term, texts, unit
from tests.checker.truth import values_of

N = 8
ORDER = tuple(range(N))
POSITIONS = pytest.mark.parametrize("i", range(N))


def but(position, value, others):
    return [value if i == position else others for i in range(N)]


def bounds(problem, support, subset, value, lower_bound):
    claim = {"minimizer": list(subset), "value": str(value), "lower_bound": str(lower_bound), "version": 2}
    return certificate("minimum_bounds", problem, support, **claim)


def any_term(family, chance):
    size = 6 if family == "table" else 7
    elements, amounts = chance.sample(range(N), size), [chance.randint(1, 99) for _ in range(30)]
    if family == "cut":
        ends = {end: [chance.randrange(size + 2) for _ in amounts] for end in ("tails", "heads")}
        return term(family, elements, amounts, "2/3", **ends)
    if family == "coverage":
        return term(family, elements, amounts, covers=[chance.choices(range(size), k=k % 9) for k in range(30)])
    count = 2**size if family == "table" else size + 1
    return term(family, elements, [F(chance.randint(-99, 99), 5) for _ in range(count)], chance.randint(1, 3))


@pytest.mark.parametrize("seed", range(2))
def test_wide_sums_of_every_family_agree_with_their_definitions(seed):
    chance = random.Random(seed)
    problem = function(
        N, *(any_term(name, chance) for name in ("cut", "coverage", "table", "concave", "modular", "cut"))
    )
    values, everything = values_of(problem), frozenset(ORDER)
    by_mask = {sum(1 << i for i in s): value for s, value in values.items()}
    for f in (read_function(Node(problem, "f")), read_function(Node(recorded(N, by_mask), "f"))):
        assert all(f.value(list(s)) == values[s] for s in chance.sample(list(values), 40))
        for order in (tuple(chance.sample(ORDER, N)) for _ in range(10)):
            before = {e: frozenset(order[:k]) for k, e in enumerate(order)}
            assert list(f.greedy(order)) == [values[before[e] | {e}] - values[before[e]] for e in ORDER]
        first = [values[frozenset({e})] - values[frozenset()] for e in ORDER]
        assert list(f.extreme_gains()) == first + [values[everything] - values[everything - {e}] for e in ORDER]


@POSITIONS
def test_a_break_of_submodularity_anywhere(i):
    steps = but(i, 0, -1) if i else but(0, -2, -1)
    free = term("modular", [0], [0, 0])
    bad_terms = [
        term("concave", ORDER, accumulate(steps, initial=0)),
        term("cut", ORDER, but(i, -1, 1), tails=[0] * N, heads=[1] * N),
        term("coverage", ORDER, but(i, -1, 1), covers=[[0, 1]] * N),
        term("table", ORDER, [int(s >> i & s >> (i + 3) % N & 1) for s in range(2**N)]),
        term("table", range(5), [-(s.bit_count() ** 2) + 3 * (s == 24 + i) for s in range(32)]),
        term("coverage", [0], [1], factor=-1, covers=[[0]]),
    ]
    for bad in bad_terms:
        forged = bounds(function(N, *but(i, bad, free)), {ORDER: 1}, [], 0, -999)
        assert "submodular" in verify(forged).rules


@POSITIONS
def test_a_wrong_set_at_any_element(i):
    one, others = {ORDER: 1}, [e for e in ORDER if e != i]
    assert verify(minimum(modular(*but(i, -1, 1)), one, [], 0)).rules == ("edmonds_gap",)
    assert verify(minimum(modular(*but(i, 1, -1)), one, list(ORDER), 2 - N)).rules == ("edmonds_gap",)
    assert verify(minimum(modular(*but(i, 0, -1)), one, list(ORDER), 1 - N, "smallest")).rules == (
        "smallest_minimizer",
    )
    assert verify(minimum(modular(*but(i, 0, 1)), one, [], 0, "largest")).rules == ("largest_minimizer",)
    for which in ("smallest", "largest"):
        assert verify(minimum(modular(*but(i, 1, -1)), one, others, 1 - N, which)).ok
        assert verify(minimum(modular(*but(i, -1, 1)), one, [i], -1, which)).ok
    repeated = tuple((i + 1) % N if e == i else e for e in ORDER)
    for name in (repeated, (*others, N), tuple(others)):
        assert verify(minimum(modular(*[1] * N), {name: 1}, [], 0)).rules == ("known_vertices",)


@POSITIONS
def test_bounds_at_any_element(i):
    f = modular(*but(i, -5, -1))
    assert verify(bounds(f, {ORDER: 1}, [i], -5, -4 - N)).shown == "bounds"
    assert verify(bounds(f, {ORDER: 1}, [i], -5, F(-4 - N) + F(1, 999))).rules == ("stated_bound",)
    assert verify(bounds(f, {ORDER: 1}, [i], -6, -99)).rules == ("stated_value",)
    assert verify(bounds(f, {ORDER: 2, ORDER[::-1]: -1}, [i], -5, -99)).rules == ("convex_weights",)


def test_a_bound_is_rounded_up_to_a_value_that_f_can_take():
    f, support = function(2, term("table", [0, 1], [1, 2, 2, 1], "1/3")), {(0, 1): "3/4", (1, 0): "1/4"}
    assert verify(bounds(f, support, [], "1/3", "1/3")).shown == "optimum"
    answers = {0: 1, 1: 2, 2: 2, 3: 1}
    assert verify(bounds(recorded(2, answers, True), support, [], 1, 1)).ok
    assert verify(bounds(recorded(2, answers), support, [], 1, "1/2")).ok
    assert verify(bounds(recorded(2, answers), support, [], 1, "501/1000")).rules == ("stated_bound",)


@POSITIONS
def test_an_infinite_arc_anywhere(i):
    ties = term("cut", ORDER, [0] * N, tails=[N] * N, heads=list(ORDER), infinite=list(ORDER))
    free = ties | {"infinite": [(i + 1) % N]}
    f, others = function(N, *but(i, ties, free)), [e for e in ORDER if e != i]
    assert verify(minimum(f, {ORDER: 1}, list(ORDER), 0)).ok
    for forged in (minimum(f, {ORDER: 1}, others, 0), bounds(f, {ORDER: 1}, others, 0, 0)):
        assert verify(forged).rules == ("finite_cut",)
    to_sink = function(N, ties | {"tails": list(ORDER), "heads": [N + 1] * N})
    assert verify(minimum(to_sink, {ORDER: 1}, [i], 0)).rules == ("finite_cut",)
    assert verify(minimum(to_sink, {ORDER: 1}, [], 0)).ok


def test_only_rules_that_allow_for_them_take_infinite_arcs_or_errors():
    tied = function(1, term("cut", [0], [1], tails=[1], heads=[0], infinite=[0]))
    rough = recorded(1, {0: 0, 1: -1}) | {"error": "1"}
    for problem in (tied, rough):
        assert verify(run(problem, start((0,), -1))).status == "malformed"
        assert verify(certificate("min_norm_base", problem, {(0,): 1}, x=["-1"])).status == "malformed"
    assert verify(minimum(rough, {(0,): 1}, [0], -1)).status == "malformed"
    assert verify(bounds(rough | {"error": "-1/9"}, {(0,): 1}, [0], -1, -1)).status == "malformed"
    f = read_function(Node(rough, "f"), "error")
    claim = minima.minimum(f, minima.Mixture([(0,)], Vector((1,))), [0], F(-1), "any")
    assert {c.rule for c in claim if not c.holds} == {"edmonds_gap"}


def along_order(extra):
    """A callable that is 0 along the first ordering, and has one more recorded value."""
    return {2**k - 1: 0 for k in range(N + 1)} | extra


def test_an_error_widens_the_bound_and_the_test_of_the_record():
    def claim(value_elsewhere, bound):
        return verify(bounds(recorded(N, along_order({2: value_elsewhere})) | {"error": "2"}, {ORDER: 1}, [], 0, bound))

    assert claim(-22, -22).assumptions == ("f is within 2 of a submodular function and gave the recorded values",)
    assert claim(0, "-219/10").rules == ("stated_bound",)
    assert claim("-221/10", -22).rules == ("submodular",)


@POSITIONS
def test_a_contradiction_at_any_recorded_set(i):
    low = {1 << e | 1 << N - 1: -(e == i) for e in ORDER}
    assert verify(minimum(recorded(N, along_order(low)), {ORDER: 1}, [], 0)).rules == ("submodular",)
    halves = {1 << e | 1 << N - 1: F(e == i, 2) for e in ORDER}
    assert verify(minimum(recorded(N, along_order(halves), True), {ORDER: 1}, [], 0)).rules == ("oracle_answers",)
    gap = {mask: 0 for mask in along_order({}) if mask != 2 ** (i + 1) - 1}
    assert verify(minimum(recorded(N, gap), {ORDER: 1}, [], 0)).rules == ("oracle_answers",)
    rising = {2**k - 1: k for k in range(N + 1)} | {(2**N - 1) ^ 1 << min(i, N - 2): F(2 * N - 3, 2)}
    failure = verify(minimum(recorded(N, rising), {ORDER: 1}, [], 0)).failures[0]
    assert (failure.rule, failure.left) == ("submodular", N - 1)


@POSITIONS
def test_a_wrong_level_anywhere(i):
    def base(problem, x, support=None):
        return verify(certificate("min_norm_base", problem, support or {ORDER: 1}, x=texts(*x)))

    weights = [10 * e for e in ORDER]
    assert base(modular(*weights), weights).ok and base(modular(*[1] * N), [1] * N).ok
    assert "tight_levels" in base(modular(*weights), [w + (e == i) for e, w in enumerate(weights)]).rules
    j = i + 1 if i < N - 1 else i - 1  # two levels, pooled into one that is tight and yet not a base's
    pooled = [5 * (i + j) if e in (i, j) else w for e, w in enumerate(weights)]
    assert base(modular(*weights), pooled).rules == ("edmonds_gap",)


@POSITIONS
def test_levels_and_blocks_are_those_of_x(i):
    def holds(levels, blocks):
        return [c.holds for c in minima.level_sets(Vector((*ORDER[::-1], *ORDER[::-1]), 2), levels, blocks)]

    levels, blocks = [F(k, 2) for k in ORDER], [[2 * N - 1 - k, N - 1 - k] for k in ORDER]
    assert holds(levels, blocks) == [True, True]
    for change in (1, -1):
        assert holds([a + b for a, b in zip(levels, unit(i, N, change), strict=True)], blocks) == [False, True]
    assert holds(levels, [*blocks[:i], blocks[i][:1], *blocks[i + 1 :]]) == [True, False]
    assert holds(levels[:i], blocks[:i]) == [False, False]


class Sly(int):
    pass


@pytest.mark.parametrize("number", [np.int64(1), F(np.int64(1)), 1.0, Sly(1), gmpy2.mpfr(1)], ids=repr)
def test_no_function_computes_with_a_type_that_it_does_not_know(number):
    bad_answer = Recorded(2, {0: 0, 1: 0, 2: number, 3: 0}, False)
    calls = [
        lambda: Sum(1, [(number, [0], Modular(Vector((0, 1))))]),
        lambda: Recorded(1, {}, False, error=number),
        lambda: Recorded(number, {}, False),
        lambda: Recorded(1, {}, False, lambda _: number).greedy((0,)),
        lambda: Recorded(2, {0: 0, 2: 0}, False).value([number]),
        lambda: Recorded(1, {0: 0, number: 0}, False).exceeded_by(Vector((0,))),
        lambda: bad_answer.value([1]),
        lambda: bad_answer.exceeded_by(Vector((0, 0))),
        lambda: list(minima.level_sets(Vector((1,)), [number], [[0]])),
        bad_answer.extreme_gains,
    ]
    for call in calls:
        with pytest.raises(Inexact):
            call()


def test_an_error_excuses_only_so_much():
    """x = (1, 1) exceeds f by 1 at {0}, which the slack of 5 · 1/5 excuses, and by 2 at {1}."""
    answers, x = {0: F(0), 1: F(0), 2: F(-1)}, Vector((1, 1))
    assert Recorded(2, answers, False).slack == 0
    assert Recorded(2, answers, False, error=F(1, 5)).exceeded_by(x) == 2


def test_an_error_leaves_no_set_a_minimizer():
    f = Recorded(1, {0: F(0), 1: F(0)}, False, error=F(1))
    broken = [c.statement for c in minima.minimum(f, Mixture([(0,)], Vector((1,))), [], F(0), "any") if not c.holds]
    assert broken == ["f(S) ≤ x⁻(V)"]


def test_a_bound_is_rounded_up_to_a_whole_grain():
    claim = certificate("minimum_bounds", modular("-3/2"), {(0,): 1}, minimizer=[], value="0", lower_bound="-3/2")
    assert verify(claim) and verify(claim | {"lower_bound": "-1"}).rules == ("stated_bound",)
    for change in ({"which": "any"}, {"minimizer": [0, 0]}):
        assert verify(claim | change).status == "malformed"


def test_a_callable_that_need_not_be_integer_leaves_no_room_at_a_level():
    """f is modular, so its only base is (0, 1/1000). Pooling the two is tight, and misses by 1/2000."""
    f = recorded(2, {0: 0, 1: 0, 2: "1/1000", 3: "1/1000"})
    assert verify(certificate("min_norm_base", f, {(0, 1): 1}, x=texts(0, "1/1000"))).ok
    assert verify(certificate("min_norm_base", f, {(0, 1): 1}, x=texts("1/2000", "1/2000"))).rules == ("edmonds_gap",)


@POSITIONS
def test_the_denominator_of_any_term_counts(i):
    """f({0}) is 1/2 or −1/2. Over a denominator that left this term out, it would be 0."""

    def f(weight):
        return function(1, *but(i, term("modular", [0], [0, weight], "1/2"), term("modular", [0], [0, 0])))

    assert verify(minimum(f(1), {(0,): 1}, [], 0, "largest")).ok
    assert verify(minimum(f(-1), {(0,): 1}, [0], "-1/2")).ok
    assert not verify(minimum(f(1), {(0,): 1}, [0], 0)).ok
    assert not verify(minimum(f(-1), {(0,): 1}, [], 0)).ok


@POSITIONS
def test_the_factor_of_any_term_must_be_exact(i):
    with pytest.raises(Inexact):
        Sum(1, [(factor, [0], Modular(Vector((0, 1)))) for factor in but(i, np.int64(1), F(1))])
