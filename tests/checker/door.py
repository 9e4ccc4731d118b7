"""Results written by hand, for the tests of the door `proofs_check.live`."""

from fractions import Fraction
from types import SimpleNamespace

from proofs_check import InvariantViolation

TINY = Fraction(1, 10**30)


def broken_rules(door, *arguments, **keywords):
    """The names of the rules by which the door refuses. There are none if it accepts."""
    try:
        door(*arguments, **keywords)
    except InvariantViolation as violation:
        return set(violation.invariants)
    return set()


def changed(result, **fields):
    return SimpleNamespace(**vars(result) | fields)


def replaced(values, index, value):
    return tuple(value if i == index else entry for i, entry in enumerate(values))


def optimum(**fields):
    return SimpleNamespace(outcome="optimal", optimal=True, **fields)


def cut_short(result, **fields):
    return changed(result, outcome="max_iterations", optimal=False, **fields)


def solution(x, weights, squared_distance, **fields):
    bounds = {"squared_distance": squared_distance, "lower_bound": squared_distance}
    return changed(optimum(x=x, weights=weights, witnesses=(), ray_weights={}, **bounds), **fields)


def raw_fraction(numerator, denominator):
    """A `Fraction` of just these parts, as a solver makes one when it skips the gcd."""
    value = Fraction()
    value._numerator, value._denominator = numerator, denominator
    return value
