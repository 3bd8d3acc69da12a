"""The version of the installed kplex."""

from functools import cache


@cache
def installed_version() -> str:
    from importlib import metadata  # slow to import, and seldom needed

    return metadata.version("kplex")
