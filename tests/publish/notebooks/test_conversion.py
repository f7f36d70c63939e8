import re
import shutil
import subprocess
import sys
from urllib.parse import unquote

import nbformat
import pytest
from book_paths import CHAPTERS, NOTEBOOKS, PAGES, ROOT
from bs4 import BeautifulSoup

from lectures_py.publish.citations import read_works
from lectures_py.publish.myst import parse_blocks
from lectures_py.publish.notebooks.conversion import convert_book
from lectures_py.publish.notebooks.numbering import number_targets
from lectures_py.publish.notebooks.plain_markdown import PlainMarkdown, anchor
from lectures_py.publish.notebooks.setup_cell import with_helper_address
from lectures_py.publish.sources import Page

WORKS = read_works(ROOT)
STORED = {
    path.stem: nbformat.read(path, as_version=4) for path in sorted(NOTEBOOKS.glob("*.ipynb"))
}


@pytest.fixture(scope="module")
def fresh():
    return convert_book(ROOT)


def without_outputs(notebook):
    return [(cell.id, cell.cell_type, cell.source, cell.metadata) for cell in notebook.cells]


def prose(name):
    return "\n".join(cell.source for cell in STORED[name].cells if cell.cell_type == "markdown")


def converted(markdown):
    page = Page("sample", 4, parse_blocks(markdown))
    converter = PlainMarkdown(page, number_targets([page]), WORKS)
    return "\n".join(map(converter.block, page.blocks))


def test_there_is_one_stored_notebook_for_each_page_with_code(fresh):
    assert STORED.keys() == fresh.keys()


@pytest.mark.parametrize("name", STORED)
def test_the_stored_notebook_is_not_stale(name, fresh):
    stored = with_helper_address(STORED[name], "")  # where the book is published is not its content
    assert without_outputs(stored) == without_outputs(fresh[name]), "run `make notebooks`"
    # nbval does not compare the output of a cell that has no count.
    assert all(cell.execution_count for cell in stored.cells if cell.cell_type == "code")


@pytest.mark.parametrize("name", STORED)
def test_no_raw_markup_is_left_and_every_link_has_its_anchor(name):
    assert not re.findall(r"\{[\w:-]+\}`|```\{|:::|^\([\w-]+\)=|\$\$ *\(", prose(name), re.M)
    for file, label in re.findall(r"\]\((?!http)(?:([\w-]+)\.ipynb)?#?([^)]*)\)", prose(name)):
        assert re.fullmatch(r"(cell-id=[a-z0-9-]+)?", label)  # nothing needs percent-encoding
        assert prose(file or name).count(f'name="{label}"') == bool(label)
        assert not label or label[8:] in [cell.id for cell in STORED[file or name].cells]


@pytest.mark.parametrize("name", STORED)
def test_every_figure_is_stored_as_a_picture_and_no_widget_is(name):
    cells = STORED[name].cells
    captions = [i for i, cell in enumerate(cells) if cell.source.startswith("**Figure ")]
    assert len(captions) == sum(x.kind == "Figure" for x in number_targets([PAGES[name]]).values())
    for index in captions:
        (shown,) = [output.data for output in cells[index - 1].outputs if "data" in output]
        assert shown.keys() == {"text/plain", "text/html", "image/png"}
        for image in BeautifulSoup(shown["text/html"], "html.parser").select("img"):
            svg = unquote(image["src"])  # whose letters are references to their outlines
            used = set(re.findall(r"(?:href='|url\()#([\w-]+)", svg))
            assert used and used <= set(re.findall(r"id='([\w-]+)", svg))


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_has_three_exercises_each_with_its_solution(name):
    blocks = PAGES[name].blocks
    exercises = [block.options["label"] for block in blocks if block.kind == "exercise"]
    assert len(exercises) >= 3
    assert [block.argument for block in blocks if block.kind == "solution-start"] == exercises


@pytest.mark.parametrize(
    "markdown",
    [
        "Write `` {eq}`eq-missing` `` or `[text](page.md)`.",
        "$$\n# x\n(label)=\n\\mathrm{a}`b`\n$$",
        "~~~\n# a comment\n{eq}`eq-missing`\n~~~",
        "See [a file](https://example.org/README.md).",
    ],
)
def test_what_only_looks_like_markup_is_left_alone(markdown):
    assert converted(markdown) == markdown


def test_references_are_resolved_in_lists_and_tables():
    text = converted("$$ a $$ (eq)\n\n- {eq}`eq`\n\n| {eq}`eq` | {eq}`eq` |\n|---|---|")
    link = "(4.1) (on the website)"
    assert text.endswith(f"\\tag{{4.1}} $$\n\n- {link}\n\n| {link} | {link} |\n|---|---|")


def test_a_formula_in_a_theorem_keeps_its_number_and_fits_one_quoted_line():
    text = converted(":::{prf:theorem} Sum\n:label: thm\n\n$$\na +\nb\n$$ (eq)\n:::")
    theorem = f"> **Theorem 4.1 (Sum)**\n>\n> {anchor('eq')}\n>\n> $$ a + b \\tag{{4.1}} $$"
    assert text == f"{anchor('thm')}\n\n{theorem}"


@pytest.mark.parametrize(
    ("markdown", "message"),
    [
        (":::{tab-set}\n:::", "tab-set"),
        ("See {cite}`someone`.", "cite"),
        ("See {cite:t}`nobody2000`.", "nobody2000"),
        ("See {eq}`eq-missing`.", "eq-missing"),
        (":::{note}\nNever closed", "never closed"),
        (":::{exercise} Title\nText\n:::", "needs a label"),
        ("- item\n\n  :::{note}\n  Text\n  :::", "first column"),
        ("- item\n\n  $$ a $$ (eq)", "first column"),
    ],
)
def test_what_cannot_be_converted_is_refused(markdown, message):
    with pytest.raises(ValueError, match=message):
        converted(markdown)


@pytest.mark.slow
def test_nbval_fails_on_one_changed_digit(tmp_path):
    stored = (NOTEBOOKS / "digitals-under-skew.ipynb").read_text("utf-8")
    shutil.copy(ROOT / "conftest.py", tmp_path)
    changed = tmp_path / "changed.ipynb"
    changed.write_text(stored.replace("flat price 0.4602", "flat price 0.4603"), "utf-8")
    command = [sys.executable, "-m", "pytest", "--nbval", "-q", "-x", changed.name]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert "1 failed" in run.stdout and "0.4603" in run.stdout
