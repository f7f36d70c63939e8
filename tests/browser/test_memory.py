"""Answers, predictions and the reader's place, over reloads, tabs, visits and files."""

import json
from pathlib import Path

import pytest
from arrival import PHONE, scroll_to, settle
from playwright.sync_api import expect

CHAPTER = "digitals-under-skew"
SAVED = Path(__file__).parents[1] / "released/progress-1.json"
REFUSED = """for (const name of ['localStorage', 'sessionStorage']) Object.defineProperty(
  window, name, {configurable: true, get() { throw new DOMException('', 'SecurityError') }})"""
FULL = """const put = Storage.prototype.setItem;
Storage.prototype.setItem = function (key, value) {
  if (key.startsWith('lp-')) throw new DOMException('', 'QuotaExceededError');
  put.call(this, key, value);
}"""


def form(page, label="ex-digital-put"):
    return page.locator(f"form[data-question={label}]")


def answer(page, text, label="ex-digital-put"):
    form(page, label).get_by_role("textbox").fill(text)
    form(page, label).get_by_role("button").click()


def done(page):
    return page.locator(".bd-sidenav a", has_text="Digitals").locator(".lp-done")


def press(page, name):
    if not page.get_by_role("button", name=name).is_visible():
        page.get_by_text("Your progress").click()
    page.get_by_role("button", name=name).click()


def load(page, content):
    with page.expect_file_chooser() as chooser:
        press(page, "Load a file")
    chooser.value.set_files({"name": "p.json", "mimeType": "text/plain", "buffer": content})
    return page.locator(".lp-progress [role=status]")


def saved(page):
    with page.expect_download() as download:
        press(page, "Save to a file")
    return download.value.path().read_bytes()


def test_a_reload_and_a_second_tab_keep_answers_drafts_and_predictions(visit):
    page = visit(CHAPTER)
    other = page.context.new_page()
    other.goto(page.url)
    expect(done(page)).to_have_count(0)
    page.locator(".lp-choices > [value=B]").first.click()
    answer(page, "0,381")
    answer(other, "<b>", "ex-covering-spread")
    form(other, "ex-even-bet").get_by_role("textbox").fill("21")
    expect(form(other).get_by_role("status")).to_contain_text("Right.")
    page.reload()
    expect(form(page).get_by_role("textbox")).to_have_value("0,381")
    expect(form(page).get_by_role("status")).to_contain_text("Right.")
    expect(form(page, "ex-covering-spread").locator("p")).to_contain_text("Not checked")
    expect(form(page, "ex-even-bet").get_by_role("textbox")).to_have_value("21")
    expect(form(page, "ex-even-bet").locator("p")).to_be_empty()
    expect(page.locator(".lp-verdict > [data-reply=B]")).to_have_count(1)
    total = page.locator("form[data-question], [data-prediction]").count()
    answer(page, "0.9")  # which takes nothing away
    page.get_by_role("link", name="Glossary").first.click()
    expect(done(page)).to_have_text(f"2 of {total}")


def test_the_front_page_offers_the_line_where_the_reader_left_off_even_in_a_fold(visit, site):
    page = visit(CHAPTER, **PHONE)
    for fold in page.locator("details.sd-dropdown").first, page.locator("div.solution").first:
        fold.locator("summary, .admonition-title").first.tap()
    page.wait_for_timeout(600)  # for it to unfold
    scroll_to(passage := fold.locator("p:not(.admonition-title)").first)
    left = passage.bounding_box()["y"]
    page.wait_for_timeout(800)  # the place is stored once the page is still
    later = page.context.new_page()
    page.close()
    later.goto((site / "book/index.html").as_uri())
    later.locator(".lp-continue").get_by_role("link", name="skew: 6.").tap()
    settle(later)
    expect(later.locator("details.sd-dropdown").first).to_have_attribute("open", "")
    passage = later.locator("div.solution p:not(.admonition-title)").first
    assert passage.bounding_box()["y"] == pytest.approx(left, abs=3)


def test_clear_asks_first_and_a_saved_file_brings_it_all_back(visit):
    page = visit(CHAPTER)
    answer(page, "0.381")
    content = saved(page)
    for reply, left in ("dismiss", 1), ("accept", 0):
        page.once("dialog", lambda dialog, reply=reply: getattr(dialog, reply)())
        press(page, "Clear")
        expect(done(page)).to_have_count(left)
    expect(page.get_by_text("Cleared.")).to_be_in_viewport()
    expect(form(page).get_by_role("textbox")).to_have_value("")
    answer(page, "0.5")  # later, but wrong
    answer(page, "0.647", "ex-covering-spread")
    expect(load(page, b"\xef\xbb\xbf" + content.replace(b"\n", b"\r\n"))).to_contain_text("Loaded")
    expect(form(page).get_by_role("textbox")).to_have_value("0.381")
    expect(done(page)).to_contain_text("2 of")


