"""What we refuse to read, so that a small file cannot ask for unbounded time or memory."""

from kplex.common.text import counted
from kplex.errors import InputError

MIB = 1 << 20
MOST_VERTICES = 1_000_000_000
MOST_UNUSED_VERTICES = 10_000_000  # declared, beyond those that the edges could touch
LONGEST_LINE = 32 * MIB
LARGEST_DOCUMENT = 512 * MIB  # formats that are parsed in memory
LARGEST_JSON = 64 * MIB
MOST_JSON_MARKS = 8_000_000  # each can start a value, which takes up to a hundred bytes
MOST_JSON_RECORDS = 1_000_000  # nodes and edges
LARGEST_DOT = 8 * MIB
MOST_DOT_EDGES = 2_000_000
DEEPEST_NESTING = 100  # of DOT's braces
FREE_EXPANSION = 256 * MIB  # up to here, any compression ratio is fine
HIGHEST_RATIO = 200
MOST_LAYERS = 3  # of compression and archives
MOST_PROJECTED_EDGES = 50_000_000  # between the vertices of one side of two-mode data
MOST_SHARED_PAIRS = 10_000_000_000  # counted to find those edges


def check_vertex_count(count: int) -> None:
    if count > MOST_VERTICES:
        raise InputError(f"{count:,} vertices are declared, and the limit is {MOST_VERTICES:,}")


def check_unused_vertices(count: int, edge_count: int) -> None:
    check_vertex_count(count)
    if count - 2 * edge_count > MOST_UNUSED_VERTICES:
        raise InputError(
            f"{count:,} vertices are declared for {counted(edge_count, 'edge')}, "
            f"and the limit is {MOST_UNUSED_VERTICES:,} vertices that no edge could touch"
        )


def check_expansion(packed: int, unpacked: int) -> None:
    if unpacked > FREE_EXPANSION and unpacked > HIGHEST_RATIO * packed:
        raise InputError(
            f"it unpacks to over {FREE_EXPANSION // MIB} MiB and over {HIGHEST_RATIO} times its "
            "size, like a compression bomb; if it is a real graph, unpack it first"
        )
