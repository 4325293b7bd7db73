"""Compare a stored result with what today's code makes of it."""


def holds(new, old):
    """Whether `new` has all that `old` had. A null `max_lag` has become the default's number."""
    if isinstance(old, dict):
        if old.get("max_lag", 0) is None:
            old = old | {"max_lag": 10, "max_lag_given": False}
        return all(holds(new[key], value) for key, value in old.items() if key != "format_version")
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old
