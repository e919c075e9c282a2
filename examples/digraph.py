"""Turn the dependencies of a pipeline into nested stages, or find the tasks that prevent it.

In the tree of a partial order, a LINEAR node runs its children one after another, and a PARALLEL
node runs them side by side. A PRIME node marks tasks that no such nesting describes.
"""

import networkx as nx

import modecomp as mc

NEEDS = {
    "fetch": [],
    "clean": ["fetch"],
    "features": ["clean"],
    "train": ["features"],
    "baseline": ["features"],
    "statistics": ["clean"],
    "figures": ["statistics"],
    "report": ["train", "baseline", "figures"],
}
BRACKETS = {
    mc.NodeType.LINEAR: ("", " -> ", ""),
    mc.NodeType.PARALLEL: ("(", " | ", ")"),
    mc.NodeType.PRIME: ("tangle[", ", ", "]"),
}


def stages(needs):
    precedes = nx.transitive_closure(nx.DiGraph(needs).reverse())
    tree = mc.modular_decomposition(precedes)
    # Children are numbered before their parents, so one loop goes up the tree.
    text = list(tree.labels)
    for node in range(tree.n_vertices, tree.n_nodes):
        before, between, after = BRACKETS[tree.node_type[node]]
        text.append(before + between.join(text[child] for child in tree.children(node)) + after)
    return text[tree.root]


def main():
    print(stages(NEEDS))
    print("\nIf the figures also show the features:\n")
    print(stages(NEEDS | {"figures": ["statistics", "features"]}))


if __name__ == "__main__":
    main()
