"""Strict reading of JSON data: every value has the one type that it may have, and a bounded size."""

import json
import re
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from math import lcm
from typing import Any, NoReturn

from proofs_check.answers.exact import MAX_BITS, Vector, ratio

MAX_BYTES = 2**30
MAX_DIGITS = 250_000
MAX_GROWTH = 1000  # the bits that a list of fractions may take over one denominator, for each of its characters
SPARE_BITS = 2 * MAX_BITS  # what all lists may take beyond that, together: the solver's largest problem and answer

_RATIONAL = re.compile(r"(-?)([0-9]+)(?:/([0-9]+))?")


class Malformed(ValueError):
    """The data is not a certificate."""


def load(data: bytes | bytearray) -> Any:
    """The JSON in a file. Readers differ on which of two equal keys wins, so those are refused."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(record := dict(pairs)) < len(pairs):
            raise ValueError("an object repeats a key")
        return record

    if len(data) > MAX_BYTES:
        raise Malformed(f"the file is larger than the limit of {MAX_BYTES:,} bytes")
    try:
        return json.loads(data, object_pairs_hook=without_repeats)
    except (ValueError, RecursionError) as error:
        raise Malformed(f"not valid JSON: {error}") from error


def _integer(digits: str) -> int:
    """`int`, in pieces short enough for any limit that the process has set on it."""
    if len(digits) < 600:
        return int(digits)
    low = len(digits) // 2
    return _integer(digits[:-low]) * pow(10, low) + _integer(digits[-low:])  # type: ignore[no-any-return]


@dataclass(frozen=True)
class Node:
    """A JSON value, its place in the certificate, and the integer type for the long numbers in it."""

    value: Any
    place: str
    integer: Callable[[int], int] = int
    spare_bits: list[int] = field(default_factory=lambda: [SPARE_BITS])  # one count, which all nodes share

    def refuse(self, wanted: str) -> NoReturn:
        raise Malformed(f"{self.place} must be {wanted}")

    def __getitem__(self, key: str) -> "Node":
        if type(self.value) is not dict or key not in self.value:
            self.refuse(f"an object with the key {key!r}")
        return Node(self.value[key], f"{self.place}.{key}", self.integer, self.spare_bits)

    def only(self, *keys: str) -> None:
        """Refuse any other key of this object: nothing may pass as verified without having been read."""
        if type(self.value) is not dict or not set(self.value) <= set(keys):
            self.refuse(f"an object with only the keys {', '.join(keys)}")

    def _list(self, length: int | None) -> list[Any]:
        if type(self.value) is not list or length not in (None, len(self.value)):
            self.refuse("a list" if length is None else f"a list of length {length}")
        return self.value

    def items(self, length: int | None = None, empty: bool = True) -> list["Node"]:
        if not (self._list(length) or empty):
            self.refuse("a list that is not empty")
        return [Node(item, f"{self.place}[{i}]", self.integer, self.spare_bits) for i, item in enumerate(self.value)]

    def choice(self, *options: Any) -> Any:
        if not any(type(self.value) is type(option) and self.value == option for option in options):
            self.refuse(" or ".join(map(json.dumps, options)))
        return self.value

    def count(self) -> int:
        if type(self.value) is not int or not 0 <= self.value < 2**63:
            self.refuse("a count")
        return self.value

    def labels(self) -> int:
        """How many elements a ground set has."""
        if not set(map(type, self._list(None))) <= {int, str} or len(set(self.value)) < len(self.value):
            self.refuse("a list of distinct integers or strings")
        return len(self.value)

    def indices(self, bound: int, length: int | None = None, distinct: bool = False) -> list[int]:
        values = self._list(length)
        if values and not (set(map(type, values)) == {int} and min(values) >= 0 and max(values) < bound):
            self.refuse(f"a list of integers from 0 to {bound - 1}")
        if distinct and len(set(values)) < len(values):
            self.refuse("a list without repeats")
        return values

    def _parts(self, text: Any) -> tuple[int, int]:
        if type(text) is not str or not (match := _RATIONAL.fullmatch(text)):
            self.refuse('written as strings such as "3" or "-3/4"')
        sign, top, bottom = match.groups("1")
        if max(len(top), len(bottom)) > MAX_DIGITS:
            self.refuse(f"within the limit of {MAX_DIGITS:,} digits")
        return -_integer(top) if sign else _integer(top), _integer(bottom) or self.refuse("free of zero denominators")

    def fraction(self) -> Fraction:
        return Fraction(*self._parts(self.value))

    def long_fraction(self) -> Fraction:
        return ratio(*map(self.integer, self._parts(self.value)))

    def vector(self, length: int | None = None) -> Vector:
        texts = self._list(length)
        if not set(map(type, texts)) <= {str}:
            self.refuse('a list of strings such as "3" or "-3/4"')
        parts = {text: self._parts(text) for text in set(texts)}
        common, room, filled = 1, MAX_GROWTH * sum(map(len, texts)), len(texts) - texts.count("0")
        for denominator in {d for _, d in parts.values()}:
            common = lcm(common, denominator)
            if common.bit_length() > 4 * MAX_DIGITS or filled * common.bit_length() > room + self.spare_bits[0]:
                self.refuse("within the limit on a common denominator")
        self.spare_bits[0] -= max(filled * common.bit_length() - room, 0)
        numerators = {text: n * (common // d) for text, (n, d) in parts.items()}
        return Vector(tuple(map(numerators.__getitem__, texts)), common)

    def long_vector(self, length: int | None = None) -> Vector:
        return self.vector(length).using(self.integer)

    def name(self) -> Any:
        """A vertex's name: a row, a list of integers, or a list of rationals."""
        if type(self.value) is not list:
            return self.count()
        return tuple(self.vector() if str in set(map(type, self.value)) else self.indices(2**63))
