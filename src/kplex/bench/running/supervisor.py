"""Run one command under a time and a memory cap, and print what it used as JSON.

    python -I -S supervisor.py SECONDS BYTES STDOUT STDERR PROGRAM [ARGUMENT]...

This is a process of its own, and imports next to nothing, for two reasons. A child's peak memory
starts from its parent's, so the parent must be small. And it outlives a benchmark that is killed:
its standard input then closes, and it kills the command.
"""

import _thread
import os
import resource
import select
import signal
import sys
import time

POLL_SECONDS = 0.05


def resident_bytes(group: int) -> int:
    """The memory that a process group holds now, or 0 where there is no /proc."""
    try:
        processes = [int(name) for name in os.listdir("/proc") if name.isdigit()]  # noqa: PTH208
    except OSError:
        return 0
    pages = 0
    for process in processes:
        try:
            if os.getpgid(process) == group:
                with open(f"/proc/{process}/statm", "rb") as file:  # noqa: PTH123
                    pages += int(file.read().split()[1])
        except (OSError, IndexError):
            continue  # It has just ended.
    return pages * resource.getpagesize()


def kill(group: int) -> None:
    try:  # noqa: SIM105
        os.killpg(group, signal.SIGKILL)
    except (ProcessLookupError, PermissionError):
        pass  # Nothing is left of it.


def watch(group: int, deadline: float, memory_limit: int, samples: list[int], *pipes: int) -> None:
    """Kill the group at either cap, when the benchmark has gone, or when one of `pipes` closes.

    The cap is on resident memory: many solvers reserve far more address space than they touch.
    """
    while (left := deadline - time.perf_counter()) > 0 and samples[0] <= memory_limit:
        if select.select([sys.stdin.fileno(), *pipes], [], [], min(left, POLL_SECONDS))[0]:
            break
        samples[0] = max(samples[0], resident_bytes(group))
    kill(group)


def spawn(command: list[str], stdout: str, stderr: str) -> int:
    """Start `command` as the leader of a new process group."""
    flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
    files = [(0, os.devnull, os.O_RDONLY), (1, stdout, flags), (2, stderr, flags)]
    return os.posix_spawnp(
        command[0],
        command,
        os.environ,
        file_actions=[(os.POSIX_SPAWN_OPEN, *file, 0o600) for file in files],
        setpgroup=0,
        setsigdef=[signal.SIGPIPE, signal.SIGXFSZ],  # Python ignores these.
    )


def used(status: int, usage: resource.struct_rusage, sampled: int) -> tuple[float, int, int]:
    """The CPU seconds, peak bytes and exit code of a process that has been waited for."""
    peak = max(sampled, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
    return usage.ru_utime + usage.ru_stime, peak, os.waitstatus_to_exitcode(status)


def main() -> None:
    time_limit, memory_limit, stdout, stderr, *command = sys.argv[1:]
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    samples = [0]
    start = time.perf_counter()
    try:
        child = spawn(command, stdout, stderr)
    except OSError as error:
        sys.exit(f"cannot start {command[0]}: {error.strerror}")
    try:
        deadline = start + float(time_limit)
        _thread.start_new_thread(watch, (child, deadline, int(memory_limit), samples))
        _, status, usage = os.wait4(child, 0)
        seconds = time.perf_counter() - start
    finally:
        kill(child)
    cpu, peak, code = used(status, usage, samples[0])
    report = f'"seconds": {seconds}, "cpu_seconds": {cpu}, "peak_bytes": {peak}, "code": {code}'
    print("{" + report + "}")


if __name__ == "__main__":
    main()
