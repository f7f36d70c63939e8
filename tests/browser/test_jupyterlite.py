"""Python in the browser. Pyodide comes from a second loopback server, as it would from its host."""

import json
import shutil

import nbformat
import pytest
from arrival import PAINTED
from book_paths import CHAPTERS, NOTEBOOKS, PAGES
from lognormal_markets import SKEWED
from notebook_pages import (
    IS_AT_THE_TOP,
    NOTEBOOK,
    PATIENCE_MS,
    assert_at_the_top,
    assert_shows_a_picture,
    click_reference,
    command,
    contents,
    drag_the_barrier,
    edit_and_run,
    replace,
    select,
)
from playwright.sync_api import expect
from prerequisites import skip_unless_ci

from lectures_py.publish.browser import __main__ as selfhosted
from lectures_py.publish.browser.lite import LITE, OWN_RUNTIME, lite_address, point_at
from lectures_py.publish.browser.runtime import NoNpm, assemble

CHAPTER = "11-method-of-images.ipynb"
# As a late formula does, with no help from the browser's own scroll anchoring.
GROW_THE_FIRST_CELL = f"""async () => {{
  const {{ outerNode, widgets: [{{ node }}] }} = {NOTEBOOK}.content;
  outerNode.style.overflowAnchor = "none";
  node.style.marginBottom = `${{parseInt(node.style.marginBottom || 0) + 2000}}px`;
  for (let frame = 0; frame < 5; frame++) await new Promise(requestAnimationFrame);
}}"""
WAIT_FOR_STEADY_HEIGHTS = f"""async () => {{
  const cells = {NOTEBOOK}.content.viewportNode;
  for (let height; height !== cells.offsetHeight; ) {{
    height = cells.offsetHeight;
    await new Promise(done => setTimeout(done, 2000));
  }}
}}"""


