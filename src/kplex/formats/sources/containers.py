"""Getting at the bytes of a graph through compression and archives."""

import io
import re
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib import import_module
from typing import IO, TYPE_CHECKING, cast

from kplex.errors import InputError
from kplex.formats.reading import Reading
from kplex.formats.sources import limits

if TYPE_CHECKING:
    from zipfile import ZipFile

BLOCK = 1 << 18  # bytes; a block and what is made of it stay in the processor's cache

_COMPRESSIONS = {
    "gzip": (rb"\x1f\x8b", "gzip", ".gz"),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", "bz2", ".bz2"),
    "xz": (rb"\xfd7zXZ\0", "lzma", ".xz"),
}


class Stream:
    """Bytes that are read once, from the front, with a look ahead."""

    def __init__(self, read: Callable[[int], bytes]) -> None:
        self._read = read
        self._ahead: deque[bytes] = deque()
        self._start = 0  # in the first piece ahead
        self.fetched = self.taken = 0

    def _fetch(self) -> bool:
        data = self._read(BLOCK)
        self.fetched += len(data)
        if data:
            self._ahead.append(data)
        return bool(data)

    def peek(self, size: int) -> bytes:
        while self.fetched - self.taken < size and self._fetch():
            pass
        return b"".join(self._pieces(size))

    def _pieces(self, size: int) -> Iterator[bytes]:
        start = self._start
        for piece in self._ahead:
            yield piece[start : start + size]
            size, start = size - (len(piece) - start), 0
            if size <= 0:
                return

    def read(self, size: int = BLOCK) -> bytes:
        """The next `size` bytes, or all that are left."""
        data = self.peek(size)
        self.taken += len(data)
        self._start += len(data)
        while self._ahead and self._start >= len(self._ahead[0]):
            self._start -= len(self._ahead.popleft())
        return data

    def document(self, limit: int = limits.LARGEST_DOCUMENT) -> io.BytesIO:
        """All that is left, for a parser that needs it in memory."""
        whole = io.BytesIO()
        while data := self.read():
            whole.write(data)
            check_document_size(whole.tell(), limit)
        whole.seek(0)
        return whole


class _Unpacked(Stream):
    """The output of a decompressor, watched against the size of the outermost file."""

    def __init__(self, read: Callable[[int], bytes], outermost: Stream, kind: str) -> None:
        super().__init__(read)
        self._outermost = outermost
        self._kind = kind

    def _fetch(self) -> bool:
        with blamed_on_file(self._kind):
            found = more = super()._fetch()
            # Unpacking is far quicker than parsing, so run ahead while it looks like a bomb.
            while more and self.fetched > limits.HIGHEST_RATIO * self._outermost.taken:
                limits.check_expansion(self._outermost.taken, self.fetched)
                more = super()._fetch()
        return found


class _Sips:
    """Feeds a decompressor in small pieces, so that `taken` is close to what it has used."""

    def __init__(self, stream: Stream) -> None:
        self._stream = stream

    def read(self, size: int) -> bytes:
        return self._stream.read(min(size, 1 << 13))


def check_document_size(size: int, limit: int = limits.LARGEST_DOCUMENT) -> None:
    if size > limit:
        raise InputError(
            f"the limit for this format is {limit // limits.MIB} MiB: "
            "save the graph as an edge list"
        )


@contextmanager
def blamed_on_file(kind: str) -> Iterator[None]:
    """Around a library's parser, which may raise anything at all on a bad file."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except EOFError as error:
        raise InputError(f"the {kind} data is truncated") from error
    except Exception as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        safe = cause if cause.isprintable() else ascii(cause)
        raise InputError(f"the {kind} data is damaged or truncated: {safe}") from error


def unwrap(outermost: Stream, reading: Reading, stack: ExitStack) -> Stream:
    """The graph's own bytes. A zip that is a workbook or NumPy's is left for its reader."""
    stream = outermost
    layers: list[str] = []
    while kind := _wrapping(stream.peek(512)):
        if len(layers) == limits.MOST_LAYERS:
            raise InputError(f"it is packed more than {limits.MOST_LAYERS} times over")
        with blamed_on_file(kind):
            if kind == "zip":
                packed = stream.document()
                archive = stack.enter_context(open_zip(packed))
                if own_format := _zipped_format(archive.namelist()):
                    reading.zipped_format = own_format
                    packed.seek(0)
                    return Stream(packed.read)
                inner = _open_member(archive.namelist(), archive.open, reading)
            elif kind == "tar":
                inner = _open_tar(stream, reading, stack)
            else:
                _, module, suffix = _COMPRESSIONS[kind]
                inner = import_module(module).open(_Sips(stream))
                reading.name = reading.name.removesuffix(suffix)
        stream = _Unpacked(stack.enter_context(inner).read, outermost, kind)
        layers.append(kind)
        reading.details["compression"] = ", ".join(layers)
    return stream


def _wrapping(start: bytes) -> str | None:
    if start.startswith((b"PK\3\4", b"PK\5\6")):
        return "zip"
    if start[257:263] in (b"ustar\0", b"ustar ") and b"\0" in start[:257]:
        return "tar"
    return compression_of(start)


def decompressed(stream: Stream) -> bytes:
    """All of a file that is no graph, and that may be compressed once."""
    if kind := compression_of(stream.peek(512)):
        inner = import_module(_COMPRESSIONS[kind][1]).open(_Sips(stream))
        stream = _Unpacked(inner.read, stream, kind)
    return b"".join(iter(stream.read, b""))


def compression_of(start: bytes) -> str | None:
    if start.startswith((b"\x1f", b"BZh", b"\xfd")):
        for kind, (magic, _, _) in _COMPRESSIONS.items():
            if re.match(magic, start):
                return kind
    return None


def open_zip(packed: io.BytesIO) -> "ZipFile":
    from zipfile import ZipFile

    archive = ZipFile(packed)
    unpacked = sum(member.file_size for member in archive.infolist())
    limits.check_expansion(packed.seek(0, io.SEEK_END), unpacked)
    return archive


def _zipped_format(names: Sequence[str]) -> str | None:
    if "xl/workbook.xml" in names:
        return "xlsx"
    if "mimetype" in names or "[Content_Types].xml" in names:
        raise InputError("this kind of office document is not read: save it as .xlsx or .csv")
    return "npz" if names and all(name.endswith(".npy") for name in names) else None


def _open_tar(stream: Stream, reading: Reading, stack: ExitStack) -> IO[bytes]:
    import shutil
    import tarfile
    import tempfile

    copy = stack.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
    shutil.copyfileobj(stream, copy)
    copy.seek(0)
    archive = stack.enter_context(tarfile.TarFile(fileobj=copy))
    files = {member.name: member for member in archive if member.isfile()}
    return _open_member(
        list(files), lambda name: cast(IO[bytes], archive.extractfile(files[name])), reading
    )


def _open_member(
    names: Sequence[str], open_: Callable[[str], IO[bytes]], reading: Reading
) -> IO[bytes]:
    from kplex.formats.sources.members import graph_member

    name = graph_member([name for name in names if not name.endswith("/")], open_, reading)
    reading.details["member"] = name
    reading.name = name.rpartition("/")[2].lower()
    return open_(name)
