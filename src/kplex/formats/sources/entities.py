"""Refusing XML entities, which can expand without bound or name other files."""

from contextlib import suppress
from typing import IO
from xml.parsers import expat

from kplex.errors import InputError
from kplex.formats.reading import shown


def refuse_entities(source: IO[bytes]) -> None:
    """Read up to the first element, since entities are declared before it."""

    def refuse(name: str, *_: object) -> None:
        raise InputError(f"it declares the XML entity {shown(name)}, and entities are refused")

    started: list[str] = []
    parser = expat.ParserCreate()
    parser.EntityDeclHandler = refuse
    parser.StartElementHandler = lambda name, _: started.append(name)
    with suppress(expat.ExpatError):  # what is not XML has no entities
        while not started and (data := source.read(1 << 16)):
            parser.Parse(data)
