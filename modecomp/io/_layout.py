"""Work out from the top of an edge list how the rest of it is to be read."""

import re
from itertools import islice
from typing import NamedTuple

from modecomp.io._doubts import check_not_adjacency_lists, check_not_matrix
from modecomp.io._fields import SPACES, Row, find_delimiter, is_comment, rows
from modecomp.io._header import commented_columns, split_header
from modecomp.io._source import Source
from modecomp.io._table import whole_numbers

_SAMPLE_ROWS = 200

_SEPARATOR_LINE = re.compile(r'"?sep=(.)"?[ \t,;]*', re.IGNORECASE)
_ARROWS = {"->", "-->", "--", "-", "<->"}
_KONECT_KIND = re.compile(r"%\s*(asym|sym|bip)\b", re.IGNORECASE)
_KONECT_SIZES = re.compile(r"%\s*([0-9]{1,18})\s+[0-9]+\s+[0-9]+$")
_SNAP_KIND = re.compile(r"#\s*(directed|undirected)\b.{0,20}\b(graph|network)", re.IGNORECASE)
_SNAP_SIZES = re.compile(r"#\s*Nodes:\s*[0-9]+\s+Edges:\s*([0-9]{1,18})", re.IGNORECASE)


class Declarations(NamedTuple):
    """What the comments of a KONECT or SNAP file say."""

    directed: bool | None = None
    is_bipartite: bool = False
    edge_count: int = 0
    edge_count_line: int = 0


class Layout(NamedTuple):
    first_line: int
    delimiter: str
    columns: tuple[int, int]
    header: Row | None
    # The first row, if it is two whole numbers, which could count the vertices and the edges.
    counts: Row | None
    declared: Declarations


def find_layout(source: Source, header: bool | None, delimiter: str | None) -> Layout:
    comments: list[tuple[int, str]] = []
    lines: list[tuple[int, str]] = []
    first_line = 1
    for line, text in source.lines():
        if is_comment(text):
            if not lines and len(comments) < _SAMPLE_ROWS:
                comments.append((line, text.strip()))
        elif not lines and (separator := _SEPARATOR_LINE.fullmatch(text)):
            delimiter, first_line = delimiter or separator[1], line + 1
        elif text.strip(" \t,;"):
            lines.append((line, text))
            if len(lines) == _SAMPLE_ROWS:
                break
    if not lines and not comments:
        raise source.error(None, "the file is empty")

    is_guessed = delimiter is None
    delimiter = delimiter or find_delimiter(source, lines or comments[-1:])
    top = islice(rows(source, source.lines(first_line), delimiter), 2 * _SAMPLE_ROWS)
    sample = [row for row in top if not row.is_marked]
    skipped, columns = split_header(source, sample, header)
    if delimiter == SPACES and _has_arrows(sample[skipped:], lines):
        columns = 0, 2
    declared = _declarations(comments)
    if is_guessed and delimiter == SPACES and not skipped and declared.directed is None:
        check_not_adjacency_lists(source, sample)
    if is_guessed:
        check_not_matrix(source, sample, skipped, columns[0])
    if skipped:
        top_row = sample[skipped - 1]
        first_line = top_row.line + 1 + sum(field.count("\n") for field in top_row.fields)
        return Layout(first_line, delimiter, columns, top_row, _as_counts(top_row), declared)
    if not sample:
        return Layout(first_line, delimiter, columns, None, None, declared)
    if comments:
        columns = commented_columns(comments[-1][1], delimiter, sample[0]) or columns
    counts = _as_counts(sample[0]) if header is None and declared == Declarations() else None
    return Layout(first_line, delimiter, columns, None, counts, declared)


def _has_arrows(body: list[Row], lines: list[tuple[int, str]]) -> bool:
    """Whether the rows look like "a -> b". An arrow in quotation marks is a name."""
    arrows = {row.fields[1] if len(row.fields) > 2 else "" for row in body}
    if len(arrows) != 1 or not arrows <= _ARROWS:
        return False
    quoted = f'"{arrows.pop()}"'
    return not any(quoted in text for _, text in lines)


def _as_counts(row: Row) -> Row | None:
    fields = [field for field in row.fields if field]
    return row._replace(fields=fields) if len(fields) == 2 and whole_numbers(fields) else None


def _declarations(comments: list[tuple[int, str]]) -> Declarations:
    declared = Declarations()
    is_konect = False
    for line, text in comments:
        if (match := _KONECT_KIND.match(text)) and declared.directed is None:
            kind, is_konect = match[1].lower(), True
            declared = declared._replace(directed=kind == "asym", is_bipartite=kind == "bip")
        elif (match := _SNAP_KIND.match(text)) and declared.directed is None:
            declared = declared._replace(directed=match[1].lower() == "directed")
        elif match := (_KONECT_SIZES if is_konect else _SNAP_SIZES).match(text):
            declared = declared._replace(edge_count=int(match[1]), edge_count_line=line)
    return declared
