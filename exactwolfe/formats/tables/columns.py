"""A table's columns: which of them are coordinates, and what a comma in a number means."""

import re
from collections.abc import Sequence
from itertools import pairwise, takewhile

from exactwolfe.core.errors import InputError, quoted
from exactwolfe.formats.file import File
from exactwolfe.formats.grid import Grid, listed
from exactwolfe.formats.tables.cells import THOUSANDS, is_missing, is_number, is_word
from exactwolfe.formats.tables.delimited import SAMPLE_ROWS, Layout, split_table
from exactwolfe.formats.tables.doubts import IDENTIFIER, note_doubtful_columns, note_doubtful_start
from exactwolfe.formats.tables.header import drop_counts, take_header
from exactwolfe.formats.tables.plain import PlainRows, plain_table

_UNNAMED = re.compile(r"|Unnamed: \d+(\.\d+)?|\.\.\.\d+")  # as pandas and readr fill in a blank name
_FIRST_UNNAMED = re.compile(r"Unnamed: 0(\.\d+)?")
_ROW_NAMES = re.compile(r"(?i:row\.?names)|__index_level_\d+__")
_SUMMARY = re.compile(r"(grand )?(totals?|sum|mean|average):?", re.IGNORECASE)


def read_table(file: File) -> Grid[str]:
    """The rows of a table in text, without its titles and header. Raises `InputError` if it is no regular table."""
    if plain := plain_table(file.text, file.name, file.vector):
        grid, layout = plain
        grid.empty_at_end = _empty_at_end(grid, file.text, layout)
        return interpret(grid, layout, file.columns)
    grid, layout = split_table(file.text, file.name)
    if not grid.rows:
        raise InputError(f"{file.name} holds no points{', only comments' if layout.comments else ''}")
    drop_counts(grid)
    take_header(grid, layout, file.vector)
    if file.vector and grid.width == 1:
        _restore_empty_cells(grid, file.text)
    if layout.separator != " " or grid.width == 1:  # spaces cannot mark an empty cell
        grid.note_empty_rows(_empty_lines(grid, file.text, layout))
    grid.empty_at_end = _empty_at_end(grid, file.text, layout)
    return interpret(grid, layout, file.columns)


def _restore_empty_cells(grid: Grid[str], text: str) -> None:
    """Alone on its line, an empty cell is written "". It is no empty row: without it, later entries would move up."""
    assert grid.lines is not None
    rows = dict(zip(grid.lines, grid.rows, strict=True))
    for line, content in enumerate(text.split("\n"), 1):
        if content == '""':
            rows[line] = ("",)
    grid.lines = sorted(rows)
    grid.rows = [rows[line] for line in grid.lines]


def _empty_lines(grid: Grid[str], text: str, layout: Layout) -> list[int]:
    """The lines above a row of data that hold separators and no value. In a table of one column, they are blank."""
    assert grid.lines is not None
    separator = re.escape(layout.separator)
    cell = rf'(?:(?!{separator})[ \t"])*+'
    empty = re.compile(cell if grid.width == 1 else rf"{cell}(?:{separator}{cell})++")
    contents, found = text.split("\n"), []
    for previous, line in pairwise([0, *grid.lines]):
        above = line - 1
        while above > previous and empty.fullmatch(contents[above - 1]):
            found.append(above)
            above -= 1
    return sorted(found)


def _empty_at_end(grid: Grid[str], text: str, layout: Layout) -> int:
    """How many empty rows end the text, as `_empty_lines` counts them."""
    if grid.width == 1:
        return max(text[len(text.rstrip()) :].count("\n") - 1, 0)
    if layout.separator == " ":
        return 0
    _, *lines = text[len(text.rstrip(layout.separator + ' \t"\n')) :].split("\n")
    return sum(layout.separator in line for line in lines)


def interpret(grid: Grid[str], layout: Layout, columns: Sequence[str] | None) -> Grid[str]:
    """Settle the coordinates of rows of data, and say what is in doubt."""
    if columns is None:
        grid.coordinates = _coordinates(grid, layout)
        note_doubtful_columns(grid, grid.coordinates)
    chosen = grid.find_columns(columns, len(grid.rows[0]))
    grid.label_columns = _label_columns(grid, chosen)
    _refuse_summary(grid, chosen)
    if not grid.header:
        note_doubtful_start(grid, layout)
    if layout.separator in ";\t|" or layout.has_quotes:
        _read_decimal_commas(grid, layout, chosen)
    return grid


