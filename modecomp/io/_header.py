"""Tell an edge list's title and header from its edges, and find the columns of the two ends."""

import re
from itertools import takewhile

from modecomp.io._doubts import header_or_edge
from modecomp.io._fields import SPACES, Row, is_number
from modecomp.io._source import Source

_MAX_TITLE_ROWS = 10

_ROLES = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("source", "sink"),
    ("src", "dst"),
    ("src", "dest"),
    ("src", "tgt"),
    ("src", "trg"),
    ("src", "target"),
    ("from", "to"),
    ("origin", "destination"),
    ("origin", "dest"),
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("sender", "receiver"),
    ("sender", "recipient"),
    ("citing", "cited"),
    ("follower", "followee"),
    ("ego", "alter"),
    ("row", "column"),
    ("row", "col"),
]
_LEADING_COLUMN = re.compile(r"(edge)?(id|index)|time(stamp)?|date|year|layer|weight")
_FILLER = re.compile(r"node|vertex|id$|name$|label$|index$")
_NUMBERED = re.compile(
    r"(node|vertex|id|nodeid|name|gene|protein|user|person|author|actor|item|interactor)([12ab])"
)


def split_header(
    source: Source, sample: list[Row], header: bool | None
) -> tuple[int, tuple[int, int]]:
    """Return how many rows of `sample` precede the edges, and the columns of tail and head."""
    position = None if header is False else _header_position(source, sample, forced=bool(header))
    if position is None:
        return 0, _filled_columns(sample)
    names, body = sample[position].fields, sample[position + 1 :]
    columns = named_columns(names) or _filled_columns(body, 1 if names[0] == "" else 0)
    # R writes row numbers, and no name for their column.
    if len(body) > 1 and all(
        len(row.fields) == len(names) + 1 and row.fields[0] == str(number)
        for number, row in enumerate(body, 1)
    ):
        raise source.error(
            sample[position].line,
            "the rows have one column more than this header: the first could hold row numbers "
            "or vertices; add the missing name to the header",
        )
    return position + 1, columns


def named_columns(fields: list[str]) -> tuple[int, int] | None:
    """The columns of tail and head, if known words name them."""
    words = [_plain(field) for field in fields[:100]]
    bare = [_FILLER.sub("", word) for word in words]
    for tail, head in _ROLES:
        if tail in bare and head in bare:
            return bare.index(tail), bare.index(head)
    for column, word in enumerate(words):
        match = _NUMBERED.fullmatch(word)
        if match and match[2] in "1a" and (other := match[1] + chr(ord(match[2]) + 1)) in words:
            return column, words.index(other)
    return None


def commented_columns(comment: str, delimiter: str, first: Row) -> tuple[int, int] | None:
    """The columns of tail and head, if a comment such as "# id source target" names them."""
    names = comment.lstrip("#%/").split(None if delimiter == SPACES else delimiter)
    columns = named_columns(names) if len(names) == len(first.fields) else None
    if columns and all(_LEADING_COLUMN.fullmatch(_plain(name)) for name in names[: min(columns)]):
        return columns
    return None


def _plain(field: str) -> str:
    return re.sub(r"[\W_]", "", field.lower())


def _header_position(source: Source, sample: list[Row], *, forced: bool) -> int | None:
    texts = list(takewhile(lambda row: not _has_numbers(row), sample[: _MAX_TITLE_ROWS + 1]))
    for position, row in enumerate(texts):
        if columns := named_columns(row.fields):
            if forced or _confirm_named(source, sample, position, columns):
                return position
            break
    body = sample[len(texts) :]
    if texts and body and all(map(_has_numbers, body)):
        if not forced and _is_partly_numeric(texts[-1], body[0]):
            raise header_or_edge(source, texts[-1], "a header")
        edge_like = [row for row in texts[:-1] if _is_like(row, body[0])]
        if forced or not edge_like:
            return len(texts) - 1
        if len(body) > len(texts):
            raise header_or_edge(source, edge_like[0], "a title")
    titles = list(takewhile(lambda row: sum(map(bool, row.fields)) < 2, texts))
    if len(titles) < len(sample) and (forced or _tops_numbers(source, sample[len(titles) :])):
        return len(titles)
    return None


def _confirm_named(
    source: Source, sample: list[Row], position: int, columns: tuple[int, int]
) -> bool:
    """Whether a row of known words is the header, and not an edge between such names."""
    row, above, body = sample[position], sample[:position], sample[position + 1 :]
    if body and all(map(_has_numbers, body)):
        return True
    names_below = {field for other in body if other.fields != row.fields for field in other.fields}
    names_below.discard("")
    names = names_below.union(*(other.fields for other in above))
    if numbered := _NUMBERED.fullmatch(_plain(row.fields[columns[0]])):
        stem = re.compile(numbered[1] + r"(\d+|[a-z])")
        if not body or any(stem.fullmatch(_plain(name)) for name in names):
            return False
    if any(row.fields[column] in names for column in columns):
        if position:
            return False
        raise header_or_edge(source, row, "a header")
    for other in above:
        is_prose = other.fields[0][:1].isupper() and names_below.isdisjoint(other.fields)
        if _is_like(other, row) and not is_prose:
            raise header_or_edge(source, other, "a title")
    return True


def _tops_numbers(source: Source, sample: list[Row]) -> bool:
    """Whether the first row is all text, above a column of numbers."""
    first, *body = sample
    if not body or any(map(is_number, first.fields)):
        return False
    numeric = [
        column
        for column, name in enumerate(first.fields[:100])
        if name and all(column < len(row.fields) and is_number(row.fields[column]) for row in body)
    ]
    recurs = any(name in row.fields[:2] for name in first.fields[:2] if name for row in body)
    if not numeric or recurs:
        return False
    if numeric[-1] >= 2 and first.fields[numeric[-1]].lower() not in ("na", "nan", "null", "-"):
        return True
    if len(body) > 2:
        raise header_or_edge(source, first, "a header")
    return False


def _has_numbers(row: Row) -> bool:
    """Whether the first two fields that are not empty are numbers."""
    return all(map(is_number, [field for field in row.fields if field][:2]))


def _is_partly_numeric(row: Row, model: Row) -> bool:
    """Whether a row has the width of the edges, and a number as a name or a weight."""
    filled = [field for field in row.fields if field]
    return len(row.fields) == len(model.fields) and len(filled) > 1 and any(map(is_number, filled))


def _is_like(row: Row, model: Row) -> bool:
    filled = sum(map(bool, row.fields))
    return filled >= 2 and (len(row.fields) == len(model.fields) or is_number(row.fields[1]))


def _filled_columns(body: list[Row], start: int = 0) -> tuple[int, int]:
    """The first two columns from `start` on, past any that are empty at the left."""
    empty = min((len(list(takewhile(lambda f: not f, row.fields))) for row in body), default=0)
    return max(start, empty), max(start, empty) + 1
