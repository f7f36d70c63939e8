import contextlib
import re
from urllib.parse import parse_qs, urlsplit

import pytest
from arrival import settle
from axe_playwright_python.sync_playwright import Axe
from book_paths import CHAPTERS, PAGES
from book_paths import SHORT_CHAPTER as CHAPTER
from playwright.sync_api import expect
from prerequisites import sampled
from pypdf import PdfReader

EXPLORER = "figure[data-explorer=skew]"
OVERFLOW = """() => [...document.querySelectorAll('.lp-slide, .lp-slide div.math mjx-container')]
  .some(box => box.scrollWidth > box.clientWidth + 1
    || box.matches('.lp-slide') && box.scrollHeight > box.clientHeight + 1)"""
# In pixels. A figure's text is 9 points of its <svg>.
SMALLEST_TEXT = """() => Math.min(
  ...[...document.querySelectorAll('.lp-slide .lp-panels > svg:not(.lp-left-out)')]
    .map(svg => 9 * svg.getScreenCTM().a),
  ...[...document.querySelectorAll('.lp-lecture :is(p, li, td, pre, label > span, output, h2)')]
    .filter(x => x.checkVisibility()).map(x => parseFloat(getComputedStyle(x).fontSize)))"""


@pytest.fixture
def visit(browser, site):
    errors = []
    with contextlib.ExitStack() as stack:

        def opened(query="", chapter=CHAPTER, size=(1024, 768), first="", **options):
            viewport = dict(zip(("width", "height"), size, strict=True))
            page = stack.enter_context(browser.new_context(viewport=viewport, **options)).new_page()
            page.on("pageerror", lambda error: errors.append(error))
            page.add_init_script(first)
            page.goto((site / "book" / f"{chapter}.html").as_uri() + query)
            return page

        yield opened
    assert errors == []


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def number(page):
    return int(page.locator(".lp-slide-count").inner_text().split()[0])


def go_to(page, selector):
    button(page, "Lecture view").click()
    expect(page.get_by_role("dialog")).to_be_visible()
    while not page.locator(f".lp-slide {selector}").count():
        assert not is_over(page)
        page.keyboard.press("PageDown")
    return number(page)


def is_over(page):
    return page.locator("[data-go=on]").get_attribute("aria-disabled") == "true"


def test_keys_and_buttons_step_and_the_page_is_put_back(visit):
    page = visit()
    order = "[...document.querySelectorAll('article section > *, article figure')].map(x => x.id)"
    before = page.evaluate(order)
    written = [block for block in PAGES[CHAPTER].blocks if block.kind == "slide"]
    assert written[1].argument not in page.locator("article").inner_text()
    go_to(page, "p")
    seen = []
    for key in "ArrowLeft", "ArrowRight", "Space", "PageDown", "ArrowDown":
        page.keyboard.press(key)
        seen.append(page.locator(".lp-slide").inner_text())
    assert len(set(seen)) == len(seen)
    for key in "PageUp", "Shift+Space", "ArrowUp":
        page.keyboard.press(key)
        assert page.locator(".lp-slide").inner_text() == seen[-2]
        seen.pop()
    page.keyboard.press("End")
    assert number(page) == len(written)
    page.keyboard.press("Home")
    button(page, "Next slide").click()
    assert page.locator(".lp-slide").inner_text() == seen[1]
    for _ in range(8):
        page.keyboard.press("Tab")
        assert page.evaluate("!!document.activeElement.closest('.lp-lecture')")
    page.keyboard.press("Home")
    button(page, "Back to the page").click()
    expect(button(page, "Lecture view")).to_be_focused()
    assert page.evaluate(order) == before


