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
