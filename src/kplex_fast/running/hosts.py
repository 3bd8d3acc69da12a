"""The paper's four host solvers, as settings of the one engine. See docs/hosts.md."""

from typing import Literal, NamedTuple

# The bounds in which SelectUB chooses between a coloring and a partition part.
SELECTING_BOUNDS = ("gcbpub", "relaxpub-norules", "relaxpub")


class Host(NamedTuple):
    """`truss` and `subproblems` are for host_pipeline.py, and the rest for kernels/hosts/."""

    bound: str
    branching: Literal["color order", "branching set", "binary", "pivot"]
    subproblems: Literal["least degree", "degeneracy order"] | None = None
    truss: bool = False  # core-truss co-pruning of the graph, beyond core reduction
    degree_rule: bool = False  # at every state
    second_order: bool = False  # at every state, on every pair with a candidate in it
    inprocessing: bool = False  # core and truss reduction again, once the best size has grown


HOSTS = {
    "maplex": Host("gcb", "color order", truss=True),
    "kplexs": Host(
        "pub", "binary", "least degree", truss=True, degree_rule=True, second_order=True
    ),
    "disemkp": Host("disepub", "branching set", truss=True, inprocessing=True),
    "kplex": Host("pub", "pivot", "degeneracy order", degree_rule=True),
}
