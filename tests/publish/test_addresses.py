import ast
import re
import shutil

import nbformat
import pytest
from book_paths import CHAPTERS, NOTEBOOKS, ROOT

from lectures_py.publish.addresses import Addresses
from lectures_py.publish.contents import STUDENT_NOTEBOOKS
from lectures_py.publish.notebooks import generation
from lectures_py.publish.notebooks.editions import for_the_repository
from lectures_py.publish.notebooks.setup_cell import helper_address, source, with_helper_address

SOURCE = source()


def test_the_helper_comes_from_the_site_or_else_the_repository():
    site, repository = "https://example.org/bücher/", "https://example.org/a/b.git"
    archive = "https://example.org/b%C3%BCcher/downloads/lectures_py.zip"
    assert Addresses(site, repository).helper == archive
    assert Addresses("", repository, "v1").helper == "git+https://example.org/a/b@v1"
    assert Addresses().helper == ""


def test_colab_is_offered_only_for_github():
    assert Addresses("https://example.org").launchers("x") == {}
    assert Addresses("", "https://gitlab.com/a/b").launchers("x") == {
        "Binder": "https://mybinder.org/v2/git/https%3A%2F%2Fgitlab.com%2Fa%2Fb/main"
        "?urlpath=lab/tree/student/x.ipynb"
    }


@pytest.mark.parametrize(
    "address",
    ["lectures-py", "example.org/book", "https://", "https://a.org/b c", "https://a.org/?b"]
    + ["https://me:secret@a.org"],
)
def test_what_is_not_a_plain_web_address_is_refused(address):
    with pytest.raises(ValueError, match="LECTURES_PY_SITE_URL must be") as refusal:
        Addresses(address)
    assert "secret" not in str(refusal.value)


def test_any_address_is_only_a_string_in_the_cell():
    address = "a\"b'c\\d\n{e}é"
    notebook = {"cells": [{"metadata": {"tags": ["setup"]}, "source": SOURCE}]}
    stamped = with_helper_address(notebook, address)
    assert helper_address(stamped) == address
    assert len(ast.parse(stamped["cells"][0]["source"]).body) == len(ast.parse(SOURCE).body)
    assert with_helper_address(stamped, "") == notebook


@pytest.mark.parametrize("name", ["index", *CHAPTERS])
def test_the_setup_cell_is_the_first_code_is_folded_and_shows_nothing(name):
    cells = with_helper_address(nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4), "").cells
    first = next(cell for cell in cells if cell.cell_type == "code")
    assert first.source.startswith(SOURCE[:500]) and first.outputs == []
    given = [
        x for x in cells if x.cell_type == "code" and "solution" not in x.metadata.get("tags", ())
    ]
    imports = {
        line for cell in given for line in re.findall(r"^(?:from|import) .*", cell.source, re.M)
    }
    assert "from lectures_py import explorers" in " ".join(imports)
    assert imports <= set(first.source.splitlines())
    assert first.metadata.jupyter.source_hidden and first.metadata.cellView == "form"


def test_colab_s_button_opens_the_student_edition_with_its_plotting_code_folded():
    committed = {
        path.name: path.read_bytes() for path in (ROOT / STUDENT_NOTEBOOKS).glob("*.ipynb")
    }
    assert committed == for_the_repository(ROOT), "run `make notebooks`"
    link = Addresses("", "https://github.com/a/b").launchers("method-of-images")["Colab"]
    cells = nbformat.read(ROOT / link.partition("/blob/main/")[2], as_version=4).cells
    assert "answer = ..." in str(cells) and "Solution to" not in str(cells)
    folded = [cell.metadata for cell in cells if "jupyter" in cell.metadata]
    assert len(folded) > 2 and all(each.cellView == "form" for each in folded)


def test_the_committed_address_reaches_the_stored_notebooks_and_changes_no_more(
    tmp_path, monkeypatch
):
    shutil.copytree(ROOT / "book", tmp_path / "book")
    shutil.copy(ROOT / "_toc.yml", tmp_path)
    (tmp_path / "_config.yml").write_text("repository: {url: 'https://example.org/a/b'}")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LECTURES_PY_SITE_URL", "https://example.org/ignored")
    generation.main(["--address-only", "index"])
    stored = nbformat.read(NOTEBOOKS / "index.ipynb", as_version=4)
    expected = with_helper_address(stored, "git+https://example.org/a/b@main")
    assert nbformat.read("book/notebooks/index.ipynb", as_version=4) == expected
