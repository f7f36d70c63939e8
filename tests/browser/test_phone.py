"""At 390 px nothing is cut off unseen, and what a slider changes is in view with it."""

import pytest
from arrival import PAINTED, PHONE, scroll_to, settle
from book_paths import CHAPTERS, SHORT_CHAPTER
from playwright.sync_api import expect
from prerequisites import sampled

UNFOLD = """document.querySelectorAll('article details').forEach(x => x.open = true);
document.querySelectorAll('.toggle-hidden .toggle-button').forEach(x => x.click())"""
CUT_OFF = """selector => [...document.querySelectorAll(selector)].filter(x => x.checkVisibility()
  && x.scrollWidth > x.clientWidth + 1 && getComputedStyle(x).overflowX !== 'visible')
  .map(x => [x.textContent.slice(0, 60), x.dataset.more])"""
INLINE_CUT_OFF = """[...document.querySelectorAll('article span.math mjx-math > *')].filter(x =>
  x.getBoundingClientRect().right > x.closest('mjx-container').getBoundingClientRect().right + 2
).map(x => x.closest('span').textContent)"""
FORMULAS = "article div.math > mjx-container"
NUMBERS = "output, .lp-sliders :is(input, select)"
HIDDEN = """(figure, parts) => [...figure.querySelectorAll(parts)].filter(x => {
    const {left, right, top, bottom} = x.getBoundingClientRect();
    return [top + 2, bottom - 2].some(y =>
      !x.closest('label, svg').contains(document.elementFromPoint((left + right) / 2, y)));
  }).map(x => x.name ?? 'a panel')"""
SCREENS = {"upright": (390, 664), "on its side": (844, 340), "laptop": (1366, 650)}


def unfolded(visit, name):
    page = visit(name, **PHONE)
    page.add_style_tag(content="* { transition: none !important }")
    page.evaluate(UNFOLD)
    settle(page)
    page.evaluate(f"document.fonts.ready.then(() => {PAINTED}).then(() => {PAINTED})")
    return page


@pytest.mark.parametrize("name", sampled([*CHAPTERS, "notation"], "method-of-images", "notation"))
def test_formulas_fit_and_whatever_scrolls_shows_an_arrow(name, visit):
    page = unfolded(visit, name)
    assert len(page.evaluate(CUT_OFF, FORMULAS)) <= 0.03 * page.locator(FORMULAS).count()
    scrolling = page.evaluate(CUT_OFF, "article :is(div, pre, mjx-container):not(.lp-replies *)")
    assert [text for text, arrow in scrolling if arrow != "right"] == []
    assert page.evaluate(INLINE_CUT_OFF) == []
    if name != "notation":
        box = page.locator("pre[data-more]").first
        box.evaluate("x => x.scrollLeft = x.scrollWidth")
        expect(box).to_have_attribute("data-more", "left")


def test_a_formula_in_a_sentence_wraps_if_no_line_can_hold_it(visit):
    page = unfolded(visit, "method-of-images")
    formula = page.locator("li > p span.math", has_text="Vn(L2/U)").first
    formula.evaluate("x => x.closest('p').style.width = '90px'")
    boxes = [each.bounding_box() for each in formula.locator("mjx-math > *").all()]
    assert max(x["x"] + x["width"] for x in boxes) - min(x["x"] for x in boxes) <= 91


@pytest.mark.parametrize("name", sampled(CHAPTERS, "risk-neutral-pricing", "up-and-out-call"))
def test_a_link_lands_with_every_panel_number_and_slider_in_view(name, visit):
    page = visit(name, reduced_motion="reduce")
    for prediction in page.locator("[data-prediction]").all():
        prediction.get_by_role("button").first.click()
    for screen, (width, height) in SCREENS.items():
        page.set_viewport_size({"width": width, "height": height})
        for figure in page.locator("[data-explorer]:visible").all():
            explorer = figure.get_attribute("data-explorer")
            links = page.locator(f"a.lp-set[data-sets={explorer}]:visible").all()
            for link in links[:1] + links[-1:]:  # from above it, and from below
                link.click()
                assert figure.evaluate(HIDDEN, f"{NUMBERS}, svg") == [], (screen, explorer)


