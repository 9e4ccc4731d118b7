"""A matrix and the vector beside it, whose rows are paired by label: A and b, or a Gram matrix and a linear term."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

from exactwolfe.core.errors import InputError
from exactwolfe.core.numbers.scalars import Exact
from exactwolfe.core.numbers.tables import Point, Table
from exactwolfe.formats.grid import Array, Grid, counted
from exactwolfe.formats.labels import Labels, order_of_columns, order_of_rows
from exactwolfe.formats.points import collector_paused, with_columns
from exactwolfe.formats.values import Converter

Row = TypeVar("Row")


@dataclass(frozen=True)
class Matrix:
    """`rows` are the complete rows of the file. `labels` cover all of its rows, the `skipped` ones too.

    Wholly empty rows are in neither. `empty_rows` has, for each of them, the index of the row after it. Those
    with no row after them are counted in `empty_at_end`.
    """

    name: str
    rows: Table
    skipped: Sequence[int]
    labels: Sequence[Labels]
    header: Labels | None
    empty_rows: Sequence[int]
    empty_at_end: int


@dataclass(frozen=True)
class Vector:
    """An entry is None if it is missing, and the user asked to skip such rows. Empty rows are as a matrix's."""

    name: str
    entries: Sequence[Exact | None]
    labels: Sequence[Labels]
    empty_rows: Sequence[int]
    empty_at_end: int


def as_matrix(contents: Grid[object] | Array, converter: Converter) -> Matrix:
    """The numbers and labels of a file. Raises `InputError` for a bad cell, or if the file has a target."""
    _refuse_target(contents, "a matrix")
    labels = _row_labels(contents, converter.chosen)
    with collector_paused():
        rows = converter.array(contents) if isinstance(contents, Array) else converter.rows(contents)[0]
    header = _header(contents, converter)
    return Matrix(contents.name, rows, contents.skipped, labels, header, contents.empty_rows, contents.empty_at_end)


def as_vector(contents: Grid[object] | Array, converter: Converter) -> Vector:
    """The one row or one column of a file, with its labels. Raises `InputError` for a bad cell, or another shape."""
    _refuse_target(contents, "a vector")
    height, width = contents.height, len(converter.chosen)
    if min(height, width) > 1:
        raise InputError(
            f"{contents.name} must hold one row or one column, but it has {height:,} rows of {width:,}; "
            "choose a column with --columns"
        )
    if width == 1:
        labels = _row_labels(contents, converter.chosen)
        empty_rows, empty_at_end = contents.empty_rows, contents.empty_at_end
    else:
        header = _header(contents, converter)
        labels, empty_rows, empty_at_end = [header] if header else [], (), 0
    return Vector(contents.name, converter.entries(contents), labels, empty_rows, empty_at_end)


def linear_system(
    a: Matrix, b: Vector, by_position: bool, skip_incomplete: bool, notices: list[str]
) -> tuple[Table, Point]:
    """Pair the rows of A with the entries of b, and leave out each pair that misses a value.

    Args:
        a: The matrix.
        b: The vector.
        by_position: Whether to ignore the labels.
        skip_incomplete: Whether an empty row may be left out together with the value that stands beside it.
        notices: Gets a line for each thing that was reordered, assumed or left out.

    Returns:
        A and b, in the order of A's rows.

    Raises:
        InputError: The labels do not match, an empty row stands beside a value, no pair is complete, or rows must be
            left out of unequal lengths.
    """
    entries = None if by_position else _in_order_of(a.name, a.labels, b, notices)
    if entries is None:
        a, entries = _side_by_side(a, b, skip_incomplete)
    if not a.skipped and None not in entries:
        return a.rows, _complete(entries)  # the solver compares their lengths
    height = len(a.rows) + len(a.skipped)
    if len(entries) != height:
        raise InputError(f"A has {counted(height, 'row')}, but b has {len(entries):,} ({a.name} and {b.name})")
    skipped = set(a.skipped)
    partners = [entry for i, entry in enumerate(entries) if i not in skipped]
    kept = [i for i, entry in enumerate(partners) if entry is not None]
    if not kept:
        raise InputError(f"every row misses a value in {a.name} or in {b.name}")
    notices.append(f"left out {counted(height - len(kept), 'row')} of both A and b, for a value missing in either")
    rows = [a.rows[i] for i in kept] if isinstance(a.rows, list) else a.rows[kept]
    return rows, tuple(entry for entry in partners if entry is not None)


