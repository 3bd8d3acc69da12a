"""Which nodes the ends of node-link data mean: they may be ids, names, indices or whole nodes."""

from collections.abc import Iterable, Mapping
from typing import Any

from kplex.errors import InputError
from kplex.formats.declared.network import NAME_KEYS
from kplex.formats.reading import Reading, shown

Record = Mapping[str, Any]

_ID_KEYS = ("id", "Id", "ID", "key")


def resolve(
    nodes: list[Record], ends: list[Any], reading: Reading, *, may_be_indices: bool
) -> tuple[list[str], list[str]]:
    """An id for each node, and the id that each end means."""
    columns = {
        key: [node[key] for node in nodes]
        for key in (*_ID_KEYS, *NAME_KEYS)
        if nodes and all(_can_name(node.get(key)) for node in nodes)
    }
    id_key = next((key for key in _ID_KEYS if key in columns), None)
    ids = _spelled(columns[id_key] if id_key else range(len(nodes)))
    keys = [id_key] if id_key else ["index", *columns] if nodes else _ID_KEYS
    ends = [_within(end, keys) if isinstance(end, Mapping) else end for end in ends]
    spelled = _spelled(ends)
    if not nodes or (id_key and _are_among(ends, columns[id_key])):
        return ids, spelled
    fitting: dict[str, list[str]] = {}
    for key, column in columns.items():
        id_of = dict(zip(_spelled(column), ids, strict=True))
        if len(id_of) == len(ids) and all(end in id_of for end in spelled):
            fitting = {f"the nodes' {shown(key)}": [id_of[end] for end in spelled]}
            break
    if may_be_indices and all(type(end) is int and 0 <= end < len(ids) for end in ends):
        fitting["positions in the list of nodes"] = [ids[end] for end in ends]
    if not fitting:
        return _with_strays(ids, spelled, columns.get(id_key or next(iter(columns), "")))
    (meaning, end_ids), *others = fitting.items()
    if others and others[0][1] != end_ids:
        raise InputError(
            f"the ends of the links may be {meaning} or {others[0][0]}: give each node an 'id', "
            "and write the ends just as the ids are written"
        )
    reading.details["ends"] = meaning
    if id_key and meaning.startswith("positions"):
        reading.note(f"the ends of the links are not all ids: read them as {meaning}")
    return ids, end_ids


def _with_strays(
    ids: list[str], ends: list[str], column: list[Any] | None
) -> tuple[list[str], list[str]]:
    """A few ends may lack a node. If most do, they mean something that we have not found."""
    known = _spelled(column or ())
    strays = set(ends).difference(known)
    if 2 * len(strays) > len(set(ends)):
        stray = next(end for end in ends if end in strays)
        raise InputError(f"a link ends at {shown(stray)}, which is no node's id, name or position")
    return known or ids, ends


def _can_name(value: object) -> bool:
    return value is not None and not isinstance(value, Mapping)


def _within(node: Record, keys: Iterable[str]) -> Any:
    """D3 replaces each end by its node."""
    return next((node[key] for key in keys if key in node), node)


def _are_among(ends: list[Any], ids: list[Any]) -> bool:
    """Whether each end is an id, with text and numbers told apart."""
    written = {(isinstance(id_, str), _spelling(id_)) for id_ in ids}
    return all((isinstance(end, str), _spelling(end)) in written for end in ends)


def _spelled(values: Iterable[Any]) -> list[str]:
    return list(map(_spelling, values))


def _spelling(value: Any) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if not _can_name(value) or value != value:
        raise InputError(f"expected a node's id, found {shown(value)}")
    return str(tuple(value) if isinstance(value, list) else value)  # JSON has no tuples
