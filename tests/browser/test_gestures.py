"""Each gesture by mouse, touch and keyboard, on pages opened from disk."""

import re

import pytest
from arrival import settle
from axe_playwright_python.sync_playwright import Axe
from explorer_pages import cube, hinge, write_page
from playwright.sync_api import expect
from prerequisites import sampled

import lectures_py as lp

PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True, "is_mobile": True}
PROJECTOR = {"viewport": {"width": 1920, "height": 1080}}
HANDS = {"mouse": {}, "touch": PHONE, "keyboard": {}}


def by_hand(*always):
    """Any hand presses any button alike, so outside a release each button gets one or two."""
    return pytest.mark.parametrize("hand", sampled(HANDS, *always))


# The place of a pair of values, from matplotlib's own clipping box and not from the stored axes.
ON_SCREEN = """(svg, [across, up]) => {
  const {x, y, width, height} = svg.querySelector('clipPath rect');
  const [left, top, wide, high] = [x, y, width, height].map(each => each.baseVal.value);
  const at = new DOMPoint(left + across * wide, top + (1 - up) * high);
  return (({x, y}) => [x, y])(at.matrixTransform(svg.getScreenCTM()));
}"""


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    twice = hinge()
    explorers = [twice, cube(1), cube(3), cube(4), twice]
    return write_page(tmp_path_factory.mktemp("gestures"), explorers)


@pytest.fixture
def visit(browser, address):
    """Open the page, and fail the test if a script throws."""
    faults, contexts = [], []

    def open_page(suffix="", *, at=address, script="", **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.add_init_script(script)
        page.goto(at + suffix)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []


def find(page, name="hinge"):
    figure = page.locator(f"[data-explorer={name}]").first
    figure.scroll_into_view_if_needed()
    return figure


def state(figure):
    return figure.locator("output").text_content()


def press(figure, name, hand="mouse", role="button"):
    control = figure.get_by_role(role, name=name, exact=True)
    if hand == "keyboard":
        return control.press("Enter")
    return control.tap() if hand == "touch" else control.click()


def place(figure, across, up, panel=0):
    return figure.locator("svg").nth(panel).evaluate(ON_SCREEN, [across, up])


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, start, end, hand):
    if hand == "mouse":
        page.mouse.move(*start)
        page.mouse.down()
        page.mouse.move(*end, steps=4)
        return page.mouse.up()
    session = page.context.new_cdp_session(page)
    for step in range(9):
        x, y = (a + (b - a) * step / 8 for a, b in zip(start, end, strict=True))
        kind = "touchMove" if step else "touchStart"
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


@pytest.mark.parametrize("hand", ["mouse", "touch"])
def test_lines_and_dots_are_dragged_to_the_nearest_stop(hand, visit):
    page = visit(**HANDS[hand])
    figure = find(page)
    drag(page, centre(figure.locator("[data-drag=strike]").first), place(figure, 0.305, 0.6), hand)
    expect(figure.locator("output")).to_have_text("80 1 call")
    drag(page, place(figure, 0.3, 0.5), place(figure, 0.95, 0.5), hand)  # by the line, past its end
    expect(figure.locator("output")).to_have_text("130 1 call")
    figure = find(page, "cube1")
    drag(page, centre(figure.locator("[data-drag=power]")), place(figure, 0.9, 0.5), hand)
    drag(page, centre(figure.locator("[data-drag=root]")), place(figure, 2 / 9, 0.48), hand)
    expect(figure.locator("output")).to_have_text("1.5 3")


@pytest.mark.parametrize("across", [0.2, 0.5])  # clear of the line, and on it
def test_a_handle_fits_a_finger_and_the_rest_of_the_figure_scrolls(across, visit):
    page = visit(**PHONE)
    figure = find(page)
    assert figure.locator("[data-drag]").first.bounding_box()["width"] >= 44
    x, y = place(figure, across, 0.2)
    drag(page, (x, y), (x + 12, y - 150), "touch")
    page.wait_for_function("scrollY > 50")
    assert state(figure) == "100 1 call"