def _side_by_side(a: Matrix, b: Vector, skip_incomplete: bool) -> tuple[Matrix, Sequence[Exact | None]]:
    """A and the entries of b, to be paired by position.

    An empty row is a mere spacer if the other file has one at the same place, or is a row shorter. Otherwise it is a
    row of missing values, and keeps its place: without it, the later rows would get the wrong partners.
    """
    height = len(a.rows) + len(a.skipped)
    surplus = height + len(a.empty_rows) - len(b.entries) - len(b.empty_rows)
    equally_long = surplus in (0, b.empty_at_end - a.empty_at_end)
    if not equally_long or list(a.empty_rows) == list(b.empty_rows):
        return a, b.entries
    if not skip_incomplete:
        raise InputError(
            f"{a.name} and {b.name} do not have their empty rows at the same places, so values are missing; "
            "--skip-incomplete leaves such rows out of both. If the rows are only spacers, remove them"
        )
    skipped = set(a.skipped)
    complete = _with_gaps([i not in skipped for i in range(height)], a.empty_rows)
    complete += [None] * max(-surplus, 0)
    entries = _with_gaps(b.entries, b.empty_rows) + [None] * max(surplus, 0)
    return replace(a, skipped=[i for i, own in enumerate(complete) if not own]), entries


def _with_gaps(rows: Sequence[Row], empty_rows: Sequence[int]) -> list[Row | None]:
    """The rows, with None in the place of each empty one."""
    gaps = Counter(empty_rows)
    spread: list[Row | None] = []
    for index, row in enumerate(rows):
        spread += [None] * gaps[index]
        spread.append(row)
    return spread


def quadratic_form(
    gram: Matrix, linear: Vector | None, by_position: bool, notices: list[str]
) -> tuple[Table, Point | None]:
    """Put the columns of a Gram matrix, and the entries of a linear term, in the order of its rows.

    Args:
        gram: The matrix, with no row skipped. If its rows have no labels, its header names them too.
        linear: The linear term, with no entry missing; or None.
        by_position: Whether to ignore the labels.
        notices: Gets a line for each thing that was reordered or assumed.

    Returns:
        The matrix and the linear term.

    Raises:
        InputError: The labels do not match.
    """
    if gram.header and not by_position:
        gram = _with_columns_as_rows(gram, gram.header, notices)
    if linear is None:
        return gram.rows, None
    entries = None if by_position else _in_order_of(gram.name, gram.labels, linear, notices)
    return gram.rows, _complete(linear.entries if entries is None else entries)


def _with_columns_as_rows(gram: Matrix, header: Labels, notices: list[str]) -> Matrix:
    """The matrix with its columns in the order of its rows. A header that no labels share serves as further labels."""
    names = {name.casefold() for name in header.names}
    likest = max(gram.labels, key=lambda own: len(names.intersection(map(str.casefold, own.names))), default=None)
    owners = f"the first column of {gram.name}", "its header"
    order = None if likest is None else order_of_columns(likest.names, header.names, owners)
    if order is None:
        if len(header.names) != len(gram.rows):  # the solver refuses it as not square
            return gram
        return replace(gram, labels=[*gram.labels, header])
    if order == sorted(order):
        return gram
    notices.append(f"{gram.name}: its columns are put in the order of its rows, by their labels")
    return replace(gram, rows=with_columns(gram.rows, order))


def _in_order_of(
    name: str, labels: Sequence[Labels], vector: Vector, notices: list[str]
) -> Sequence[Exact | None] | None:
    """The vector's entries in the order of a matrix's rows, or None if the labels do not pair them."""
    order = order_of_rows(labels, vector.labels, (name, vector.name))
    if order is None:
        if labels or vector.labels:
            notices.append(f"{vector.name}: its entries are paired with the rows of {name} by position")
        return None
    if order != sorted(order):
        notices.append(f"{vector.name}: its entries are put in the order of the rows of {name}, by their labels")
    return [vector.entries[i] for i in order]


def _complete(entries: Sequence[Exact | None]) -> Point:
    values = tuple(entry for entry in entries if entry is not None)
    assert len(values) == len(entries)
    return values


def _header(contents: Grid[object] | Array, converter: Converter) -> Labels | None:
    names = contents.names_of(converter.chosen)
    return Labels("", names, source="comment" if contents.header_is_comment else "labels") if names else None


def _row_labels(contents: Grid[object] | Array, chosen: Sequence[int]) -> list[Labels]:
    if isinstance(contents, Array):
        return []
    candidates = {j for j, title in enumerate(contents.header) if title} if contents.header else {0}
    labels = []
    for j in sorted(candidates.difference(chosen).union(contents.label_columns)):
        title = contents.header[j] if contents.header else ""
        names = [str(row[j]) for row in contents.rows]
        labels.append(Labels(title, names, source="labels" if j in contents.label_columns else "numbers"))
    return labels


def _refuse_target(contents: Grid[object] | Array, wanted: str) -> None:
    if isinstance(contents, Grid) and contents.target is not None:
        raise InputError(f"{contents.name} holds points with a target, not {wanted}; use 'exactwolfe solve'")
