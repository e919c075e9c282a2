"""The public tests of membership, which build no proof."""

from modecomp.classes._bipartite import has_sides
from modecomp.classes._chordal import elimination_order
from modecomp.classes._cograph import has_cotree
from modecomp.classes._interval import has_interval_model
from modecomp.classes._orientation import has_transitive_orientation
from modecomp.classes._permutation import has_permutation_model
from modecomp.classes._threshold import has_creation_order
from modecomp.graph._gate import GraphLike, admit_undirected


def is_cograph(A: GraphLike) -> bool:
    """Tell whether a graph has no induced path on four vertices.

    Such a graph's tree has no ``PRIME`` node. This takes the time of a decomposition.

    Parameters
    ----------
    A : sparse array or matrix, 2-D array, nested list or NetworkX graph
        An undirected graph, read by the rules of `as_adjacency`.

    Returns
    -------
    bool
        `recognize` gives the same answer with a proof.

    Examples
    --------
    >>> import modecomp as mc
    >>> import networkx as nx
    >>> mc.is_cograph(nx.cycle_graph(4)), mc.is_cograph(nx.path_graph(4))
    (True, False)
    """
    return has_cotree(admit_undirected(A))


def is_threshold(A: GraphLike) -> bool:
    """Tell whether a graph can be built by adding isolated and dominating vertices.

    This takes O(n + m) time.

    Parameters
    ----------
    A : sparse array or matrix, 2-D array, nested list or NetworkX graph
        An undirected graph, read by the rules of `as_adjacency`.

    Returns
    -------
    bool
        `recognize` gives the same answer with a proof.

    Examples
    --------
    >>> import modecomp as mc
    >>> import networkx as nx
    >>> mc.is_threshold(nx.star_graph(3)), mc.is_threshold(nx.cycle_graph(4))
    (True, False)
    """
    return has_creation_order(admit_undirected(A))


def is_bipartite(A: GraphLike) -> bool:
    """Tell whether the vertices fall into two sides with no edge inside either.

    The diagonal is ignored, so a loop does not count against it. This takes O(n + m) time.

    Parameters
    ----------
    A : sparse array or matrix, 2-D array, nested list or NetworkX graph
        An undirected graph, read by the rules of `as_adjacency`.

    Returns
    -------
    bool
        `recognize` gives the same answer with a proof.

    Examples
    --------
    >>> import modecomp as mc
    >>> import networkx as nx
    >>> mc.is_bipartite(nx.cycle_graph(4)), mc.is_bipartite(nx.cycle_graph(5))
    (True, False)
    """
    return has_sides(admit_undirected(A))


def is_chordal(A: GraphLike) -> bool:
    """Tell whether every cycle on four or more vertices has a chord.

    This takes time linear in the stored size.

    Parameters
    ----------
    A : sparse array or matrix, 2-D array, nested list, NetworkX graph or ComplementedGraph
        An undirected graph, read by the rules of `as_adjacency`. Its rows may be complemented.

    Returns
    -------
    bool
        `recognize` gives the same answer with a proof.

    Examples
    --------
    >>> import modecomp as mc
    >>> import networkx as nx
    >>> mc.is_chordal(nx.path_graph(4)), mc.is_chordal(nx.cycle_graph(4))
    (True, False)
    """
    return elimination_order(admit_undirected(A, complemented=True)) is not None


def is_interval(A: GraphLike) -> bool:
    """Tell whether the vertices can be intervals that meet exactly if they are adjacent.

    This takes O((n + m) log n) time.

    Parameters
    ----------
    A : sparse array or matrix, 2-D array, nested list or NetworkX graph
        An undirected graph, read by the rules of `as_adjacency`.

    Returns
    -------
    bool
        `recognize` gives the same answer with a proof.

    Examples
    --------
    >>> import modecomp as mc
    >>> import networkx as nx
    >>> mc.is_interval(nx.path_graph(4)), mc.is_interval(nx.cycle_graph(4))
    (True, False)
    """
    return has_interval_model(admit_undirected(A))


def is_comparability(A: GraphLike) -> bool:
    """Tell whether the edges can be oriented transitively.

    This takes O((n + m) log n) time, and O(m ** 1.5) at worst to check the orientation of the
    prime quotients.

    Parameters
    ----------
    A : sparse array or matrix, 2-D array, nested list or NetworkX graph
        An undirected graph, read by the rules of `as_adjacency`.

    Returns
    -------
    bool
        `recognize` gives the same answer with a proof.

    Examples
    --------
    >>> import modecomp as mc
    >>> import networkx as nx
    >>> mc.is_comparability(nx.cycle_graph(6)), mc.is_comparability(nx.cycle_graph(5))
    (True, False)
    """
    return has_transitive_orientation(admit_undirected(A))


def is_permutation(A: GraphLike) -> bool:
    """Tell whether the edges are the pairs on which two orders of the vertices disagree.

    This takes O((n + m) log n) time.

    Parameters
    ----------
    A : sparse array or matrix, 2-D array, nested list or NetworkX graph
        An undirected graph, read by the rules of `as_adjacency`.

    Returns
    -------
    bool
        `recognize` gives the same answer with a proof.

    Examples
    --------
    >>> import modecomp as mc
    >>> import networkx as nx
    >>> mc.is_permutation(nx.cycle_graph(4)), mc.is_permutation(nx.cycle_graph(6))
    (True, False)
    """
    return has_permutation_model(admit_undirected(A))
