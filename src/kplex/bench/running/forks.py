"""Many short runs without starting Python or reading the graph for each.

A server process holds the loaded engine and one graph, and forks once a run. So a crash, a hang or
a leak ends with its fork, and no run inherits anything from another. Like the supervisor, the
server kills its run when its standard input closes.
"""

import json
import os
import pickle
import resource
import signal
import subprocess
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from contextlib import suppress
from typing import IO, NoReturn

import kplex_fast
from kplex.bench.running import supervisor
from kplex.bench.running.process import Finished, Limits, Wanted, await_output
from kplex.errors import KplexError
from kplex.formats import read
from kplex.graph import Graph

Job = Callable[[Graph], object]
_LONGEST_ALARM = 10**8


class ForkServer:
    """One server, for one run at a time. It is of no use once `measure` has raised."""

    def __init__(self) -> None:
        self._graph: Graph | None = None
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1"},  # A fork must find no other thread.
            start_new_session=True,  # Ctrl-C must not look like a crash of the run.
        )

    def measure(self, job: Job, graph: Graph, limits: Limits, wanted: Wanted) -> Finished:
        """Call `job` in a fork. What it returns is the standard output, as JSON."""
        requests, replies = self._process.stdin, self._process.stdout
        assert requests
        assert replies
        arrays = None if graph is self._graph else (graph.offsets, graph.neighbors)
        self._graph = graph
        try:
            pickle.dump((arrays, job, limits), requests, pickle.HIGHEST_PROTOCOL)
            requests.flush()
            await_output(replies, wanted)
            finished: Finished = pickle.load(replies)
        except (BrokenPipeError, EOFError, pickle.UnpicklingError) as error:
            raise KplexError("the process that starts the runs has died") from error
        return finished

    def close(self) -> None:
        with suppress(BrokenPipeError):
            self._process.communicate()


def _serve() -> None:
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    _load_engine()
    while True:
        arrays, job, limits = pickle.load(sys.stdin.buffer)
        if arrays:
            graph = Graph(labels=range(len(arrays[0]) - 1), offsets=arrays[0], neighbors=arrays[1])
        reply = memoryview(pickle.dumps(_measure(job, graph, limits)))
        while reply:  # Unbuffered, so that nothing is left to flush if the campaign has gone.
            reply = reply[os.write(sys.stdout.fileno(), reply) :]


def _load_engine() -> None:
    """Solve a ring, so that no fork has anything left to import."""
    ring = read([(vertex, (vertex + 1) % 5) for vertex in range(5)])
    for host in (None, *kplex_fast.HOSTS):
        kplex_fast.maximum_kplex(ring.offsets, ring.neighbors, 1, host=host)


def _measure(job: Job, graph: Graph, limits: Limits) -> Finished:
    with tempfile.TemporaryFile() as stdout, tempfile.TemporaryFile() as stderr:
        ended, held_by_child = os.pipe()
        start = time.perf_counter()
        child = os.fork()
        if not child:
            _call(job, graph, limits, stdout, stderr)
        os.close(held_by_child)
        with suppress(OSError):  # It has done so itself, and ended.
            os.setpgid(child, child)
        samples = [0]
        supervisor.watch(child, start + limits.seconds, limits.memory_bytes, samples, ended)
        _, status, usage = os.wait4(child, 0)
        seconds = time.perf_counter() - start
        os.close(ended)
        used = supervisor.used(status, usage, samples[0])
        return Finished(seconds, *used, stdout=_text(stdout), stderr=_text(stderr))


def _call(job: Job, graph: Graph, limits: Limits, stdout: IO[bytes], stderr: IO[bytes]) -> NoReturn:
    code = 1
    try:
        os.setpgid(0, 0)
        signal.alarm(int(min(limits.seconds, _LONGEST_ALARM)) + 2)  # In case the server is killed.
        for inherited in (0, 1, 2):
            os.dup2(stderr.fileno(), inherited)
        stdout.write(json.dumps(job(graph)).encode())
        stdout.flush()
        code = 0
    except BaseException:
        traceback.print_exc()
    finally:
        os._exit(code)


def _text(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")


if __name__ == "__main__":
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):  # The campaign has gone.
        _serve()