def test_a_clicker_moves_an_explorer_which_stays_live_and_the_address_keeps_the_slide(visit):
    page = visit("?other=a%20b")
    slide = go_to(page, EXPLORER)
    slider = page.locator(f".lp-slide {EXPLORER} input[name=beta]")
    page.keyboard.press("PageDown")
    step = page.locator(".lp-slide > ol > li:visible")
    (beta,) = parse_qs(urlsplit(step.locator("a.lp-set").first.get_attribute("href")).query)[
        "skew.beta"
    ]
    assert float(slider.input_value()) == float(beta) != 0
    slider.press("ArrowLeft")
    assert float(slider.input_value()) < float(beta) and number(page) == slide
    page.reload()
    expect(page.locator(".lp-slide-count")).to_contain_text(f"{slide} of")
    page.keyboard.press("Escape")
    expect(page.locator(f"article {EXPLORER}:not(.lp-filling)")).to_have_count(1)
    assert parse_qs(urlsplit(page.url).query)["other"] == ["a b"] and "slide" not in page.url
    button(page, "Lecture view").dispatch_event("click")  # Playwright's own click scrolls first
    expect(page.get_by_role("dialog")).to_be_visible()
    assert slide - 2 <= number(page) <= slide


def test_a_look_at_one_slide_keeps_the_readers_line(visit):
    page = visit(size=(390, 740), has_touch=True)
    settle(page)
    for line in page.locator("article section > p").all()[10:70:20]:
        line.evaluate("line => line.scrollIntoView({behavior: 'instant'})")
        settle(page)
        before = line.bounding_box()["y"]
        button(page, "Lecture view").dispatch_event("click")
        button(page, "Back to the page").tap()
        assert line.bounding_box()["y"] == pytest.approx(before, abs=2)


@pytest.mark.parametrize("width", [320, 390])
def test_the_foots_buttons_keep_their_words_apart_on_a_phone(width, visit):
    page = visit("?slide=12", size=(width, 740))
    for name in "Back to the page", "Handout", "Next slide":
        expect(button(page, name)).to_be_in_viewport(ratio=0.99)
        assert button(page, name).evaluate("x => x.scrollWidth <= x.clientWidth")


def test_a_slide_is_never_empty_and_shows_when_it_scrolls(visit):
    page = visit("?slide=1", size=(844, 340))
    seen = set()
    while not is_over(page):
        assert page.locator(".lp-slide").inner_text().strip()
        hides = "box => [box.scrollHeight > box.clientHeight + 1, !!box.dataset.more]"
        seen.add(tuple(page.locator(".lp-slide").evaluate(hides)))
        page.keyboard.press("PageDown")
    assert seen == {(True, True), (False, False)}


def test_a_prediction_starts_unanswered_and_the_clicker_reveals_it(visit):
    page = visit()
    page.locator(".lp-choices > button").first.click()  # as the lecturer did while preparing
    page.evaluate("scrollTo({top: 0, behavior: 'instant'})")
    go_to(page, "[data-prediction]")
    assert page.locator(".lp-slide .lp-reply:visible").count() == 0
    page.keyboard.press("PageDown")
    expect(page.locator(".lp-slide .lp-verdict")).to_contain_text("Right.")
    link = page.locator(".lp-slide .lp-verdict a.lp-set").first
    name = link.get_attribute("data-sets")
    link.click()
    expect(page.locator(f".lp-slide figure[data-explorer={name}]")).to_be_visible()


def test_the_deck_prints_as_a_handout_with_no_answers(visit, tmp_path):
    page = visit()
    slide = go_to(page, EXPLORER)
    page.pdf(path=tmp_path / "deck.pdf")
    text = "".join(
        "".join(x.extract_text().split()) for x in PdfReader(tmp_path / "deck.pdf").pages
    )
    titles = [x.argument for x in PAGES[CHAPTER].blocks if x.kind == "slide"]
    assert all("".join(x.split()) in text for x in titles if re.fullmatch(r"[a-eg-zA-Z ]+", x))
    assert f"{len(titles)}." in text and "Notquite" not in text and "Exercise" not in text
    expect(page.locator(f".lp-slide {EXPLORER}")).to_be_visible()
    assert number(page) == slide


@pytest.mark.parametrize(
    ("asked", "opens"), sampled([("999", True), ("0", True), ("x", False)], ("999", True))
)
def test_an_address_with_no_such_slide_does_no_harm(asked, opens, visit):
    page = visit(f"?slide={asked}")
    expect(page.locator(".lp-slide > :first-child")).to_have_count(int(opens))


