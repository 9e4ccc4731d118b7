"""Each rule of the kernel proves what it should, and refuses a false claim that only its own conditions keep out."""

import math
import random
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
import sympy

from proofs_check.algebra.kernel.formulas import (
    Junction,
    Predicate,
    Quantified,
    both,
    either,
    equal,
    exists,
    forall,
    implies,
)
from proofs_check.algebra.kernel.records import Refused
from proofs_check.algebra.kernel.rendering import (
    abbreviations,
    integer_letters,
    meaning,
    readings,
    render,
    require_one_meaning,
    text,
)
from proofs_check.algebra.kernel.rules import (
    Cases,
    Clash,
    Combination,
    Induction,
    Instance,
    Lemma,
    Product,
    Quotient,
    Refutation,
    Square,
    Substitution,
    Theorem,
    Witness,
    check,
    conclusion,
)  # fmt: skip
from proofs_check.algebra.kernel.terms import (
    Definition,
    Fact,
    Sort,
    Symbol,
    Term,
    compare,
    integers,
    reals,
    term,
    variables,
    vectors,
)
from proofs_check.algebra.tactics import at, claim, divide, have, obtain, rewrite, square, times
from tests.checker.models import expanded, true, value

a, b, c = reals("a b c")
i, k = integers("i k")
u, v = vectors("u v")
A, B = variables(Sort.SET, "A B")
f = Symbol("f({})", Sort.REAL, (Sort.REAL,))
g = Symbol("g({})", Sort.REAL, (Sort.INTEGER,))
h = Symbol("h({})", Sort.REAL, (Sort.VECTOR,))
FALSE = term(0) > 0


def proof(*parts):
    return Refutation(parts[:-1], parts[-1])


def add(*multiples):
    pairs = [multiple if isinstance(multiple, tuple) else (1, multiple) for multiple in multiples]
    return Combination(tuple((Fraction(factor), fact) for factor, fact in pairs))


def theorem(given, goal, *parts):
    return Theorem(tuple(given), goal, proof(*parts))


def hinted(given, goal, *hints, **options):
    """The search finds the ending. It believes each step, and the kernel then need not."""
    return claim("", "", implies(*given, goal) if given else goal, *hints, **options).theorem


def step(taken):
    return lambda argument: argument.take(taken)


def by(given, goal, taken):
    """The goal is just what the step concludes."""
    return theorem(given, goal, taken, Clash(goal))


EITHER = either(a > 0, b > 0)
ALL, SOME = forall(a, f(a) > 0), exists(a, f(a) > 0)
LARGER = forall(a, exists(b, b > a))
WEAKENING = theorem([a > 0], a >= 0, add(a > 0, a < 0))
STEP = forall(i, implies(i >= 0, g(i) > 0, g(i + 1) > 0))
ALWAYS = forall(k, implies(k >= 0, g(k) > 0))
BASE_CASE = at(STEP, k - 1), rewrite(k, 0)


def inductive(given, goal, *hints, **options):
    attempt = claim("", "", goal, lambda argument: [argument.learn(law) for law in given], *hints, **options).theorem
    return Theorem(tuple(given), goal, attempt.proof)


