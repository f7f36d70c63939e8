import dataclasses
import re
from urllib.parse import unquote
from xml.etree import ElementTree

import numpy as np
import pytest
from book_paths import ROOT
from bs4 import BeautifulSoup
from IPython.display import display

from lectures_py import figures
from lectures_py.figures import Explorer, Line, Panel, Readout, Slider
from lectures_py.figures._canvas import Canvas
from lectures_py.figures._lasting import LastingCopy
from lectures_py.figures.web import state_data, web_html
from lectures_py.figures.widget import live_widget

X = np.linspace(0, 1, 11)
PANEL = Panel("x", (0, 1), "y", (0, 2), [Line("line", "a line")])


def ramp(**changes):
    explorer = Explorer(
        "ramp",
        lambda slope, unused: {"line": (X, slope * X), "end": slope},
        sliders=[
            Slider("slope", "Slope", np.linspace(0, 2, 21), 1),
            Slider("unused", "Unused", [1, 2, 5], 2),
        ],
        panels=[PANEL],
        readouts=[Readout("end", "End", ".2f")],
    )
    return dataclasses.replace(explorer, **changes)


def test_the_documented_example_runs_clean():
    source = re.findall(
        r"```python\n(.*?)```", (ROOT / "docs/explorers.md").read_text("utf-8"), re.S
    )
    names = {}
    exec(source[1].replace("\nExplorer(", "\nexplorer = Explorer("), names)
    assert figures.sweep_faults(names["explorer"]) == []
    assert ">0.6913</output>" in web_html(names["explorer"])


@pytest.mark.parametrize("scale", ["linear", "log"])
def test_a_moving_path_lands_where_matplotlib_draws_the_same_data(scale):
    x, y = [0.1, 0.5, 0.9], [0.3, 1.7, 0.8]
    panel = Panel(
        "x", (0.05, 1), "y", (0.1, 2), [Line("line")], xscale=scale, yscale=scale,
        decorate=lambda ax: ax.plot(x, y, color="#123456", snap=False),
    )  # fmt: skip
    explorer = ramp(compute=lambda **_: {"line": (x, y), "end": 0}, panels=[PANEL, PANEL, panel])
    svg = BeautifulSoup(web_html(explorer), "html.parser").select("svg")[2]
    moving, fixed = (
        [float(number) for number in re.findall(r"[\d.]+", svg.select_one(selector)["d"])]
        for selector in ("[data-mark]", '[style*="#123456"]')
    )
    assert moving == pytest.approx(fixed, abs=0.07)


@pytest.mark.parametrize(
    ("mark", "data", "x", "y"),
    [
        (figures.VLine, 0.5, [0.5, 0.5, np.nan], [0, 2, np.nan]),
        (figures.HLine, 0.5, [0, 1, np.nan], [0.5, 0.5, np.nan]),
        (figures.Area, ([0, 1], [1, 2]), [0, 0, 1, 1], [0, 1, 2, 0]),
        (figures.Area, ([0, 1], 1, [1, 2]), [0, 1, 1, 0], [1, 2, 1, 1]),
        (figures.Bars, ([0, 1], [2]), [0, 0, 1, 1], [0, 2, 2, 0]),
        (figures.Band, ([0, 1, 2], [0, 1, 1]), [1, 1, 2, 2, np.nan], [0, 2, 2, 0, np.nan]),
        (figures.Band, ([0, 1], [False, False]), [], []),
        (Line, ([0, 1], [[1, 1], [2, 2]]), [0, 1, np.nan] * 2, [1, 1, np.nan, 2, 2, np.nan]),
    ],
)
def test_outlines(mark, data, x, y):
    np.testing.assert_array_equal(mark("key").outline(data, (0, 1), (0, 2)), [x, y])


def test_a_curve_is_stored_once_for_a_slider_that_it_ignores():
    ((x, y),) = state_data(Canvas(ramp()))["marks"]
    assert (x["strides"], len(x["items"])) == ([0, 0], 1)
    assert (y["strides"], len(y["items"])) == ([1, 0], 21)


def test_too_many_states_are_refused_before_any_is_computed():
    sliders = [Slider(name, name, np.arange(1000), 0) for name in "abc"]
    with pytest.raises(ValueError, match="'ramp' has 1,000,000,000 slider states"):
        web_html(ramp(sliders=sliders, compute=pytest.fail))


def test_too_much_data_is_refused():
    noise = np.random.default_rng(0).random
    with pytest.raises(ValueError, match="'ramp' has .* bytes of compressed data"):
        web_html(ramp(compute=lambda **_: {"line": noise((2, 3000)), "end": 0}))


