"""The checker's own view of a set function that a caller holds in memory.

It is built from the caller's arguments alone. Labels become positions here, and numbers become exact here.
"""

from collections.abc import Callable, Collection, Hashable, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import inf
from numbers import Complex, Rational
from typing import Any, cast

from proofs_check.answers import flows
from proofs_check.answers.exact import Vector
from proofs_check.answers.functions import Concave, Coverage, Cut, Family, Function, Modular, Recorded, Sum, ValueTable
from proofs_check.answers.polytopes import Base
from proofs_check.answers.verdicts import Comparison, require
from proofs_check.live.cut_arrays import array_cut, array_flow
from proofs_check.live.inputs import plain_rows, require_unflushed

TABULATED = 10  # elements; a callable on so few must have been asked at every set, and then nothing is assumed
FEW_ARCS = 200  # a greedy vertex of so few is no quicker in arrays
_MAX_EXPONENT = 10**6  # a number with a larger one would take too long to write out
_NO_NUMBER = (ArithmeticError, AttributeError, RuntimeError, TypeError, ValueError)  # from `_exact`

BaseView = Base
"""The type of the checker's base polytope, for a solver that passes one on."""

Ask = Callable[[int], object]
"""Has the solver call f, through `Question.f`, at a set written as Σ 2ⁱ."""

StandIns = Mapping[int, Fraction]
"""For a term, by its place in the sum, the capacity that the solver gave its infinite arcs. Any is sound: see `Cut`."""


class SumOfFamilies:
    """A function that is given by its data, and is not called.

    Each term has a `factor`, its `labels` and a `family`. A family has a `name`, and its numbers as they were `given`.
    A cut also has `tails` and `heads`, and a coverage `elements` and `items`, all as arrays of positions.
    """

    ground: tuple[Any, ...]
    terms: tuple[Any, ...]


class Question:
    """The function that a caller asked about: the arguments `f`, `ground`, `integer_valued` and `value_error`.

    `order` is the solver's numbering of the ground set. The solver must use `self.f` in place of f, so that each call
    of a callable passes through the checker's own record.
    """

    def __init__(
        self, f: Any, ground: Any, integer_valued: object, value_error: Any = None, *, order: Sequence[Hashable]
    ) -> None:
        self.order, self.integer_valued, self._value_error = tuple(order), bool(integer_valued), value_error
        self._given = f
        self._is_sum = isinstance(f, SumOfFamilies)
        self.f = f if self._is_sum else self._call
        self._answers: dict[int, Fraction] = {}
        self._changed_answers = 0
        self._last_subset, self._last_mask = frozenset[Hashable](), 0
        require([_numbers_the_ground_set(self.order, f.ground if ground is None else ground)])

    def __getstate__(self) -> dict[str, Any]:
        """A callable that has answered at every set is needed no more, and a lambda could not be pickled."""
        is_complete = len(self.order) <= TABULATED and len(self._answers) == 2 ** len(self.order)
        return vars(self) | {"_given": None} if is_complete and not self.error else vars(self)

    @property
    def error(self) -> Fraction:
        """The caller's `value_error`."""
        return Fraction(0) if self._value_error is None else Fraction(_exact(self._value_error))

    def positions(self, labels: Collection[Hashable]) -> list[int]:
        """The labels' places in `order`, ascending. Raises `InvariantViolation` if one has none."""
        members = frozenset(labels)
        found = [i for i, label in enumerate(self.order) if label in members]
        require([Comparison("stated_value", "the set is within the ground set", len(found), "=", len(labels))])
        return found

    def value(self, labels: Collection[Hashable]) -> Fraction | float:
        """f at a set, by the checker's own arithmetic. The only float is ∞, where an infinite arc leaves the set."""
        f, subset = self.function(), self.positions(labels)
        return inf if f.infinite_leaving(subset) else f.value(subset)

    def polytope(self, ask: Ask | None = None) -> BaseView:
        """The base polytope of f − f(∅)."""
        f = self.function(ask)
        if isinstance(f, Sum):
            infinite = sum(len(family.infinite) for _, _, family in f.terms if isinstance(family, Cut))
            require([Comparison("finite_cut", "a base polytope has no infinite arcs", infinite, "=", 0)])
        return Base(f)

    def function(self, ask: Ask | None = None, stand_ins: StandIns | None = None) -> Function:
        """f on the positions 0, …, n − 1. Without `ask`, the checker itself calls f for a value that it lacks."""
        if self._is_sum:
            return self._sum(stand_ins) if stand_ins else self._sum_as_given

        def answer(mask: int) -> Fraction:
            if mask not in self._answers:
                (ask or self._call_at)(mask)
            require([Comparison("oracle_answers", "f was asked at this set", mask in self._answers, "=", True)])
            return self._answers[mask]

        size = len(self.order)
        if size > TABULATED or self.error:
            return Recorded(size, self._answers, self.integer_valued, answer, self.error)
        values = [self._answers[mask] if mask in self._answers else answer(mask) for mask in range(2**size)]
        require([Comparison("oracle_answers", "the answers that f later changed", self._changed_answers, "=", 0)])
        return Sum(size, [(Fraction(1), range(size), ValueTable(Vector.of(values)))])

    def flow(self, amounts: Any, denominator: int, stand_ins: StandIns) -> flows.Flow:
        """The flow that has amounts[arc] / denominator on each arc of f's network. `amounts` is a NumPy array."""
        require([Comparison("known_arcs", "f is a sum of families", self._is_sum, "=", True)])
        terms = self._given.terms
        if len(terms) == 1 and terms[0].family.name == "cut" and terms[0].factor == 1 and terms[0].labels == self.order:
            cut = terms[0].family  # f is just this cut, so it can be checked in its arrays
            capacities, unit, infinite = _whole_capacities(cut.given, stand_ins.get(0, Fraction(0)))
            in_arrays = array_flow(len(self.order), cut.tails, cut.heads, capacities, amounts, infinite, unit)
            if in_arrays and unit == denominator:
                return in_arrays
        return flows.flow_in(self._sum(stand_ins), Vector(tuple(amounts.tolist()), denominator))

    @cached_property
    def _position(self) -> dict[Hashable, int]:
        position = {label: i for i, label in enumerate(self.order)}
        require([Comparison("ground_set", "no label repeats", len(position), "=", len(self.order))])
        return position

    @cached_property
    def _sum_as_given(self) -> Sum:
        return self._sum({})

    def _sum(self, stand_ins: StandIns) -> Sum:
        terms = []
        for place, term in enumerate(self._given.terms):
            elements = [self._position[label] for label in term.labels]
            family = _family(term.family, len(elements), stand_ins.get(place, Fraction(0)))
            terms.append((term.factor, elements, family))
        return Sum(len(self.order), terms)

    def _call(self, subset: frozenset[Hashable]) -> Any:
        """Call f, note what it was asked and what it said, and hand on its answer untouched."""
        answer = self._given(subset)
        mask = self._last_mask
        for label in subset ^ self._last_subset:  # a set mostly differs from the one before in one element
            mask ^= 1 << self._position[label]
        self._last_subset, self._last_mask = subset, mask
        with suppress(*_NO_NUMBER):  # the solver says why it is no number
            value = cast(Fraction, _exact(answer))
            earlier = self._answers.setdefault(mask, value)
            if earlier is not value and earlier != value:
                self._changed_answers += 1
        return answer

    def _call_at(self, mask: int) -> None:
        self._call(frozenset(label for i, label in enumerate(self.order) if mask >> i & 1))


