"""The box under an exercise: it agrees with `check`, and reads numbers as people type them."""

import re
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from axe_playwright_python.sync_playwright import Axe
from prerequisites import sampled

from lectures_py.exercises._diagnosis import FACTORS, SAYS
from lectures_py.exercises.questions import Number, question_of, questions
from lectures_py.publish.site.answers import answer_form
from lectures_py.publish.site.assets import STATIC

CHAPTER = "book/digitals-under-skew.html"
SUBMIT_EACH = """(form, texts) => texts.map((text) => {
  form.querySelector("input").value = text;
  form.requestSubmit();
  return form.querySelector("[role=status]").textContent;
})"""


def asking(expected, tolerance, asks="it"):
    return Number("ex", asks, lambda: expected, tolerance, "Think.")


FRACTION, PRICE, STRIKE = asking(0.381, 1e-3), asking(1.033, 1e-3), asking(1033.4, 1)
PAIR, WHOLE_PAIR = asking([0.38, 0.42], 0.01), asking([1, 11], 0.01)
HEDGE, NEGATIVE = asking([1.25, 64], 0.01), asking(-2.745, 0.01)
POINTS = asking(38.1, 0.1, "the skew in volatility points, to one decimal")
PER_CENT = asking(38.1, 0.1, "the chance in per cent, to one decimal")
YEARS = asking(6.8, 0.06, "the expiry in years, to one decimal")


@pytest.fixture(scope="module")
def replies(browser):
    """What a question's box says to each of some texts."""
    with browser.new_context() as tabs:
        page = tabs.new_page()
        for script in STATIC.glob("answers*.js"):
            page.add_script_tag(path=script)

        def ask(question, *texts):
            page.evaluate("html => document.body.innerHTML = html", answer_form(question))
            return page.locator("form").evaluate(SUBMIT_EACH, texts)

        yield ask


def computed_once(question):
    slips = [slip._replace(gives=cache(slip.gives)) for slip in question.slips]
    return replace(question, expected=cache(question.expected), slips=slips)


def answers_to(question, random):
    step = question.tolerance
    for slip in question.slips:
        yield from (np.ravel(slip.gives()) + shift * step for shift in (0, 0.9, -1.1))
    for each in (question.expected, *question.also):
        right = np.ravel(each()).astype(float)
        yield from (right + shift * step for shift in (0, 1, -1, 1.001, -1.001, 9.9, -10.1))
        yield from (right * factor for factor in (*FACTORS, 0, 1000))
        yield from (right[::-1], np.append(right, 7), right[:-1] if right.size > 1 else right)
        for _ in range(40):
            factors = random.choice([1, 1, 1, 2, *FACTORS], right.size)
            spread = step * random.choice([0.3, 1, 8], right.size)
            yield factors * (right + random.normal(0, spread))


@pytest.mark.parametrize("every", sampled([1, 5], 5))
def test_the_questions_give_the_verdict_of_check(every, replies):
    random, heard = np.random.default_rng(14), []
    numbers = [each for each in questions().values() if isinstance(each, Number)]
    for question in [*numbers[::every], asking([0.38, 0.42, 1.25, 64], 0.01)]:
        question = computed_once(question)
        answers = [each.tolist() for each in answers_to(question, random)]
        verdicts = [question.verdict(each) for each in answers]
        for between, mark in [(", ", "."), (" ", "."), (",", "."), ("; ", ","), (" and ", ",")]:
            # Fifteen decimals, so that no comma could be a thousands mark. A last 0 would count.
            typed = [[re.sub("0$", "01", f"{x:.15f}") for x in xs] for xs in answers]
            texts = [between.join(x.replace(".", mark) for x in xs) for xs in typed]
            said = [
                re.split("\nRead as |\nThe book has ", reply)[0]
                for reply in replies(question, *texts)
            ]
            assert dict(zip(texts, said, strict=True)) == dict(zip(texts, verdicts, strict=True))
        # To the precision asked, where commas are at their most ambiguous.
        digits = max(0, -int(np.floor(np.log10(question.tolerance * 1.99))))
        rounded = [f"{x:.{digits}f}" for x in np.ravel(question.expected())]
        texts = [between.join(rounded) for between in (", ", ",", " ")]
        texts += [between.join(rounded).replace(".", ",") for between in (", ", ";", " ")]
        for text, reply in zip(texts, replies(question, *texts), strict=True):
            assert reply.startswith("Right."), (question.label, text, reply)
        heard += verdicts
    for words in [*FACTORS.values(), SAYS["order"], SAYS["near"], "Each number", "The fourth"]:
        assert any(words in verdict for verdict in heard)


