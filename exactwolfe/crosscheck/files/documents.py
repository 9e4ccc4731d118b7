"""JSON from solvers and about them. A number in it is a float, NaN included, since that is what a solver wrote."""

import json
import re
from fractions import Fraction
from math import isfinite
from typing import Any

from exactwolfe.core.errors import InputError, quoted
from exactwolfe.core.numbers.scalars import text
from exactwolfe.crosscheck.judging.number_types import NumberType, number_type
from exactwolfe.formats.source import Source, decode, json_mistake, name_of, read_bytes
from proofs_check.answers.reading.nodes import Malformed, load

_LATEST = {"problem": 3, "answer": 1, "log": 2, "counterexample": 3, "scoreboard": 3}
_STRING_OR_NON_FINITE = re.compile(
    r'"(?:[^"\\\n]|\\.)*+"?|(?P<sign>[-+]?)\b(?:(?P<nan>nan\b(?:\(\w*\))?)|(?P<infinity>inf(?:inity)?\b))',
    re.IGNORECASE,
)


def heading(document: str, version: int | None = None) -> dict[str, Any]:
    """The keys that open a `document`, such as "log". By default it has the latest version."""
    return {"format": f"exactwolfe-{document}", "version": version or _LATEST[document]}


def read_text(source: Source) -> str:
    return decode(read_bytes(source), name_of(source))


def respell_non_finite(text: str) -> str:
    """NaN and infinity as Python's `json` spells them, where C, Octave or Julia wrote `-nan`, `inf` or `Inf`."""

    def respelt(match: re.Match[str]) -> str:
        if match["nan"]:
            return "NaN"
        if match["infinity"]:
            return "-Infinity" if match["sign"] == "-" else "Infinity"
        return match[0]

    return _STRING_OR_NON_FINITE.sub(respelt, text) if re.search("(?i)nan|inf", text) else text


def parse_json(text: str, place: str) -> Any:
    """The JSON value in the text. Raises `InputError`, whose message starts with `place`."""
    try:
        return load(respell_non_finite(text).encode())
    except Malformed as error:
        if not isinstance(mistake := error.__cause__, json.JSONDecodeError):
            raise InputError(f"{place}: {error}") from None
        position = f"column {mistake.colno}"
        if "\n" in text:
            position = f"line {mistake.lineno}, {position}"
        raise InputError(f"{place}: not valid JSON at {position}: {json_mistake(mistake)}") from None


def parse_object(text: str, place: str) -> dict[str, Any]:
    """`parse_json`, for a value that must be an object."""
    data = parse_json(text, place)
    if not isinstance(data, dict):
        raise InputError(f"{place}: expected a JSON object, not {quoted(text.strip())}")
    return data


def check_fields(data: dict[str, Any], document: str, place: str, *keys: str) -> None:
    """Refuse another format, a later version and any other key: a misspelt one would go unjudged."""
    name, latest = heading(document).values()
    if data.get("format", name) != name:
        raise InputError(f'{place}: "format" is {quoted(data["format"])}, but only {name!r} can be read here')
    if data.get("version", 1) not in range(1, latest + 1):
        if isinstance(data["version"], int):
            raise InputError(f'{place}: "version" is {quoted(data["version"])}, but the latest is {latest}')
        raise InputError(f'{place}: "version" must be a whole number, without quotes, not {quoted(data["version"])}')
    if strangers := [key for key in data if key not in (*heading(document), *keys)]:
        raise InputError(f"{place}: unknown key {quoted(strangers[0])}; the keys are {', '.join(keys)}")


def stated_type(data: dict[str, Any], default: NumberType, place: str) -> NumberType:
    try:
        return number_type(data.get("dtype", default.name))
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def as_list(value: Any) -> Any:
    """MATLAB and R write a list of one number as that number."""
    return [value] if type(value) in (int, float) else value


def dumps(data: dict[str, Any]) -> str:
    """Strict JSON, with one key a line. NaN, infinity and fractions become strings."""
    return "{\n" + ",\n".join(f"  {json.dumps(k)}: {json.dumps(_strict(v))}" for k, v in data.items()) + "\n}\n"


def _strict(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _strict(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return list(map(_strict, value))
    if isinstance(value, Fraction):
        return text(value)
    return str(value) if isinstance(value, float) and not isfinite(value) else value
