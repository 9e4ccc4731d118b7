"""Files that hold one instance: a problem, or a hunt's counterexample. Nothing named in one is ever run."""

import os
import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from typing import Any

from exactwolfe.core.errors import InputError, quoted
from exactwolfe.crosscheck.files.answers import Answer, as_answer
from exactwolfe.crosscheck.files.documents import check_fields, heading, parse_object, stated_type
from exactwolfe.crosscheck.judging.number_types import FLOAT64, NumberType
from exactwolfe.crosscheck.judging.tolerance import Tolerance, as_atol, as_rtol
from exactwolfe.crosscheck.problems import DEFAULT_PROBLEM, PROBLEMS, Instance

_HUNT_KEYS = ("backend", "backend_version", "seed", "rtol", "atol", "outcome", "message", "error", "answer", "exact")

# All that version 2 knew, of instances and of answers. Only a file that holds more is given version 3.
_KEYS_OF_VERSION_2 = {
    "point": {"points", "target", "x", "weights", "steps"},
    "distance": {"a", "b", "radii", "distance", "witnesses"},
    "gram": {"gram", "linear", "weights"},
    "nnls": {"A", "b", "x"},
    "cut": {"nodes", "arcs", "value", "side"},
}
_PROBLEM_OF_VERSION_1 = "point"

_SCANNED = 2**20  # bytes at each end of a file
# After any byte-order mark, Markdown fence or comments. A comment is refused later, with its place.
_JSON_OBJECT = re.compile(rb"[\s\xef\xbb\xbf\xfe\xff]*(```\w*\s*)?((//|#).*+\s*+)*+\{")
_SAYS_IT_IS_A_CASE = re.compile(rb'"format"\s*:\s*"exactwolfe-(counterexample|problem)"|"problem"\s*:\s*"')


@dataclass(frozen=True)
class Case:
    """An instance, and what its file says besides: the type and tolerances, and any answer that a hunt saved."""

    instance: Instance
    asked: Tolerance
    is_counterexample: bool = False
    answer: Answer | None = None


def version_needed(problem: str, keys: Iterable[str]) -> int:
    """The version of a problem file or a counterexample that has these keys of instance and answer."""
    return 2 if _KEYS_OF_VERSION_2.get(problem, set()).issuperset(keys) else 3


def problem_document(instance: Instance, dtype: NumberType, *, with_extras: bool = True) -> dict[str, Any]:
    """What a command reads. A nearest point keeps version 1, which commands may have been written against."""
    record = instance.record_in(dtype)
    if with_extras:
        record |= instance.extras_for_commands(dtype)
    if instance.name == _PROBLEM_OF_VERSION_1:
        start = heading("problem", 1)
    else:
        start = heading("problem", version_needed(instance.name, record)) | {"problem": instance.name}
    return start | {"dtype": dtype.name} | record


def is_case(path: str) -> bool:
    """Whether a file says that it is one, by its key `format` or `problem`. A pipe is left unread."""
    if not (os.path.isfile(path) and os.access(path, os.R_OK)):
        return False
    with open(path, "rb") as file:
        start = file.read(_SCANNED)
        file.seek(max(os.path.getsize(path) - _SCANNED, 0))  # the key may follow a long table
        end = file.read(_SCANNED)
    ends = (start + end).replace(b"\0", b"")  # without its zeros, UTF-16 is ASCII
    return _JSON_OBJECT.match(ends) is not None and _SAYS_IT_IS_A_CASE.search(ends) is not None


def parse_case(text: str, name: str, expected: type[Instance] | None, flags: Collection[str] = ()) -> Case:
    """The case in the `text` of the file `name`.

    It must be of the `expected` problem, if there is one. The `flags` are added to those that the file has stored.
    Raises `InputError`.
    """
    data = parse_object(text, name)
    try:
        problem = _stated_problem(data, expected).with_flags(*flags, *_stored_flags(data))
    except InputError as error:
        raise error.at(name) from None

    is_counterexample = data.get("format") == heading("counterexample")["format"]
    keys = (*problem.inputs, *problem.options, *problem.extras, "problem", "dtype")
    if is_counterexample:
        check_fields(data, "counterexample", name, *keys, "flags", "dtype_is_stated", *_HUNT_KEYS)
    else:
        check_fields(data, "problem", name, *keys)
    dtype = stated_type(data, FLOAT64, name)
    answer = None if data.get("answer") is None else as_answer(data["answer"], problem, dtype, f'{name}, "answer"')
    try:
        rtol = None if data.get("rtol") is None else as_rtol(data["rtol"])
        asked = Tolerance(
            dtype, rtol, as_atol(data.get("atol", 0)), dtype_is_stated=data.get("dtype_is_stated") is True
        )
        return Case(_instance(problem, data, dtype), asked, is_counterexample, answer)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _stated_problem(data: dict[str, Any], expected: type[Instance] | None) -> type[Instance]:
    if "problem" in data:
        stated = data["problem"]
    elif data.get("version") == 1 and "points" in data:
        stated = _PROBLEM_OF_VERSION_1
    else:
        return expected or DEFAULT_PROBLEM
    if expected is not None and stated == expected.name:
        return expected
    if not isinstance(stated, str) or stated not in PROBLEMS:
        raise InputError(
            f'"problem" must be one of {", ".join(PROBLEMS)}, not {quoted(stated)}; '
            "for a problem of your own, give --problem FILE.py:CLASS"
        )
    if expected is not None:
        raise InputError(f"it holds the problem {stated}, not {expected.name}")
    return PROBLEMS[stated]


def _stored_flags(data: dict[str, Any]) -> list[str]:
    flags = data.get("flags", [])
    if not (isinstance(flags, list) and all(isinstance(flag, str) for flag in flags)):
        raise InputError(f'"flags" must be a list of names, not {quoted(flags)}')
    return flags


def _instance(problem: type[Instance], data: dict[str, Any], dtype: NumberType) -> Instance:
    for key in problem.inputs:
        if key not in data:
            raise InputError(f'the problem "{problem.name}" needs the key "{key}"')
    options = {key: data[key] for key in problem.options if key in data}
    instance = problem(*[data[key] for key in problem.inputs], **options)
    for key in problem.extras:
        if key in data and not _is_extra_of(instance, key, data[key], dtype):
            raise InputError(f'"{key}" does not agree with the rest of the problem; it can be left out')
    return instance


def _is_extra_of(instance: Instance, key: str, value: Any, dtype: NumberType) -> bool:
    try:
        return bool(instance.posed(dtype).extras_for_commands(dtype).get(key) == value)
    except OverflowError:
        return False
