"""The bottlenecks of Germany's research backbone, from small to large."""

from networks import backbone

import nx_budgetcut as bc

G = backbone("germany50")  # links carry "traffic", and cities have a "demand"
profile = bc.cut_profile(G, "traffic", size="demand", steps=[100, 300, 600, 1200, 2000])
for step, cut in profile.items():
    cities, links = len(cut.partition[0]), len(cut.edges)
    print(f"demand {step:4}: {cities:2} cities, {links:2} links, traffic {cut.value:3.0f}")