@pytest.mark.parametrize(
    ("question", "texts"),
    [
        (FRACTION, ["0,381", "38.1%", "38,1 %", "38.1 per cent", ".381", "+0.381", " 0.381. "]),
        (FRACTION, ["3.81e-1", "3,81E−1", "8/21", "8 / 21", "$0.381", "0,381 €", "[0.381]"]),
        (NEGATIVE, ["−2.745", "–2,745", "— 2.745", "-$2.745", "£-2.745", "-2 3/4", "11/-4"]),
        (PRICE, ["1,033", "1.033", "103.3%"]),
        (STRIKE, ["1,033", "1 033", "1\u202f033", "1,033.5", "1.033,5", "1 033,5", "1'033"]),
        (PAIR, ["0,38, 0,42", "0,38 0,42", "0,38,0,42", "0.38,0.42", "(0.38; 0.42)", ".38,.42"]),
        (PAIR, ["38% and 42%", "38 %, 42 %", "[ 0.38 , 0.42 ]", "0.38, and 0.42", "0.38\t0.42"]),
        (WHOLE_PAIR, ["1,11", "1 11", "[1. 11.]", "$1 and $11", "1,00 € 11,00 €", "1 ,11"]),
        (HEDGE, ["1,25 64", "5/4, 64", "1 1/4, 64", "1.25,64"]),
        (POINTS, ["38.1", "38.1%", "38,1 %"]),
        (PER_CENT, ["38.1", "38.1%", "about 38.1 per cent"]),
        (POINTS, ["38.1 points", "38,1 volatility points", "38.1 vol points"]),
        (YEARS, ["6.8 years", "6,8years", "≈6.8", "≈ 6.80 year", "~6.8", "= 6.8", "Approx. 6.8"]),
        (WHOLE_PAIR, ["≈1, ≈11", "1 dollar and 11 dollars", "min 1, max 11", "±1; +/- 11"]),
        (
            WHOLE_PAIR,
            ["σ₀ = 1, K=11", "least profit: 1 greatest: ≈ 11", "a=1 and b≈11", "[~1, ~11]"],
        ),
        (FRACTION, ["0.381 per dollar", "0.381 USD", "P(S < K) = 38.1%"]),
        (HEDGE, ["1.25 puts at 64", "1,25 puts, strike 64.", "1.25 / 64", "10%: 1.25, 50%: 64"]),
        (
            FRACTION,
            ["0.381 no, it is not", "it's 0.381 per unit!", "1 - 0.619 = 0.381", "etwa 0,381"],
        ),
        (PAIR, ["0.38x, 0.42×", "0.38 times, 0.42 times", "3. 0.38, 4. 0.42", "(a) 0.38 (b) 0.42"]),
        (PAIR, ["0.38-0.42", "38% – 42%", "0.38 < V < 0.42", "0.38 <= price <= 0.42"]),
        (PAIR, ["0.38 at 10% and 0.42 at 50%", "0.38 for K = 90, 0.42 for K = 110"]),
        (STRIKE, ["S - B = 1100 - 67 = 1033", "1033 (1950/2000 spread)"]),
        (PAIR, ["0.38, 0.42. No arbitrage.", "First 38%. Second 42%!"]),
        (STRIKE, ["1033 ± 2", "1033 +/- 2", "1033+-0.5"]),
        (PAIR, ["0.38 ± 0.01, 0.42 ± 0.01", "38% ± 1% 42% ± 1%", "0.38 ± 0.42"]),
        (STRIKE, ["1033 per year", "1033 times a year"]),
        (NEGATIVE, ["minus 2.745", "delta = −2.745"]),
        (YEARS, ["expiry 6.8 years", "T=6.8", "6.8y", "T 6.8 y"]),
        (HEDGE, ["1.25/64", "V(1.25)=64", "n 1.25 K1 64", "sigma0 1.25, xi 64", "σ₀ 1.25 ξ 64"]),
    ],
)
def test_a_right_answer_is_right_however_it_is_typed(question, texts, replies):
    verdicts = [reply.splitlines()[0] for reply in replies(question, *texts)]
    assert dict(zip(texts, verdicts, strict=True)) == dict.fromkeys(texts, "Right.")


