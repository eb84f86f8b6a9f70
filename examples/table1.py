"""Table 1 of "The Price of Connectivity in Fair Division" (Bei, Igarashi, Lu and Suksompong).

For graphs of each class, `analyze` builds the valuation from the paper's proof, and `shares`
computes its two maximin shares exactly. Their ratio is the table's lower bound.
"""

import sys

import networkx as nx

import fairconn


def complete_less_an_edge(size: int) -> nx.Graph:
    graph = nx.complete_graph(size)
    graph.remove_edge(0, 1)
    return graph


# The class, a graph in it, the number of agents, and the paper's formula for it.
CASES = [
    ("path, m >= 2n - 1", "path:3", 2, "n"),
    ("path, m >= 2n - 1", "path:9", 4, "n"),
    ("path, n <= m < 2n - 1", "path:7", 5, "m - n + 1"),
    ("star", "star:7", 2, "m - 1"),
    ("star", "star:8", 4, "m - n + 1"),
    ("connectivity 1: three triangles", nx.windmill_graph(3, 3), 2, "k"),
    ("connectivity 2: a cycle", "cycle:8", 2, "4/3"),
    ("connectivity 2: a grid", "grid:3x4", 2, "4/3"),
    ("connectivity 3: a wheel", "wheel:9", 2, "<= 4/3"),
    ("connectivity 3: Petersen", nx.petersen_graph(), 2, "<= 4/3"),
    ("complete less an edge", complete_less_an_edge(7), 2, "(2m-4)/(2m-5)"),
]
ROW = "{:32} {:>3} {:>2}  {:14} {:>5} {:>4} {:>6} {:>6}  {}"


def main() -> int:
    print(ROW.format("Graph", "m", "n", "Paper", "Bound", "MMS", "G-MMS", "Ratio", "Valuation of"))
    mismatches = 0
    for name, graph, agents, formula in CASES:
        analysis = fairconn.analyze(graph, agents)
        share = fairconn.shares(analysis.counterexamples["poc_lower"])[0]
        mismatches += share.ratio != analysis.poc_lower
        numbers = map(str, (analysis.poc_lower, share.mms, share.gmms, share.ratio))
        source = analysis.theorems["poc_lower"]
        print(ROW.format(name, analysis.goods, agents, formula, *numbers, source))
    print(f"{len(CASES) - mismatches} of {len(CASES)} ratios equal their bound.")
    return 1 if mismatches else 0


if __name__ == "__main__":
    sys.exit(main())
