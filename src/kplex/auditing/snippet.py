"""A failure as a test that fails until the bound is fixed."""

from kplex.auditing.cases.case import vertices_of
from kplex.auditing.judge import BoundFunction, Fault


def snippet(bound: BoundFunction, fault: Fault, *, returns_parts: bool) -> str:
    """Source that needs only the bound in scope, under its own name or else as `bound`."""
    name = getattr(bound, "__name__", "")
    name = name if isinstance(name, str) and name.isidentifier() else "bound"
    case = fault.case
    rows = [f"        {v}: {sorted(row)}," for v, row in case.state().adjacency.items()]
    plex = vertices_of(case.witness)
    if fault.part is not None:
        check = [
            f"    kplex = {set(plex) or 'set()'}",
            f"    for part in {name}(state).parts:",
            "        assert len(part.vertices & kplex) <= part.capacity",
        ]
    else:
        value = f"{name}(state){'.value' if returns_parts else ''}"
        check = [f"    assert {value} >= {len(plex)}  # {list(plex)} is a {case.k}-plex"]
    imports = ["from kplex_ref import State"]
    if fault.kind == "not an integer":
        imports.insert(0, "from numbers import Integral\n")
        check = [
            f"    value = {name}(state)",
            "    assert isinstance(value, Integral) and not isinstance(value, bool)",
        ]
    lines = [
        *imports,
        "\n",
        f"def test_{name}_on_its_counterexample():",
        *(["    neighbors = {", *rows, "    }"] if rows else ["    neighbors = {}"]),
        "    adjacency = {vertex: frozenset(row) for vertex, row in neighbors.items()}",
        f"    state = State(adjacency, k={case.k}, partial={case.partial}, "
        f"candidates={case.candidates})",
        *check,
    ]
    return "\n".join(lines)
