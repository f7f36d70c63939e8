import re

import pytest
from arrival import settle
from axe_playwright_python.sync_playwright import Axe
from book_paths import SHORT_CHAPTER as CHAPTER
from playwright.sync_api import expect
from prerequisites import sampled

KINDS = {
    "equation": "#equation-",
    "theorem": "#thm-",
    "figure": "#fig-",
    "exercise": "#ex-",
    "citation": "#cite-",
    "term": "#term-",
}
PHONE = {"viewport": {"width": 375, "height": 700}, "has_touch": True}
DARK_PHONE = {"color_scheme": "dark", **PHONE}
FAULTS = """box => {
  const ids = [...document.querySelectorAll('[id]')].map(each => each.id);
  const pointers = [...box.innerHTML.matchAll(/(?:url\\(|href=")#([^)"]+)/g)].map(each => each[1]);
  const {left, right, top, bottom} = box.getBoundingClientRect();
  return [
    ...[...box.querySelectorAll('[id]')].map(each => each.id)
      .filter(id => ids.indexOf(id) !== ids.lastIndexOf(id)),
    ...pointers.filter(id => !box.querySelector(`[id="${id}"]`)),
    ...[...box.querySelectorAll('[data-explorer], input, select, button, form, .solution')]
      .map(each => each.tagName),
    ...(left < 0 || top < 0 || right > innerWidth || bottom > innerHeight ? ['outside'] : []),
  ];
}"""


