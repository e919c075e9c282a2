"""GraphML and GML, which NetworkX parses."""

import importlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.typing import NDArray

from modecomp.io._contents import Contents
from modecomp.io._source import Source

_GRAPHML_NAMESPACE = "{http://graphml.graphdrawing.org/xmlns}"
_GML_GRAPH = re.compile(r'"[^"]*"|#[^\n]*|(\bgraph\s*\[)')
# How the XML and GML parsers end their messages.
_PLACE = re.compile(r"(?:: line ([0-9]+), column [0-9]+| at \(([0-9]+), [0-9]+\))$")


def read_graphml(source: Source) -> Contents:
    networkx = _import_networkx()
    text = _text(source).rstrip()
    if "<!ENTITY" in text:
        line = text.count("\n", 0, text.index("<!ENTITY")) + 1
        raise source.error(line, "XML entities are not read, as they can expand without limit")
    with _blaming(source, "GraphML"):
        graph = networkx.parse_graphml(_bare_graphml(text), force_multigraph=True)
    return Contents(graph, _labels(list(graph)), graph.is_directed())


def read_gml(source: Source) -> Contents:
    networkx = _import_networkx()
    # NetworkX refuses a repeated edge unless the graph is declared a multigraph.
    text = _GML_GRAPH.sub(lambda m: m[0] + " multigraph 1 " * bool(m[1]), _text(source).rstrip())
    with _blaming(source, "GML"):
        graph = networkx.parse_gml(text.split("\n"), label=None)
        names = [label for _, label in graph.nodes(data="label")]
        if not all(isinstance(name, str | int) for name in names) or len(set(names)) < len(names):
            names = list(graph)
    return Contents(graph, _labels(names), graph.is_directed())


def _import_networkx() -> Any:
    try:
        return importlib.import_module("networkx")
    except ImportError as error:
        raise ImportError("reading GraphML or GML needs NetworkX: pip install networkx") from error


def _text(source: Source) -> str:
    data = b"".join(block for _, block in source.blocks())
    try:
        return data.decode()
    except UnicodeDecodeError:
        declared = re.match(rb"\s*<\?xml[^>]*encoding=.((?!(?i:utf))[\w-]+)", data)
    encoding = declared[1].decode() if declared else "cp1252"
    try:
        return data.decode(encoding)
    except (LookupError, UnicodeError) as error:
        cause = f"the text is neither UTF-8 nor {encoding}; pass its encoding as encoding="
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise source.error(line, cause) from error


def _bare_graphml(text: str) -> str:
    """Keep the nodes and edges alone, in one graph.

    NetworkX skips nested and later graphs in silence, and fails on attributes we do not need.
    """
    root = ElementTree.fromstring(re.sub(r"^\s*<\?xml[^>]*>", _line_feeds, text))
    for element in root.iter():
        element.tag = element.tag.removeprefix(_GRAPHML_NAMESPACE)
    graphs = root.findall("graph")
    if len(graphs) != 1:
        raise ValueError(f"it holds {len(graphs)} graphs, not one")
    if root.find(".//hyperedge") is not None:
        raise ValueError("it has hyperedges")
    bare = ElementTree.Element("graphml", xmlns=_GRAPHML_NAMESPACE[1:-1])
    flat = ElementTree.SubElement(bare, "graph", edgedefault="undirected")
    for node in root.iter("node"):
        ElementTree.SubElement(flat, "node", id=node.attrib["id"])
    edges = [
        (edge.attrib["source"], edge.attrib["target"], edge.get("directed", default))
        for graph in root.iter("graph")
        for default in [str(graph.get("edgedefault") == "directed").lower()]
        for edge in graph.findall("edge")
    ]
    if any(directed in ("true", "1") for _, _, directed in edges):
        flat.set("edgedefault", "directed")
    for tail, head, directed in edges:
        ElementTree.SubElement(flat, "edge", source=tail, target=head)
        if directed not in ("true", "1"):
            ElementTree.SubElement(flat, "edge", source=head, target=tail)
    return ElementTree.tostring(bare, encoding="unicode")


def _line_feeds(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


@contextmanager
def _blaming(source: Source, format_name: str) -> Iterator[None]:
    """NetworkX lets errors of any kind escape from a damaged file."""
    try:
        yield
    except MemoryError:
        raise
    except KeyError as error:
        raise source.error(None, f"not valid {format_name}: {error} is missing") from error
    except Exception as error:
        place = _PLACE.search(str(error))
        cause = f"not valid {format_name}: {_PLACE.sub('', str(error))}"
        raise source.error(int(place[1] or place[2]) if place else None, cause) from error


def _labels(names: list[Any]) -> NDArray[Any]:
    if all(isinstance(name, int) and abs(name) < 2**63 for name in names):
        return np.array(names, np.int64)
    return np.fromiter(names, object, len(names))
