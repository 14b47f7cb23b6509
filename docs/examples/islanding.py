"""Island at least 500 MW of a 2,000-bus grid by opening at most 6 lines, both parts connected."""

from networks import power_grid

import nx_budgetcut as bc

G = power_grid("ACTIVSg2000")
cut = bc.budgeted_min_cut(
    G,
    "flow_mw",
    edge_budgets={None: 6},
    node_minimums={"load_mw": 500},
    node_budgets={"load_mw": 5000},  # or S could be the rest of the grid, around one leaf
    connected=True,
    time_limit=60,
)

print(f"island: {len(cut.partition[0])} buses, {cut.node_weights['load_mw']:.0f} MW of load")
print(f"interrupted: {cut.value:.1f} MW, optimal={cut.optimal}")
for u, v, key in cut.edges:
    print(f"  open line {u}-{v}: {G.edges[u, v, key]['flow_mw']:.1f} MW")
