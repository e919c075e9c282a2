"""Refuse an edge list that could be something else, and name the option that settles it."""

import re
from collections.abc import Container
from itertools import takewhile

from modecomp.io._fields import SPACES, Row, is_number
from modecomp.io._source import Source, shown

_ZERO_OR_ONE = re.compile(r"[01](\.0*(e\+00)?)?")
_ZERO = re.compile(r"0(\.0*(e\+00)?)?")


def header_or_edge(source: Source, row: Row, reading: str) -> ValueError:
    return source.error(
        row.line,
        f"{shown(' '.join(row.fields))} could be {reading} or an edge; pass header=True or "
        "header=False",
    )


def check_not_adjacency_lists(source: Source, sample: list[Row]) -> None:
    """Most of the edges of such a file would be skipped as extra columns."""
    widths = {len(row.fields) for row in sample if all(map(str.isdigit, row.fields))}
    if len(widths - {1}) > 2 and all(is_number(row.fields[0]) for row in sample):
        row = max(sample, key=lambda row: len(row.fields))
        raise source.error(
            row.line,
            f"the rows differ in length, so {shown(' '.join(row.fields))} could be a list of "
            "neighbours or an edge with extra columns; pass format='metis' or delimiter=' '",
        )


def check_not_matrix(source: Source, sample: list[Row], skipped: int, first_column: int) -> None:
    body = sample[skipped:]
    if _is_matrix([row.fields[first_column:] for row in body]) or _is_named_matrix(sample):
        raise source.error(
            body[0].line,
            "this could be an adjacency matrix or an edge list; load a matrix with "
            "numpy.loadtxt, or pass delimiter= for an edge list",
        )


def _is_matrix(rows: list[list[str]]) -> bool:
    """Whether rows start a square table: of zeros and ones, or with zeros on its diagonal."""
    if len(rows) < 3 or any(len(row) < len(rows) for row in rows):
        return False
    return all(all(map(_ZERO_OR_ONE.fullmatch, row)) for row in rows) or all(
        _ZERO.fullmatch(row[index]) for index, row in enumerate(rows)
    )


def _is_named_matrix(sample: list[Row]) -> bool:
    """Whether the first row and the first column list the same names, around numbers."""
    if len(sample) < 4:
        return False
    top, *body = (row.fields for row in sample)
    width = len(body[0]) - 1
    return top[-width:][: len(body)] == [row[0] for row in body] and all(
        len(row) == width + 1 and all(map(is_number, filter(None, row[1:]))) for row in body
    )


class ExtraWords:
    """Tells extra columns from the rest of an unquoted name that holds the delimiter.

    Words after the two names pass for columns only if every row has as many, and none is
    capitalised or is a name elsewhere. Under a header, they need a column name instead.
    """

    def __init__(self, source: Source, delimiter: str, width: int, header: Row | None) -> None:
        self._source = source
        self._delimiter = delimiter
        self._width = width
        self._named_width = len(header.fields) if header else 0
        self._rows_by_length: dict[int, Row] = {}
        self._rows_by_word: dict[str, Row] = {}

    def see(self, row: Row) -> None:
        if len(row.fields) == self._width and 0 in self._rows_by_length:
            return
        if is_number(row.fields[0]) and is_number(row.fields[1]):
            return
        extra = takewhile(lambda field: not field.startswith(("{", "#")), row.fields[self._width :])
        words = [(k, field) for k, field in enumerate(extra, 1) if field and not is_number(field)]
        self._rows_by_length.setdefault(words[-1][0] if words else 0, row)
        if len(self._rows_by_length) > 1:
            raise self._doubt(self._rows_by_length[max(self._rows_by_length)])
        if words and self._delimiter == SPACES and len(row.fields) > self._named_width:
            if self._named_width or words[0][1].istitle():
                raise self._doubt(row)
            self._rows_by_word.setdefault(words[0][1], row)

    def check_against(self, names: Container[str]) -> None:
        for word, row in self._rows_by_word.items():
            if word in names:
                raise self._doubt(row)

    def _doubt(self, row: Row) -> ValueError:
        mark = "a space" if self._delimiter == SPACES else repr(self._delimiter)
        return self._source.error(
            row.line,
            f"{shown(self._delimiter.join(row.fields))} could hold a name with {mark} or an extra "
            f"column; put such names in quotation marks, or pass delimiter={self._delimiter!r} "
            "for extra columns",
        )
