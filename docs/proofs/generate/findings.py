"""The counterexamples of findings.md. tests/proofs/test_findings.py pins their values."""

from kplex_ref import BOUNDS, State

from .example import Example, bounds_table, part_groups, state_of


def _loses(state: State, loser: str, *others: str) -> Example:
    parts = BOUNDS[loser](state).parts
    paragraphs = [f"The colors are the parts of `{loser}`.", bounds_table(state, loser, *others)]
    return Example(state, part_groups(parts), paragraphs)


def relaxgcb_above_gcb() -> Example:
    state = state_of("0-3 0-5 0-7 1-2 1-4 1-6 2-3 3-5 3-6 3-7", k=2)
    return _loses(state, "relaxgcb", "relaxpub", "gcb", "relaxgcb-norules", "relaxpub-norules")


def relaxpub_above_relaxgcb() -> Example:
    return _loses(state_of("0-1 0-3 1-2 1-3", k=2, partial=[0]), "relaxpub", "relaxgcb")


def relaxpub_above_disepub() -> Example:
    state = state_of("0-1 0-5 2-4 2-5 3-5 4-5 4-6", k=3, partial=[0, 1])
    return _loses(state, "relaxpub", "disepub")


ALL = (relaxgcb_above_gcb, relaxpub_above_relaxgcb, relaxpub_above_disepub)