def test_version_1_opens_whole_and_a_bad_file_changes_nothing(visit):
    page, state = visit(CHAPTER), json.loads(SAVED.read_bytes())
    expect(load(page, SAVED.read_bytes())).to_contain_text("Loaded")
    expect(form(page).get_by_role("status")).to_contain_text("Right.")
    expect(page.locator(".lp-verdict > [data-reply=A]")).to_have_count(1)
    for content, says in [
        (SAVED.read_bytes()[:-20], "not progress saved"),
        (SAVED.read_bytes() + b" " * 10**6, "not progress saved"),
        (json.dumps(state | {"version": 2}).encode(), "later edition"),
        (json.dumps(state | {"chapters": {"a": 1}}).encode(), "damaged"),
        (json.dumps(state | {"place": {"at": 1, "address": "javascript:1"}}).encode(), "damaged"),
    ]:
        expect(load(page, content)).to_contain_text(says)
        assert json.loads(saved(page))["chapters"] == state["chapters"]


@pytest.mark.parametrize("storage", [REFUSED, FULL], ids=["refused", "full"])
def test_without_storage_the_page_works_and_says_to_save(storage, visit):
    page = visit(CHAPTER, first=storage, **PHONE)
    answer(page, "0.381")
    page.get_by_role("button", name="Hide code").dispatch_event("click")
    expect(page.locator(".cell_input:not(.solution *):visible")).to_have_count(0)
    page.locator(".primary-toggle:visible").dispatch_event("click")
    assert b"0.381" in saved(page)
    expect(page.get_by_text("not storing your answers")).to_be_visible()


def test_back_from_a_reference_returns_to_the_line_with_its_folds_open(visit):
    page = visit(CHAPTER, viewport=PHONE["viewport"])
    proof = page.locator("details.sd-dropdown:has(a.internal:not([href^='#']))").last
    solution = page.locator("div.solution:has(a.internal:not([href^='#']))").last
    page.locator(".lp-choices > button").first.click()
    proof.locator("summary").click()
    solution.locator(".admonition-title").click()
    link = solution.locator("a.internal:not([href^='#'])").first
    link.click(trial=True)
    left = link.bounding_box()["y"]
    with page.expect_event("load"):
        link.click()
    page.go_back()
    page.wait_for_timeout(600)
    expect(proof).to_have_attribute("open", "")
    assert link.bounding_box()["y"] == pytest.approx(left, abs=3)


@pytest.mark.parametrize("anchor", ["", "#summary"])
def test_back_within_a_page_returns_to_the_link_wherever_the_page_opened(anchor, visit):
    page = visit(f"book/up-and-out-call.html{anchor}", **PHONE)
    page.locator(".lp-choices > button").first.tap()
    for links in "div.exercise a.lp-set", ".lp-verdict a.lp-set", "div.exercise a[href^='#fig-']":
        link = page.locator(links).first
        link.evaluate("x => x.scrollIntoView({block: 'center', behavior: 'instant'})")
        page.wait_for_timeout(300)
        left = link.bounding_box()["y"]
        link.tap()
        if "#fig-" in links:
            page.get_by_role("link", name="Go to Figure").tap()
        page.wait_for_timeout(1500)  # it scrolls smoothly
        assert link.bounding_box()["y"] != pytest.approx(left, abs=100)
        page.go_back()
        page.wait_for_timeout(1500)
        assert link.bounding_box()["y"] == pytest.approx(left, abs=3), links


def test_back_returns_to_the_line_when_the_page_above_it_has_changed_height(visit):
    # The button that hides a search's matches is gone on coming back.
    page = visit("book/method-of-images.html?highlight=price#p25", **PHONE)
    link = page.locator("#rebates-optional a[href$='term-no-touch']").first
    expect(page.locator("html")).not_to_contain_class("lp-arriving", timeout=15_000)
    link.evaluate("x => x.scrollIntoView({block: 'center', behavior: 'instant'})")
    left = link.bounding_box()["y"]
    link.tap()
    page.locator(".lp-preview-link:visible").last.tap()
    page.wait_for_url("**/glossary.html*")
    page.go_back()
    page.wait_for_timeout(1000)
    assert link.bounding_box()["y"] == pytest.approx(left, abs=3)