SOUND = {
    "sum": lambda: WEAKENING,
    "negative constant": lambda: theorem([a >= 1], a > 0, add(a >= 1, a <= 0)),
    "equation with either sign": lambda: theorem([equal(a, 1)], a <= 1, add((-1, equal(a, 1)), a > 1)),
    "fractional multiple": lambda: theorem([2 * a > 0], a > 0, add((Fraction(1, 2), 2 * a > 0), a <= 0)),
    "strict first": lambda: theorem([a > 0, b >= a], b > 0, add(a > 0, b >= a, b <= 0)),
    "integers are apart": lambda: theorem([k > 0], k >= 1, add(k > 0, k < 1)),
    "conjuncts are known": lambda: theorem([both(both(a > 0, c > 0), b > 0)], a > 0, Clash(a > 0)),
    "cases": lambda: theorem([EITHER, b <= 0], a > 0, Cases(EITHER, (proof(Clash(a > 0)), proof(Clash(b > 0))))),
    "≠": lambda: theorem(
        [a >= 0, a <= 0], equal(a, 0), Cases(~equal(a, 0), (proof(Clash(a > 0)), proof(Clash(a < 0))))
    ),
    "lemma": lambda: by([a > 0], a >= 0, Lemma(a >= 0, WEAKENING.proof)),
    "theorem": lambda: by([a > 0], a >= 0, WEAKENING),
    "instance": lambda: by([ALL], f(a + b) > 0, Instance(ALL, (a + b,))),
    "integer for a real": lambda: by([ALL], f(k) > 0, Instance(ALL, (k,))),
    "at once": lambda: by([law := forall(a, b, f(a) > b)], f(b) > a, Instance(law, (b, a))),
    "shadowed": lambda: by([law := forall(a, both(a > 0, SOME))], SOME, Instance(law, (term(1),))),
    "under a quantifier": lambda: by([LARGER], exists(b, b > c), Instance(LARGER, (c,))),
    "in an inner product": lambda: by([law := forall(u, u @ v > 0)], a * (v @ v) > 0, Instance(law, (a * v,))),
    "witness": lambda: theorem(
        [SOME], ~(no := forall(b, f(b) <= 0)), Witness(SOME, (c,)), Instance(no, (c,)), Clash(f(c) > 0)
    ),
    "induction": lambda: inductive([g(0) > 0, STEP], ALWAYS, *BASE_CASE, induction=k),
    "product": lambda: hinted([a > 0, b > 0], a * b > 0, times(a > 0, b > 0)),
    "weak product": lambda: hinted([a > 0, b >= 0], a * b >= 0, times(a > 0, b >= 0)),
    "equation times anything": lambda: hinted([equal(a, 1)], equal(a * b, b), times(equal(a, 1), b)),
    "square": lambda: hinted([], a * a + b * b >= 2 * a * b, square(a - b)),
    "norm": lambda: hinted([], u @ u + v @ v >= 2 * (u @ v), square(u - v)),
    "quotient": lambda: hinted([a > 0], exists(c, equal(c * a, b)), step(Quotient(c, b, a))),
    "substitution": lambda: hinted([equal(a, b)], equal(f(f(a)), f(f(b))), rewrite(a, b)),
    "equal vectors": lambda: hinted([equal(u, v)], equal(h(u), h(v)), rewrite(u, v)),
    "equal values": lambda: hinted([equal(f(a), b)], equal(f(f(a)), f(b)), rewrite(f(a), b)),
}

