"""Divide the 49 neighbourhoods of Columbus, Ohio, among three agencies that value different things.

    pip install libpysal '.[geo]'
    python examples/maps/columbus.py

The map and its figures for 1980 are from Luc Anselin (1988), Spatial Econometrics, Kluwer Academic,
Table 12.1, as shipped in the libpysal package (BSD 3-Clause licence). The agencies are made up.
"""

from importlib.metadata import distribution

import fairconn

columbus = distribution("libpysal").locate_file("libpysal/examples/columbus/columbus.json")

# Each column is an agent: she cares for land, for housing value or for household income.
instance = fairconn.load(str(columbus), columns=["AREA", "HOVAL", "INC"], label="POLYID")
result = fairconn.solve(instance, require=["efx", "prop"])

print(f"{result.status}: {len(instance.goods)} neighbourhoods in connected districts")
for agent, district in result.allocation.items():
    print(f"{agent} gets {float(result.utilities[agent]):.1f} from", *district)
print("Data: Anselin (1988), Spatial Econometrics, from libpysal")