@pytest.mark.parametrize(
    ("question", "text", "numbers", "note"),
    [
        (FRACTION, "0.381", 0.381, ""),
        (FRACTION, "38.1%", 0.381, "0.381"),
        (FRACTION, "0.381%", 0.00381, "0.00381"),
        (FRACTION, "maybe 0.381", 0.381, "0.381"),
        (FRACTION, "38,1", 38.1, "38.1"),
        (FRACTION, "1/0", np.inf, "Infinity"),
        (FRACTION, "0/0", np.nan, "NaN"),
        (FRACTION, "0.381 0.619", [0.381, 0.619], ""),
        (POINTS, "0.381", 0.381, ""),
        (POINTS, "3810%", 3810, "3810"),
        (PRICE, "1,033", 1.033, "1.033"),
        (PRICE, "1 033", 1033, "1033"),
        (STRIKE, "1,033", 1033, "1033"),
        (STRIKE, "1,040", 1040, "1040"),
        (STRIKE, "1.045", 1.045, "1.045"),
        (PAIR, "0,38", 0.38, "0.38"),
        (PAIR, "0,42, 0,38", [0.42, 0.38], "[0.42, 0.38]"),
        (WHOLE_PAIR, "1,12", [1, 12], "[1, 12]"),
        (HEDGE, "1,25", 1.25, "1.25"),
        (HEDGE, "1.25,64,0", [1.25, 64, 0], ""),
    ],
)
def test_it_says_how_it_read_what_was_not_plain(question, text, numbers, note, replies):
    assert replies(question, text) == [question.verdict(numbers) + (note and f"\nRead as {note}.")]


@pytest.mark.parametrize(
    ("question", "text", "either"),
    [
        (asking(400, 1), "400,000", "400 or 400000"),
        (asking(1033, 0.01), "1,033", "1.033 or 1033"),
        (STRIKE, "1.033", "1.033 or 1033"),
        (HEDGE, "1,25,64", "[1, 25.64] or [1.25, 64]"),
    ],
)
def test_it_asks_when_an_answer_would_be_right_only_by_luck(question, text, either, replies):
    assert replies(question, text)[0].startswith(f"Not checked: that could be {either}.")


def test_what_is_not_numbers_is_not_judged(replies):
    texts = ["Right", "10²", "0x66", "102k", "1.0.2", "--102", "103-1", "103 - 1", ",102", "%"]
    texts += ["[]", "1$02", "1/2/3", "<img src=x>", "{hint}", "sqrt 102", "x =", "short 102"]
    texts += ["102 or 103", "51 times 2", "51 x 2", "102m", "sqrt2 102", "not 102"]
    for text, reply in zip(texts, replies(asking(102, 1), *texts), strict=True):
        assert reply.startswith("Not checked: type only numbers"), text
    assert replies(FRACTION, "", "  ") == [FRACTION.verdict(None)] * 2
    for reply in replies(FRACTION, "1" * 10**6, "100," * 50):
        assert reply.startswith("Not checked: that is too long")


def test_another_unit_than_the_one_asked_for_is_not_dropped(replies):
    assert replies(YEARS, "6.8 months")[0].startswith("Not checked")


