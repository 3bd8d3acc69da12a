"""Reaching a Dask scheduler."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from kplex._extras import require
from kplex.errors import ClusterError, InputError

if TYPE_CHECKING:
    from distributed import Client

CONNECT_SECONDS = 5


@contextmanager
def connect(scheduler: str | Client) -> Iterator[Client]:
    """A client for the address `scheduler`. One that is a client already is left open."""
    distributed = require("distributed", extra="cluster", purpose="a scheduler")
    if isinstance(scheduler, distributed.Client):
        if scheduler.asynchronous:
            raise InputError("the scheduler's client must not be asynchronous")
        if scheduler.status != "running":
            raise ClusterError(f"the scheduler's client is {scheduler.status}")
        yield scheduler
        return
    # Given no address, Dask would start a cluster of its own or take one from its settings.
    if not isinstance(scheduler, str) or not scheduler.strip():
        raise InputError(
            "the scheduler must be an address such as tcp://127.0.0.1:8786, "
            f"or a distributed.Client, not {scheduler!r}"
        )
    try:
        client = distributed.Client(scheduler, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # Dask has no one class for a bad address, port or key.
        raise ClusterError(f"cannot reach the scheduler {scheduler}: {cause(error)}") from error
    try:
        yield client
    finally:
        client.close()


def cause(error: BaseException) -> str:
    """The first line of what lies behind `error`."""
    while error.__cause__ is not None and str(error.__cause__):
        error = error.__cause__
    return str(error).strip().partition("\n")[0] or type(error).__name__