@pytest.mark.parametrize("hand", ["mouse", "touch"])
def test_pointing_shows_a_value_to_the_digits_that_are_stored(hand, visit):
    page = visit(**HANDS[hand])
    point = page.mouse.move if hand == "mouse" else page.touchscreen.tap
    figure = find(page)
    reading = figure.locator(".lp-reading")
    point(*place(figure, 0.8, 35 / 105, panel=1))
    expect(reading).to_have_text("payoff Spot: 130.0 Value: 30.0")
    point(*place(figure, 0.1, 0.7))
    expect(reading).to_be_empty()
    figure = find(page, "cube1")
    point(*place(figure, 1 / 9, 0.301))
    expect(figure.locator(".lp-reading")).to_have_text("cube x: 2.00 y: 8.0")
    assert page.get_by_role("tooltip").count() == 0


def test_the_arrow_keys_walk_along_a_curve_and_on_to_the_next(visit):
    page = visit()
    figure = find(page)
    page.keyboard.press("Tab")
    for keys, shown in [
        (["End"], "payoff Spot: 150.0 Value: 50.0"),
        (["ArrowLeft", "Shift+ArrowLeft"], "payoff Spot: 139.0 Value: 39.0"),
        (["ArrowDown"], "Spot: 100.0"),
        (["Escape"], ""),
    ]:
        for key in keys:
            page.keyboard.press(key)
        expect(figure.locator(".lp-reading")).to_have_text(shown)
    assert page.evaluate("scrollY") == 0


@by_hand(*HANDS)
def test_play_sweeps_the_slider_last_touched_and_stops_at_a_touch(hand, visit):
    page = visit(**HANDS[hand])
    figure = find(page)
    page.clock.install(time=0)
    page.clock.pause_at(1)
    press(figure, "Play", hand)
    assert state(figure) == "70 1 call"
    page.clock.run_for(2500)
    assert state(figure) == "100 1 call"
    {
        "mouse": lambda: page.mouse.click(20, 20),
        "touch": lambda: page.touchscreen.tap(20, 20),
        "keyboard": lambda: page.keyboard.press("Escape"),
    }[hand]()
    page.clock.run_for(2500)
    assert state(figure) == "100 1 call"
    press(figure, "Play", hand)
    assert state(figure) == "102 1 call"
    figure.get_by_label("Size").press("ArrowRight")
    press(figure, "Play", hand)
    assert state(figure) == "102 0.5 call"
    page.clock.run_for(9000)
    assert state(figure) == "102 5 call"
    assert figure.get_by_role("button", pressed=True).count() == 0


def test_under_reduced_motion_play_takes_one_step_a_press(visit):
    page = visit("?hinge.strike=128", reduced_motion="reduce")
    figure = find(page)
    page.clock.install()
    for strike in 130, 70:
        press(figure, "Play")
        page.clock.run_for(3000)
        assert state(figure) == f"{strike} 1 call"


@by_hand("keyboard")
def test_a_pin_keeps_the_curves_and_their_setting_until_reset(hand, visit):
    figure = find(visit("?hinge.size=2", **HANDS[hand]))
    curve, copy = figure.locator("[data-mark]").first, figure.locator(".lp-pinned path").first
    before = curve.get_attribute("d")
    press(figure, "Pin", hand)
    figure.get_by_label("Kind").select_option("put")
    assert copy.is_visible() and copy.get_attribute("d") == before != curve.get_attribute("d")
    assert figure.get_by_text("Pinned: Strike = 100, Size = 2, Kind = Call").is_visible()
    press(figure, "Reset", hand)
    assert state(figure) == "100 1 call"
    assert figure.locator(".lp-pinned").count() == figure.get_by_text("Pinned").count() == 0


def test_a_pin_survives_a_reload_and_is_in_the_copied_link_and_moves_no_control(visit):
    page = visit(
        "?hinge.size=2", permissions=["clipboard-read", "clipboard-write"], **HANDS["touch"]
    )
    figure = find(page)
    controls = figure.locator("input, button")
    offsets = """all => all.map(x =>
      x.getBoundingClientRect().y - x.closest('figure').getBoundingClientRect().y)"""
    figure.get_by_role("button", name="Pin").scroll_into_view_if_needed()
    before, places = (
        figure.locator("[data-mark]").first.get_attribute("d"),
        controls.evaluate_all(offsets),
    )
    press(figure, "Pin")
    assert controls.evaluate_all(offsets) == places
    figure.get_by_label("Kind").select_option("put")
    press(figure, "Copy link")
    expect(page).to_have_url(re.compile(r"hinge\.kind=put.*hinge\.pin\.kind=call"))
    link = page.evaluate("navigator.clipboard.readText()")
    for arrive in page.reload, lambda: page.goto(link):
        arrive()
        assert state(figure) == "100 2 put"
        assert figure.locator(".lp-pinned path").first.get_attribute("d") == before