@pytest.fixture
def visit(browser, site):
    errors, contexts = [], []

    def open_page(name=CHAPTER, **options):
        contexts.append(browser.new_context(**options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto((site / f"book/{name}.html").as_uri())
        settle(page)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert errors == []


def reference(page, address):
    return page.locator(f"article a.reference[href*='{address}']:visible").first


def preview(page):
    return page.get_by_role("tooltip")


def test_every_reference_in_the_book_has_a_preview_and_nothing_else_does(site):
    count = 0
    for path in site.glob("book/*.html"):
        for link in re.findall(r"<a [^>]*>", path.read_text("utf-8")):
            stored = re.search(r'data-preview="([^"]+)"', link)
            if 'class="reference' in link and any(kind in link for kind in KINDS.values()):
                anchor = re.search(r'#([^"]+)"', link)[1]
                assert f'id=\\"{anchor}\\"' in (path.parent / stored[1]).read_text("utf-8")
                count += 1
            elif re.search("lp-set|headerlink|#ch-", link):
                assert not stored
    assert count > 500


def test_hovering_loads_an_equation_of_another_chapter_and_the_pointer_can_enter_it(visit):
    page, asked = visit(), []
    assert not page.evaluate("storedPreviews.size")
    page.on("request", lambda request: asked.append(request.url))
    link = reference(page, "risk-neutral-pricing.html#equation-eq-bs-formula")
    link.hover()
    expect(preview(page).locator("math")).to_contain_text("N(d1)")
    expect(preview(page).locator(".eqno")).to_have_text(link.text_content())
    assert len([url for url in asked if "/previews/" in url]) == 1
    preview(page).hover()
    page.wait_for_timeout(600)
    expect(preview(page)).to_be_visible()
    page.mouse.move(1, 1)
    expect(preview(page)).to_have_count(0)


def test_focus_opens_it_escape_closes_it_and_enter_follows_the_link(visit):
    page = visit()
    link = reference(page, KINDS["theorem"])
    link.focus()
    expect(link).to_have_accessible_description(re.compile(link.text_content()))
    page.keyboard.press("Escape")
    expect(preview(page)).to_have_count(0)
    expect(link).to_be_focused()
    address = link.evaluate("link => link.href")
    page.keyboard.press("Enter")
    expect(page).to_have_url(address)


def test_tab_goes_through_a_previews_links_and_on_to_the_next_in_the_text(visit):
    page = visit()
    link = reference(page, KINDS["term"])
    link.focus()
    expect(preview(page)).to_contain_text("Taught in")
    for inner in preview(page).get_by_role("link").all():
        page.keyboard.press("Tab")
        expect(inner).to_be_focused()
    page.keyboard.press("Tab")
    follows = "x => x.compareDocumentPosition(document.activeElement) === 4"
    assert link.evaluate(follows) and page.evaluate("document.activeElement.matches('article *')")


@pytest.mark.parametrize("onward", sampled(["its link", "a second tap"], "a second tap"))
def test_a_first_tap_previews_and_there_is_a_way_on(onward, visit):
    page = visit(**PHONE)
    link, start = reference(page, ".html#equation-"), page.url
    address = link.evaluate("link => link.href")
    link.tap()
    expect(preview(page)).to_be_visible()
    page.touchscreen.tap(2, 350)
    expect(preview(page)).to_have_count(0)
    link.tap()
    expect(preview(page)).to_be_visible()
    assert page.url == start
    (preview(page).get_by_role("link", name="Go to") if onward == "its link" else link).tap()
    expect(page).to_have_url(address)


def test_on_a_phone_on_its_side_a_preview_is_whole_or_shows_that_it_scrolls(visit):
    page = visit("static-replication", viewport={"width": 844, "height": 340}, has_touch=True)
    body = preview(page).locator(".bd-article")

    def tap(address):
        link = reference(page, address)
        link.evaluate("link => link.scrollIntoView({block: 'center', behavior: 'instant'})")
        link.tap()
        expect(preview(page)).to_be_in_viewport(ratio=1)
        return body.evaluate("box => box.scrollHeight - box.clientHeight")

    assert tap("#equation-eq-spanning") <= 1 and body.get_attribute("data-more") is None
    page.touchscreen.tap(842, 300)
    assert tap("#fig-") > 1
    expect(body).to_have_attribute("data-more", "down")
    expect(body).to_have_css("border-bottom-width", "14px")
    body.evaluate("box => box.scrollTop = box.scrollHeight")
    expect(body).to_have_attribute("data-more", "up")


def test_a_tap_follows_the_link_if_its_preview_cannot_be_had(visit):
    page = visit(**PHONE)
    link = reference(page, KINDS["citation"])
    link.evaluate("link => link.dataset.preview = 'missing.js'")
    address = link.evaluate("link => link.href")
    link.tap()
    expect(page).to_have_url(address)


@pytest.mark.parametrize("options", sampled([{}, DARK_PHONE], DARK_PHONE))
def test_each_kind_is_whole_inert_inside_the_window_and_clean_for_axe(options, visit):
    page = visit(**options)
    for kind, address in KINDS.items():
        link = reference(page, address)
        link.tap() if "has_touch" in options else link.hover()
        expect(preview(page)).to_be_visible()
        assert preview(page).evaluate(FAULTS) == [], kind
        assert Axe().run(page, context="[role=tooltip]").response["violations"] == [], kind
        if kind == "figure":
            assert preview(page).locator("[data-mark]").first.get_attribute("d").startswith("M")
            assert preview(page).locator("svg").first.bounding_box()["width"] > 200
        page.keyboard.press("Escape")


def test_an_exercise_has_no_form_and_its_links_work_from_another_page(visit):
    page = visit()
    exercise = page.locator("div.exercise:has(form):has(a.reference[href^='#'])").first
    anchor = exercise.get_attribute("id")
    address = exercise.locator("a.reference[href^='#']").first.evaluate("link => link.href")
    page = visit("index")
    reference(page, "#ch-").evaluate(
        """(link, [chapter, anchor]) => {
          link.href = `${chapter}.html#${anchor}`;
          link.dataset.preview = `../_static/previews/book/${chapter}/${anchor}.js`;
          link.focus();
        }""",
        [CHAPTER, anchor],
    )
    expect(preview(page)).to_contain_text("Exercise")
    assert preview(page).evaluate(FAULTS) == []
    preview(page).locator(f"a[href='{address}']").first.click()
    expect(page).to_have_url(address)


def test_it_shows_over_a_lecture_and_escape_closes_only_the_preview(visit):
    page = visit()
    page.get_by_role("button", name="Lecture view").click()
    lecture = page.get_by_role("dialog", name="Lecture view")
    link = lecture.locator("a[data-preview]:visible").first
    for _ in range(30):
        if not link.count():
            page.keyboard.press("PageDown")
    link.hover()
    preview(page).hover()  # fails if anything covers it
    page.keyboard.press("Escape")
    expect(preview(page)).to_have_count(0)
    expect(lecture).to_be_visible()
