"""The least traffic lost by splitting Germany's research backbone, within two budgets."""

from networks import backbone

import nx_budgetcut as bc

G = backbone("germany50")
cut = bc.budgeted_min_cut(G, "traffic", edge_budgets={"km": 150}, node_budgets={"demand": 300})

print(cut)
print("cut off:", ", ".join(sorted(cut.partition[0])))
print("links:  ", ", ".join(f"{u}-{v}" for u, v in cut.edges))
