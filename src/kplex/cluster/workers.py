"""Whether a cluster has workers that can do the search."""

import time
import warnings
from concurrent import futures
from contextlib import suppress
from typing import NamedTuple

from distributed import Client

from kplex.cluster.checksum import source_check
from kplex.cluster.connection import CONNECT_SECONDS, LOST, ask
from kplex.cluster.versions import check_versions
from kplex.common.text import listing
from kplex.errors import ClusterError, ClusterWarning

FIRST_WORKER_SECONDS = 10
# How long a search waits for a worker to come or to resume, or for a silent scheduler.
PATIENCE_SECONDS = 30
_COUNT_EVERY = 1  # seconds
_REMEDY = "raise the workers' --memory-limit, or free some memory"


def check_workers(client: Client) -> None:
    """Refuse a cluster with no running worker, or with one of another Python, Dask or kplex."""
    census = Census(client, FIRST_WORKER_SECONDS, warn=False)
    try:
        while not census.threads(wait=_COUNT_EVERY):
            time.sleep(0.1)
    finally:
        census.close()
    reply = ask(client, lambda: _inspect(client))
    # A worker that is busy or dying is no reason to stop, since each call checks the sources again.
    try:
        if futures.wait([reply], CONNECT_SECONDS).done:
            reply.result()
    finally:
        reply.cancel()


async def _inspect(client: Client) -> None:
    reports, faults = {}, {}
    with suppress(OSError):
        reports = await client.scheduler.broadcast(msg={"op": "versions"}, on_error="ignore")
    for address, report in reports.items():
        check_versions(f"the worker {address}", report)
    with suppress(OSError):
        faults = await client.run(source_check(), workers=list(reports), on_error="ignore")
    for address, fault in faults.items():
        if fault:
            raise ClusterError(f"the worker {address} {fault}")


class _Count(NamedTuple):
    threads: int = 0  # of the workers that run
    paused: frozenset[str] = frozenset()
    stranded: frozenset[str] = frozenset()


async def _count(client: Client) -> _Count:
    workers = (await client.scheduler.identity())["workers"]
    threads = sum(each["nthreads"] for each in workers.values() if each["status"] == "running")
    paused = frozenset(address for address, each in workers.items() if each["status"] == "paused")
    # A paused worker finishes what it has begun, so its calls are left alone until then.
    idle = [a for a in paused if not workers[a]["metrics"].get("task_counts", {}).get("executing")]
    held = await client.scheduler.processing() if idle else {}
    return _Count(threads, paused, frozenset(key for a in idle for key in held.get(a, ())))


class Census:
    """Counts the threads that run now and then, and gives up if there are none for too long."""

    def __init__(self, client: Client, patience: float | None = None, *, warn: bool = True) -> None:
        self._client, self._warn = client, warn
        self._patience = PATIENCE_SECONDS if patience is None else patience
        self._count = _Count()
        self._ask()
        self._last_good = self._asked

    @property
    def stranded(self) -> frozenset[str]:
        """The keys of the tasks that wait on paused workers. Dask may leave them there for good."""
        return self._count.stranded

    def threads(self, wait: float = 0) -> int:
        """The latest count, after up to `wait` seconds for one that is on its way."""
        if self._client.status != "running":
            raise ClusterError(LOST)
        if not futures.wait([self._reply], wait).done:
            if time.monotonic() - self._asked > PATIENCE_SECONDS:
                raise ClusterError(f"the scheduler has not answered for {PATIENCE_SECONDS} s")
            return self._count.threads
        before = self._count
        try:
            self._count = self._reply.result()
        except Exception as error:
            raise ClusterError(LOST) from error
        if self._warn and (newly_paused := self._count.paused - before.paused):
            warnings.warn(f"{_paused(newly_paused)}: {_REMEDY}", ClusterWarning, stacklevel=1)
        if self._count.threads:
            self._last_good = self._asked
        elif self._asked - self._last_good >= self._patience:
            raise ClusterError(self._why_none_runs())
        if time.monotonic() - self._asked >= _COUNT_EVERY:
            self._ask()
        return self._count.threads

    def close(self) -> None:
        self._reply.cancel()

    def _why_none_runs(self) -> str:
        if paused := self._count.paused:
            return f"no worker has run for {self._patience} s, as {_paused(paused)}: {_REMEDY}"
        return f"the cluster has had no workers for {self._patience} s"

    def _ask(self) -> None:
        self._asked = time.monotonic()
        self._reply: futures.Future[_Count] = ask(self._client, lambda: _count(self._client))


def _paused(addresses: frozenset[str]) -> str:
    return f"Dask has paused {listing(sorted(addresses), most=3)} for lack of memory"
