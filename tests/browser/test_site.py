import gzip
import json
import re

import numpy as np
import pytest
from arrival import settle
from book_paths import CHAPTERS, NOTEBOOKS, PAGES, SHORT_CHAPTER
from prerequisites import sampled

import lectures_py as lp
from lectures_py import explorers
from lectures_py.figures._canvas import Canvas
from lectures_py.publish.notebooks.setup_cell import with_helper_address

MOVE = """(input, stop) => {
  input.value = input.options ? input.options[stop].value : +input.min + stop * input.step;
  input.dispatchEvent(new Event('input', {bubbles: true}));
}"""
SPILLING_VALUES = """siteExplorers.flatMap(({controls, data}) => controls.flatMap((control, i) =>
  control.options ? [] : data.stops[i].filter(text => {
    const value = Object.assign(control.nextElementSibling, {textContent: text});
    return value.scrollWidth > value.clientWidth;
  })))"""
BAD_FORMULAS = """[...document.querySelectorAll('article .math')]
  .filter(m => !m.querySelector('mjx-container') || m.querySelector('mjx-merror, [style*="red"]'))
  .map(m => m.textContent)"""


def numbers_in(path_data):
    return [float(number) for number in re.findall(r"-?[\d.]+", path_data)]


@pytest.mark.parametrize("name", sampled(PAGES, "index", SHORT_CHAPTER, "reference"))
def test_a_page_works_offline_fits_a_phone_and_shows_what_python_computes(name, visit):
    page, rng = visit(name, viewport={"width": 375, "height": 667}), np.random.default_rng(1)
    settle(page)  # until then, far sections hide their width
    assert page.evaluate(BAD_FORMULAS) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 375
    if name in CHAPTERS:  # its first slider comes within three screens
        box = page.locator("[data-explorer] input[type=range]").first.bounding_box()
        assert box["y"] + box["height"] < 3 * 667
    code = "\n".join(x.text for x in PAGES[name].blocks if x.kind == "code-cell")
    used = re.findall(r"^explorers\..*", code, re.M)
    for explorer in [eval(call, {"explorers": explorers}) for call in used]:
        figure, state = page.locator(f"[data-explorer={explorer.name}]").first, {}
        for slider in explorer.sliders:
            stop = int(rng.integers(len(slider.stops)))
            control = figure.locator(f".lp-sliders [name={slider.name}]")
            control.evaluate(MOVE, stop)
            state[slider.name] = slider.stops[stop]
            if isinstance(slider.stops[stop], str):  # a menu
                continue
            assert control.get_attribute("aria-valuetext") == slider.text(slider.stops[stop])
        frame = explorer.evaluate(**state)
        readouts = [readout.text(frame[readout.key]) for readout in explorer.readouts]
        assert figure.locator("output").all_text_contents() == readouts
        drawn = figure.locator("[data-mark]").evaluate_all("p => p.map(e => e.getAttribute('d'))")
        expected = re.findall(r'data-mark="\d+" d="([^"]*)"', Canvas(explorer).html(frame))
        for in_browser, in_python in zip(drawn, expected, strict=True):
            assert numbers_in(in_browser) == pytest.approx(numbers_in(in_python), abs=0.11)
    assert page.evaluate(SPILLING_VALUES) == []


def test_the_keyboard_moves_the_barrier_and_reset_returns_it(visit):
    figure = visit("method-of-images").locator("[data-explorer=down_and_out]")
    for key, barrier in [("ArrowRight", 91), ("Home", 60), (None, 90)]:
        if key:
            figure.get_by_label("Barrier B").press(key)
        else:
            figure.get_by_role("button", name="Reset").click()
        price = lp.barrier_price(100, 100, barrier, 1, 0.25, rate=0.05, barrier_type="down-out")
        assert figure.locator("output[name=knock_out]").text_content() == f"{price:.4f}"


def test_a_touch_moves_the_skew_on_a_file_host_under_a_sub_path(visit, site, serve):
    base = f"{serve(site.parent)}/{site.name}"
    page = visit(
        "digitals-under-skew", base, has_touch=True, viewport={"width": 375, "height": 700}
    )
    slider = page.locator("[data-explorer=digital_spread] input[name=beta]")
    slider.tap()
    beta = float(slider.input_value())
    price = lp.digital_price(2000, 2000, 1, 0.2, skew=0.2 * beta / 2000)
    assert beta != 0
    readout = page.locator("[data-explorer=digital_spread] output[name=digital]")
    assert readout.text_content() == f"{price:.3f}"


def test_without_scripts_an_explorer_is_its_default_still(visit):
    page = visit("digitals-under-skew", java_script_enabled=False)
    figure = page.locator("[data-explorer=digital_spread]")
    assert figure.locator("output[name=digital]").text_content() == "0.460"
    assert figure.locator("[data-mark]").first.get_attribute("d").startswith("M")
    assert figure.locator("input").first.is_disabled()


def test_proofs_and_solutions_start_folded_and_open(visit):
    page = visit("method-of-images")
    proof, solution = page.locator("details.sd-dropdown").first, page.locator("div.solution").first
    assert not proof.locator(".math").first.is_visible()
    proof.locator("summary").click()
    assert proof.locator("mjx-container").first.is_visible()
    folded = solution.bounding_box()["height"]
    solution.locator("button.toggle-button").click()
    solution.locator(".cell_output").first.click()
    assert solution.bounding_box()["height"] > 3 * folded
    printed = page.locator("div.solution .output.stream").all_text_contents()
    assert printed and all(text.strip() and "Right." not in text for text in printed)


def test_curves_change_colour_in_dark_mode(visit):
    colours = {
        visit("index", color_scheme=scheme)
        .locator("[data-mark]")
        .first.evaluate("path => getComputedStyle(path).stroke")
        for scheme in ("light", "dark")
    }
    assert len(colours) == 2


@pytest.mark.parametrize("name", CHAPTERS)
def test_a_chapter_offers_its_notebook(name, site):
    html = (site / "book" / f"{name}.html").read_text("utf-8")
    links = dict(re.findall(r'<a href="([^"]+\.ipynb)" download>(\w+) notebook', html))
    assert list(links.values()) == ["student", "solved"]
    student, address = links
    text = (site / "book" / student).read_text("utf-8")
    assert "answer = ..." in text and "Solution to" not in text and "image/png" in text
    offered, stored = (
        with_helper_address(json.loads(path.read_bytes()), "")
        for path in (site / "book" / address, NOTEBOOKS / f"{name}.ipynb")
    )
    assert offered == stored
    (address,) = re.findall(r'<a href="([^"]+\.zip)" download>', html)
    assert address == "../downloads/smiles-and-mirrors-notebooks.zip"
    assert (site / "book" / address).is_file()


def test_every_data_file_is_small(site):
    sizes = [len(gzip.compress(path.read_bytes())) for path in site.glob("_static/explorers/*.js")]
    assert sizes and max(sizes) < 400_000
