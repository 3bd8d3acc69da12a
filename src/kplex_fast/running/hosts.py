"""The paper's four host solvers, as settings of the one engine. See docs/hosts.md."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, NamedTuple

if TYPE_CHECKING:
    from kplex_fast.callback import BoundFunction, Watcher

# The bounds in which SelectUB chooses between a coloring and a partition part.
SELECTING_BOUNDS = ("gcbpub", "relaxpub-norules", "relaxpub")


class Host(NamedTuple):
    """`truss` and `subproblems` are for host_pipeline.py, and the rest for kernels/hosts/."""

    bound: str | BoundFunction
    branching: Literal["color order", "branching set", "binary", "pivot"]
    subproblems: Literal["least degree", "degeneracy order"] | None = None
    truss: bool = False  # core-truss co-pruning of the graph, beyond core reduction
    degree_rule: bool = False  # at every state
    second_order: bool = False  # at every state, on every pair with a candidate in it
    second_order_if_it_pays: bool = False  # see `for_core`
    inprocessing: bool = False  # core and truss reduction again, once the best size has grown
    steering: bool = True  # the bound's parts choose the branches, where it has parts
    reordering: bool = False  # renew the candidates' order even for a bound that does not color
    authors_order: bool = False  # the authors' order for coloring, in place of falling degree
    within_need: bool = False  # the paper's new bounds cut each part to fit below the need
    trading: bool = True  # a part that saves nothing covers the first candidates, not its own
    core_order: bool = False  # no bound at the top state, whose innermost vertices come first
    plain_partitions: bool = False  # `pub` for `disepub`, below 5 members or at a need up to k
    sole_branch: bool = False  # take the only uncovered candidate, with no branch without it
    pairing_members: int | None = None  # how many of the first members rule out poor partners
    extra_bound: BoundFunction | None = None  # asked about the states that `bound` does not prune
    watcher: Watcher | None = None  # shown the states that `bound` is about to be given

    @property
    def functions(self) -> dict[str, BoundFunction | Watcher]:
        """The settings that are Python functions."""
        return {name: value for name, value in self._asdict().items() if callable(value)}

    def for_core(self, k: int, *, has_shrunk: bool) -> Host:
        """The authors' KPLEX counts common neighbors in its search only in these cases."""
        pays = self.second_order_if_it_pays and (k >= 10 or (k >= 3 and has_shrunk))
        return self._replace(second_order=True) if pays else self


HOSTS = {
    "maplex": Host("gcb", "color order", truss=True),
    "kplexs": Host(
        "pub", "binary", "least degree", truss=True, degree_rule=True, second_order=True
    ),
    "disemkp": Host("disepub", "branching set", truss=True, inprocessing=True),
    "kplex": Host("pub", "pivot", "degeneracy order", truss=True, degree_rule=True),
}


def _as_the_authors(name: str, **changes: Any) -> Host:
    return HOSTS[name]._replace(authors_order=True, within_need=True, trading=False, **changes)


# Closer to the programs that the paper's authors published, and slower.
AUTHORS_HOSTS = {
    "maplex": _as_the_authors("maplex"),
    "kplexs": _as_the_authors("kplexs", branching="branching set"),
    "disemkp": _as_the_authors(
        "disemkp", core_order=True, plain_partitions=True, pairing_members=2
    ),
    "kplex": _as_the_authors("kplex", second_order_if_it_pays=True, sole_branch=True),
}
EVERY_HOST = HOSTS | {f"{name}-authors": host for name, host in AUTHORS_HOSTS.items()}
