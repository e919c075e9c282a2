"""Cut the lines of an edge list into fields, and find out what separates them."""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from modecomp.io._limits import MAX_LINE_BYTES
from modecomp.io._source import Source, shown

# As a delimiter, a space stands for any run of spaces and tabs.
SPACES = " "
COMMENT_MARKS = ("#", "%", "// ")
# What a spreadsheet leaves in a cell whose formula failed. It only looks like a comment.
FAILED_CELL = re.compile(rb"#(N/A|NAME\?|(REF|VALUE|NUM|NULL|DIV/0)!)")

_DELIMITERS = "\t,;|"
_NUMBER = re.compile(r"[+-]?([0-9]+([.,][0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")
_QUOTED = re.compile(r'"[^"]*"')
_WORD = re.compile(r"[^ \t]+")
# Two names that tabs line up.
_TABBED_PAIR = re.compile(r"\S+\t+\S+")
_MARKED_NAME = re.compile(r"\s*[#%]+(?![\s#%])\W*\w")
_NUMBERS_AND_COMMENT = re.compile(r"([-+.,;|0-9 \t]*[0-9])[ \t]+# .*")


class Row(NamedTuple):
    line: int
    fields: list[str]
    # Whether the line starts like "#name", which may be a comment or an edge.
    is_marked: bool


def is_number(field: str) -> bool:
    return _NUMBER.fullmatch(field) is not None


def is_comment(text: str) -> bool:
    return text.lstrip(" \t").startswith(COMMENT_MARKS)


def rows(source: Source, lines: Iterable[tuple[int, str]], delimiter: str) -> Iterator[Row]:
    """Yield the rows that are not empty, and of the comments those that could be rows."""
    lines = iter(lines)
    padding = " \t".replace(delimiter, "")
    for line, text in lines:
        is_marked = is_comment(text)
        if is_marked and FAILED_CELL.match(text.lstrip().encode(errors="replace")):
            raise source.error(line, f"a spreadsheet's error stands for a name: {shown(text)}")
        if is_marked and not _MARKED_NAME.match(text):
            continue
        if "# " in text and (match := _NUMBERS_AND_COMMENT.fullmatch(text)):
            text = match[1] if delimiter in match[1] else text
        if '"' in text and not is_marked:
            fields = _quoted_fields(source, line, text, lines, delimiter)
        elif delimiter == SPACES:
            fields = _WORD.findall(text)
        else:
            fields = [field.strip(padding) for field in text.split(delimiter)]
        if any(fields):
            yield Row(line, fields, is_marked)


def _quoted_fields(
    source: Source, line: int, text: str, later: Iterator[tuple[int, str]], delimiter: str
) -> list[str]:
    """Split a row by the rules of CSV. Unlike the csv module, trim only unquoted fields."""
    padding = " \t" if delimiter == SPACES else " \t".replace(delimiter, "")
    separators = " \t" if delimiter == SPACES else re.escape(delimiter)
    opening = re.compile(f'[{padding}]*(?:(")|([^{separators}]*))')
    closing = re.compile(f"[{padding}]*$|[{padding}]*[{separators}]")
    fields: list[str] = []
    at, last_line = 0, line
    while at < len(text) and (field := opening.match(text, at)):
        at = field.end()
        if not field[1]:
            if delimiter == SPACES and field[2].startswith(("{", "#")) and len(fields) >= 2:
                return [*fields, field[2]]
            fields.append(field[2].rstrip(padding))
            at += 1
            continue
        parts, size = [], 0
        while (quote := text.find('"', at)) < 0 or text.startswith('""', quote):
            if quote >= 0:
                parts.append(text[at : quote + 1])
                at = quote + 2
                continue
            size += len(text)
            next_line, next_text = next(later, (None, ""))
            if next_line is None or size > MAX_LINE_BYTES:
                raise source.error(line, "a quotation mark is never closed")
            parts.append(text[at:] + "\n" * (next_line - last_line))
            text, at, last_line = next_text, 0, next_line
        fields.append("".join(parts) + text[at:quote])
        if len(fields) <= 2 and last_line > line and delimiter in fields[-1].partition("\n")[0]:
            raise source.error(line, "a quotation mark is not closed in its row")
        end = closing.match(text, quote + 1)
        if end is None:
            raise source.error(last_line, f"text follows a closing quotation mark: {shown(text)}")
        at = end.end()
    return fields


def find_delimiter(source: Source, lines: list[tuple[int, str]]) -> str:
    """Choose the delimiter from the first lines that are no comments."""
    texts = [_QUOTED.sub("q", text).strip(" \t") for _, text in lines]
    counts = {mark: sum(mark in text for text in texts) for mark in _DELIMITERS}
    common = [mark for mark, count in counts.items() if count and 2 * count >= len(texts)]
    if not common:
        return SPACES
    if any("\t\t" in text for text in texts) and all(map(_TABBED_PAIR.fullmatch, texts)):
        return SPACES
    # The later half is past any title.
    body = texts[len(texts) // 2 :]
    untabbed = [text for text in texts if not re.match(r"[^ \t]+ *\t", text)]
    if all(map(_is_spaced, body)) and any(map(_is_spaced, untabbed)):
        return SPACES
    fullest = [mark for mark in common if counts[mark] == max(counts.values())]
    if len(fullest) == 1:
        return fullest[0]
    clean = [mark for mark in fullest if all(_splits_cleanly(t, mark, fullest) for t in body)]
    if clean or "\t" in fullest:
        return (clean or fullest)[0]
    first, second = fullest[:2]
    raise source.error(
        lines[-1][0],
        f"the columns of {shown(lines[-1][1])} could be separated by {first!r} or by {second!r}; "
        f"pass delimiter={first!r} or delimiter={second!r}",
    )


def _is_spaced(text: str) -> bool:
    """Whether spaces set off two names, and any other delimiter lies in a later column."""
    words = text.split(maxsplit=3)
    if len(words) < 2 or any(mark in word for word in words[:2] for mark in _DELIMITERS):
        return False
    if is_number(words[0]) and is_number(words[1]):
        return True
    return "\t" not in text and len(words) > 2 and (words[2][0] in "{#" or is_number(words[2]))


def _splits_cleanly(text: str, delimiter: str, rivals: list[str]) -> bool:
    names = [name.strip() for name in text.split(delimiter, 2)[:2]]
    return not any(rival in name for name in names for rival in rivals)
