"""The browser edition on a loopback host. Pyodide comes from a second one, as it would for real."""

import shutil

import pytest
from notebook_pages import PATIENCE_MS
from prerequisites import skip_unless_ci

from lectures_py.publish.browser.lite import LITE, OWN_RUNTIME, point_at
from lectures_py.publish.browser.runtime import NoNpm, assemble


@pytest.fixture(scope="session")
def runtime(site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("runtime") / "pyodide"
    try:
        assemble(folder)
    except NoNpm as error:
        skip_unless_ci(str(error))
    return folder


@pytest.fixture
def visit(browser, site):
    """Open a page, and fail the test if a request leaves the site or fails, or a script throws."""
    faults, contexts = [], []

    def note_failure(request):
        if "ABORTED" not in request.failure:  # as happens on leaving a page
            faults.append(request.url)

    def open_page(name, base=site.as_uri(), first="", **options):  # noqa: B008
        contexts.append(browser.new_context(**options))
        contexts[-1].add_init_script(first)
        page = contexts[-1].new_page()
        page.route(lambda url: not url.startswith(base), lambda route: route.abort())
        scripts = options.get("java_script_enabled", True)
        page.on("requestfailed", lambda request: scripts and note_failure(request))
        page.on("response", lambda reply: reply.status >= 400 and faults.append(reply.url))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda said: said.type == "error" and faults.append(said.text))
        page.goto(f"{base}/{name if '.html' in name else f'book/{name}.html'}")
        return page

    yield open_page
    seen = list(faults)
    for context in contexts:
        context.close()
    assert seen == []


@pytest.fixture
def copy(site, tmp_path):
    """The built site under a sub-path, with its own copy of what a test may change."""
    folder = tmp_path / "host" / "a course"
    (folder / LITE).mkdir(parents=True)
    for path in *site.iterdir(), *(site / LITE).iterdir():
        target = folder / path.relative_to(site)
        if path.parent.name == LITE and path.name in ("book", "files"):
            shutil.copytree(path, target)
        elif path.name not in (LITE, OWN_RUNTIME):
            target.symlink_to(path)
    return folder


@pytest.fixture
def student(browser, copy, serve):
    """A page on the site, with no Python until a test points it at some, since that takes long.

    The test fails if a request leaves this machine.
    """
    host, requests = serve(copy.parent), []
    point_at(copy, f"{host}/nowhere")
    with browser.new_context(viewport={"width": 1300, "height": 900}) as tabs:
        tabs.on("request", lambda request: requests.append(request.url))
        tabs.set_default_timeout(PATIENCE_MS)
        page = tabs.new_page()
        page.site, page.requests = f"{host}/a%20course", requests
        yield page
    assert [x for x in requests if not x.startswith(("http://127.0.0.1:", "data:", "blob:"))] == []