def _coordinates(grid: Grid[str], layout: Layout) -> list[int]:
    """Every column but labels, an index and blank margins. One number in a column is enough to keep it."""
    if len(grid.rows) == 1 and not any(map(is_number, grid.rows[0])):
        raise InputError(f"{grid.name}, {grid.row(0)}: the only row has no number, so the file holds no points")
    chosen: list[int] = []
    formerly: list[int] = []  # release 0.1 knew an index only by a blank first name, or as a leading "Unnamed: 0"
    left_out = []
    unnamed = len(list(takewhile(_UNNAMED.fullmatch, grid.header)))
    if not grid.header or _UNNAMED.fullmatch(grid.header[-1]):  # then a blank name marks nothing
        unnamed = 0
    for index in range(len(grid.rows[0])):
        title = grid.header[index] if grid.header else ""
        if not any(is_number(row[index]) for row in grid.rows):
            cells = [row[index] for row in grid.rows]
            if any(map(is_word, cells)):
                left_out.append(f"{grid.column(index)} as labels")
                continue
            if not title and not any(cells) and (grid.header or (not chosen and len(cells) > 1)):
                left_out.append(f"{grid.column(index)} as empty")
                continue
        first_unnamed = _FIRST_UNNAMED.fullmatch(title) or not (title or index)
        if first_unnamed and not (formerly or layout.padded) and index + 1 < len(grid.header):
            left_out.append(f"{grid.column(index)} as an unnamed index")
            continue
        formerly.append(index)
        if _ROW_NAMES.fullmatch(title):
            left_out.append(f"{grid.column(index)} as row names")
        elif ((first_unnamed or title == "...1") and chosen) or index < unnamed:
            left_out.append(f"{grid.column(index)} as an unnamed index")
        else:
            chosen.append(index)
    if not chosen and formerly:
        raise InputError(f"{grid.name} has no column of numbers but an index; --columns chooses it all the same")
    if not chosen:
        raise InputError(f"{grid.place(0, 0)}: {quoted(grid.rows[0][0])} is not a number; the file holds no points")
    if left_out:
        grid.note(f"left out {listed(left_out, 10)}")
    if formerly != chosen:
        grid.former_columns = grid.spell_columns(formerly)
    return chosen


def _label_columns(grid: Grid[str], chosen: Sequence[int]) -> list[int]:
    """Among the columns that are not read as numbers, those that may name the rows."""
    labels = []
    sample = grid.rows[:SAMPLE_ROWS]
    for index in sorted(set(range(len(grid.rows[0]))).difference(chosen)):
        cells = [row[index] for row in sample if not is_missing(row[index])]
        title = grid.header[index] if grid.header else None
        titled_so = title is not None and any(name.fullmatch(title) for name in (_UNNAMED, _ROW_NAMES, IDENTIFIER))
        if cells and (titled_so or not all(map(is_number, cells))):
            labels.append(index)
    return labels


def _refuse_summary(grid: Grid[str], chosen: Sequence[int]) -> None:
    last = grid.rows[-1]
    for index in sorted(set(range(len(last))).difference(chosen)):
        if _SUMMARY.fullmatch(last[index]) and not _SUMMARY.fullmatch(grid.rows[0][index]):
            raise InputError(
                f"{grid.place(-1, index)}: {quoted(last[index])} looks like a summary of the other rows; "
                "remove the row, or rename it if it is a point"
            )


def _read_decimal_commas(grid: Grid[str], layout: Layout, chosen: Sequence[int]) -> None:
    def first_with(mark: str, *, unless: re.Pattern[str] | None = None) -> tuple[int, int] | None:
        places = ((i, j) for i, row in enumerate(grid.rows) for j in chosen if mark in row[j] and is_number(row[j]))
        return next(((i, j) for i, j in places if not (unless and unless.fullmatch(grid.rows[i][j]))), None)

    if isinstance(grid.rows, PlainRows) or not (comma := first_with(",")):
        if layout.separator == ";" and first_with(".") and not first_with(".", unless=THOUSANDS):
            grid.note("points in numbers are read as decimal points, not as thousands separators")
        return
    ambiguous = f"{grid.place(*comma)}: the comma in {quoted(grid.rows[comma[0]][comma[1]])} is ambiguous"
    if point := first_with("."):
        raise InputError(
            f"{ambiguous}, since {grid.row(point[0])}, {grid.column(point[1])} has a decimal point; "
            "use one decimal mark and no thousands separators"
        )
    if layout.separator != ";" and not first_with(",", unless=THOUSANDS):
        raise InputError(f"{ambiguous}: it may mark decimals or thousands; write a decimal point, or remove it")
    grid.note("commas in numbers are read as decimal commas")
    grid.rows = [[cell.replace(",", ".") if is_number(cell) else cell for cell in row] for row in grid.rows]
