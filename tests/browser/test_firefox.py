"""Gestures and memory once more in Firefox, which Playwright cannot drive as Debian ships it."""

import re
import shutil
import socket
from pathlib import Path

import pytest
from explorer_pages import hinge, write_page
from marionette_driver import marionette
from marionette_driver.wait import Wait
from prerequisites import skip_unless_ci

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
pytestmark = pytest.mark.slow
SAVED = Path(__file__).parents[1] / "released/progress-1.json"
END, CONTROL, ENTER = "\ue010", "\ue009", "\ue007"  # WebDriver's codes for these keys


@pytest.fixture
def firefox(tmp_path):
    if not FIREFOX:
        skip_unless_ci("Firefox is not installed.")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    driver = marionette.Marionette(
        bin=FIREFOX,
        port=port,
        headless=True,
        gecko_log=str(tmp_path / "firefox.log"),
        prefs={"network.dns.disabled": True, "ui.prefersReducedMotion": 0},
    )
    try:
        driver.start_session()
        yield driver
    finally:
        profile = driver.instance.profile
        driver.cleanup()
        profile.cleanup()


def test_every_gesture_works_in_firefox(firefox, tmp_path):
    def find(selector):
        return firefox.find_element("css selector", selector)

    def until(condition):
        Wait(firefox, timeout=30).until(lambda _: condition())

    def hand(kind):
        return firefox.actions.sequence("pointer", kind, {"pointerType": kind})

    address = write_page(tmp_path, [hinge()])
    firefox.navigate(f"{address}?hinge.size=2.2&hinge.kind=bad")
    assert find("output").text == "100 2 call"

    find("[data-action=pin]").click()
    for kind, pixels, strike in ("mouse", -150, 70), ("touch", 300, 130):
        held = hand(kind).pointer_move(0, 0, origin=find("[data-drag]")).pointer_down()
        held.pointer_move(pixels, 0, origin="pointer").pointer_up().perform()
        until(lambda: find("output").text == f"{strike} 2 call")  # noqa: B023
    assert find(".lp-pinned path").is_displayed() and "Strike = 100" in find(".lp-note").text

    until(lambda: "hinge.strike=130&hinge.size=2" in firefox.get_url())
    firefox.refresh()
    assert find("output").text == "130 2 call"

    hand("mouse").pointer_move(0, 60, origin=find("[data-drag]")).perform()
    until(lambda: find(".lp-reading").text == "Spot: 130.0")
    hand("mouse").pointer_move(0, 0).perform()
    find(".lp-panels").send_keys(END)
    assert find(".lp-reading").text == "payoff\nSpot: 150.0\nValue: 40.0"

    find("[data-action=copy]").click()
    until(lambda: find(".lp-note").text == "Link copied")
    firefox.execute_script("document.body.append(document.createElement('textarea'))")
    find("textarea").send_keys(CONTROL, "v")
    setting = "hinge.strike=130&hinge.size=2&hinge.kind=call"
    setting += "&hinge.pin.strike=100&hinge.pin.size=2&hinge.pin.kind=call"
    assert find("textarea").get_property("value") == f"{address}?{setting}#fig-hinge"

    find("a.lp-set").click()
    assert find("output").text == "120 1 put"
    find("[data-action=play]").click()
    until(lambda: find("output").text == "130 1 put")
    find("[data-action=reset]").click()
    assert find("output").text == "100 1 call"

    find("[data-action=fill]").click()
    fills = "return document.fullscreenElement?.offsetHeight === innerHeight"
    until(lambda: firefox.execute_script(fills))
    assert find("svg").rect["height"] > 0.6 * firefox.execute_script("return innerHeight")
    find("[data-action=fill]").click()
    until(lambda: not firefox.find_elements("css selector", ".lp-filling"))


def test_from_disk_all_pages_share_one_memory(firefox, site):
    def find(selector):
        return firefox.find_element("css selector", selector)

    def shows(selector, pattern):
        read = "return [...document.querySelectorAll(arguments[0])].map(x => x.textContent).join()"
        Wait(firefox, timeout=20).until(
            lambda _: re.match(pattern, firefox.execute_script(read, [selector]))
        )

    front, chapter = ((site / f"book/{x}.html").as_uri() for x in ("index", "digitals-under-skew"))
    firefox.set_window_rect(width=1400, height=900)
    firefox.navigate(chapter)
    own_storage = "localStorage.setItem('lp-progress', arguments[0])"
    firefox.execute_script(own_storage, [SAVED.read_text("utf-8")], sandbox=None)
    firefox.refresh()
    shows("[data-question=ex-digital-put] p", "Right.")
    find("[data-question=ex-covering-spread] input").send_keys("0.647", ENTER)
    shows(".lp-done", "3 of")
    firefox.navigate(front)
    shows(".lp-done", "3 of")
    shows(".lp-continue", "Continue at")
    find(".lp-progress summary").click()
    find(".lp-progress button:last-of-type").click()
    firefox.switch_to_alert().accept()
    firefox.go_back()
    shows("[data-question=ex-digital-put] p", "$")
    firefox.refresh()
    shows(".lp-done", "$")
