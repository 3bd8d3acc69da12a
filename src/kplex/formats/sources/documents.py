"""Text that is parsed as a whole, and not line by line."""

import re
from io import BytesIO
from typing import TYPE_CHECKING

from kplex.errors import InputError
from kplex.formats.reading import Reading, shown
from kplex.formats.sources import limits
from kplex.formats.sources.containers import Stream, blamed_on_file
from kplex.formats.sources.text import decode

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element


def whole_text(stream: Stream, reading: Reading, limit: int = limits.LARGEST_DOCUMENT) -> str:
    data = stream.document(limit).getvalue().replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    text = decode(data, reading).lstrip("\ufeff").rstrip("\x1a")
    if fence := re.match(r"\s*+```\w*", text):  # as copied from Markdown
        return text[fence.end() :].rstrip().removesuffix("```")
    return text


def xml_tree(stream: Stream, reading: Reading, tag: str) -> "Element":
    """The document, without namespaces: every version of a format then looks the same."""
    from xml.etree import ElementTree

    from kplex.formats.sources.entities import refuse_entities

    data = stream.document().getvalue().removeprefix(b"\xef\xbb\xbf").lstrip()
    declaration = re.match(rb"<\?xml[^>]*>", data)
    with blamed_on_file("XML"):
        if declaration:
            data = data[declaration.end() :]
            named = re.search(rb"""encoding\s*=\s*["']((?!utf|UTF)[\w-]+)""", declaration[0])
            if named and reading.details["encoding"] == "utf-8" and not reading.encoding:
                reading.details["encoding"] = named[1].decode()
                data = data.decode(named[1].decode()).encode()
        data = decode(data, reading).encode()
        refuse_entities(BytesIO(data))
        root = ElementTree.fromstring(data)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != tag:
        raise InputError(f"expected <{tag}>, found {shown(root.tag)}")
    return root


def required(element: "Element", key: str) -> str:
    if key not in element.attrib:
        raise InputError(f"a <{element.tag}> has no {key}")
    return element.attrib[key]
