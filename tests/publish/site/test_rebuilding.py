"""One small book goes through an author's afternoon: a build, faults, and their mending."""

import re
import shutil
from types import SimpleNamespace

import pytest
from bs4 import BeautifulSoup
from sample_book import PREDICTION, build, figure, write_book

import lectures_py as lp
from lectures_py.publish.site import execution
from lectures_py.publish.site.assets import STATIC

pytestmark = pytest.mark.slow

FRONT = """{set}`$B$ low <down_and_out barrier=80>` {readout}`knock_out <down_and_out>`

{set}`$B = 80$ <down_and_out barrier=80>`"""
SHOWS = "explorers.down_and_out()"
SPY = """
import pathlib, sys, threadpoolctl, scipy.linalg
from sphinx.builders import Builder
from lectures_py.publish.site import assets

assets.STATIC = pathlib.Path({static!r})
threadpoolctl.threadpool_limits(2)
read_doc = Builder.read_doc
def reporting(*arguments, **keywords):
    threads = max(pool["num_threads"] for pool in threadpoolctl.threadpool_info())
    print(f"threads: {{threads}}", file=sys.__stderr__)
    return read_doc(*arguments, **keywords)
Builder.read_doc = reporting
"""


def cell(code):
    return f"```{{code-cell}} ipython3\n{code}\n```\n"


IN_PIECES = cell(r"""for piece in "one", "\ntwo ", "halves\n": print(piece, end="", flush=True)""")
COUNTS_RUNS = cell("with open('runs.txt', 'a') as file: file.write('run ')")
GOOD = "\n".join([IN_PIECES, COUNTS_RUNS, figure(SHOWS)])
FAULTS = {
    "1 is not a stop of barrier": "{set}`a <down_and_out barrier=1>`",
    "exactly one choice marked": PREDICTION.replace("[x]", "[ ]"),
    "shown 2 times": figure(f"again = 1\n{SHOWS}", "fig-again"),
    "stderr was found": cell("import warnings; warnings.warn('careful')"),
    "mystnb.image.alt": cell("from lectures_py import figures\nfigures.panels()\nfigures.show()"),
}


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    """Each stage's build and pages. The front page's source never changes."""
    root = tmp_path_factory.mktemp("book")
    static = shutil.copytree(STATIC, tmp_path_factory.mktemp("assets") / "static")
    write_book(root, FRONT, GOOD)
    chapter, stages = root / "book/chapter.md", {}
    first = chapter.read_text("utf-8")

    def stage(name, text=""):
        if text:
            chapter.write_text(text, "utf-8")
        run = stages[name] = build(root, SPY.format(static=str(static)))
        run.front, run.chapter = (
            BeautifulSoup((root / f"_build/html/book/{page}.html").read_bytes(), "html.parser")
            for page in ("index", "chapter")
        )
        run.runs = (root / "book/runs.txt").read_text().count("run")

    stage("first")
    stage("faulty", "\n\n".join([first.replace("fig-shown", "fig-new"), *FAULTS.values()]))
    stage("untouched")
    for name in "arriving.js", "added.js":
        (static / name).write_text("// changed")
    stage("mended", f"{first}\nNew words.")
    return SimpleNamespace(site=root / "_build/html", **stages)


def test_output_that_arrives_in_pieces_keeps_its_lines(book):
    assert book.first.returncode == 0, book.first.stderr
    shown = book.first.chapter.select(".output.stream pre")
    assert [each.text for each in shown] == ["one\ntwo halves\n"]
    assert "without encryption" not in book.first.stderr


def test_pages_are_read_with_one_blas_thread(book):
    assert set(re.findall(r"threads: (\d+)", book.first.stderr)) == {"1"}


@pytest.mark.parametrize("says", FAULTS)
def test_a_fault_fails_this_build_and_the_next(says, book):
    for run in book.faulty, book.untouched:
        assert run.returncode != 0 and says in run.stderr


def test_a_link_follows_a_figure_that_another_page_renames(book):
    link, formula = book.faulty.front.select("a.lp-set")
    assert formula["aria-label"] == "Barrier B at 80"
    href = "chapter.html?down_and_out.barrier=80#fig-new"
    assert link.attrs == {"class": ["lp-set"], "href": href, "data-sets": "down_and_out"}
    price = lp.barrier_price(100, 100, 90, 1, 0.25, rate=0.05, barrier_type="down-out")
    assert link.select(".math") and link.parent.text.endswith(f" low {price:.4f}")


def test_code_runs_again_only_if_it_changed(book):
    assert book.mended.returncode == 0, book.mended.stderr
    stages = book.first, book.faulty, book.untouched, book.mended
    assert [run.runs for run in stages] == [1, 2, 2, 2]
    assert "New words." in book.mended.chapter.text


def test_a_rebuild_takes_up_a_changed_script_and_a_new_one(book):
    for name in "arriving.js", "added.js":
        before, after = (
            x.front.select(f"script[src*='{name}?v=']") for x in (book.first, book.mended)
        )
        assert after and after != before
        assert (book.site / "_static" / name).read_text() == "// changed"


def test_a_cell_that_raises_stops_the_build_and_names_its_chapter(tmp_path):
    write_book(tmp_path, "Words.", cell("1 / 0"))
    run = build(tmp_path)
    assert run.returncode != 0 and "chapter.md" in run.stderr and "ZeroDivisionError" in run.stderr


def test_outputs_are_dropped_when_the_helper_changes(tmp_path, monkeypatch):
    app, config = SimpleNamespace(doctreedir=tmp_path), SimpleNamespace()
    execution.choose_cache(app, config)
    (old := tmp_path / config.nb_execution_cache_path).mkdir(parents=True)
    execution.choose_cache(app, config)
    assert old.exists()
    monkeypatch.setattr(execution, "helper_files", lambda: {"a.py": b"changed"})
    execution.choose_cache(app, config)
    assert config.nb_execution_cache_path != str(old) and not old.exists()
