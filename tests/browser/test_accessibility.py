import pytest
from arrival import settle
from axe_playwright_python.sync_playwright import Axe
from book_paths import PAGES, SHORT_CHAPTER
from prerequisites import sampled

SOURCE_PAGE = "_modules/lectures_py/pricing/barriers/single.html"
ADDRESSES = [*(f"book/{name}.html" for name in PAGES), "search.html", SOURCE_PAGE]
DESK, PHONE = ("light", 1400), ("dark", 375)  # between them, both colour schemes and both layouts
UNFOLD = """() => {
  document.querySelectorAll('article details').forEach(box => box.open = true);
  document.querySelectorAll('.toggle-hidden button.toggle-button').forEach(b => b.click());
}"""


def serious_faults(page):
    settle(page)
    page.add_style_tag(content="* { transition: none !important; animation: none !important }")
    page.evaluate(UNFOLD)
    page.wait_for_timeout(500)
    found = Axe().run(page, options={"resultTypes": ["violations"]}).response["violations"]
    return [
        (
            rule["id"],
            len(rule["nodes"]),
            rule["nodes"][0]["html"],
            rule["nodes"][0]["failureSummary"],
        )
        for rule in found
        if rule["impact"] in ("serious", "critical")
    ]


@pytest.mark.parametrize(
    ("address", "scheme", "width"),
    sampled(
        [(address, *look) for address in ADDRESSES for look in (DESK, PHONE)],
        ("book/index.html", *DESK),
        (f"book/{SHORT_CHAPTER}.html", *PHONE),
        ("search.html", *PHONE),
        (SOURCE_PAGE, *DESK),
    ),
)
def test_axe_finds_nothing_serious(address, scheme, width, browser, site):
    with browser.new_context(color_scheme=scheme, viewport={"width": width, "height": 800}) as tabs:
        page = tabs.new_page()
        page.goto((site / address).as_uri())
        assert serious_faults(page) == []


def test_the_check_can_fail(browser):
    with browser.new_context() as tabs:
        page = tabs.new_page()
        page.set_content('<p style="color: #ddd">Faint</p>')
        assert "color-contrast" in [fault[0] for fault in serious_faults(page)]
