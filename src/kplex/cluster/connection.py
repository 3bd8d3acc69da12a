"""Reaching a Dask scheduler."""

from __future__ import annotations

import asyncio
import warnings
from collections.abc import Awaitable, Callable, Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, Any

from kplex.cluster.versions import check_versions
from kplex.common.extras import require
from kplex.errors import ClusterError, InputError

if TYPE_CHECKING:
    from distributed import Client

CONNECT_SECONDS = 5
LOST = "the connection to the scheduler was lost"


@contextmanager
def connect(scheduler: str | Client) -> Iterator[Client]:
    """A client for the address `scheduler`. One that is a client already is left open."""
    distributed = require("distributed", extra="cluster", purpose="a scheduler")
    if isinstance(scheduler, distributed.Client):
        if scheduler.asynchronous:
            raise InputError("the scheduler's client must not be asynchronous")
        if scheduler.status != "running":
            raise ClusterError(f"the scheduler's client is {scheduler.status}")
        _check_scheduler(scheduler)
        yield scheduler
        return
    # Given no address, Dask would start a cluster of its own or take one from its settings.
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(
            "the scheduler must be an address such as tcp://127.0.0.1:8786, "
            f"or a distributed.Client, not {scheduler!r}"
        )
    try:
        client = _open(scheduler)
    except ClusterError:
        raise
    except Exception as error:  # Dask has no one class for a bad address, port or key.
        why = "it does not answer" if isinstance(error, TimeoutError) else _cause(error)
        raise ClusterError(f"cannot reach the scheduler {scheduler}: {why}") from error
    try:
        _check_scheduler(client)
        yield client
    finally:
        _close(client)


def _open(address: str) -> Client:
    from distributed import Client
    from distributed.versions import VersionMismatchWarning

    class ImpatientClient(Client):  # type: ignore[misc]
        """Dask's own time-out leaves out the greeting, so a port that stays silent would hang."""

        def start(self, **options: object) -> None:
            try:
                super().start(callback_timeout=CONNECT_SECONDS + 1, **options)
            except BaseException as error:
                try:
                    if self.scheduler and not isinstance(error, OSError | KeyboardInterrupt):
                        _check_scheduler(self)  # Another Dask may not follow the greeting.
                finally:
                    _close(self)
                raise

    # The differences that matter become errors.
    with warnings.catch_warnings(action="ignore", category=VersionMismatchWarning):
        return ImpatientClient(address, timeout=CONNECT_SECONDS, set_as_default=False)


def _check_scheduler(client: Client) -> None:
    """One that does not say is let pass: the next request names what is wrong with it."""
    try:
        report = client.sync(client.scheduler.versions, callback_timeout=CONNECT_SECONDS)
    except Exception:
        return
    check_versions(f"the scheduler {client.scheduler.address}", report)


def _close(client: Client) -> None:
    with suppress(OSError):  # A scheduler that has stopped answering must not hide the answer.
        client.close(timeout=CONNECT_SECONDS)


def ask(client: Client, method: Callable[[], Awaitable[Any]]) -> Future[Any]:
    """Call one of Dask's methods on the client's own loop, so that the caller never blocks."""

    async def answer() -> Any:
        return await method()

    loop = client.loop and client.loop.asyncio_loop
    if loop is None or loop.is_closed():
        raise ClusterError(LOST)
    return asyncio.run_coroutine_threadsafe(answer(), loop)


def shielded(result: Awaitable[Any]) -> Awaitable[Any]:
    """The `result` of one of Dask's futures, in a form that is safe to cancel.

    A client fetches results together. If one fetch is cancelled, so are those that share it, and
    at the wrong moment so is every later one of that client.
    """
    fetch = asyncio.ensure_future(result)
    fetch.add_done_callback(lambda _: fetch.cancelled() or fetch.exception())  # or it is logged
    return asyncio.shield(fetch)


@contextmanager
def named_errors(client: Client, what: str, passing: tuple[type, ...] = ()) -> Iterator[None]:
    """Say in one line whatever a worker, the scheduler or the network raised."""
    try:
        yield
    except Exception as error:
        if isinstance(error, passing):
            raise
        lost = client.status != "running"
        raise ClusterError(LOST if lost else f"{what}: {_cause(error)}") from error


def _cause(error: BaseException) -> str:
    """The first line of what lies behind `error`."""
    while error.__cause__ is not None and str(error.__cause__):
        error = error.__cause__
    return str(error).strip().partition("\n")[0] or type(error).__name__