# Every claim here is false. Beside each is the reason that the kernel must give.
UNSOUND = {
    "empty sum": (lambda: theorem([], a > 0, add()), "no contradiction"),
    "0 ≥ 0": (lambda: theorem([a >= 0], a > 0, add(a >= 0, a <= 0)), "no contradiction"),
    "1 > 0": (lambda: theorem([a > -1], a > 0, add(a > -1, a <= 0)), "no contradiction"),
    "1/2 > 0": (lambda: theorem([2 * a > -1], a > 0, add((0.5, 2 * a > -1), a <= 0)), "no contradiction"),
    "a sum that is no constant": (lambda: theorem([a > 1], b > 0, add(a > 1, b <= 0)), "no contradiction"),
    "equations that agree": (lambda: theorem([equal(a, 0)], a > 0, add(equal(a, 0), a <= 0)), "no contradiction"),
    "negative multiple": (lambda: theorem([a < 0], a >= 1, add(a < 0, (-1, a < 1))), "positive multiples"),
    "negated truth": (lambda: theorem([term(1) >= 0], a > 0, add((-1, term(1) >= 0))), "positive multiples"),
    "strictness times 0": (lambda: theorem([a > 0], b > 0, add((0, a > 0))), "positive multiples"),
    "≠ in a sum": (lambda: theorem([law := ~equal(-1, 0)], a > 0, add(law)), "positive multiples"),
    "float multiple": (lambda: theorem([a > 0], a >= 0, Combination(((1.0, a > 0), (1.0, a < 0)))), "multiples"),
    "unknown fact": (lambda: theorem([], a > 0, add(a > 0, a <= 0)), "not known"),
    "unknown last fact": (lambda: theorem([], a > 0, add(a <= 0, a > 0)), "not known"),
    "reals are not apart": (lambda: theorem([a > 0], a >= 1, add(a > 0, a < 1)), "no contradiction"),
    "nor halves": (lambda: theorem([k / 2 > 0], k / 2 >= 1, add(k / 2 > 0, k / 2 < 1)), "no contradiction"),
    "nor real multiples": (lambda: theorem([k * a > 0], k * a >= 1, add(k * a > 0, k * a < 1)), "no contradiction"),
    "nor real values": (lambda: theorem([g(k) > 0], g(k) >= 1, add(g(k) > 0, g(k) < 1)), "no contradiction"),
    "integers 2 apart": (lambda: theorem([k > 0], k > 1, add(k > 0, k <= 1)), "no contradiction"),
    "a weak integer": (lambda: theorem([k >= 0], k > 0, add(k >= 0, k <= 0)), "no contradiction"),
    "half a clash": (lambda: theorem([], a > 0, Clash(a > 0)), "not known"),
    "the other half": (lambda: theorem([], a > 0, Clash(a <= 0)), "not known"),
    "a disjunct is not known": (lambda: theorem([EITHER], a > 0, Clash(a > 0)), "not known"),
    "no ending": (lambda: theorem([], a > 0, None), "ending"),
    "a formula as a step": (lambda: by([], a > 0, a > 0), "Refutation.steps"),
    "missing case": (lambda: theorem([EITHER], a > 0, Cases(EITHER, (proof(Clash(a > 0)),))), "each case"),
    "bad last case": (lambda: theorem([EITHER], a > 0, Cases(EITHER, (proof(Clash(a > 0)),) * 2)), "not known"),
    "bad first case": (lambda: theorem([EITHER], b > 0, Cases(EITHER, (proof(Clash(b > 0)),) * 2)), "not known"),
    "unknown disjunction": (lambda: theorem([], a > 0, Cases(either(), ())), "not known"),
    "cases of a conjunction": (lambda: theorem([], a > 0, Cases(both(), ())), "has cases"),
    "cases of an equation": (
        lambda: theorem([equal(a, 0), a >= 0], a > 0, Cases(equal(a, 0), (proof(Clash(a > 0)), proof(Clash(a < 0))))),
        "has cases",
    ),
    "one side of ≠": (lambda: theorem([~equal(a, 0)], a > 0, Cases(~equal(a, 0), (proof(Clash(a > 0)),) * 2)), "known"),
    "lemma from itself": (lambda: by([], a > 0, Lemma(a > 0, proof(Clash(a > 0)))), "not known"),
    "lemma's case leaks": (
        lambda: theorem([], FALSE, Lemma(law := term(1) > 0, proof(add(~law))), add(~law)),
        "not known",
    ),
    "theorem without its hypothesis": (lambda: by([], a >= 0, WEAKENING), "not known"),
    "false theorem": (lambda: by([], a > 0, theorem([], a > 0, add())), "no contradiction"),
    "theorem that borrows": (lambda: by([], a > 0, theorem([], b > 0, Clash(a <= 0))), "not known"),
    "unknown law": (lambda: by([], f(b) > 0, Instance(ALL, (b,))), "not known"),
    "instance of ∃": (lambda: by([SOME], f(b) > 0, Instance(SOME, (b,))), "not a step"),
    "real for an integer": (lambda: by([law := forall(k, k * k >= k)], a * a >= a, Instance(law, (a,))), "sorts"),
    "half for an integer": (lambda: by([law := forall(k, k * k >= k)], FALSE, Instance(law, (term(1) / 2,))), "sorts"),
    "number for a vector": (lambda: by([law := forall(u, u @ u >= 0)], FALSE, Instance(law, (a,))), "sorts"),
    "too few values": (lambda: by([law := forall(a, b, f(a) > b)], f(a) > b, Instance(law, (a,))), "sorts"),
    "capture": (lambda: by([LARGER], exists(b, FALSE), Instance(LARGER, (b,))), "capture"),
    "capture in an argument": (lambda: by([LARGER], exists(b, b > f(b)), Instance(LARGER, (f(b),))), "capture"),
    "capture by the second variable": (
        lambda: by([law := forall(a, exists(c, b, b > a))], exists(c, b, FALSE), Instance(law, (b,))),
        "capture",
    ),
    "capture through a definition": (
        lambda: by([LARGER], exists(b, FALSE), Instance(LARGER, (Definition("d({})", (c,), b + c)(0),))),
        "capture",
    ),
    "unknown existence": (lambda: theorem([], FALSE, Witness(exists(a, FALSE), (a,)), add(FALSE)), "not known"),
    "witness of ∀": (lambda: theorem([ALL], FALSE, Witness(ALL, (a,)), add(FALSE)), "not a step"),
    "witness in the goal": (lambda: by([SOME], f(b) > 0, Witness(SOME, (b,))), "new name"),
    "witness in a hypothesis": (
        lambda: theorem([SOME, both(c > 0, f(b) <= 0)], FALSE, Witness(SOME, (b,)), Clash(f(b) > 0)),
        "new name",
    ),
    "witness free in its formula": (
        lambda: theorem([law := exists(a, a > b)], FALSE, Witness(law, (b,)), add(FALSE)),
        "new name",
    ),
    "witness under a quantifier": (
        lambda: theorem([SOME, forall(c, f(b) <= 0)], FALSE, Witness(SOME, (b,)), add(FALSE)),
        "new name",
    ),
    "one witness for two": (
        lambda: theorem([law := exists(a, b, a > b)], FALSE, Witness(law, (c, c)), add(FALSE)),
        "different variables",
    ),
    "a term as a witness": (
        lambda: theorem([law := exists(a, a < 0)], FALSE, Witness(law, (b * b,)), add(FALSE)),
        "different variables",
    ),
    "integer witness for a real": (
        lambda: theorem([law := exists(a, both(a > 0, a < 1))], FALSE, Witness(law, (k,)), add(k > 0, k < 1)),
        "has the sort",
    ),
    "unknown counterexample": (lambda: theorem([], FALSE, Induction(~ALWAYS, k, term(0)), add(FALSE)), "not known"),
    "induction on ∀": (lambda: theorem([ALWAYS], FALSE, Induction(ALWAYS, k, term(0)), add(FALSE)), "not a step"),
    "induction on a real": (lambda: hinted([], forall(a, a > 0), induction=a), "bound integer"),
    "induction on a free variable": (lambda: hinted([], forall(i, g(k) > 0), induction=k), "bound integer"),
    "a start that moves": (lambda: hinted([], forall(k, FALSE), induction=k, start=k - 1), "does not depend"),
    "no base case": (lambda: inductive([STEP], ALWAYS, *BASE_CASE, induction=k), "suffice"),
    "no step": (lambda: inductive([g(0) > 0], ALWAYS, rewrite(k, 0), induction=k), "suffice"),
    "below the start": (lambda: inductive([g(0) > 0, STEP], forall(k, g(k) > 0), *BASE_CASE, induction=k), "suffice"),
    "from a start of −1": (lambda: hinted([], forall(k, implies(k >= 0, FALSE)), induction=k, start=-1), "suffice"),
    "steps of two": (
        lambda: inductive(
            [g(0) > 0, law := forall(i, implies(g(i) > 0, g(i + 2) > 0))],
            ALWAYS, at(law, k - 2), rewrite(k, 0), induction=k,
        ),
        "suffice",
    ),
    "bare factor": (lambda: hinted([a > 0], a * b >= 0, times(a > 0, b)), "may be negative"),
    "≠ as a factor": (lambda: hinted([~equal(a, 0)], a > 0, times(~equal(a, 0))), "may be negative"),
    "strict from weak": (lambda: hinted([a > 0, b >= 0], a * b > 0, times(a > 0, b >= 0)), "suffice"),
    "strict from a square": (lambda: hinted([], a * a > 0, square(a)), "suffice"),
    "strict from a norm": (lambda: hinted([], u @ u > 0, square(u)), "suffice"),
    "equation from inequalities": (lambda: hinted([a >= 0], equal(a * a, 0), times(a >= 0, a >= 0)), "suffice"),
    "factor that is not known": (lambda: hinted([a > 0], a * b > 0, times(a > 0, b > 0)), "suffice"),
    "cancelling what may be 0": (lambda: hinted([a >= 0, a * b >= 0], b >= 0, times(a >= 0, b < 0)), "suffice"),
    "one dimension only": (lambda: hinted([], equal((u @ v) ** 2, (u @ u) * (v @ v))), "suffice"),
    "dividing by what may be 0": (lambda: hinted([a >= 0], a > 0, divide(c, 1, a), times(equal(a, 0), c)), "suffice"),
    "integer quotient": (lambda: hinted([], FALSE, divide(k, 1, term(2))), "real variable"),
    "quotient in its numerator": (lambda: hinted([], FALSE, divide(c, c + 1, term(1))), "real variable"),
    "quotient in its denominator": (lambda: hinted([], FALSE, step(Quotient(c, term(-1), c))), "real variable"),
    "quotient of vectors": (lambda: hinted([], FALSE, step(Quotient(c, u, v))), "sorts"),
    "a term as a quotient": (lambda: hinted([], FALSE, step(Quotient(c * c, term(-1), term(1)))), "variables"),
    "unequal values": (lambda: hinted([a >= b], equal(f(a), f(b)), rewrite(a, b)), "suffice"),
    "equal norms": (lambda: hinted([equal(u @ u, v @ v)], equal(h(u), h(v)), rewrite(u, v)), "suffice"),
    "real in an integer's place": (lambda: hinted([], FALSE, step(Substitution(k, a, (k,)))), "sorts"),
    "a fixed value as any": (lambda: hinted([f(a) > 0], ALL, have(ALL)), "new name"),
    "two values as one": (
        lambda: hinted([], FALSE, *(obtain(some := exists(a, equal(a, n)), at(~some, n)) for n in (0, 1))),
        "new name",
    ),
}  # fmt: skip

