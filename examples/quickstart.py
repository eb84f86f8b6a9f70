"""Divide five rooms along a corridor, check the answer, and see what connectivity costs."""

import networkx as nx

import fairconn

corridor = nx.path_graph(["lobby", "office", "lab", "library", "attic"])
instance = fairconn.Instance({"Optics": [1, 2, 8, 2, 1], "Algebra": [3, 4, 1, 6, 2]}, corridor)

result = fairconn.solve(instance, require="ef1", maximize="nash")
print(result.status, result.allocation, result.utilities)

split = {"Optics": ["lobby"], "Algebra": ["office", "lab", "library", "attic"]}
for violation in fairconn.check(instance, split, require="ef1").violations:
    print(violation)

print(sum(1 for _ in fairconn.allocations(instance, require="ef1")), "allocations are EF1")

for agent, share in fairconn.shares(instance).items():
    print(f"{agent}: maximin share {share.mms}, but {share.gmms} with connected bundles")
