"""Hold a two-agent sweep against Conjecture 3.10 of Bei, Igarashi, Lu and Suksompong.

The conjecture: a graph that is (2,k-1)-linked and not (2,k)-linked, k >= 2, has a price of
connectivity of 2k/(2k-1). docs/findings-poc.md has the results.

    python examples/conjecture.py atlas      every connected graph up to 7 vertices, in graph6
    python examples/conjecture.py linked     the 2-linked graphs on standard input
    python examples/conjecture.py compare RESULTS.jsonl
"""

import json
import sys
from collections import Counter
from fractions import Fraction

import networkx as nx

import fairconn


def linkedness(graph: nx.Graph) -> int:
    """The largest k for which the graph is (2,k)-linked."""
    found = fairconn.analyze(graph, 2).linkedness
    if found is None:
        sys.exit(f"{graph} is too large for its linkedness to be found")
    return found


def is_2_linked(graph: nx.Graph) -> bool:
    return min(degree for _, degree in graph.degree) >= 3 and linkedness(graph) >= 2


def conjectured_k(graph: nx.Graph) -> int | None:
    """None where the conjecture is silent: on complete graphs, and those with a cut vertex."""
    if len(graph) < 4 or nx.density(graph) == 1 or not nx.is_biconnected(graph):
        return None
    return linkedness(graph) + 1


def atlas() -> None:
    for graph in nx.graph_atlas_g()[1:]:
        if nx.is_connected(graph):
            print(nx.to_graph6_bytes(graph, header=False).decode(), end="")


def linked() -> None:
    for line in sys.stdin:
        if is_2_linked(nx.from_graph6_bytes(line.strip().encode())):
            print(line.strip())


def compare(path: str) -> None:
    prices: Counter[tuple[int, int, Fraction]] = Counter()
    sparsest: dict[tuple[int, int, Fraction], tuple[int, str]] = {}
    left_out: Counter[str] = Counter()
    with open(path) as lines:
        for row in map(json.loads, lines):
            if row["question"] != {"command": "poc", "agents": 2}:
                sys.exit(f"{path} is not a sweep of poc for two agents")
            graph = nx.from_graph6_bytes(row["graph6"].encode())
            if row["status"] != "optimal":
                left_out[row["status"]] += 1
            elif (k := conjectured_k(graph)) is None:
                left_out["complete, or with a cut vertex"] += 1
            else:
                kind = len(graph), k, Fraction(row["value"])
                example = graph.size(), row["graph6"]
                prices[kind] += 1
                sparsest[kind] = min(sparsest.get(kind, example), example)
    print("vertices  k  conjectured  price  graphs  counterexample with fewest edges")
    for (size, k, price), count in sorted(prices.items()):
        expected = Fraction(2 * k, 2 * k - 1)
        example = "" if price == expected else "{1} ({0} edges)".format(*sparsest[size, k, price])
        print(f"{size:8} {k:2} {expected!s:>12} {price!s:>6} {count:7}  {example}".rstrip())
    for reason, count in left_out.items():
        print(f"{reason}: {count}")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["atlas"]:
            atlas()
        case ["linked"]:
            linked()
        case ["compare", path]:
            compare(path)
        case _:
            sys.exit(__doc__)