MEANINGLESS = {
    "float": lambda: 0.5 * a,
    "bool": lambda: a + True,
    "NumPy's integer in a Fraction": lambda: a * Fraction(np.int64(3)),
    "text": lambda: a + "1",
    "division by a variable": lambda: a / b,
    "division by 0": lambda: a / 0,
    "division by a float": lambda: a / 2.0,
    "negative power": lambda: a**-1,
    "power 0": lambda: u**0,
    "root": lambda: a ** Fraction(3, 2),
    "number plus vector": lambda: a + u,
    "vector plus number": lambda: u + a,
    "product of vectors": lambda: u * v,
    "inner product of numbers": lambda: a @ b,
    "order of vectors": lambda: u <= v,
    "reverse order of vectors": lambda: u >= v,
    "strict order of vectors": lambda: u > v,
    "sum of sets": lambda: A + B,
    "multiple of a set": lambda: 2 * A,
    "equal sets": lambda: equal(A, B),
    "real index": lambda: g(a),
    "too many arguments": lambda: f(a, b),
    "chain": lambda: 0 <= a <= 1,
    "Python's and": lambda: (a > 0) and (b > 0),
    "unknown relation": lambda: Fact(a, "<"),
    "bound value": lambda: forall(f(a), a > 0),
    "bound constant": lambda: forall(term(1), a > 0),
    "bound twice": lambda: forall(a, a, a > 0),
    "two bodies": lambda: forall(a, a > 0, a < 0),
    "no body": lambda: forall(a, b),
}


