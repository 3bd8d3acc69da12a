"""What is sent to a cluster's workers.

It travels as bytes, with a function of the standard library, so the scheduler needs no kplex.
"""

import pickle
from dataclasses import dataclass
from functools import cache

from distributed import get_worker

import kplex
from kplex.cluster.batch import Account, Shift
from kplex.errors import ClusterError
from kplex_fast.arrays import Offsets, Vertices
from kplex_fast.dispatch import engine


@dataclass(frozen=True)
class Searcher:
    """A core, which stays on the workers and is called with each pickled batch."""

    arrays: tuple[Offsets, Vertices, Offsets, Vertices, int]
    connected: bool
    version: str

    def __call__(self, batch: bytes) -> Account:
        if self.version != installed_version():  # on a worker that joined after the first check
            raise ClusterError(f"it has kplex {installed_version()}, not {self.version}")
        worker = engine(None).Worker(*self.arrays, connected=self.connected)
        return Shift(worker, pickle.loads(batch), _is_wanted).run()


@cache
def installed_version() -> str:
    return kplex.__version__


def _is_wanted() -> bool:
    """Dask cannot stop a running call. It marks one whose client has let it go, or has died."""
    worker = get_worker()
    call = worker.state.tasks.get(worker.get_current_task())
    closing = worker.status.name in ("closing", "closed")
    return call is not None and call.state != "cancelled" and not closing
