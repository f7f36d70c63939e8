"""Find a Chromium for Playwright to drive, for the PDF, the benchmarks and the browser tests."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

NAMES = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")
MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome"
OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
]


class NoBrowser(RuntimeError):
    """No Chromium was found. The message says how to get one."""


def launch_options(kind: Any) -> dict[str, Any]:
    """Options for the browser that CHROMIUM names, or else the system's or Playwright's own."""
    chosen = os.environ.get("CHROMIUM")
    usual = [*map(shutil.which, NAMES), MAC_CHROME, kind.executable_path]
    candidates = [shutil.which(chosen)] if chosen else usual
    if found := next((path for path in candidates if path and Path(path).is_file()), None):
        return {"executable_path": found, "args": OFFLINE}
    raise NoBrowser(
        (f"CHROMIUM={chosen} is not a program. " if chosen else "No browser was found. ")
        + "Install Chromium or Chrome, run `python -m playwright install chromium` in this "
        "environment, or set CHROMIUM to a browser's path."
    )


@contextmanager
def chromium() -> Iterator[Any]:
    """Start that browser."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as p, p.chromium.launch(**launch_options(p.chromium)) as browser:
        yield browser
