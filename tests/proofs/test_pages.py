"""The proof pages are up to date, and everything that they point to exists."""

import ast
import re

import pytest

from docs.proofs.generate import pages
from docs.proofs.generate.lemmas import COLUMNS, FOLDER, Link, defined_names, read_lemmas
from kplex_ref.checker.reading import RULES

LEMMAS = read_lemmas()
PAGES = sorted(FOLDER.glob("*.md"))


@pytest.fixture(scope="module")
def files():
    return pages.generated_files()


def test_blocks_and_figures_are_up_to_date(files):
    assert not pages.stale_files(files), "run `make proof-pages`"


@pytest.mark.parametrize("name", ["gcb.md", "figures/gcb.svg"])
def test_a_changed_or_missing_file_is_stale(files, name):
    path = FOLDER / name
    assert path in pages.stale_files(files | {path: files[path].replace("4", "5")})
    assert FOLDER / "new.svg" in pages.stale_files(files | {FOLDER / "new.svg": ""})


@pytest.mark.parametrize("lemma", LEMMAS, ids=lambda lemma: lemma.name)
def test_a_lemma_links_to_things_that_exist(lemma):
    assert all(lemma.links[column] for column in ("reference", "tests", "coq"))
    gone = [link for links in lemma.links.values() for link in links if not link.resolves()]
    assert not gone, "mend docs/proofs/lemmas.toml, then run `make proof-pages`"


def test_each_page_has_a_lemma_a_condition_an_example_and_links():
    names = {lemma.page for lemma in LEMMAS}
    assert names == {page.name for page in PAGES} - {"README.md", "findings.md"}
    for name in names:
        text = (FOLDER / name).read_text(encoding="utf-8")
        for piece in ("## Statement", "**Condition.**", "## Proof", ".svg)", "begin links"):
            assert piece in text, f"{name} lacks {piece}"


def test_a_function_that_cites_a_page_is_linked_from_it():
    cited = {
        (page, Link(path.relative_to(FOLDER).as_posix(), node.name))
        for path in (FOLDER / COLUMNS["reference"]).rglob("*.py")
        for node in ast.parse(path.read_text(encoding="utf-8")).body
        if isinstance(node, ast.FunctionDef | ast.ClassDef)
        for page in re.findall(r"docs/proofs/([\w-]+\.md)", ast.unparse(node))
    }
    assert cited
    assert cited <= {(lemma.page, link) for lemma in LEMMAS for link in lemma.links["reference"]}


@pytest.mark.parametrize("keyword", [keyword.decode() for keyword in RULES])
def test_a_step_of_a_certificate_cites_a_page_and_its_theorem(keyword):
    cited = re.search(r"Proof: docs/proofs/\S+ Coq: `(\w+)`", RULES[keyword.encode()].__doc__)
    assert cited[1] == f"{keyword}_step"
    linked = [link for lemma in LEMMAS for link in lemma.links["coq"] if link.name == cited[1]]
    assert linked
    assert all(link.resolves() for link in linked)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_files_and_headings(page):
    for file, anchor in re.findall(r"\]\(([^)#]+)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        assert (FOLDER / file).exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", (FOLDER / file).read_text(encoding="utf-8"), re.M)
            assert anchor in [heading.lower().replace(" ", "-") for heading in headings]


def test_only_a_definition_satisfies_a_link(tmp_path):
    kernel, theory = tmp_path / "kernel.pxi", tmp_path / "Theory.v"
    kernel.write_text(
        "cdef inline Word* row(Node* node) noexcept nogil:\n"
        "    cdef int size = called(node)  # def mentioned(\n"
        "def plain(argument):\n"
    )
    theory.write_text("Theorem proved : used.\n(* Theorem mentioned *)\n")
    assert defined_names(kernel) == {"row", "plain"}
    assert defined_names(theory) == {"proved"}
    assert not Link("coq/State.v", "gcb").resolves()
    assert not Link("coq/Gone.v", "gcb").resolves()
