import contextlib
import functools
import http.server
import os
import threading
from pathlib import Path

import pytest
from prerequisites import skip_unless_ci

from lectures_py.publish.chromium import NoBrowser, chromium

SITE = Path(os.environ.get("LECTURES_PY_TEST_SITE") or Path(__file__).parents[1] / "_build/html")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"site", "chromium_found"} & set(getattr(item, "fixturenames", ())):
            item.add_marker(pytest.mark.slow)
    # Files with slow tests go first, so that the workers end together, on the quick ones.
    slow = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(key=lambda item: item.path not in slow)


@pytest.fixture(scope="session")
def chromium_found():
    try:
        with chromium():
            return
    except NoBrowser as error:
        skip_unless_ci(str(error))


@pytest.fixture(scope="module")
def browser(chromium_found):
    with chromium() as started:
        yield started


@pytest.fixture(scope="session")
def site():
    if not (SITE / "book" / "index.html").exists():
        skip_unless_ci("The site is not built: run `make book`.")
    return SITE


@pytest.fixture
def serve():
    """Serve a folder on loopback, as a plain file host would, and return its address."""

    class Quiet(http.server.SimpleHTTPRequestHandler):
        def log_message(self, *args):
            pass

        def end_headers(self):  # as Pyodide's official host does
            self.send_header("Access-Control-Allow-Origin", "*")
            super().end_headers()

    with contextlib.ExitStack() as stack:

        def start(folder, types=None):
            kind = type("Host", (Quiet,), {"extensions_map": types or {}})
            handler = functools.partial(kind, directory=folder)
            server = stack.enter_context(http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler))
            threading.Thread(target=server.serve_forever, daemon=True).start()
            stack.callback(server.shutdown)
            return f"http://127.0.0.1:{server.server_port}"

        yield start