@pytest.fixture(scope="module")
def runtime(site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("runtime") / "pyodide"
    try:
        assemble(folder)
    except NoNpm as error:
        skip_unless_ci(str(error))
    return folder


@pytest.fixture
def copy(site, tmp_path):
    """The built site under a sub-path, with its own copy of what a test may change."""
    folder = tmp_path / "host" / "a course"
    (folder / LITE).mkdir(parents=True)
    for path in *site.iterdir(), *(site / LITE).iterdir():
        target = folder / path.relative_to(site)
        if path.parent.name == LITE and path.name in ("book", "files"):
            shutil.copytree(path, target)
        elif path.name not in (LITE, OWN_RUNTIME):
            target.symlink_to(path)
    return folder


@pytest.fixture
def student(browser, copy, runtime, serve):
    """A page on the site. The test fails if a request goes anywhere but to the two servers."""
    pyodide, host, requests = serve(runtime), serve(copy.parent), []
    point_at(copy, pyodide)
    with browser.new_context(viewport={"width": 1300, "height": 900}) as tabs:
        tabs.on("request", lambda request: requests.append(request.url))
        page = tabs.new_page()
        page.set_default_timeout(PATIENCE_MS)
        page.site, page.pyodide, page.requests = f"{host}/a%20course", pyodide, requests
        yield page
    assert [x for x in requests if not x.startswith((host, pyodide, "data:", "blob:"))] == []


def start(page, name):
    page.goto(f"{page.site}/book/{name}.html")
    assert not any(url.startswith(page.pyodide) for url in page.requests)
    page.get_by_role("link", name="Run in your browser").click()
    page.get_by_text("Python is ready").wait_for()
    return page


def without_python(page, copy):
    """For a job that runs no cell, since Python's start takes most of the time."""
    point_at(copy, f"{page.pyodide}/nowhere")
    return page


def wait_for_the_notebook(page):
    expect(page.get_by_role("button", name="Download my work")).to_be_enabled(timeout=PATIENCE_MS)


def shown(cell):
    """A cell's text, and how many pictures it has."""
    outputs = cell.get("outputs", ())
    texts = [each.get("text") or each.get("evalue") or "" for each in outputs]
    results = [
        each.data.get("text/plain", "") for each in outputs if each.output_type == "execute_result"
    ]
    return "".join(map("".join, texts + results)), sum(
        "image/png" in each.get("data", ()) for each in outputs
    )


def assert_prints_its_stored_numbers(name, student, copy):
    # The solved notebook takes the student one's place, so that the solutions are run too.
    stored = nbformat.read(NOTEBOOKS / f"{name}.ipynb", as_version=4)
    path = copy / LITE / "files" / f"{PAGES[name].number or 0:02}-{name}.ipynb"
    emptied = [cell | {"outputs": []} if "outputs" in cell else cell for cell in stored.cells]
    path.write_text(json.dumps(json.loads(path.read_bytes()) | {"cells": emptied}))
    command(start(student, name), "notebook:run-all-cells")
    assert list(map(shown, contents(student).cells)) == list(map(shown, stored.cells))


@pytest.mark.sweep
@pytest.mark.parametrize("name", ["index", *CHAPTERS])
def test_a_notebook_prints_its_stored_numbers(name, student, copy):
    assert_prints_its_stored_numbers(name, student, copy)


def test_a_student_drags_answers_reloads_downloads_and_starts_afresh(student, copy):
    page = start(student, "method-of-images")
    price = drag_the_barrier(page)
    assert any(url.startswith(page.pyodide) for url in page.requests)
    cell = replace(page, 'check("ex-strike-on-barrier"', 'check("ex-strike-on-barrier", 100 - 90)')
    command(page, "notebook:run-cell")
    expect(cell).to_contain_text("Right.")

    edit_and_run(page)

    page.wait_for_function(f"!{NOTEBOOK}.context.model.dirty")  # saved with no key pressed
    edition = copy / LITE / "files" / CHAPTER
    edition.write_text(
        edition.read_text("utf-8").replace("A stock trades", "A share trades"), "utf-8"
    )
    without_python(page, copy).reload()
    wait_for_the_notebook(page)
    expect(select(page, "100 - 90")).to_contain_text("Right.")
    assert_shows_a_picture(select(page, "explorers.down_and_out()"), price)

    with page.expect_download() as download:
        page.get_by_role("button", name="Download my work").click()
    assert download.value.suggested_filename == CHAPTER
    assert "100 - 90" in download.value.path().read_text("utf-8")

    page.once("dialog", lambda dialog: dialog.dismiss())
    page.get_by_role("button", name="Start afresh").click()
    assert "100 - 90" in str(contents(page))
    page.once("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Start afresh").click()
    kept = page.get_by_text("This is a fresh copy").text_content().partition(", as ")[2]
    assert "100 - 90" not in str(contents(page)) and "A share trades" in str(contents(page))
    with page.expect_popup() as files:
        page.get_by_role("link", name="All files").click()
    expect(files.value.get_by_text(kept.removesuffix(".ipynb"))).to_be_visible(timeout=PATIENCE_MS)
    stored = "name => jupyterapp.serviceManager.contents.get(name, {content: true})"
    assert "100 - 90" in str(page.evaluate(stored, kept))


def test_a_self_hosted_site_runs_a_notebook_and_fits_a_chain_with_no_other_host(
    student, copy, runtime, tmp_path
):
    selfhosted.main([str(copy), "--pyodide", str(runtime)])
    assert_prints_its_stored_numbers("index", page := student, copy)
    upload = "from lectures_py.figures.upload import ChainUpload\nChainUpload()"
    cell = replace(page, "explorers.skew()", upload)
    command(page, "notebook:run-cell")
    (tmp_path / "chain.csv").write_text(SKEWED.csv())
    with page.expect_file_chooser() as chooser:
        cell.get_by_role("button", name="Option chain").click()
    chooser.value.set_files(tmp_path / "chain.csv")
    expect(cell.locator(".widget-html img")).to_be_visible(timeout=PATIENCE_MS)
    assert not any(url.startswith(page.pyodide) for url in page.requests)
    notices = (copy / LITE / OWN_RUNTIME / "THIRD-PARTY-NOTICES.txt").read_text("utf-8")
    assert all(name in notices for name in ("Mozilla Public License", "numpy-", "scipy-"))

    completion = "kernel => kernel.requestComplete({code: 'explorers.down_a', cursor_pos: 16})"
    reply = page.evaluate(f"({completion})({NOTEBOOK}.sessionContext.session.kernel)")
    assert any(match.endswith("down_and_out") for match in reply["content"]["matches"])


def test_a_reference_lands_on_its_target_here_and_in_another_chapter(student, copy):
    without_python(student, copy).goto(f"{student.site}/{lite_address(CHAPTER)}")
    student.get_by_text(f"Python could not be fetched from {student.pyodide}/nowhere/").wait_for()
    for label in "thm-surviving-density", "thm-surviving-density":
        click_reference(student, label)
        assert_at_the_top(student, label)
    with student.context.expect_page() as opened:
        click_reference(student, "eq-bs-pde")
    wait_for_the_notebook(opened.value)
    assert_at_the_top(opened.value, "eq-bs-pde")


def land_from_another_chapter(page, copy):
    without_python(page, copy)
    page.goto(f"{page.site}/{lite_address(CHAPTER)}&at=cell-id=thm-surviving-density")
    wait_for_the_notebook(page)
    assert_at_the_top(page, "thm-surviving-density")


@pytest.mark.sweep
def test_a_reference_lands_in_a_browser_that_is_never_idle_and_stays_as_cells_grow(student, copy):
    student.add_init_script("window.requestIdleCallback = () => 1")
    land_from_another_chapter(student, copy)
    student.evaluate(GROW_THE_FIRST_CELL)
    assert_at_the_top(student, "thm-surviving-density")


@pytest.mark.parametrize(
    "take_over",
    [
        lambda page: page.keyboard.press("Shift"),
        pytest.param(lambda page: page.mouse.click(5, 400), marks=pytest.mark.sweep),
        pytest.param(
            lambda page: page.evaluate(f"{NOTEBOOK}.content.outerNode.scrollTop = 0"),
            marks=pytest.mark.sweep,
        ),
    ],
    ids=["key", "click", "scroll with no gesture"],
)
def test_a_reference_holds_until_the_student_takes_over(take_over, student, copy):
    land_from_another_chapter(student, copy)
    student.wait_for_function(f"{NOTEBOOK}.content.widgets.at(-1).node.isConnected")
    student.evaluate(WAIT_FOR_STEADY_HEIGHTS)
    student.evaluate(GROW_THE_FIRST_CELL)
    assert student.evaluate(IS_AT_THE_TOP, "thm-surviving-density")
    take_over(student)
    student.evaluate(PAINTED)
    student.evaluate(GROW_THE_FIRST_CELL)
    assert not student.evaluate(IS_AT_THE_TOP, "thm-surviving-density")


def test_from_disk_the_link_says_what_to_do(browser, site):
    with browser.new_context() as tabs:
        page = tabs.new_page()
        page.goto((site / "book" / "index.html").as_uri())
        expect(page.locator(".lp-notebook-link")).to_contain_text("make serve")
        expect(page.get_by_role("link", name="Run in your browser")).to_have_count(0)
