"""Whether a cluster has workers that can do the search."""

import time
from concurrent import futures
from contextlib import suppress
from importlib import metadata

from distributed import Client

from kplex.cluster.connection import CONNECT_SECONDS, LOST, ask
from kplex.common.version import installed_version
from kplex.errors import ClusterError

FIRST_WORKER_SECONDS = 10
# How long a search waits for a lost worker's replacement, or for a silent scheduler.
PATIENCE_SECONDS = 30
_COUNT_EVERY = 1  # seconds


def check_workers(client: Client) -> None:
    """Refuse a cluster with no workers, or with one that lacks this version of kplex."""
    census = Census(client, FIRST_WORKER_SECONDS)
    try:
        while not census.threads(wait=_COUNT_EVERY):
            time.sleep(0.1)
    finally:
        census.close()
    reply = ask(client, lambda: client.run(metadata.version, "kplex", on_error="return"))
    versions = {}
    # A worker that is busy or dying is no reason to stop, since each call checks again.
    with suppress(OSError):
        versions = reply.result(CONNECT_SECONDS)
    reply.cancel()
    for address, version in versions.items():
        if isinstance(version, str | ImportError) and version != installed_version():
            has = f"kplex {version}" if isinstance(version, str) else "no kplex"
            raise ClusterError(
                f"the worker {address} has {has}: install kplex {installed_version()} on each"
            )


class Census:
    """Counts a cluster's threads now and then, and gives up on one that has none for too long."""

    def __init__(self, client: Client, patience: float | None = None) -> None:
        self._client = client
        self._patience = PATIENCE_SECONDS if patience is None else patience
        self._threads = 0
        self._ask()
        self._last_good = self._asked

    def threads(self, wait: float = 0) -> int:
        """The latest count, after up to `wait` seconds for one that is on its way."""
        if self._client.status != "running":
            raise ClusterError(LOST)
        if not futures.wait([self._reply], wait).done:
            if time.monotonic() - self._asked > PATIENCE_SECONDS:
                raise ClusterError(f"the scheduler has not answered for {PATIENCE_SECONDS} s")
            return self._threads
        try:
            self._threads = sum(self._reply.result().values())
        except Exception as error:
            raise ClusterError(LOST) from error
        if self._threads:
            self._last_good = self._asked
        elif self._asked - self._last_good >= self._patience:
            raise ClusterError(f"the cluster has had no workers for {self._patience} s")
        if time.monotonic() - self._asked >= _COUNT_EVERY:
            self._ask()
        return self._threads

    def close(self) -> None:
        self._reply.cancel()

    def _ask(self) -> None:
        self._asked = time.monotonic()
        self._reply = ask(self._client, self._client.nthreads)
