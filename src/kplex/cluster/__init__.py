"""Work on a Dask cluster. Internal to kplex, and imported only when a scheduler is named."""

from kplex.cluster.connection import connect

__all__ = ["connect"]