@pytest.mark.parametrize("name", SOUND)
def test_a_sound_proof_is_accepted(name):
    check(SOUND[name]())


@pytest.mark.parametrize("name", UNSOUND)
def test_an_unsound_proof_is_refused(name):
    attempt, reason = UNSOUND[name]
    with pytest.raises(Refused, match=reason):
        check(attempt())


@pytest.mark.parametrize("name", MEANINGLESS)
def test_what_has_no_meaning_cannot_be_written(name):
    with pytest.raises(Refused):
        MEANINGLESS[name]()


def test_hypotheses_that_are_gone_by_a_second_reading_prove_nothing():
    with pytest.raises(Refused):
        absurd = Theorem((fact for fact in [FALSE]), term(0) > 1, proof(add(FALSE)))
        check(absurd)
        check(by([], term(0) > 1, absurd))
    with pytest.raises(Refused):
        absurd = Theorem(given := [FALSE], term(0) > 1, proof(add(FALSE)))
        check(absurd)
        given.clear()
        check(by([], term(0) > 1, absurd))


def test_an_ending_that_has_no_rule_refutes_nothing():
    """No record takes such an ending, so it is put in afterwards."""
    refutation = proof(Clash(a > 0))
    object.__setattr__(refutation, "ending", Square(a))
    with pytest.raises(Refused, match="ending"):
        check(Theorem((), a > 0, refutation))


RECORDS = {
    "Theorem.given": lambda held: Theorem(held([a > 0]), a >= 0, WEAKENING.proof),
    "Refutation.steps": lambda held: Refutation(held([WEAKENING]), Clash(a >= 0)),
    "Cases.proofs": lambda held: Cases(EITHER, held([WEAKENING.proof] * 2)),
    "Combination.multiples": lambda held: Combination((held([Fraction(1), a > 0]),)),
    "Instance.values": lambda held: Instance(ALL, held([b])),
    "Witness.names": lambda held: Witness(SOME, held([b])),
    "Product.factors": lambda held: Product(held([a > 0])),
    "Substitution.terms": lambda held: Substitution(a, b, held([f(a)])),
    "Junction.parts": lambda held: Junction(True, held([a > 0])),
    "Quantified.bound": lambda held: Quantified(True, held([a]), a > 0),
    "Fact.written": lambda held: Fact(a, ">", held([a, ">", term(0)])),
    "Symbol.domain": lambda held: Symbol("f({})", Sort.REAL, held([Sort.REAL])),
    "Definition.parameters": lambda held: Definition("d({})", held([a]), a),
}


@pytest.mark.parametrize("changing", [list, iter])
@pytest.mark.parametrize("field", RECORDS)
def test_no_part_of_a_formula_or_a_proof_can_change(field, changing):
    RECORDS[field](tuple)
    with pytest.raises(Refused, match=field):
        RECORDS[field](changing)


@pytest.mark.parametrize("n", range(6))
def test_no_pair_in_a_long_sum_can_change(n):
    pair = (Fraction(1), a > 0)
    with pytest.raises(Refused, match="multiples"):
        Combination(tuple(list(pair) if j == n else pair for j in range(6)))


@pytest.mark.parametrize("field", ["sort", "summands", "shape"])
def test_a_term_cannot_change(field):
    with pytest.raises(AttributeError):
        setattr(a + 1, field, getattr(k, field))


MISPRINTED = {
    "other side": lambda: Fact(a, ">", (b, ">", term(0))),
    "other constant": lambda: Fact(term(1), ">", (term(0), ">", term(1))),
    "stricter": lambda: Fact(a, "≥", (a, ">", term(0))),
    "reversed": lambda: Fact(a, ">", (a, "<", term(0))),
    "a side short": lambda: Fact(a, ">", (a, ">")),
    "vectors that only have one norm": lambda: Fact(u @ u - v @ v, "=", (u, "=", v)),
    "a new value under the old text": lambda: replace(a > b, value=a),
    "'and' that prints as 'or'": lambda: Junction(1, (a > 0, b > 0)),
}