def test_play_sweeps_the_slider_that_a_link_set(visit):
    figure = find(visit("?hinge.size=2", reduced_motion="reduce"))
    press(figure, "Play")
    assert state(figure) == "100 5 call"


def test_a_lines_handle_is_clear_of_the_axes(visit):
    figure = find(visit())
    knob = figure.locator("[data-drag=strike] .lp-knob").first.bounding_box()
    assert knob["y"] + knob["height"] <= place(figure, 0.5, 1)[1] + 2


def test_the_address_holds_every_explorer_keeps_the_rest_and_survives_a_reload(visit, address):
    page = visit("?q=a%20b&flag#top")
    first, second = page.locator("[data-explorer=hinge]").all()
    first.get_by_label("Size").press("Home")
    first.get_by_label("Kind").select_option("put")
    own = "hinge.strike=100&hinge.size=0.5&hinge.kind=put"
    expect(page).to_have_url(f"{address}?q=a%20b&flag&{own}#top")
    second.get_by_label("Strike").press("End")
    find(page, "cube1").get_by_label("Power").press("ArrowRight")
    expect(page).to_have_url(re.compile(r"hinge-2\.strike=130.*cube1\.power=1\.25"))
    page.reload()
    shown = ["100 0.5 put", "1.25 5", "1 5", "1 5", "130 1 call"]
    assert page.locator("output").all_text_contents() == shown
    for figure in first, second, find(page, "cube1"):
        press(figure, "Reset")
    expect(page).to_have_url(f"{address}?q=a%20b&flag#top")


def test_a_sweep_changes_the_address_less_often_than_safari_allows(visit):
    page = visit(script="window.writes = 0; history.replaceState = () => writes++")
    page.clock.install()
    press(find(page), "Play")
    page.clock.run_for(6000)
    assert 0 < page.evaluate("writes") <= 6 * 100 / 30


@pytest.mark.parametrize(
    ("query", "shown"),
    [
        ("hinge.strike=80.9&hinge.size=3.6&hinge.kind=put", "80 5 put"),
        ("hinge.strike=8e1&hinge.size=&hinge.kind=0&hinge.other=1", "80 1 call"),
        ("hinge.strike=1e9&hinge.size=NaN&hinge.kind=%E0%A4%A", "100 1 call"),
        ("hinge.strike=0x50&hinge.size=-1&hinge.kind=<img src=x>", "100 1 call"),
    ],
)
def test_a_value_goes_to_the_nearest_stop_and_a_bad_one_to_the_default(query, shown, visit):
    page = visit(f"?{query}")
    assert state(find(page)) == shown
    assert page.locator("img").count() == 0


@by_hand("touch")
@pytest.mark.parametrize("refused", [False, True])
def test_copy_link_gives_the_setting_and_the_anchor(hand, refused, visit, address):
    script = "navigator.clipboard.writeText = () => Promise.reject(new Error())" * refused
    allowed = ["clipboard-read", "clipboard-write"]
    page = visit("?cube1.root=7", script=script, permissions=allowed, **HANDS[hand])
    page.evaluate("navigator.clipboard.write([new ClipboardItem({'text/plain': 'stale'})])")
    figure = find(page, "cube1")
    press(figure, "Copy link", hand)
    expect(figure).to_contain_text("Link copied")
    link = page.evaluate("navigator.clipboard.readText()")
    assert link == f"{address}?cube1.power=1&cube1.root=7#fig-cube1"


def test_with_no_way_to_copy_the_link_is_shown_selected(visit):
    page = visit(script="delete Navigator.prototype.clipboard; document.execCommand = () => false")
    press(find(page), "Copy link")
    field = page.get_by_label("Link to this figure")
    expect(field).to_be_focused()
    assert page.evaluate("getSelection().toString()").endswith("hinge.kind=call#fig-hinge")


@by_hand("mouse")
def test_words_in_the_prose_set_the_figure_in_place(hand, visit):
    page = visit("?hinge.size=5", **HANDS[hand])
    page.evaluate("window.sameVisit = true")
    press(page, "a put", hand, role="link")
    figure = page.locator("[data-explorer=hinge]").first
    expect(figure).to_be_in_viewport(ratio=0.9)
    assert state(figure) == "120 1 put" and page.evaluate("window.sameVisit")
    press(page, "elsewhere", hand, role="link")
    page.wait_for_url("**/page.html?absent.x=1#fig-absent")


