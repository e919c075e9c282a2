"""Plain readers of the strict forms of some formats. They share no code with the package.

A reader returns the labels and the arcs, REFUSE for a file that is surely wrong, or None if it has
no opinion.
"""

import re
from collections import Counter

import networkx as nx

from tests.fuzz.writers import undirected

REFUSE = "refuse"
COUNT = r"([0-9]{1,4})"


def whole_rows(text):
    return [[int(word) for word in re.findall("[0-9]+", line)] for line in text.split("\n")[:-1]]


def numbered(n, arcs):
    if not all(1 <= vertex <= n for arc in arcs for vertex in arc):
        return REFUSE
    return list(range(1, n + 1)), {(u, v) for u, v in arcs if u != v}


def both_ways(rows):
    return [arc for u, v in rows for arc in ((u, v), (v, u))]


def pace(text):
    if match := re.fullmatch(rf"(?:c .*\n)*p tw {COUNT} {COUNT}\n((?:[0-9]+( [0-9]+)?\n)*)", text):
        rows = whole_rows(match[3])
        if len(rows) != int(match[2]) or any(len(row) != 2 for row in rows):
            return REFUSE
        return numbered(int(match[1]), both_ways(rows))
    return None


def dimacs(text):
    if match := re.fullmatch(rf"p \w+ {COUNT} {COUNT}\n((?:[ea]( [0-9]+)+\n)*)", text):
        rows, declared = whole_rows(match[3]), int(match[2])
        if len(rows) not in (declared, 2 * declared, declared / 2) or [] in (r[1:] for r in rows):
            return REFUSE
        letters = re.findall("[ea]", match[3])
        edges = [row[:2] for row, letter in zip(rows, letters, strict=True) if letter == "e"]
        return numbered(int(match[1]), [row[:2] for row in rows] + both_ways(edges))
    return None


def metis(text):
    if match := re.fullmatch(rf"{COUNT} {COUNT}\n([0-9 \n]*\n)", text):
        arcs = [(u, v) for u, row in enumerate(whole_rows(match[3]), 1) for v in row]
        is_symmetric = set(arcs) == set(both_ways(arcs))
        is_short = len(both_ways(arcs)) < 2 * int(match[2])
        return numbered(int(match[1]), arcs) if is_symmetric and not is_short else REFUSE
    return None


def mtx(text):
    banner = r"%%MatrixMarket matrix coordinate (?:integer|real) (general|symmetric)\n(?:%.*\n)*"
    entry = r"[0-9]+ [0-9]+ -?[0-9]+(\.[0-9]+)?([eE]-[0-9])?\n"
    if match := re.fullmatch(rf"{banner}{COUNT} {COUNT} {COUNT}\n((?:{entry})*)", text):
        rows, sums = [line.split() for line in match[5].splitlines()], Counter()
        for row, column, value in rows:
            sums[int(row), int(column)] += float(value)
        n = int(match[2])
        if (n, len(rows)) != (int(match[3]), int(match[4])) or numbered(n, sums) == REFUSE:
            return REFUSE
        arcs = [arc for arc, value in sums.items() if value]
        return numbered(n, arcs if match[1] == "general" else both_ways(arcs))
    return None


def graph6(text):
    if match := re.fullmatch(r"(:?)[@-}][?-~]*\n", text):
        try:
            G = (nx.from_sparse6_bytes if match[1] else nx.from_graph6_bytes)(text[:-1].encode())
        except nx.NetworkXError:
            return REFUSE
        return list(range(len(G))), undirected(list(G.edges()))[1]
    return None


def edgelist(text):
    for mark in " ,;\t":
        number = "(?:0|-?[1-9][0-9]{0,30})"
        if re.fullmatch(rf"(?:(?:{number}(?:{mark}{number})*|# note|% a note)?\n)*", text):
            rows = [line.split(mark)[:2] for line in text.split("\n") if line[:1] not in "#%"]
            if any(len(row) < 2 for row in rows):
                return REFUSE
            return undirected([(int(u), int(v)) for u, v in rows])
    return None


READERS = {reader.__name__: reader for reader in (pace, dimacs, metis, mtx, graph6, edgelist)}
