"""Tell a file's format: by a signature in it, else by its name, else by the shape of its rows."""

import re
from collections.abc import Callable
from itertools import islice
from pathlib import PurePath

from modecomp.io._dimacs import COMMENT_MARKS
from modecomp.io._graph6 import RECORD, each_graph6
from modecomp.io._matrix_market import BANNER
from modecomp.io._metis import read_metis
from modecomp.io._source import Source
from modecomp.io._table import whole_numbers

_SAMPLE_LINES = 1000

_PACKED_SUFFIXES = (".gz", ".bz2", ".xz")
_SUFFIXES = {
    "mtx": ".mtx .mm",
    "pace": ".gr",
    "dimacs": ".col .clq .dimacs",
    "metis": ".graph .metis .mgraph .chaco",
    "edgelist": ".csv .tsv .edges .edgelist .el .konect",
    "graph6": ".g6 .s6 .d6 .graph6 .sparse6 .digraph6",
    "npz": ".npz",
    "graphml": ".graphml",
    "gml": ".gml",
}

_PROBLEM = re.compile(r"p\s+([a-z][\w-]*)(\s+[0-9]+){2,}", re.IGNORECASE)
_KNOWN_PROBLEMS = ("edge", "edges", "col", "sp", "tw", "tww", "tdp")
_GML = re.compile(r'((Creator|Version)\s+("[^"]*"|[\d.]+)\s+)*graph\s*\[')
_GRAPHML = re.compile(r"<(\?xml|graphml|!--|!DOCTYPE)")
_OTHER_FORMATS = {
    "Pajek": re.compile(r"\*(vertices|network)\b", re.IGNORECASE),
    "DOT": re.compile(r"(strict\s+)?(di)?graph\b[^\n,;{]*\{"),
    "lists of neighbours": re.compile(r"([0-9]+ ?:( [ ,0-9]*)?\n){2}"),
    "Python tuples": re.compile(r"\[?\([^,()]+,[^,()]+\)(, ?| |,?\n)\("),
    "JSON": re.compile(r'\{\s*"[^"]*"\s*:|\[\s*[\[{]'),
}


def detect_format(source: Source) -> str:
    if next(source.pieces(), b"").startswith(b"PK\x03\x04"):
        return "npz"
    lines = [(line, text.strip()) for line, text in islice(source.lines(), _SAMPLE_LINES)]
    if lines and BANNER.match(lines[0][1]):
        return "mtx"
    rows = [text for _, text in lines if text[0] not in "#%"]
    first_line = next((line for line, text in lines if text[0] not in "#%"), 1)
    if format := _by_signature(source, first_line, rows):
        return format
    format = _by_name(source.name)
    if format not in (None, "edgelist"):
        source.remark = f" (read as {format!r} because of its name; format= chooses another)"
    return format or _by_shape(source, first_line, rows)


def _by_signature(source: Source, first_line: int, rows: list[str]) -> str | None:
    top = "\n".join(text[:200] for text in rows[:10])
    if _GRAPHML.match(top):
        return "graphml"
    if _GML.match(top):
        return "gml"
    if top.startswith((">>graph6<<", ">>sparse6<<", ">>digraph6<<")):
        return "graph6"
    for name, signature in _OTHER_FORMATS.items():
        if signature.match(top):
            raise source.error(
                first_line,
                f"this looks like {name}, which cannot be read; if it is an edge list, pass "
                "format='edgelist'",
            )
    first, second, *_ = [text for text in rows if text[0] not in COMMENT_MARKS] + ["", ""]
    problem = _PROBLEM.fullmatch(first)
    # An edge list may start with an edge from "p" and two weights, but then goes on that way.
    if problem and (problem[1].lower() in _KNOWN_PROBLEMS or len(second.split()) < 4):
        is_lettered = second[0].isalpha() if second else problem[1].lower() in ("edge", "col", "sp")
        return "dimacs" if is_lettered else "pace"
    return None


def _by_name(name: str) -> str | None:
    path = PurePath(name.lower())
    suffix = PurePath(path.stem).suffix if path.suffix in _PACKED_SUFFIXES else path.suffix
    return next((key for key, known in _SUFFIXES.items() if suffix in known.split()), None)


def _by_shape(source: Source, first_line: int, rows: list[str]) -> str:
    if (
        rows
        and all(map(RECORD.fullmatch, rows))
        and _is_readable(source, lambda file: next(each_graph6(file)))
    ):
        return "graph6"
    counts = whole_numbers(rows[0].split(maxsplit=4)) if rows else None
    if (
        counts
        and len(counts) > 1
        and counts[1]
        and len(rows) <= counts[0] + 1
        and _is_readable(source, read_metis)
    ):
        if {len(text.split()) for text in rows} == {len(counts)}:
            raise source.error(
                first_line,
                "this could be a METIS file or an edge list; pass format='metis' or "
                "format='edgelist'",
            )
        return "metis"
    return "edgelist"


def _is_readable(source: Source, reader: Callable[[Source], object]) -> bool:
    try:
        reader(source)
    except ValueError:
        return False
    return True