@pytest.mark.parametrize(
    ("expected", "tolerance", "text", "kind"),
    [
        (0.03125, 1e-5, "3.1%", "rounded"),
        (0.03125, 1e-5, "0.03", "rounded"),
        (96.56, 0.01, "97", "rounded"),
        (96.56, 0.01, "96", "rounded"),  # cut short
        (96.56, 0.01, "95", "near"),
        (6.79, 0.06, "6.7", "near"),  # cut short, but with the digits that were asked for
        (96.56, 0.01, "90", None),
        (2065, 1, "2100", "near"),
        (2065, 1, "2080", "near"),
        (0.6, 0.001, "1", None),
        (4415, 441, "4900", "near"),
        (0.003506, 1e-4, "0.004", "rounded"),
        (-0.003506, 1e-4, "-0.003", "rounded"),
        (0.004, 1e-4, "0.003", None),
        (0.003506, 1e-4, "0.005", None),
        (0.003506, 1e-4, "0", None),
    ],
)
def test_too_few_digits_and_near_misses_are_called_close(expected, tolerance, text, kind, replies):
    question = asking(expected, tolerance)
    verdict = question.verdict(float(text.strip("%")) / (100 if "%" in text else 1))
    assert replies(question, text)[0].startswith(verdict)
    assert verdict.startswith(f"Not yet. That {SAYS[kind]}." if kind else "Not yet.\n")


@pytest.mark.parametrize(
    ("label", "text", "kind", "slip"),
    [
        ("ex-credit-limit", "0.95", "rounded", "20 apart"),
        ("ex-shaded-but-positive", "69", "near", "six months"),
    ],
)
def test_a_close_answer_that_is_also_a_slip_hears_of_both(label, text, kind, slip, replies):
    question = question_of(label)
    (reply,) = replies(question, text)
    assert reply == question.verdict(float(text)) and SAYS[kind] in reply and slip in reply


def test_a_last_zero_counts_as_a_digit(replies):
    seven, padded, far = replies(asking(6.8, 0.1), "7", "7,0", "6.0")
    assert SAYS["rounded"] in seven and SAYS["near"] in padded and "close" not in far


def test_a_right_answer_with_another_last_digit_is_shown_the_books(replies):
    assert replies(FRACTION, "0.382", "0.3812") == [
        "Right.\nThe book has 0.381, and yours is near enough.",
        "Right.",
    ]
    assert "has 0.137, and" in replies(asking(0.1372, 0.01), "0.13")[0]  # so 0.15 is further off
    assert replies(asking(2096, 10, "it, to the nearest 10"), "2100") == ["Right."]


def test_a_question_s_own_words_stay_text(replies):
    hint = """Is S < K & "<b>it's</b>" {given}?"""
    assert replies(replace(FRACTION, hint=hint), "9") == [f"Not yet.\nHint: {hint}"]


def test_with_scripts_off_no_box_or_link_is_offered(browser, site):
    with browser.new_context(java_script_enabled=False) as tabs:
        page = tabs.new_page()
        page.goto((site / CHAPTER).as_uri())
        for selector in "div.exercise form", ".lp-answer-link a":
            assert page.locator(selector).count() > page.locator(f"{selector}:visible").count() == 0


@pytest.mark.parametrize(
    ("scheme", "width"), sampled([("light", 1400), ("dark", 375)], ("dark", 375))
)
def test_a_reader_answers_on_a_page_from_disk(scheme, width, browser, site):
    with browser.new_context(color_scheme=scheme, viewport={"width": width, "height": 800}) as tabs:
        page = tabs.new_page()
        page.goto((site / CHAPTER).as_uri())
        page.evaluate("window.notReloaded = true")
        form = page.locator("form[data-question=ex-digital-put]")
        box, status = form.get_by_role("textbox", name="the digital put"), form.locator("p")
        box.fill("<img src=x>")
        box.press("Enter")
        assert status.inner_text().startswith("Not checked") and not form.locator("img").count()
        box.fill("0.619")
        assert status.text_content() == ""
        form.get_by_role("button", name="Check").click()
        assert status.inner_text() == question_of("ex-digital-put").verdict(0.619)
        box.fill("38,1 %")
        box.press("Enter")
        assert form.get_by_role("status").inner_text() == "Right.\nRead as 0.381."
        assert page.evaluate("window.notReloaded")
        line = page.locator(".lp-answer-link")
        assert "student notebook" in line.inner_text() and not line.locator("a").count()
        assert Axe().run(page, context="form[data-question]").response["violations"] == []
        page.emulate_media(media="print")
        assert not form.is_visible() and not line.is_visible()