@pytest.mark.parametrize("name", MISPRINTED)
def test_a_formula_cannot_print_as_another(name):
    with pytest.raises(Refused):
        MISPRINTED[name]()


@pytest.mark.parametrize(
    ("name", "parameters"),
    [("a + 1", ()), ("{} − 1", (a,)), ("a/b", ()), ("0", ()), ("", ()), ("f", (a,)), ("f({0}, {0})", (a, b))],
)
def test_a_name_cannot_pass_for_arithmetic_or_hide_an_argument(name, parameters):
    with pytest.raises(Refused, match="the name"):
        Definition(name, parameters, a + 1)
    with pytest.raises(Refused, match="the name"):
        Symbol(name, Sort.REAL, (Sort.REAL,) * len(parameters))


def test_a_term_cannot_be_given_the_text_of_another():
    with pytest.raises(TypeError):
        Term(a.sort, a.summands, b.shape)


def test_terms_are_equal_just_when_their_polynomials_and_sorts_are():
    assert (a + b) ** 2 == b * b + 2 * a * b + a**2 and u @ (2 * v) == 2 * (v @ u) and a**1 == a / 1
    assert len({a - a, u - u, a, a / 2, integers("a")[0], f(a), f(b), g(k), f(k)}) == 9 and a != "a"


def test_an_implication_is_the_disjunction_that_it_stands_for():
    assert implies(a > 0, b > 0) == either(a <= 0, b > 0)


def random_term(rng, depth=3):
    if not depth or rng.random() < 0.15:
        return rng.choice([a, b, k, term(rng.randint(-2, 3)), term(Fraction(rng.randint(-3, 3), 2))])
    left, right = random_term(rng, depth - 1), random_term(rng, depth - 1)
    w = left * u - right * v
    options = [left + right, left - right, -left, left * right, 2 - left, 1 + left, 3 * left, left / 3, left**2]
    return rng.choice([*options, f(left), w @ v, w @ w, h(w)] if depth < 3 else options)


def random_fact(rng):
    return compare(random_term(rng, 1), rng.choice("=≠≥>≤<"), random_term(rng, 0))


def random_formula(rng, depth=3):
    if not depth:
        return random_fact(rng)
    parts = [random_formula(rng, depth - 1) for _ in range(2)]
    name = rng.choice([a, b, k])
    return rng.choice([both(*parts), either(*parts), implies(*parts), forall(name, parts[0]), exists(name, parts[0])])


def random_model(rng):
    values = {name: rng.choice([-1, 0, 1, Fraction(1, 2)]) for name in "ab"} | {"k": rng.randint(-1, 1)}
    values |= {name: (rng.randint(0, 1), rng.randint(-1, 0)) for name in "uv"}
    ranges = {Sort.REAL: [-1, 0, Fraction(1, 2), 1], Sort.INTEGER: [-1, 0, 1]}
    return values | ranges | {"n": 2, "f({})": lambda x: abs(x) - 1, "h({})": max}


def test_the_normal_form_and_replacement_keep_a_terms_value():
    rng = random.Random(0)
    for _ in range(60):
        t, new, model = random_term(rng), random_term(rng, 1), random_model(rng)
        assert expanded(t, model) == value(t, model)
        changed = model | {"a": value(new, model), "u": value(new * v + u, model)}
        assert value(t.replace({a: new, u: new * v + u}), model) == value(t, changed)


def test_negation_and_replacement_keep_a_formulas_meaning():
    rng = random.Random(1)
    for _ in range(60):
        formula, model = random_formula(rng), random_model(rng)
        assert true(~formula, model) != true(formula, model) and ~~formula == formula
        assert true(formula.replace({a: c}), model | {"c": model["b"]}) == true(formula, model | {"a": model["b"]})


def test_what_a_fact_says_to_the_kernel_is_what_was_written():
    rng = random.Random(2)
    for _ in range(120):
        fact, model = random_fact(rng), random_model(rng)
        for said in (fact, ~fact):
            assert true(Fact(said.value, said.relation), model) == true(said, model) == true(said.sharpened, model)


def test_products_and_substitutions_are_true_outright():
    rng = random.Random(3)
    for _ in range(120):
        model, facts = random_model(rng), [random_fact(rng) for _ in range(2)]
        factors = [fact for fact in facts if fact.relation != "≠"] + [Square(rng.choice([a, u]))] * rng.randint(0, 1)
        old, new = rng.choice([(a, b), (a, k), (f(a), b), (u, v), (k, term(0))])
        for taken in Product(tuple(factors)), Substitution(old, new, (random_term(rng, 2),)):
            assert true(conclusion(taken), model)


