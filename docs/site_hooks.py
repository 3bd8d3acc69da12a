"""MkDocs hooks that let one set of links work both in the repository and on the site.

The pages link to the README, to source files and to other things that MkDocs would not publish.
Each such file becomes a page under `repository/`, and the links are pointed at it. A link to a file
that does not exist is left alone, so that MkDocs reports it.
"""

import posixpath
import re
from pathlib import Path

from mkdocs.structure.files import File, InclusionLevel

ROOT = Path(__file__).resolve().parents[1]
DOCS = ROOT / "docs"
LINK = re.compile(r"\[([^][]*)\]\(([^():#\s]+)(#[^()\s]*)?\)")
PUBLISHED = {".md", ".png", ".svg"}
LANGUAGES = {".py": "python", ".pyx": "cython", ".pxi": "cython", ".v": "coq", ".toml": "toml"}

origins: dict[str, Path] = {}  # the file behind each page that is written in Markdown


def address(path: Path) -> str:
    """Where a file of the repository lies in the site."""
    if path == ROOT / "README.md":
        return "index.md"
    if path.is_relative_to(DOCS) and path.suffix in PUBLISHED:
        return path.relative_to(DOCS).as_posix()
    # MkDocs leaves out hidden files, such as .ci/run.
    name = "/".join(part.lstrip(".") for part in path.relative_to(ROOT).parts)
    return f"repository/{name}" + ("" if path.suffix in PUBLISHED else ".md")


def listing(path: Path) -> str:
    """A page that shows a source file."""
    return (
        f"---\nsearch: {{exclude: true}}\n---\n# `{path.relative_to(ROOT).as_posix()}`\n\n"
        f"``````{LANGUAGES.get(path.suffix, 'text')}\n{path.read_text(encoding='utf-8')}\n``````\n"
    )


def on_files(files, config):
    """Add every file that can be reached by links from the README or from a page."""
    origins.clear()
    waiting = [ROOT / "README.md", *DOCS.rglob("*.md")]
    while waiting:
        path = waiting.pop()
        uri = address(path)
        if not files.get_file_from_path(uri):
            content = path.read_bytes() if path.suffix in PUBLISHED else listing(path)
            files.append(
                File.generated(config, uri, content=content, inclusion=InclusionLevel.NOT_IN_NAV)
            )
        if path.suffix == ".md" and uri not in origins:
            origins[uri] = path
            links = LINK.findall(path.read_text(encoding="utf-8"))
            targets = ((path.parent / target).resolve() for _, target, _ in links)
            waiting += [target for target in targets if target.is_file()]
    return files


def on_page_markdown(markdown, page, **_):
    """Point each link at its file's place in the site. A link to a folder becomes plain text."""
    uri = page.file.src_uri
    if uri not in origins:
        return markdown

    def relink(link):
        text, target, anchor = link.groups("")
        path = (origins[uri].parent / target).resolve()
        if not path.is_file():
            return text if path.is_dir() else link[0]
        return f"[{text}]({posixpath.relpath(address(path), posixpath.dirname(uri))}{anchor})"

    return LINK.sub(relink, markdown)
