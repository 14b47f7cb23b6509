"""Split a 2,000-bus grid into three connected islands, each with its generators and in balance."""

from networks import generator_groups, power_grid

import nx_budgetcut as bc

G = power_grid("ACTIVSg2000")
groups = generator_groups(G, 3)
cut = bc.multiway_cut(
    G,
    groups,
    "flow_mw",
    node_minimums={"net_mw": 0},  # generation minus load: no island is short of power
    node_budgets={"net_mw": 1000},  # and none has a large surplus
    connected=True,
    time_limit=60,
)

print(f"{len(cut.edges)} lines open, interrupting {cut.value:.0f} MW; optimal={cut.optimal}")
for group, island, totals in zip(groups, cut.partition, cut.node_weights, strict=True):
    print(f"  {len(group)} generators, {len(island)} buses, surplus {totals['net_mw']:.0f} MW")