def test_induction_finds_a_least_counterexample_wherever_there_is_one():
    descent = conclusion(Induction(exists(k, g(k) > 0), k, term(0)))
    for marked in ({-2}, {0}, {1}, {0, 1, 2}, {2, 3}, {-1, 0, 1, 3}):
        model = {"g({})": marked.__contains__}
        least = {n for n in range(-3, 5) if true(descent.body, model | {"k": n})}
        assert least == {n for n in marked if n <= 0 or n - 1 not in marked}


def test_sympy_reads_a_printed_term_as_the_same_polynomial():
    from sympy.parsing.sympy_parser import implicit_multiplication, parse_expr, standard_transformations

    rng, symbols = random.Random(4), {name: sympy.Symbol(name) for name in "abk"}
    python = str.maketrans({"−": "-", "·": "*", "²": "**2 "})
    terms = [t for t in (random_term(rng) for _ in range(120)) if not set(text(t)) & set("fhuv")]
    assert len(terms) > 20
    for t in terms + [t.replace({a: -b}) for t in terms]:
        read = parse_expr(text(t).translate(python), symbols, (*standard_transformations, implicit_multiplication))
        at_a_point = {"a": Fraction(3, 7), "b": Fraction(-5, 11), "k": 13}
        assert read.subs(at_a_point) == expanded(t, at_a_point), text(t)


MEMBER = Predicate("{} ∈ {}", Sort.REAL, (Sort.VECTOR, Sort.SET)).holds
BOTH_IN = Predicate("both({} ∈ {}, {} ∈ {})", Sort.REAL, (Sort.VECTOR, Sort.SET) * 2).holds
IS_CORRAL = Predicate("corral({})", Sort.REAL, (Sort.SET,)).holds
(Q2,) = reals("Q²")
PRINTED = [
    (implies(a > 0, both(b >= 0, b < 1), either(c < 0, equal(c, 1))), "a > 0 ∧ 0 ≤ b < 1 ⇒ (c < 0 ∨ c = 1)"),
    (~implies(a > 0, b > 0), "a > 0 ∧ b ≤ 0"),
    (implies(implies(a > 0, b > 0), c > 0), "(a > 0 ⇒ b > 0) ⇒ c > 0"),
    (both(a > 0, b < 1), "a > 0 ∧ b < 1"),
    (both(forall(k, a, exists(u, h(u) > k)), a > 0), "(∀ k ∈ ℤ, a ∈ ℝ: ∃ u ∈ ℝⁿ: h(u) > k) ∧ a > 0"),
    (either(MEMBER(u, A), ~MEMBER(v, A)), "u ∈ A ∨ v ∉ A"),
    ((u - v) @ (u - v) <= (a * u) @ v - (u @ v) ** 2, "‖u − v‖² ≤ (a·u)ᵀv − (uᵀv)²"),
    (~equal(u, v), "u ≠ v"),
    (forall(A, B, u, MEMBER(u, A)), "∀ finite A, B ⊂ ℝⁿ, u ∈ ℝⁿ: u ∈ A"),
    (forall(*variables(Sort.WEIGHTS, "α"), u, h(u) > 0), "∀ α (weights), u ∈ ℝⁿ: h(u) > 0"),
    (
        Symbol("{}!", Sort.REAL, (Sort.REAL,))(a + b) > Symbol("√{}", Sort.REAL, (Sort.REAL,))(a - b),
        "(a + b)! > √(a − b)",
    ),
    (Symbol("{} mod {}", Sort.REAL, (Sort.REAL,) * 2)(a + b, a - b) > 0, "(a + b) mod (a − b) > 0"),
    (either(both(), either()), "(true) ∨ (false)"),
    (implies(a > 0, both(b > 0, c > 0)), "a > 0 ⇒ b > 0 ∧ c > 0"),
    (both(a >= 0, a < 1, b > 0, c > 0), "0 ≤ a < 1 ∧ b > 0 ∧ c > 0"),
    (both(a > 0, a > b), "a > 0 ∧ a > b"),
    (either(IS_CORRAL(A), ~IS_CORRAL(B)), "corral(A) ∨ not corral(B)"),
    (~BOTH_IN(u, A, v, B), "not both(u ∈ A, v ∈ B)"),
    (equal(MEMBER(u, A).sides[0], 0), "u ∈ A = 0"),
    (2 * term(3) > 2 * (3 * a), "2·3 > 2·3a"),
    (equal(Q2**2, a.replace({a: Q2}) ** 2), "(Q²)² = (Q²)²"),
    (a.replace({a: b}) ** 2 > 0, "b² > 0"),
    ((a + 2 * a * b).replace({a: a}) > 0, "a + 2·a·b > 0"),
    (
        forall(k, a, u, A, *variables(Sort.WEIGHTS, "α"), *variables(Sort.SUBSET, "S"), a > 0),
        "∀ k ∈ ℤ, a ∈ ℝ, u ∈ ℝⁿ, finite A ⊂ ℝⁿ, α (weights), S ⊆ [n]: a > 0",
    ),
]


