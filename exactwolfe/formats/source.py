"""From a path to bytes, text, numbers or JSON data, within the limits that all readers share."""

import codecs
import json
import os
import re
import sys
from collections.abc import Iterator
from contextlib import nullcontext, suppress
from fractions import Fraction
from typing import Any

from exactwolfe.core.errors import InputError, quoted
from exactwolfe.core.numbers.scalars import parse

MAX_BYTES = 2**30
MAX_LINES = 20_000_000
MAX_CELLS = 20_000_000
MAX_NESTING = 100
FREE_EXPANSION = 400  # digits that an exponent may add uncounted; no float64 needs more
MAX_EXPANSION = 100_000_000

Source = str | os.PathLike[str]

_BYTE_ORDER_MARKS = {  # UTF-32's little-endian mark begins with UTF-16's, so it goes first
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SHORT_DECIMAL = re.compile(r"(-?[0-9]{1,40})(?:\.([0-9]{1,40}))?")
_FORTRAN = re.compile(r"([-+−]?(?:[0-9]*+\.[0-9]*+|[0-9]++(?=.[-+])))[dD]([-+]?[0-9]++)")  # 3d6 may be a name
_JSON_STRING = r'"(?:[^"\\]|\\.)*+"?'
_JSON_STRUCTURE = re.compile(rf"({_JSON_STRING})(\s*+:)?|[][{{}}]|NaN|Infinity")


def name_of(source: Source) -> str:
    """What messages call a file."""
    path = os.fspath(source)
    if path == "-":
        return "standard input"
    return path if path and path.isprintable() else quoted(path, 200)


def split_part(source: Source) -> tuple[Source, str | None]:
    """`FILE:NAME` as the file and the name of an array or sheet in it, unless a file has that whole name."""
    path, _, part = os.fspath(source).rpartition(":")
    return (path, part) if part and os.path.exists(path) and not os.path.exists(source) else (source, None)


def read_bytes(source: Source) -> bytes:
    """The whole of a file, or of standard input for `-`. Raises `InputError` if it is unreadable or too large."""
    name = name_of(source)
    if source == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    chunks: list[bytes] = []
    try:
        size = 0 if source == "-" else os.stat(source).st_size
        if size <= MAX_BYTES:
            size = 0  # a pipe's size is known only by reading it
            with nullcontext(sys.stdin.buffer) if source == "-" else open(source, "rb") as file:
                while size <= MAX_BYTES and (chunk := file.read(2**20)):
                    chunks.append(chunk)
                    size += len(chunk)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot read {name}: {getattr(error, 'strerror', None) or error}") from None
    if size > MAX_BYTES:
        raise InputError(f"{name} is larger than the limit of {MAX_BYTES:,} bytes")
    return b"".join(chunks)


def decode(data: bytes, name: str) -> str:
    """The text of a file, with every line end as `\\n` and no byte-order mark or Markdown fence.

    Raises `InputError`, which calls the file `name`, if the bytes are no text or have too many lines.
    """
    encoding = _encoding(data)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"{name}, byte {error.start + 1}: broken {encoding.upper()}; save it as UTF-8") from None
        # Code pages agree on digits and separators, so a wrong guess can garble only names and labels.
        windows = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(128, 256)}
        text = data.decode("utf-8", "surrogateescape").translate(windows)
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError(f"{name}, line {line}: a NUL character; this is a binary file or a damaged one")
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{name} is longer than the limit of {MAX_LINES:,} lines")
    return re.sub(r"(?m)^```\w*$", "", text) if text.startswith("```") else text


def _encoding(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS.items():
        if data.startswith(mark):
            return encoding
    if re.match(rb"(?:[^\0]\0){2}", data):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(?:\0[^\0]){2}", data) else "utf-8"


def words_by_line(text: str, comment: str | None = None) -> Iterator[tuple[int, list[str]]]:
    """The number and words of each line that has any, before its `comment` mark."""
    for line, content in enumerate(text.split("\n"), 1):
        if words := (content.partition(comment)[0] if comment else content).split():
            yield line, words


def count(written: str, what: str, place: str) -> int:
    """A count or an index in a file's own syntax. Anything else raises `InputError`, naming `place` and `what`."""
    if not (written.isascii() and written.isdigit() and len(written) <= 18):
        raise InputError(f"{place}: {what} must be a whole number of at most 18 digits, not {quoted(written)}")
    return int(written)


class NumberReader:
    """`parse` for the numbers of one file, which also bounds the digits that their exponents add up to."""

    def __init__(self) -> None:
        self._expansion = 0

    def read(self, written: str) -> int | Fraction:
        if match := _SHORT_DECIMAL.fullmatch(written):  # nearly every number, at half the cost of `parse`
            whole, places = match.groups()
            return Fraction(int(whole + places), 10 ** len(places)) if places else int(whole)
        fortran = _FORTRAN.fullmatch(written)
        value = parse(f"{fortran[1]}e{fortran[2]}" if fortran else written)
        added = (value.numerator.bit_length() + value.denominator.bit_length()) * 3 // 10 - 2 * len(written)
        if added > FREE_EXPANSION:
            self._expansion += added
            if self._expansion > MAX_EXPANSION:
                raise InputError(f"the exponents so far add up to more than the limit of {MAX_EXPANSION:,} digits")
        return value


def load_json(text: str, name: str) -> Any:
    """JSON data in which every number is the `int` or `Fraction` that its decimal means.

    Raises `InputError`, with the file's `name`, the line and the column, if the text is not strict JSON.
    """
    numbers = NumberReader()

    def number(written: str) -> int | Fraction:
        try:
            return numbers.read(written)
        except InputError as error:
            tokens = re.finditer(rf"{_JSON_STRING}|-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]+)?", text)
            position = next((token.start() for token in tokens if token[0] == written), 0)
            raise json.JSONDecodeError(str(error), text, position) from None

    try:
        _check_structure(text)
        return json.loads(text, parse_int=number, parse_float=number)
    except json.JSONDecodeError as error:
        raise InputError(f"{name}, line {error.lineno}, column {error.colno}: {json_mistake(error)}") from None


def json_mistake(error: json.JSONDecodeError) -> str:
    """What is wrong at the place of the error, in plainer words than `json` has for the common mistakes."""
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not after:
        return "the JSON ends too early; is the file cut short?"
    if after.startswith(("//", "/*", "#")):
        return "JSON allows no comments; remove this one"
    if after.startswith(("]", "}")) and before.endswith(","):
        return "JSON allows no trailing comma; remove the one before this bracket"
    if re.match(r",\s*[\]}]", after):  # since 3.13, Python points at the comma
        return "JSON allows no trailing comma; remove this one"
    return error.msg.removesuffix(" at")


def _check_structure(text: str) -> None:
    """Refuse what `json` lets through, or would report without a position."""
    open_keys: list[set[str]] = []
    for token in _JSON_STRUCTURE.finditer(text):
        if token[0] in ("[", "{"):
            open_keys.append(set())
            if len(open_keys) > MAX_NESTING:
                raise json.JSONDecodeError(f"nested deeper than the limit of {MAX_NESTING}", text, token.start())
        elif token[0] in ("]", "}"):
            del open_keys[-1:]
        elif not token[1]:
            raise json.JSONDecodeError(f"{token[0]} is not a finite number", text, token.start())
        elif token[2] and open_keys:
            key = token[1]
            with suppress(json.JSONDecodeError):  # the real parse reports it in its place
                key = json.loads(key)
            if key in open_keys[-1]:
                raise json.JSONDecodeError(f"the key {quoted(key)} appears twice", text, token.start())
            open_keys[-1].add(key)
