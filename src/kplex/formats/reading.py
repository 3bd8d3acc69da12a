"""One act of reading: what the user asked for, and what we have to tell them."""

import math
from collections.abc import Sequence
from numbers import Real

from kplex.arguments import thread_count
from kplex.errors import InputError


def shown(text: object) -> str:
    """A piece of the input, quoted, short and safe to print."""
    whole = str(text)
    return repr(whole if len(whole) <= 60 else whole[:57] + "...")


def some(names: Sequence[object]) -> str:
    return ", ".join(map(shown, names[:8])) + (", ..." if len(names) > 8 else "")


def at_line(line: int, message: str) -> InputError:
    return InputError(f"line {line}: {message}")


def miscounted(declared: int, found: int, things: str) -> InputError:
    cause = "is truncated, or its header is wrong" if found < declared else "contradicts its header"
    return InputError(f"the file {cause}: {declared:,} {things} declared, {found:,} found")


def position_of(choice: str | int, names: Sequence[str], what: str) -> int:
    """Which of `names` the user means: by name, else by name in any case, else counting from 1."""
    if isinstance(choice, str):
        for spell in (str, str.casefold):
            spelled = [spell(name) for name in names]
            if spell(choice) in spelled:
                return spelled.index(spell(choice))
    text = str(choice)
    if text.isdecimal() and len(text) < 10 and 1 <= int(text) <= len(names):
        return int(text) - 1
    known = f": {some(names)}" if any(names) else ""
    raise InputError(f"there is no {what} {shown(choice)} among the {len(names):,}{known}")


class Reading:
    """The options of `kplex.read`, checked, and the notices and details gathered so far."""

    def __init__(
        self,
        *,
        format: str | None,
        mutual: bool,
        min_weight: float | None,
        weight: str | int | None,
        columns: Sequence[str | int] | None,
        header: bool | None,
        delimiter: str | None,
        encoding: str | None,
        pick: str | int | None,
        two_mode: str | None,
        threads: int | None,
    ) -> None:
        if min_weight is not None and (not isinstance(min_weight, Real) or math.isnan(min_weight)):
            raise InputError(f"the least weight must be a number, not {shown(min_weight)}")
        if columns is not None and (not isinstance(columns, list | tuple) or len(columns) != 2):
            raise InputError(f"expected two columns, one for each end, not {shown(columns)}")
        if delimiter is not None and not _can_delimit(delimiter):
            raise InputError(
                f"the delimiter must be a tab, a space or a punctuation mark: {shown(delimiter)}"
            )
        self.format = format
        self.mutual = mutual
        self.two_mode = two_mode
        is_projected = two_mode in ("rows", "columns")
        self.min_weight: float | None = None if is_projected else min_weight
        self.min_shared: float | None = min_weight if is_projected else None
        self.weight = weight
        self.columns: Sequence[str | int] | None = columns
        self.header = header
        self.delimiter = delimiter
        self.encoding = encoding
        self.pick = pick
        self.threads = thread_count(threads)
        self.name = ""  # of the innermost file, in lower case: a hint to its format
        self.zipped_format: str | None = None  # if the file is a zip that is a format of its own
        self.notices: list[str] = []
        self.details: dict[str, str] = {}

    def note(self, notice: str) -> None:
        if notice not in self.notices:
            self.notices.append(notice)

    def choose(self, names: Sequence[str], what: str, *, default: int | None = 0) -> int:
        """Which of several graphs to read. With no `default`, the user must say."""
        if self.pick is not None:
            position = position_of(self.pick, names, what)
            self.pick = None
        elif len(names) == 1:
            return 0
        else:
            listed = f" ({some(names)})" if any(names) else ""
            holds = f"the file holds {len(names):,} graphs{listed}"
            if default is None:
                raise InputError(f"{holds}: choose one with --pick")
            position = default
            self.note(f"{holds}: read number {position + 1} (--pick chooses another)")
        self.details[what] = names[position] or str(position + 1)
        return position


def _can_delimit(delimiter: object) -> bool:
    return isinstance(delimiter, str) and len(delimiter) == 1 and delimiter in "\t !$&*+,/:;=@^|~"
