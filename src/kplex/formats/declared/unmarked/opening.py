"""Evidence for formats that have no keyword, and whose lines could be those of an edge list."""

from kplex.errors import InputError
from kplex.formats.sources.text import Text


def opening_lines(text: Text) -> list[str]:
    """More lines than the sample has, without the blank ones. No line is taken."""
    block = text.rest_of_block()
    lines = [] if text.is_short or block is None else block[0].decode().split("\n")
    lines = lines if len(lines) > len(text.sample) else text.sample
    return list(filter(None, map(str.strip, lines)))


def in_doubt(format: str) -> InputError:
    return InputError(
        f"it may be {format.upper()}, or an edge list with comments, and the graphs differ: "
        f"give --format {format} or --format edgelist"
    )
