"""What every reader of points produces: rows of cells that are not yet numbers, or an array."""

import re
from bisect import bisect
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING, Generic, TypeVar

from exactwolfe.core.errors import InputError, quoted

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

Cell_co = TypeVar("Cell_co", covariant=True)
NumberedLine = tuple[int, list[str]]
"""A line's number and its words."""


@dataclass
class Contents:
    """What a message needs in order to point at a cell. Rows count from 0, as in results; lines and columns from 1."""

    name: str
    _: KW_ONLY
    lines: Sequence[int] | None = None
    header: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    leading_columns: int = 0  # in the file, but not in the rows
    coordinates: list[int] | None = None  # the columns to read unless the user chooses, if not all
    label_columns: Sequence[int] = ()  # those that are not read, and may name the rows
    header_is_comment: bool = False  # then it may be a remark that happens to have a word for each column
    empty_rows: Sequence[int] = ()  # for each empty row that was left out, the index of the row after it
    empty_at_end: int = 0  # how many more follow the last row
    skipped: Sequence[int] = ()  # the incomplete rows, once they are left out
    former_columns: str | None = None  # the --columns that give the reading of release 0.1, where it differs

    def column(self, index: int) -> str:
        title = f" ({quoted(self.header[index])})" if index < len(self.header) and self.header[index] else ""
        return f"column {self.leading_columns + index + 1}{title}"

    def names_of(self, columns: Sequence[int]) -> list[str]:
        """What the header calls these columns. Without a header there are no names."""
        return [self.header[index] for index in columns] if self.header else []

    def row(self, index: int) -> str:
        return f"line {self.lines[index]}" if self.lines else f"row {index}"

    def place(self, row: int, column: int) -> str:
        return f"{self.name}, {self.row(row)}, {self.column(column)}"

    def note(self, notice: str) -> None:
        self.notices.append(f"{self.name}: {notice}")

    def note_faces(self, faces: int) -> None:
        if faces:
            self.note(f"left out {counted(faces, 'face')}: the polytope is the convex hull of the vertices")

    def note_skipped(self, skipped: Sequence[int], rows: int) -> None:
        if len(skipped) == rows:
            raise InputError(f"{self.name}: every row is incomplete; choose the columns that are filled with --columns")
        self.skipped = skipped
        if skipped:
            self.note(f"left out {counted(len(skipped), 'incomplete row')}: {listed(list(map(self.row, skipped)))}")

    def find_columns(self, wanted: Sequence[str] | None, width: int) -> Sequence[int]:
        """The indices of columns given by name or, failing that, by number from 1 or as a range such as 2-5."""
        if wanted is None:
            return self.coordinates or range(width)
        names: dict[str, list[int]] = {}
        folded: dict[str, list[int]] = {}
        for index, title in enumerate(self.header):
            names.setdefault(title, []).append(index)
            folded.setdefault(_folded(title), []).append(index)
        found: dict[int, None] = {}
        for key in map(str.strip, map(str, wanted)):
            named = names.get(key) or folded.get(_folded(key), [])
            if len(named) > 1:
                raise InputError(f"{self.name} has several columns named {quoted(key)}; give a number instead")
            if not (matches := named or _numbered(key, width)):
                known = f", or one of {listed([quoted(title) for title in self.header], 20)}" if self.header else ""
                raise InputError(f"{self.name} has no column {quoted(key)}; give a number from 1 to {width}{known}")
            if not found.keys().isdisjoint(matches):
                raise InputError(f"--columns names {quoted(key)} twice")
            found |= dict.fromkeys(matches)
        if not found:
            raise InputError("--columns names no column")
        return list(found)

    def spell_columns(self, indices: Sequence[int]) -> str:
        """What to give --columns for these columns. A bare number would be taken for a column of that name."""
        keys: list[str] = []
        for _, run in groupby(enumerate(indices), lambda pair: pair[1] - pair[0]):
            numbers = [str(index + 1) for _, index in run]
            as_range = len(numbers) > 3 or not set(numbers).isdisjoint(self.header)
            keys += [f"{numbers[0]}-{numbers[-1]}"] if as_range else numbers
        return ",".join(keys)


@dataclass
class Grid(Contents, Generic[Cell_co]):
    """Rows of equal length. A file may also have a target, rays, and `axes`, which are rays that go both ways."""

    rows: Sequence[Sequence[Cell_co]]
    target: Sequence[Cell_co] | None = None
    rays: "Grid[str] | None" = None
    axes: "Grid[str] | None" = None

    @property
    def height(self) -> int:
        return len(self.rows)

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def note_empty_rows(self, lines: Sequence[int]) -> None:
        """Record the lines of the empty rows that were left out."""
        assert self.lines is not None
        self.empty_rows = [bisect(self.lines, line) for line in lines]
        if lines:
            self.note(f"left out {counted(len(lines), 'empty row')}: {listed(f'line {line}' for line in lines)}")

    def require_width(self, width: int, reason: str) -> None:
        for index, row in enumerate(self.rows):
            if len(row) != width:
                found = counted(len(row), "value")
                raise InputError(f"{self.place(index, min(len(row), width))}: the row has {found}, but {reason}")


@dataclass
class Array(Contents):
    """Binary numbers, with a point in each row."""

    values: "NDArray[np.generic]"

    @property
    def height(self) -> int:
        return len(self.values)

    @property
    def width(self) -> int:
        return int(self.values.shape[1])


def grid_of(name: str, records: Sequence[NumberedLine]) -> Grid[str]:
    """A row for each line."""
    return Grid(name, [words for _, words in records], lines=[line for line, _ in records])


def free_form(name: str, records: Sequence[NumberedLine], width: int, rows: int | None, reason: str) -> Grid[str]:
    """Rows that may run over several lines, or share one if there are just as many values as are declared."""
    joined: list[NumberedLine] = []
    for line, words in records:
        if joined and len(joined[-1][1]) + len(words) <= width:
            joined[-1][1].extend(words)
        else:
            joined.append((line, list(words)))
    grid = grid_of(name, joined)
    if rows and any(len(row) != width for row in grid.rows) and sum(map(len, grid.rows)) == rows * width:
        values = [word for _, words in records for word in words]
        lines = [line for line, words in records for _ in words]
        grid = Grid(name, [values[i : i + width] for i in range(0, len(values), width)], lines=lines[::width])
        grid.note(f"the values are read {width:,} to a row, whatever the lines, since {reason}")
    grid.require_width(width, reason)
    return grid


def _folded(title: str) -> str:
    return title.casefold().lstrip("% ") or title


def _numbered(key: str, width: int) -> Sequence[int]:
    if not (match := re.fullmatch(r"([1-9][0-9]{0,9})(?:-([1-9][0-9]{0,9}))?", key)):
        return ()
    first, last = int(match[1]), int(match[2] or match[1])
    return range(first - 1, last) if last <= width else ()


def counted(number: int, noun: str) -> str:
    """Such as "1 row" or "2,000 rows"."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(items: Iterable[str], most: int = 5) -> str:
    """The first `most` items, with commas between them, and how many more there are."""
    items = list(items)
    return ", ".join(items[:most]) + (f" and {len(items) - most:,} more" if len(items) > most else "")
