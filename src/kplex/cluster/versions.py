"""Whether another Dask process can understand this one. Dask itself only warns."""

import sys
from collections.abc import Mapping
from typing import Any

from kplex.errors import ClusterError


def check_versions(who: str, report: Mapping[str, Any]) -> None:
    """`report` is Dask's own, which is plain data. Code would crash another Python."""
    from distributed.versions import get_package_info

    theirs, ours = report["packages"], get_package_info(["dask", "distributed"])
    python = ".".join(theirs["python"].split(".")[:2])
    versions = {
        "Python": (python, f"{sys.version_info.major}.{sys.version_info.minor}"),
        "Dask": (theirs["dask"], ours["dask"]),
        "Dask's package distributed": (theirs["distributed"], ours["distributed"]),
    }
    for name, (there, here) in versions.items():
        if there != here:
            raise ClusterError(
                f"{who} has {name} {there}, but this machine has {here}: use the same on both"
            )