def test_a_swipe_steps_but_not_on_a_slider(visit):
    page = visit(size=(375, 740), has_touch=True)
    go_to(page, EXPLORER)
    session = page.context.new_cdp_session(page)
    for selector, wanted in ((".lp-slide input", 0), (".lp-lecture > h2", 1)):
        page.locator(selector).first.scroll_into_view_if_needed()
        box = page.locator(selector).first.bounding_box()
        x, y = box["x"] + box["width"] - 20, box["y"] + box["height"] / 2
        for kind, moves in (("Start", [0]), ("Move", [40]), ("Move", [100]), ("End", [])):
            points = [{"x": x - move, "y": y} for move in moves]
            session.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": points}
            )
        expect(page.locator(".lp-slide > ol > li").nth(wanted)).to_be_visible()


@pytest.mark.parametrize("chapter", sampled(CHAPTERS, "method-of-images"))
def test_every_step_fits_a_small_projector_with_no_text_under_16_px(chapter, visit):
    page, faults = visit("?slide=1", chapter), set()
    expect(page.get_by_role("dialog")).to_be_visible()
    while True:
        page.evaluate("document.fonts.ready")
        if page.evaluate(OVERFLOW) or page.evaluate(SMALLEST_TEXT) < 16:
            faults.add(number(page))
        if is_over(page):
            break
        page.keyboard.press("PageDown")
    assert faults == set()


@pytest.mark.parametrize(
    ("scheme", "size", "kind"),
    [
        pytest.param("light", (1400, 800), "[data-prediction]", marks=pytest.mark.sweep),
        pytest.param("light", (1400, 800), "div.proof", marks=pytest.mark.sweep),
        ("dark", (375, 740), EXPLORER),
    ],
)
def test_axe_finds_nothing_with_a_slide_open(scheme, size, kind, visit):
    page = visit(size=size, color_scheme=scheme)
    go_to(page, kind)
    found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    assert [(rule["id"], rule["nodes"][0]["html"]) for rule in found] == []


def test_the_switch_hides_all_code_keeps_results_and_the_place_and_is_remembered(visit):
    page = visit()
    settle(page)
    page.evaluate(
        "document.querySelectorAll('.toggle-hidden .toggle-button').forEach(b => b.click())"
    )
    page.wait_for_timeout(600)  # the solutions unfold
    code = page.locator(
        "article :is(.highlight-ipython3, .highlight-python, .above-input):not(.solution *):visible"
    )
    results = page.locator("article .cell_output:visible")
    shown, heading = (code.count(), results.count()), page.locator("#summary > h2")
    heading.evaluate("x => x.scrollIntoView({behavior: 'instant'})")
    place = heading.bounding_box()["y"]
    for wanted in (0, shown[1]), shown, (0, shown[1]):
        button(page, "Hide code").dispatch_event("click")
        assert (code.count(), results.count()) == wanted
        assert heading.bounding_box()["y"] == pytest.approx(place, abs=2)
    assert all(shown)
    expect(page.locator(".solution .cell_input", has_text="def ").first).to_be_visible()
    page.add_init_script(
        """new MutationObserver(() => {
          if (document.body) window.atFirst ??= document.documentElement.dataset.code;
        }).observe(document, {childList: true, subtree: true})"""
    )
    page.goto(page.url.replace(CHAPTER, "weak-replication"))
    assert page.evaluate("atFirst") == "hidden" and code.count() == 0
    expect(button(page, "Hide code")).to_have_attribute("aria-pressed", "true")


def test_the_controls_fit_a_phone_and_show_only_where_they_work(visit):
    page = visit(size=(320, 640))
    controls = page.locator(".lp-bar-button:visible")
    assert controls.count() == 2
    for each in page.locator(".bd-header-article button:visible").all():
        expect(each).to_be_in_viewport(ratio=1)
    page.emulate_media(media="print")
    assert controls.count() == 0
    for other in visit(java_script_enabled=False), visit(chapter="bibliography"):
        assert other.locator(".lp-bar-button").count() == 0
