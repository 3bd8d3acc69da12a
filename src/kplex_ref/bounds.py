"""The eight named bounds. Each cuts the candidates into parts and adds up their capacities."""

from collections.abc import Callable, Mapping

from kplex_ref.coloring import gcb_part, tisub_part, try_color
from kplex_ref.partition import merit, partition_part, select_partition
from kplex_ref.state import Bound, Part, State


def extract_parts(state: State, next_part: Callable[[State], Part | None]) -> Bound:
    """Take `next_part` out of the candidates while there is one; the rest count one each.

    Proof, with termination: docs/proofs/select-ub.md.
    """
    parts = []
    while state.candidates:
        rest = Part(frozenset(state.candidates), len(state.candidates), "size")
        part = next_part(state) or rest
        parts.append(part)
        state = state.without(part.vertices)
    return Bound(len(state.partial), tuple(parts))


def select_ub(state: State, coloring_part: Callable[[State], Part]) -> Bound:
    """SelectUB (Algorithm 4): at each step, the better of a coloring and a partition part.

    On a tie the partition part wins. Proof: docs/proofs/select-ub.md.
    """

    def better_part(rest: State) -> Part:
        colored, partitioned = coloring_part(rest), select_partition(rest)
        return colored if partitioned is None else max(partitioned, colored, key=merit)

    return extract_parts(state, better_part)


def gcb(state: State) -> Bound:
    """The graph color bound of Maplex. Proof: docs/proofs/gcb.md."""
    return extract_parts(state, gcb_part)


def relaxgcb_norules(state: State) -> Bound:
    """RelaxGCB with Lemma 1 alone. Proof: docs/proofs/tisub.md."""
    return extract_parts(state, tisub_part)


def relaxgcb(state: State) -> Bound:
    """RelaxGCB, by RelaxColoring (Algorithm 1). Proof: docs/proofs/select-ub.md."""
    return extract_parts(state, try_color)


def pub(state: State) -> Bound:
    """PUB: each member in turn takes the non-neighbors left. Proof: docs/proofs/partition.md."""

    def first_partition(rest: State) -> Part | None:
        parts = (partition_part(rest, member) for member in rest.partial)
        return next((part for part in parts if part.vertices), None)

    return extract_parts(state, first_partition)


def disepub(state: State) -> Bound:
    """DisePUB: partition parts in order of merit. Proof: docs/proofs/partition.md."""
    return extract_parts(state, select_partition)


def gcbpub(state: State) -> Bound:
    """SelectUB between GCB and DisePUB. Proof: docs/proofs/select-ub.md."""
    return select_ub(state, gcb_part)


def relaxpub_norules(state: State) -> Bound:
    """RelaxPUB with Lemma 1 alone. Proof: docs/proofs/select-ub.md."""
    return select_ub(state, tisub_part)


def relaxpub(state: State) -> Bound:
    """RelaxPUB: SelectUB between TryColor and DisePUB. Proof: docs/proofs/select-ub.md."""
    return select_ub(state, try_color)


BOUNDS: Mapping[str, Callable[[State], Bound]] = {
    "gcb": gcb,
    "relaxgcb-norules": relaxgcb_norules,
    "relaxgcb": relaxgcb,
    "pub": pub,
    "disepub": disepub,
    "gcbpub": gcbpub,
    "relaxpub-norules": relaxpub_norules,
    "relaxpub": relaxpub,
}
