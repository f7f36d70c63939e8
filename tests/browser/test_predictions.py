"""The chapters' predictions, and the words that set their figures, whatever they say."""

import re
from urllib.parse import parse_qsl, urlsplit

import pytest
from axe_playwright_python.sync_playwright import Axe
from book_paths import PAGES
from book_paths import SHORT_CHAPTER as CHAPTER
from playwright.sync_api import expect
from prerequisites import sampled
from pypdf import PdfReader

from lectures_py.publish import pdf
from lectures_py.publish.prediction import read_prediction

PHONE = {"viewport": {"width": 375, "height": 800}, "has_touch": True}


def written(name):
    blocks = (block for top in PAGES[name].blocks for block in top.walk())
    return [read_prediction(block) for block in blocks if block.kind == "prediction"]


def verdicts():
    """What the reply to each choice of the chapter's first prediction must open with."""
    return ["Right." if each.is_right else "Not quite." for each in written(CHAPTER)[0].options]


@pytest.fixture
def visit(browser, site):
    """Open the chapter, and return its first prediction."""

    def first_prediction(**options):
        page = browser.new_context(**options).new_page()
        opened.append(page.context)
        page.goto((site / "book" / f"{CHAPTER}.html").as_uri())
        return page.locator("[data-prediction]").first

    opened = []
    yield first_prediction
    for context in opened:
        context.close()


@pytest.mark.parametrize(
    ("gesture", "options"), sampled([("click", {}), ("tap", PHONE)], ("tap", PHONE))
)
def test_a_choice_shows_its_own_reply_and_no_other(gesture, options, visit):
    prediction = visit(**options)
    shown, buttons = prediction.locator(".lp-reply:visible"), prediction.get_by_role("button")
    expect(buttons).to_have_count(len(verdicts()))
    expect(prediction.locator(".lp-reply:visible, summary:visible")).to_have_count(0)
    for index in [*range(len(verdicts())), 0, 0]:
        getattr(buttons.nth(index), gesture)()
        expect(shown).to_have_attribute("data-reply", "ABCD"[index])
        assert prediction.get_by_role("status").inner_text().startswith(verdicts()[index])
        expect(prediction.get_by_role("button", pressed=True)).to_have_attribute(
            "value", "ABCD"[index]
        )
        expect(shown).not_to_contain_text("\\(", use_inner_text=True)


def test_arrows_move_between_choices_and_only_enter_or_space_commits(visit):
    prediction = visit()
    buttons, status = prediction.get_by_role("button"), prediction.get_by_role("status")
    keyboard = prediction.page.keyboard
    buttons.first.focus()
    for key, index in ("ArrowDown", 1), ("ArrowUp", 0), ("ArrowUp", -1), ("ArrowDown", 0):
        keyboard.press(key)
        expect(buttons.nth(index)).to_be_focused()
    expect(status).to_be_empty()
    keyboard.press("Enter")
    keyboard.press("ArrowDown")
    expect(status.locator(".lp-reply")).to_have_attribute("data-reply", "A")
    keyboard.press("Space")
    expect(status.locator(".lp-reply")).to_have_attribute("data-reply", "B")


def test_with_scripts_off_each_reply_unfolds_and_none_is_given_away(visit):
    prediction = visit(java_script_enabled=False)
    expect(prediction.locator(".lp-choices > :visible")).to_have_count(len(verdicts()))
    for index, verdict in enumerate(verdicts()):
        reply = prediction.locator(".lp-reply").nth(index)
        expect(reply).to_be_hidden()
        prediction.get_by_text(f"If you chose {'ABCD'[index]}").click()
        expect(reply).to_be_visible()
        assert reply.inner_text().startswith(verdict)


@pytest.mark.parametrize(
    ("scheme", "options"), sampled([("light", {}), ("dark", PHONE)], ("dark", PHONE))
)
def test_an_open_prediction_fits_and_passes_axe(scheme, options, visit):
    prediction = visit(color_scheme=scheme, **options)
    prediction.page.add_style_tag(content="* { transition: none !important }")
    for verdict in "Not quite.", "Right.":
        prediction.get_by_role("button").nth(verdicts().index(verdict)).click()
        assert Axe().run(prediction.page, context="[data-prediction]").response["violations"] == []
        assert prediction.evaluate("box => box.scrollWidth <= box.clientWidth")


def test_a_link_in_a_reply_sets_its_figure(visit):
    page = visit().page
    setting = f"a.lp-set[href^='{CHAPTER}.html?']"
    prediction = page.locator("[data-prediction]", has=page.locator(f".lp-reply {setting}")).first
    letter = prediction.locator(f".lp-reply:has({setting})").first.get_attribute("data-reply")
    prediction.locator(f".lp-choices > [value={letter}]").click()
    link = prediction.get_by_role("status").locator(setting).first
    address, name = urlsplit(link.get_attribute("href")), link.get_attribute("data-sets")
    link.click()
    figure = page.locator(f"#{address.fragment} figure[data-explorer={name}]")
    expect(figure).to_be_in_viewport()
    held = page.evaluate(
        """name => {
          const address = new URL(location);
          const explorer = siteExplorers.find(each => each.figure.dataset.explorer === name);
          explorer.writeInto(address, true);
          return address.search.slice(1);
        }""",
        name,
    )
    assert set(parse_qsl(address.query)) <= set(parse_qsl(held))


def test_the_pdf_prints_the_choices_and_then_every_reply(site, tmp_path, browser):
    document, _ = pdf._one_document([site / "book" / f"{CHAPTER}.html"])
    (tmp_path / "book.html").write_text(document, "utf-8")
    with browser.new_context() as tabs:
        page = tabs.new_page()
        page.goto((tmp_path / "book.html").as_uri())
        page.pdf(path=tmp_path / "book.pdf", **pdf.PAPER)
    text = " ".join(
        " ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "book.pdf").pages
    )
    letters = "ABCD"[: len(verdicts())]
    replies = [
        f"If you chose {x} ?{verdict}" for x, verdict in zip(letters, verdicts(), strict=True)
    ]
    assert re.search(
        ".*?".join(["Make a prediction", *(rf"{x}\." for x in letters), *replies]), text
    )
