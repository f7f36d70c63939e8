"""Drive a notebook that is open in a page, in JupyterLab or JupyterLite."""

import nbformat
from playwright.sync_api import expect

import lectures_py as lp
from lectures_py.publish.browser.lite import lite_address

PATIENCE_MS = 300_000
expect.set_options(timeout=90_000)  # Python in a browser is slow on a busy machine
NOTEBOOK = "jupyterapp.shell.currentWidget"
COUNT_BLANK_FRAMES = """box => {
  window.blankFrames = 0;
  const watch = () => {
    window.blankFrames += !box.querySelector('svg [data-mark]');
    requestAnimationFrame(watch);
  };
  watch();
}"""
IS_AT_THE_TOP = f"""label => {{
  const cell = {NOTEBOOK}.content.widgets.find(cell => cell.model.id === label);
  const top = cell?.node.getBoundingClientRect().top;
  return top > 50 && top < 400;
}}"""


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def wait_for_notebook(page):
    expect(page.locator("#lp-download")).to_be_enabled(timeout=PATIENCE_MS)
    return page


def open_notebook(student, name, page=None):
    """Open a notebook of the browser edition, in the student's first tab or in `page`."""
    page = page or student
    page.goto(f"{student.site}/{lite_address(name)}")
    return wait_for_notebook(page)


def text_of(page):
    return "\n".join("".join(cell.source) for cell in contents(page).cells)


def type_at_the_end(page, index, words, delay=0):
    page.wait_for_function(f"{NOTEBOOK}.content.widgets.at(-1).node.isConnected")
    cell = page.locator(".jp-Notebook .jp-Cell").nth(index)
    cell.scroll_into_view_if_needed()
    cell.locator(":is(.jp-RenderedMarkdown, .cm-content):visible").dblclick(
        position={"x": 5, "y": 5}
    )
    cell.locator(".cm-content").click()
    page.keyboard.press("Control+End")
    page.keyboard.type(words, delay=delay)


def command(page, name):
    page.evaluate("async name => { await jupyterapp.commands.execute(name) }", name)


def contents(page):
    return nbformat.from_dict(page.evaluate(f"{NOTEBOOK}.context.model.toJSON()"))


def select(page, text):
    """Go to the first cell that holds this text."""
    script = f"""async text => {{
      const notebook = {NOTEBOOK}.content;
      const index = notebook.widgets.findIndex(c => c.model.sharedModel.source.includes(text));
      if (index < 0) throw new Error("no cell holds " + text);
      notebook.activeCellIndex = index;
      notebook.deselectAll();
      await notebook.scrollToItem(index, "center");
    }}"""
    page.evaluate(script, text)
    return page.locator(".jp-NotebookPanel:visible .jp-Cell.jp-mod-active")


def replace(page, text, source):
    cell = select(page, text)
    page.evaluate(
        f"source => {NOTEBOOK}.content.activeCell.model.sharedModel.setSource(source)", source
    )
    return cell


def run(page, text):
    """Run only the first cell that holds this text, and return it."""
    select(page, text)
    command(page, "notebook:run-cell")
    return select(page, text)


def drag_the_barrier(page):
    """Drag chapter 11's barrier down, check that the figure follows, and return the new price."""
    cell = run(page, "explorers.down_and_out()")
    handle, readout = cell.locator(".noUi-handle").first, cell.locator("output[name=knock_out]")
    handle.hover()
    before = cell.locator(".lp-panels").inner_html()
    cell.evaluate(COUNT_BLANK_FRAMES)
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] - 150, box["y"] + 5, steps=15)
    # The button is still down, so the figure must be following the drag.
    barrier = float(cell.locator(".widget-readout").first.text_content())
    price = lp.barrier_price(100, 100, barrier, 1, 0.25, rate=0.05, barrier_type="down-out")
    assert barrier < 90
    expect(readout).to_have_text(f"{price:.4f}", timeout=PATIENCE_MS)
    page.mouse.up()
    assert cell.locator(".lp-panels").inner_html() != before
    assert page.evaluate("blankFrames") == 0
    expect(cell.locator("p", has_text="Run this cell")).to_contain_text(f"{price:.4f}")
    expect(cell.locator("img").first).to_be_hidden()
    return f"{price:.4f}"


def edit_and_run(page):
    """Ask for an explorer's code, run it twice, and choose from its menu."""
    replace(page, "explorers.eight_barriers()", "explorers.eight_barriers(strike=95).edit()")
    for _ in range(3):
        cell = run(page, "(strike=95).edit()")
    assert text_of(page).count("def my_eight_barriers(") == 1
    cell.locator("select").last.select_option(index=1)
    terms = {"rate": 0.05, "barrier_type": "down-out", "kind": "put"}
    price = lp.barrier_price(100, 95, 90, 1, 0.25, **terms)
    expect(cell.locator("output[name=price]")).to_have_text(f"{price:.4f}", timeout=PATIENCE_MS)


def assert_shows_a_picture(cell, saying=""):
    expect(cell.locator("img").first).to_be_visible(timeout=PATIENCE_MS)
    assert cell.locator("img").first.evaluate("i => i.decode().then(() => i.clientHeight)") > 100
    if saying:
        expect(cell).to_contain_text(saying, use_inner_text=True)
    assert "widget" not in cell.inner_text()


def click_reference(page, label):
    link = select(page, f"={label})").locator(f"a[href$='={label}']").first
    page.wait_for_timeout(1500)  # Jupyter holds a cell in place for a moment after scrolling to it
    link.click()


def assert_at_the_top(page, label):
    page.wait_for_function(IS_AT_THE_TOP, arg=label, timeout=60_000)
    page.wait_for_timeout(2000)  # formulas that are typeset late must not push it away
    assert page.evaluate(IS_AT_THE_TOP, label), label