@pytest.mark.parametrize(("formula", "printed"), PRINTED, ids=range(len(PRINTED)))
def test_a_formula_is_printed_with_its_structure(formula, printed):
    assert render(formula) == printed


def test_every_argument_summand_and_factor_is_printed():
    ys = reals("y0 y1 y2 y3 y4 y5")
    wide = Symbol("w({},{},{},{},{},{})", Sort.REAL, (Sort.REAL,) * 6)
    assert text(wide(*ys)) == "w(y0,y1,y2,y3,y4,y5)"
    assert text(sum(ys).replace({a: b})) == "y0 + y1 + y2 + y3 + y4 + y5"
    assert text(math.prod(ys).replace({a: b})) == "y0·y1·y2·y3·y4·y5"


def test_every_letter_that_is_an_integer_is_named():
    assert integer_letters(sum(integers("l m n p q r")) > a) == set("lmnpqr")
    values = [Symbol(name + "({})", Sort.INTEGER, (Sort.REAL,))(a) for name in "lmnpqr"]
    for formula in (
        both(*(count > 0 for count in values)),
        (sum(values) > 0).replace({a: b}),
        (math.prod(values) > 0).replace({a: b}),
    ):
        assert integer_letters(formula) == {f"{name}(…)" for name in "lmnpqr"}


@pytest.mark.parametrize("n", range(6))
def test_the_sort_of_any_argument_tells_two_functions_of_one_name_apart(n):
    values = []
    for arguments in ([a] * 6, [u if j == n else a for j in range(6)]):
        domain = tuple(argument.sort for argument in arguments)
        values.append(Symbol("w({},{},{},{},{},{})", Sort.REAL, domain)(*arguments))
    require_one_meaning(readings(equal(*values)))


def test_an_abbreviation_is_spelled_out_with_those_inside_it():
    double = Definition("double({})", (a,), 2 * a)
    fourfold = Definition("fourfold({})", (a,), double(double(a)))
    assert fourfold(b) == 4 * b
    meanings = set(map(meaning, abbreviations(forall(b, fourfold(b) > 0))))
    assert meanings == {"fourfold(a) = double(double(a))", "double(a) = 2a"}


@pytest.mark.parametrize("n", range(6))
def test_every_argument_factor_and_summand_counts(n):
    whole = integers("i0 i1 i2 i3 i4 i5")
    wide, mixed = Symbol("w({},{},{},{},{},{})", Sort.REAL, (Sort.INTEGER,) * 6), [*whole[:n], a, *whole[n + 1 :]]
    assert len(whole) == 6 and wide(*whole).variables == math.prod(whole).variables == set(whole)
    assert wide(*whole).replace({whole[n]: k}) == wide(*whole[:n], k, *whole[n + 1 :])
    assert sum(mixed).sort is (math.prod(whole) * reals("later")[0]).sort is Sort.REAL
    assert a ** (n + 1) == math.prod([a] * (n + 1)) and (n + a) - a == (n - a) + a == term(n)
    for meaningless in (lambda: wide(*mixed), lambda: forall(*whole[:n], 2 * k, *whole[n + 1 :], FALSE), lambda: h(i)):
        with pytest.raises(Refused):
            meaningless()


@pytest.mark.parametrize("n", range(6))
def test_every_case_premise_and_name_counts(n):
    xs = reals("x0 x1 x2 x3 x4 x5")
    signs = [x > 0 for x in xs]
    others = [sign for j, sign in enumerate(signs) if j != n]
    clashes = tuple(proof(Clash(sign)) for sign in signs)
    telescope = [(Fraction(1), xs[j] > xs[j - 1]) for j in range(6)]
    known = [fact for j, (_, fact) in enumerate(telescope) if j != n]
    something = exists(a, a > 0)
    for given, refutation in [
        ([either(*signs), *(~sign for sign in others)], proof(Cases(either(*signs), clashes))),
        (known, proof(Combination(tuple(telescope)))),
    ]:
        with pytest.raises(Refused, match="not known"):
            check(Theorem(tuple(given), FALSE, refutation))
    with pytest.raises(Refused, match="new name"):
        given = (something, *(~sign for sign in signs), *(g(j) > 0 for j in range(40)))
        check(Theorem(given, FALSE, proof(Witness(something, (xs[n],)), Clash(signs[n]))))
    assert conclusion(Product(tuple(signs))) == implies(*signs, math.prod(xs) > 0)
    assert either(*signs).variables == set(xs)
    with pytest.raises(Refused, match="capture"):
        forall(a, sum(xs) > a).replace({x: a if j == n else b for j, x in enumerate(xs)})