def test_labels_stay_text_on_the_site_and_in_the_widget():
    text = '</script><img src="x">'
    explorer = ramp(
        compute=lambda slope: {"line": (X, X), "end": text},
        sliders=[Slider("slope", text, [1, 2], 1)],
        panels=[Panel(text, (0, 1), text, (0, 1), [Line("line", text)])],
        readouts=[Readout("end", text)],
        description=text,
    )
    for html in web_html(explorer), explorer.widget().children[1].value:
        page = BeautifulSoup(html, "html.parser")
        assert not page.select("img")
        assert page.output.text == page.select_one("[role=img]")["aria-label"] == text


def test_the_widget_follows_its_slider_resets_and_shows_an_error():
    explorer = ramp(compute=lambda slope, unused: {"line": (X, X), "end": 1 / slope})
    top, drawing = explorer.widget().children
    (slope, _), reset = top.children[0].children, top.children[1]
    slope.value = 0.4
    assert ">2.50</output>" in drawing.value
    with pytest.raises(ZeroDivisionError):
        slope.value = 0
    assert "ZeroDivisionError" in drawing.value
    reset.click()
    assert ">1.00</output>" in drawing.value


@pytest.mark.parametrize(
    ("frame", "fault"),
    [
        (lambda slope: {"line": (X, 1.1 * slope * X)}, "'line' leaves its y axis at {'slope': 1.9"),
        (lambda slope: {"line": (X, np.nan if slope == 2 else 1)}, "'line' is not finite"),
        (lambda slope: {"end": np.inf if slope == 0 else 1}, "readout 'end' is not finite"),
    ],
)
def test_the_sweep_finds_a_fault_away_from_the_default(frame, fault):
    explorer = ramp(compute=lambda slope, unused: {"line": (X, X), "end": 0} | frame(slope))
    (found,) = figures.sweep_faults(explorer)
    assert fault in found


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Slider("a", "A", [2, 1], 1), "increasing stops"),
        (lambda: Slider("a", "A", [1, 2], 1.2), "nearest is 1"),
        (lambda: Panel("x", (0, 1), "y", (0, 1), [], xscale="log"), "xlim"),
        (lambda: ramp(name="../up"), "name must be"),
        (lambda: ramp(sliders=[]), "1 to 3 sliders"),
        (lambda: ramp().evaluate(slop=1), "no slider 'slop'"),
        (lambda: ramp(compute=lambda **_: {}).evaluate(), "returned no 'line'"),
        (lambda: ramp(compute=lambda **_: {"line": X, "end": 0}).figure(), r"must be \(x, y\)"),
    ],
)
def test_a_mistake_is_named(mistake, message):
    with pytest.raises(ValueError, match=message):
        mistake()


def test_legends_and_labels_stay_inside_their_tile_and_off_the_data():
    crowded = [Line("line", f"a rather long label {number}") for number in range(3)]
    figure = ramp(panels=[Panel("x", (0, 1), "y", (-1e-5, 1e5), crowded), PANEL]).figure()
    figure.draw_without_rendering()
    for index, ax in enumerate(figure.panels):
        tile, drawn = figure.tile(index).transformed(figure.dpi_scale_trans), ax.get_tightbbox()
        assert tile.contains(*drawn.min) and tile.contains(*drawn.max)
        assert ax.get_legend().get_window_extent().y0 >= ax.bbox.y1


def test_a_still_displays_with_its_curve_and_with_no_matplotlib_backend(displayed):
    for slope in 1, 2:
        display(ramp().figure(slope=slope))
    assert displayed[0]["image/png"].startswith(b"\x89PNG")
    pictures = [BeautifulSoup(each["text/html"], "html.parser").img["src"] for each in displayed]
    assert pictures[0] != pictures[1] and "data-mark" not in pictures[0]
    assert ElementTree.fromstring(unquote(pictures[0].partition(",")[2])).tag.endswith("}svg")


def test_labels_stay_text_in_the_copy_that_a_notebook_keeps(displayed):
    text = """<b>'bold'</b> & "more" #1"""
    sliders = [Slider("slope", text, [1, 2], 1)]
    display(
        ramp(compute=lambda slope: {"line": (X, X), "end": text}, sliders=sliders, description=text)
    )
    page = BeautifulSoup(displayed[-1]["text/html"], "html.parser")
    assert not page.select("b") and page.img["alt"] == text and page.text.count(text) == 2
    assert ElementTree.fromstring(unquote(page.img["src"].partition(",")[2])).tag.endswith("}svg")


def test_the_copy_follows_the_slider_and_has_a_png_only_of_the_first_setting(displayed):
    copy = LastingCopy("")
    widget = live_widget(ramp(), copy)
    copy.show(widget, **{"image/png": "first"})
    slope = widget.children[0].children[0].children[0]
    slope.value = 0.4
    assert "image/png" not in displayed[-1] and displayed[-1] != displayed[1]
    slope.value = 1 + 2e-16
    assert displayed[-1] == displayed[1]
