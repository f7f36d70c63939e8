import pytest
from arrival import PHONE, settle
from playwright.sync_api import expect


def results(page, query):
    page.get_by_role("searchbox").last.fill(query)
    with page.expect_event("load"):
        page.keyboard.press("Enter")
    expect(page.locator("#lp-found")).to_contain_text("found")
    return page.locator("#lp-results > li")


def test_a_definition_comes_first_whatever_the_accents_hyphens_and_names(visit):
    page = visit("search.html")
    for query, first in {
        "vega": "vega",
        "What is vega?": "vega",
        "what does vega mean": "vega",
        "local vol": "local volatility",
        "vol of vol": "vol of vol",
        "beta": "skew exponent",
        "numeraire": "numéraire",
        "knockout": "knock-out",
        "knock-in": "knock-in",
        "KNOCK IN": "knock-in",
        "binary options": "digital option",
        "realized volatility": "realised volatility",
        "radon-nikodym": "Radon–Nikodym derivative",
        "ito formula": "Itô’s formula",
        "density": "density",
        "arrow debreu": "Arrow–Debreu security",
        "far from the money": "near the money",
        "lp.barrier_price": "barrier_price",
        "barrier_price()": "barrier_price",
    }.items():
        assert results(page, query).locator("a").first.inner_text().split(" · ")[0] == first, query
    assert "money" not in results(page, "moneyness").locator("mark").all_inner_texts()
    expect(results(page, "break-even move").first).to_contain_text("The break-even move")
    marked = {x.lower() for x in results(page, "knock-in").locator("mark").all_inner_texts()}
    assert "knock-in" in marked and not marked & {"knock", "knock-out", "knocked"}


def test_every_name_in_the_glossary_finds_its_own_entry_first(visit):
    firsts = visit("search.html").evaluate(
        "glossary.flatMap((x) => x.names).map((name) => [name, find(name).found[0].entry.names])"
    )
    assert len(firsts) > 300 and [x for x in firsts if x[0] not in x[1]] == []


def test_a_phrase_that_is_not_in_the_glossary_opens_where_it_is_explained(visit):
    page = visit("search.html")
    for query, words in {
        "time change": "This is a time change",
        "live side": "where the stock starts",
        "mirror hedge": "also calls them",
        "fair strike": "makes the swap worth zero",
        "collared share": "Exercise 9.1",
        "DAX": "the German stock index",
        "strip_cost": "The next function prices a strip",
        "implicit step makes no arbitrage": "no arbitrage) · ",
        "truncate": "cut the payoff off",
        "kink": "where the slope of",
    }.items():
        expect(results(page, query).first).to_contain_text(words)
    expect(results(page, "jump_profit").filter(has_text="Exercise")).to_have_count(1)
    assert (
        page.locator("#lp-results > li").count() == 1
    )  # its solution defines it, and is not listed
    expect(results(page, "N(d2)").filter(has_text="Risk-neutral pricing")).not_to_have_count(0)


def test_a_number_finds_what_it_numbers(visit):
    page = visit("search.html")
    for query, first in {
        "fig. 6.1": "Figure 6.1",
        "thm 6,1": "Theorem 6.1",
        "eq (6.2)": "Equation 6.2",
        "(3.2)": "Equation 3.2",
        "6.1": "Section 6.1 · A step built from two calls",
        "Chapter 6": "Chapter 6 · Digitals and deltas under a skew",
        "solution to exercise 6.2": "Exercise 6.2",
        "Exercise 6.1": "Exercise 6.1",
    }.items():
        assert results(page, query).locator("a").first.inner_text().startswith(first), query
        expect(page.locator(".context").first).not_to_be_empty()
    expect(page.locator(".context").first).to_contain_text("digital put")
    page.get_by_role("link", name="Exercise 6.1").click()
    expect(page.locator("#ex-digital-put")).to_be_in_viewport()
    page.go_back()
    for query, marked in {"S&P 500": "S&P", "d1": "d₁", "sigma": "σ", "2 alpha": "2α"}.items():
        assert marked in results(page, query).locator("mark").first.inner_text(), query


@pytest.mark.parametrize("hosted", [False, True])
def test_a_result_has_an_excerpt_and_opens_at_its_passage(hosted, visit, site, serve):
    page = visit("index", serve(site) if hosted else site.as_uri(), **PHONE)
    page.locator(".bd-header-article .search-button").tap()
    box, icon = (page.locator(f"#pst-search-dialog {x}").bounding_box() for x in ("input", "i"))
    assert icon["x"] + icon["width"] <= box["x"]
    page.keyboard.type("vega")
    page.keyboard.press("Enter")
    taught = page.locator("#lp-results > li").nth(1)
    expect(taught).to_contain_text("Risk-neutral pricing")
    assert "vega" in taught.locator("mark").first.inner_text().lower()
    assert "\\" not in page.locator("#lp-results").inner_text()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390
    with page.expect_event("load"):
        taught.get_by_role("link").tap()
    settle(page)
    expect(page.locator(":target .highlighted").first).to_be_in_viewport()


@pytest.mark.parametrize(("query", "words"), [("rms", "The error"), ("Bates", "Merton")])
def test_a_caption_and_a_row_of_a_table_are_passages(query, words, visit):
    page = visit("search.html", **PHONE)
    found = results(page, query).filter(has_text=words).first
    with page.expect_event("load"):
        found.get_by_role("link").tap()
    settle(page)
    expect(page.locator(":target")).to_contain_text(words)
    expect(page.locator(":target").get_by_text(query).first).to_be_in_viewport()


def test_a_passage_in_a_fold_is_unfolded(visit):
    page = visit("digitals-under-skew")
    anchor = page.locator("details.sd-dropdown p[id]").first.get_attribute("id")
    expect(visit(f"book/digitals-under-skew.html#{anchor}").locator(":target")).to_be_in_viewport()


def test_solutions_replies_code_and_controls_are_not_searched(site):
    stored = (site / "_static/search/book/digitals-under-skew.js").read_text("utf-8")
    page = (site / "book/digitals-under-skew.html").read_text("utf-8")
    assert "call spread" in stored
    for words in "Solution to", "Not quite", "default_rng", "Copy link", "0.6469":
        assert words in page and words not in stored, words


def test_a_misspelling_gets_a_suggestion_and_a_query_stays_text(visit):
    page = visit("search.html")
    expect(results(page, "<img src=x> ((*[")).to_have_count(0)
    expect(results(page, "martingail")).to_have_count(0)
    page.locator("#lp-found").get_by_role("link", name="martingale").click()
    expect(page.locator("#lp-results a").first).to_have_text("martingale")
