import networkx as nx
from .._model.problem import Problem
from .._model.progress import running
from .._solvers.goal import Least
from .._solvers.minimize import minimize
def budgeted_min_cut(G, weight="weight", *, time_limit=None, n_jobs=None, **kw):
    with running("x", time_limit, n_jobs, None) as clock:
        p = Problem(G, [weight], **kw)
        goal = Least(p.instance, p.objective)
        minimize(goal, clock)
        if goal.side is None: raise nx.NetworkXUnfeasible
        return p.cut(goal.side)
