"""The door for weights from a Gram matrix holds the result to the caller's matrix and the solver's evidence."""

from fractions import Fraction as F
from types import SimpleNamespace

import numpy as np
import pytest

from proofs_check.answers.exact import Vector
from proofs_check.live.grams import least_weights
from tests.checker.door import TINY, broken_rules, changed, optimum
from tests.checker.forge import unit

N = 6
IDENTITY = [unit(i, N) for i in range(N)]
EVEN = optimum(weights=dict.fromkeys(range(N), F(1, N)), value=F(1, N), lower_bound=F(1, N))
CENTRE = Vector((1,) * N, N)


def convexity(as_row=Vector, shift=(0,) * N):
    """About the centre 0, the identity's H is Σ eᵢeᵢᵀ + (Σ eᵢ)(Σ eᵢ)ᵀ over i > 0: a square for each of those."""
    columns = [unit(0, N, 0), *IDENTITY[1:], [0] + [1] * (N - 1)]
    squares = [(1, [as_row((entry,)) for entry in column]) for column in columns]
    return SimpleNamespace(shift=Vector.of(shift), centre=0, squares=squares)


@pytest.mark.parametrize("as_row", [Vector, np.array])
def test_the_least_weights_are_verified(as_row):
    verdict = least_weights(IDENTITY, None, EVEN, convexity(as_row), CENTRE)
    assert (verdict.status, verdict.shown) == ("verified", "optimum")


def test_the_linear_term_counts():
    raised = changed(EVEN, value=F(7, 6), lower_bound=F(7, 6))
    assert least_weights(IDENTITY, [1] * N, raised, convexity(), CENTRE)
    assert broken_rules(least_weights, IDENTITY, [1] * N, EVEN, convexity(), CENTRE) == {"stated_value"}


@pytest.mark.parametrize(
    ("fields", "rule"),
    [
        ({"value": 0, "lower_bound": 0}, "stated_value"),
        ({"weights": {5: 1}, "value": 1, "lower_bound": 1}, "stated_bound"),
        ({"lower_bound": 0}, "stated_bound"),
        ({"optimal": False}, "stated_result"),
    ],
)
def test_a_false_field_is_refused(fields, rule):
    assert broken_rules(least_weights, IDENTITY, None, changed(EVEN, **fields), convexity(), CENTRE) == {rule}


def test_the_evidence_must_show_convexity():
    proof = convexity()
    proof.squares.append(proof.squares[-1])
    assert broken_rules(least_weights, IDENTITY, None, EVEN, proof, CENTRE) == {"convexity"}


def test_only_a_matrix_that_needed_a_shift_is_indefinite():
    result = changed(EVEN, outcome="indefinite", optimal=False, lower_bound=0)
    assert least_weights(IDENTITY, None, result, convexity(shift=unit(5, N, TINY)), CENTRE).shown == "bounds"
    assert broken_rules(least_weights, IDENTITY, None, result, convexity(), CENTRE) == {"stated_bound"}