@pytest.mark.parametrize("name", sampled(["cube1", "hinge", "cube3", "cube4"], "cube4"))
def test_full_screen_fills_a_projector_with_legible_labels(name, visit):
    page = visit(**PROJECTOR)
    figure = find(page, name)
    press(figure, "Full screen")
    page.wait_for_function("document.fullscreenElement")
    assert figure.bounding_box() == {"x": 0, "y": 0, "width": 1920, "height": 1080}
    for svg in figure.locator("svg").all():
        assert 9 * svg.evaluate("svg => svg.getScreenCTM().a") >= 20  # a tick label, in pixels
    for part in figure.locator("svg, input, output, button").all():
        expect(part).to_be_in_viewport(ratio=0.99)


def test_on_a_small_projector_four_panels_fit_with_large_labels(visit):
    page = visit(viewport={"width": 1024, "height": 768})
    press(figure := find(page, "cube4"), "Full screen")
    page.wait_for_function("document.fullscreenElement")
    for svg in figure.locator("svg").all():
        expect(svg).to_be_in_viewport(ratio=0.99)
        assert 9 * svg.evaluate("svg => svg.getScreenCTM().a") >= 16
        expect(figure.locator("output")).to_be_in_viewport()


@by_hand("touch", "keyboard")
@pytest.mark.parametrize("script", ["", "delete Element.prototype.requestFullscreen"])
def test_full_screen_is_entered_used_and_left(hand, script, visit):
    page = visit(script=script, **HANDS[hand])
    figure = find(page, "cube1")
    before = figure.bounding_box()
    press(figure, "Full screen", hand)
    page.wait_for_function("document.fullscreenElement || document.querySelector(':modal')")
    assert figure.bounding_box() == {"x": 0, "y": 0, **page.viewport_size}
    start = centre(figure.locator("[data-drag=power]"))
    drag(page, start, place(figure, 0.9, 0.5), "touch" if hand == "touch" else "mouse")
    expect(figure.locator("output")).to_have_text("1.5 5")
    if script and hand == "keyboard":
        page.keyboard.press("Escape")
    else:
        press(figure, "Full screen", hand)
    expect(page.locator(".lp-filling, dialog")).to_have_count(0)
    assert figure.bounding_box() == before
    page.goto(f"{page.url.split('#')[0]}#further")
    press(figure, "Full screen", hand)
    page.wait_for_function("document.fullscreenElement || document.querySelector(':modal')")
    page.go_back()
    expect(page.locator(".lp-filling, dialog")).to_have_count(0)


def test_print_and_a_page_without_scripts_have_no_dead_buttons(visit):
    printed = visit()
    live = "button:visible, [data-drag]:visible"
    assert find(printed).locator(live).count() == 7
    printed.emulate_media(media="print")
    for page in printed, visit(java_script_enabled=False):
        assert page.locator(live).count() == 0
        assert page.locator("[data-mark]").first.is_visible()


@pytest.mark.parametrize("scheme", sampled(["light", "dark"], "light"))
def test_a_chapter_is_dragged_to_the_right_price_and_stays_accessible(scheme, visit, site):
    chapter = (site / "book/method-of-images.html").as_uri()
    options = {"color_scheme": scheme, "reduced_motion": "reduce"}
    page = visit("?down_and_out.vol=0.4", at=chapter, **options)
    settle(page)
    figure = find(page, "down_and_out")
    cell = page.locator("div.cell", has=page.locator("#fig-down-and-out"))
    assert cell.locator("pre").count() == 0 and cell.locator(".caption-number").is_visible()
    press(figure, "Pin")
    handle = figure.locator("[data-drag=barrier]").first
    handle.hover()  # pressing Pin may have scrolled it under the page's header
    x, y = centre(handle)
    drag(page, (x, y), (x - 40, y), "mouse")
    barrier = float(figure.get_by_label("Barrier B").input_value())
    price = lp.barrier_price(100, 100, barrier, 1, 0.4, rate=0.05, barrier_type="down-out")
    assert barrier < 90
    assert figure.locator("output[name=knock_out]").text_content() == f"{price:.4f}"
    figure.get_by_role("img").press("ArrowRight")
    assert Axe().run(page, context="#fig-down-and-out").response["violations"] == []
