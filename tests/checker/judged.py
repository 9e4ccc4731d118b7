"""What the tests of the judges' door share: forged values, and arithmetic in plain `Fraction`s."""

from contextlib import contextmanager
from fractions import Fraction as F

import pytest

from proofs_check.answers.verdicts import InvariantViolation
from tests.brute import dot

HAIR = F(1, 10**40)


@contextmanager
def refused(rule="stated_measure"):
    with pytest.raises(InvariantViolation) as caught:
        yield
    assert caught.value.invariants == (rule,)


def forgeries(value):
    """A number a hair below and a hair above; or a list, however nested, with one of its numbers forged so."""
    if not isinstance(value, list):
        return [F(value) - HAIR, F(value) + HAIR]
    return [[*value[:i], forged, *value[i + 1 :]] for i, entry in enumerate(value) for forged in forgeries(entry)]


def assert_confirms_only(confirm, *true_values):
    """`confirm` takes these arguments, and refuses them once any one number in them is forged."""
    confirm(*true_values)
    for forged in forgeries(list(true_values)):
        with refused():
            confirm(*forged)


def minus(a, b):
    return [F(x) - F(y) for x, y in zip(a, b, strict=True)]


def squared(a):
    return dot(a, a)


def mixed(weights, rows):
    """Σ λp, for weights by row."""
    return [sum(F(weight) * F(rows[i][k]) for i, weight in weights.items()) for k in range(len(rows[0]))]