@pytest.mark.parametrize("height", [560, 740])
def test_sliders_that_scroll_into_view_leave_the_first_panel_in_view(height, visit):
    page = visit("up-and-out-call", **PHONE | {"viewport": {"width": 390, "height": height}})
    settle(page)
    figure, reached = page.locator("[data-explorer]").first, 0
    for top in range(height, 50, -25):
        figure.evaluate(
            "(x, to) => scrollBy({top: x.getBoundingClientRect().top - to, behavior: 'instant'})",
            top,
        )
        if len(figure.evaluate(HIDDEN, "input")) < figure.locator("input").count():
            reached += 1
            panel, controls = (figure.locator(x).first for x in ("svg", ".lp-controls"))
            assert controls.bounding_box()["y"] - panel.bounding_box()["y"] >= 170, top
    assert reached and figure.evaluate(HIDDEN, NUMBERS) == []


def test_turning_the_phone_keeps_the_figure_or_the_paragraph_in_view(visit):
    page = visit(SHORT_CHAPTER, **PHONE)
    settle(page)
    for part in page.locator("[data-explorer]").nth(1), page.locator("#summary li").nth(1):
        part.evaluate("x => x.scrollIntoView({block: 'center', behavior: 'instant'})")
        for width, height in SCREENS["on its side"], SCREENS["upright"]:
            page.evaluate(PAINTED)
            page.set_viewport_size({"width": width, "height": height})
            expect(part).to_be_in_viewport(ratio=0.5, timeout=5000)


def test_turning_the_phone_and_back_keeps_the_line_in_a_fold(visit):
    page = visit("static-replication", **PHONE)
    title = page.locator("summary", has_text="The same formula from the density")
    title.tap()
    scroll_to(title)
    left = title.bounding_box()["y"]
    for width, height in SCREENS["on its side"], PHONE["viewport"].values():
        page.set_viewport_size({"width": width, "height": height})
        page.evaluate(f"{PAINTED}.then(() => {PAINTED})")
        assert title.bounding_box()["y"] == pytest.approx(left, abs=5)


@pytest.mark.parametrize("height", [650, 664, 768])
def test_the_front_page_shows_its_numbers_on_a_laptop(height, visit):
    page = visit("index", viewport={"width": 1366, "height": height})
    assert page.locator("[data-explorer]").evaluate(HIDDEN, NUMBERS) == []


def test_the_drawers_show_this_chapter_and_close_on_a_choice(visit):
    page = visit("weak-replication", **PHONE)
    assert page.locator(".lp-notebook-link").bounding_box()["height"] < 30
    page.locator(".primary-toggle:visible").tap()
    expect(page.locator(".bd-sidenav li.current > a")).to_be_in_viewport()
    page.keyboard.press("Escape")
    page.locator(".secondary-toggle:visible").tap()
    page.locator("dialog[open]").get_by_role("link", name="Summary").tap()
    expect(page.locator("dialog[open]")).to_have_count(0)
    expect(page.locator("#summary > h2")).to_be_in_viewport()


def test_the_sidebar_scrolls_to_this_chapter(visit):
    page = visit("replication", viewport={"width": 1366, "height": 650})
    page.goto(page.url.replace("replication", "weak-replication"))
    expect(page.locator(".bd-sidenav li.current > a")).to_be_in_viewport()


def test_the_words_in_a_solutions_bar_open_that_solution(visit):
    page = visit(SHORT_CHAPTER, **PHONE)
    solutions = page.locator("div.solution")
    for index in 2, 0:
        scroll_to(bar := solutions.nth(index).locator(".admonition-title"))
        bar.tap(position={"x": 150, "y": 12})
        expect(solutions.nth(index)).not_to_contain_class("toggle-hidden")
    expect(page.locator("div.solution:not(.toggle-hidden)")).to_have_count(2)


def test_the_back_gesture_closes_a_preview(visit):
    # Only Android has the gesture, so this makes the request that it would.
    note = "CloseWatcher = class extends CloseWatcher { noted = (window.watcher = this) }"
    page = visit(SHORT_CHAPTER, first=note, **PHONE)
    page.locator("article a[data-preview]").first.tap()
    expect(page.locator("#lp-preview")).to_be_visible()
    page.evaluate("watcher.requestClose()")
    expect(page.locator("#lp-preview")).to_have_count(0)


def test_a_pinned_area_is_outlined_and_the_note_is_in_view(visit):
    page = visit("replication", **PHONE)
    figure = page.locator("figure[data-explorer=hedge_tracking]")
    pin = figure.get_by_role("button", name="Pin")
    pin.evaluate("x => x.scrollIntoView({block: 'end', behavior: 'instant'})")
    pin.tap()
    expect(figure.get_by_text("Pinned:")).to_be_in_viewport(ratio=0.99)
    figure.get_by_label("Rebalances").press("End")
    histogram = figure.locator("svg").nth(1).locator(".lp-pinned path").first
    expect(histogram).to_have_css("fill", "none")
    expect(histogram).not_to_have_css("stroke", "none")
