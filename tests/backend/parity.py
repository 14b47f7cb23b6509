"""Comparing the backend with NetworkX."""

OURS = {"backend": "budgetcut"}


def outcome(function, *args, **kwargs):
    try:
        return function(*args, **kwargs)
    except NotImplementedError:
        raise
    except Exception as error:
        return type(error), str(error)


def same_as_networkx(function, *args, **kwargs):
    wanted, found = (outcome(function, *args, **kwargs, **way) for way in ({}, OURS))
    return found == wanted


def check_flow(G, s, t, value, flows):
    """Exactly, unless the value is a float."""
    assert [(u, *row) for u, row in flows.items()] == [(u, *G[u]) for u in G]
    balance, slack = dict.fromkeys(G, 0), 1e-12 * value if isinstance(value, float) else 0
    for u, row in flows.items():
        for v, amount in row.items():
            assert 0 <= amount <= max(G[u][v].get("capacity", amount), 0)
            assert not (amount and (flows[v].get(u) or v == s or u == t))
            balance[u], balance[v] = balance[u] - amount, balance[v] + amount
    balance[s], balance[t] = balance[s] + value, balance[t] - value
    assert all(abs(left) <= slack for left in balance.values())
