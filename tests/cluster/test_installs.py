"""Machines that have another kplex, another Python or another Dask."""

import shutil
import subprocess
import sys
from contextlib import ExitStack
from importlib import import_module, resources
from pathlib import Path

import pytest
from distributed import Scheduler, Worker

import kplex
from tests.cluster.support import DENSE, HARD, PATIENCE, loopback_client
from tests.support import holds

# An editable install would be found before the copy in the working directory.
WORKER = """
import runpy, sys
sys.meta_path[:] = [each for each in sys.meta_path if "Mesonpy" not in type(each).__name__]
runpy.run_module("dask", run_name="__main__")
"""
OTHER_SOURCES = r"worker tcp://\S+ has kplex \S+ with sources \w+, but this machine has kplex"


def copy(folder, destination):
    destination.mkdir()
    for entry in folder.iterdir():
        if entry.is_file():
            (destination / entry.name).write_bytes(entry.read_bytes())
        elif entry.name != "__pycache__":
            copy(entry, destination / entry.name)


@pytest.fixture
def install(tmp_path):
    """A second install, laid out as a wheel is."""
    for package in ("kplex", "kplex_fast", "kplex_ref"):
        copy(resources.files(package), tmp_path / package)
    return tmp_path


@pytest.fixture
def join(install):
    """Adds a worker process that runs `install`."""

    def start(client):
        count = len(client.nthreads())
        flags = "--host=127.0.0.1 --no-nanny --nthreads=1 --no-dashboard"
        flags += " --dashboard-address=127.0.0.1:0"
        command = [sys.executable, "-c", WORKER, "worker", client.scheduler.address, *flags.split()]
        stack.callback(stack.enter_context(subprocess.Popen(command, cwd=install)).kill)
        client.wait_for_workers(count + 1, timeout=PATIENCE)

    with ExitStack() as stack:
        yield start


def alter(path, right, wrong):
    assert right in path.read_text()
    path.write_text(path.read_text().replace(right, wrong))


def never_search(install):
    alter(
        install / "kplex/cluster/batch.py", "self._search(self._next_task())", "self._next_task()"
    )


def test_a_worker_with_the_same_sources_elsewhere_is_used(install, join):
    with loopback_client(0) as client:
        join(client)
        (origin,) = client.run(lambda: import_module("kplex").__file__).values()
        assert Path(origin).samefile(install / "kplex/__init__.py")
        result = kplex.solve(DENSE, 2, scheduler=client)
    assert (result.size, result.optimal) == (kplex.solve(DENSE, 2).size, True)


@pytest.mark.parametrize("has_checksum", [True, False])
def test_a_worker_with_altered_code_is_refused(install, join, has_checksum):
    never_search(install)
    if not has_checksum:
        (install / "kplex/cluster/checksum.py").unlink(missing_ok=True)
    with loopback_client(0) as client:
        join(client)
        cause = OTHER_SOURCES if has_checksum else "has another kplex"
        with pytest.raises(kplex.ClusterError, match=cause) as caught:
            kplex.solve(DENSE, 2, scheduler=client)
    assert caught.value.result is None


def test_an_altered_worker_that_joins_later_closes_nothing(install, join, in_mid_search):
    def replace_the_worker():
        join(client)
        client.cluster.scale(0)

    never_search(install)
    in_mid_search(replace_the_worker)
    with (
        loopback_client(1, processes=False) as client,
        pytest.raises(kplex.ClusterError, match=OTHER_SOURCES) as caught,
    ):
        kplex.solve(HARD, 5, scheduler=client, time_limit=PATIENCE)
    assert not caught.value.result.optimal
    assert holds(HARD, caught.value.result.vertices, 5)


def test_the_version_is_compared_too(install, join):
    (install / "kplex-9.9.dist-info").mkdir()
    (install / "kplex-9.9.dist-info/METADATA").write_text("Name: kplex\nVersion: 9.9\n")
    with loopback_client(0) as client:
        join(client)
        with pytest.raises(kplex.ClusterError, match=r"worker tcp://.* has kplex 9\.9"):
            kplex.solve(DENSE, 2, scheduler=client)


def test_the_checksum_follows_the_sources_and_not_the_build(install):
    from kplex.cluster.checksum import LOADED, source_checksum

    def checksum():
        return source_checksum([install / "kplex", install / "kplex_fast"])

    kernels = install / "kplex_fast/kernels"
    for module in [*kernels.glob("*.so"), *kernels.glob("*.pyd")]:
        module.unlink()
    (kernels / "neon.so").write_bytes(b"another instruction set")
    shutil.copy(kernels / "engine.pyx", kernels / "._engine.pyx")
    (kernels / "cpu.pyx").write_text((kernels / "cpu.pyx").read_text(), newline="\r\n")
    assert LOADED.endswith(checksum())
    seen = {checksum()}
    for name in ("engine.pyx", "bounds/coloring.pxi", "data/primitives.h", "../prepare/core.py"):
        alter(kernels / name, "e", "E")
        assert checksum() not in seen
        seen.add(checksum())


def report_version(monkeypatch, server, package, version):
    """Dask's classes `Scheduler` or `Worker` then tell of another version of `package`."""
    truly = server.versions

    def versions(self, packages=None):
        report = truly(self, packages)
        return {**report, "packages": {**report["packages"], package: version}}

    monkeypatch.setattr(server, "versions", versions)


@pytest.mark.parametrize("server", [Scheduler, Worker])
@pytest.mark.parametrize(
    ("package", "version", "cause"),
    [
        ("python", "3.9.1.final.0", "Python 3.9, but this machine has 3."),
        ("dask", "2021.1.0", "Dask 2021.1.0, but this machine has 20"),
        ("distributed", "2021.1.0", "Dask's package distributed 2021.1.0, but"),
    ],
)
def test_another_python_or_dask_is_named(monkeypatch, server, package, version, cause):
    report_version(monkeypatch, server, package, version)
    cause = rf"^the {server.__name__.lower()} tcp://\S+ has {cause}"
    with loopback_client(1, processes=False) as client:
        for scheduler in (client, client.scheduler.address):
            with pytest.raises(kplex.ClusterError, match=cause):
                kplex.solve(DENSE, 2, scheduler=scheduler)


def test_another_patch_release_of_python_will_do(monkeypatch):
    report_version(monkeypatch, Scheduler, "python", "{}.{}.99.final.0".format(*sys.version_info))
    with loopback_client(1, processes=False) as client:
        assert kplex.solve(DENSE, 2, scheduler=client).optimal


def test_a_dask_that_cannot_follow_the_greeting_is_named(monkeypatch, command):
    report_version(monkeypatch, Scheduler, "dask", "2021.1.0")
    with loopback_client(0) as client, monkeypatch.context() as patch:
        patch.setitem(client.cluster.scheduler.handlers, "identity", lambda **_: 1 / 0)
        run = command("solve absent.txt -k 2 --scheduler", client.scheduler.address)
    run.assert_refused("has Dask 2021.1.0, but")