def _numbers_the_ground_set(order: tuple[Hashable, ...], ground: Any) -> Comparison:
    """A set may be numbered in any way. Anything else has an order of its own, which coordinates follow."""
    if isinstance(ground, set | frozenset):
        same = len(order) == len(ground) and set(order) == set(ground)
    else:
        same = order == tuple(ground)
    return Comparison("ground_set", "the solver's elements are the caller's", same, "=", True)


def _family(family: Any, size: int, stand_in: Fraction) -> Family:
    if family.name == "cut":
        capacities, infinite = _capacities(family.given, stand_in)
        if len(capacities) > FEW_ARCS and (cut := array_cut(capacities, family.tails, family.heads, size, infinite)):
            return cut
        return Cut(capacities, family.tails.tolist(), family.heads.tolist(), size, infinite)
    numbers = Vector.of(_numbers(family.given))
    if family.name == "coverage":
        covers: list[list[int]] = [[] for _ in numbers.numerators]
        for element, item in zip(family.elements.tolist(), family.items.tolist(), strict=True):
            covers[item].append(element)
        return Coverage(numbers, covers)
    kinds: dict[str, Callable[[Vector], Family]] = {"modular": Modular, "concave": Concave, "table": ValueTable}
    return kinds[family.name](numbers)


def _capacities(given: Any, stand_in: Fraction) -> tuple[Vector, list[int]]:
    """The capacities, with the stand-in for each infinite one; and which arcs those are."""
    capacities = _numbers(given)
    infinite = [arc for arc, capacity in enumerate(capacities) if type(capacity) is float and capacity == inf]
    for arc in infinite:
        capacities[arc] = stand_in.numerator if stand_in.denominator == 1 else stand_in
    return Vector.of(capacities), infinite


def _whole_capacities(given: Any, stand_in: Fraction) -> tuple[Any, int, list[int]]:
    """The same as integers, their denominator and the infinite arcs. Integers are not gone through one by one."""
    if hasattr(given, "dtype") and given.dtype.kind in "iu":
        return given.astype("int64"), 1, []  # what wraps round is negative, and `array_flow` refuses that
    if type(given) is tuple and set(map(type, given)) == {int}:
        return given, 1, []
    capacities, infinite = _capacities(given, stand_in)
    return capacities.numerators, capacities.denominator, infinite


def _numbers(given: Any) -> list[Any]:
    """A new list of Python's own numbers. Raises `Inexact` unless the given ones are plain."""
    row = plain_rows([given if hasattr(given, "dtype") else list(given)])[0]
    return list(row.tolist() if hasattr(row, "dtype") else row)


def _exact(value: Any) -> int | Fraction:
    """The exact value of any kind of number that a callable may return."""
    if type(value) is int:
        return value
    if isinstance(value, float):
        require_unflushed([[float(value)]])
        return Fraction(value)
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal):
        above, _, below = str(value).replace("−", "-").partition("/")
        return _decimal(above) / _decimal(below or "1")
    if hasattr(value, "_mpf_"):  # the binary floats of sympy, mpmath and GMP
        negative, mantissa, exponent, _ = value._mpf_
        if value and not mantissa:
            raise ValueError("this is an infinity or a NaN")
        return int(-mantissa if negative else mantissa) * Fraction(2) ** _bounded(exponent)
    if type(value).__module__ == "numpy":
        require_unflushed([value.reshape(-1)])
    if hasattr(value, "as_integer_ratio"):
        return Fraction(*map(int, value.as_integer_ratio()))
    if isinstance(value, Complex):
        raise TypeError("this is not a real number")
    if hasattr(value, "item"):  # an array or a tensor of one number
        return _exact(value.item())
    return _exact(value.__array__().item())


def _decimal(written: str) -> Fraction:
    number = Decimal(written)
    _bounded(number.adjusted())
    return Fraction(number)


def _bounded(exponent: int) -> int:
    if abs(exponent) > _MAX_EXPONENT:
        raise OverflowError("the exponent is too large")
    return int(exponent)
