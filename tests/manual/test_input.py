import argparse
import doctest
import re

from kplex import formats
from kplex.cli import graph_input as reading
from tests.manual import test_examples as manual


def test_the_examples(tmp_path, monkeypatch):
    manual.test_the_examples_of_a_page("docs/input.md", tmp_path, monkeypatch)
    assert tuple(doctest.testmod(formats)) == (0, 1)


def test_the_pages_name_every_flag_and_format():
    parser = argparse.ArgumentParser(add_help=False)
    reading.add_arguments(parser)
    pages = [manual.ROOT / f"docs/{name}.md" for name in ("input", "formats")]
    page = "".join(path.read_text(encoding="utf-8") for path in pages)
    names = [*re.findall(r"--[a-z-]+", parser.format_usage()), *formats.FORMATS]
    assert [name for name in names if f"`{name}" not in page] == []
