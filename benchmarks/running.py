"""From a click on "Run in your browser" to a result, and a slider step there. Build first."""

import gzip
import http.server
import statistics
import tempfile
import threading
import time
from functools import partial
from pathlib import Path

from playwright.sync_api import sync_playwright

from lectures_py.publish.browser.lite import LITE, OWN_RUNTIME
from lectures_py.publish.chromium import launch_options

SITE, CHAPTER = Path("_build/html").resolve(), "method-of-images"
VISITS, STEPS, PATIENCE_MS = 3, 9, 180_000

RUN_UNTIL = """async (isWanted) => {
  const { commands, shell } = jupyterapp, notebook = shell.currentWidget.content;
  const cells = notebook.widgets.map((cell) => cell.model);
  const first = notebook.activeCellIndex;
  for (const [index, cell] of cells.entries()) {
    if (index < first || cell.type !== "code") continue;
    notebook.activeCellIndex = index;
    await commands.execute("notebook:run-cell-and-select-next");
    if (new RegExp(isWanted).test(cell.sharedModel.source)) return;
  }
}"""
# A step's cost runs from the key press to the frame that shows the new figure.
TIME_STEPS = """async (handle, steps) => {
  const box = handle.closest(".jp-OutputArea-output"), times = [];
  for (let i = 0; i < steps; i++) {
    await new Promise((done) => setTimeout(done, 300));
    const before = box.querySelector(".lp-live"), start = performance.now();
    handle.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft", bubbles: true }));
    while (box.querySelector(".lp-live") === before) await new Promise(requestAnimationFrame);
    times.push(performance.now() - start);
  }
  return times;
}"""
# The peer: the same browser starts Pyodide alone, and imports the same libraries.
BARE_PYODIDE = """async (home) => {
  const pyodide = await (await import(home + "pyodide.mjs")).loadPyodide({ indexURL: home });
  await pyodide.loadPackage(["numpy", "scipy", "matplotlib"]);
  pyodide.runPython("import numpy, scipy.special, scipy.linalg, matplotlib.figure");
}"""
IS_READY = "document.getElementById('lp-python')?.textContent.includes('Python is ready')"
HAS_BYTECODE = "caches.open('smiles-and-mirrors').then(x => x.keys()).then(x => x.length)"


class Counting(http.server.SimpleHTTPRequestHandler):
    """Notes every file that is asked for, by the page or by its workers."""

    served = set()

    def log_message(self, *args):
        self.served.add(Path(self.translate_path(self.path)))


def visit(page, address):
    """Seconds from the click to each stage, and the kernel's slider step."""
    page.goto(f"{address}/book/{CHAPTER}.html")
    page.wait_for_selector("html:not(.lp-arriving)", state="attached")
    Counting.served.clear()
    start, figures = time.perf_counter(), {}
    page.locator("a.lp-run").click()
    page.wait_for_function(IS_READY, polling=100)
    figures["Python is ready, s"] = time.perf_counter() - start
    for stage, wanted in ("the first cell has run", ""), ("the first number", r"print\("):
        page.evaluate(RUN_UNTIL, wanted)
        figures[f"{stage}, s"] = time.perf_counter() - start
    page.evaluate(RUN_UNTIL, r"explorers\.")
    handle = page.locator(".noUi-handle").first
    handle.scroll_into_view_if_needed()
    figures["a slider step, ms"] = statistics.median(handle.evaluate(TIME_STEPS, STEPS))
    files = (path.read_bytes() for path in Counting.served if path.is_file())
    figures["asked for, MB gzipped"] = sum(len(gzip.compress(each, 6)) for each in files) / 1e6
    while not page.evaluate(HAS_BYTECODE):
        page.wait_for_timeout(1000)
    return figures


def bare_visit(page, address):
    page.goto(f"{address}/{LITE}/book/pyodide.json")
    start = time.perf_counter()
    page.evaluate(BARE_PYODIDE, f"{address}/{LITE}/{OWN_RUNTIME}/")
    return time.perf_counter() - start


def twice(job, address):
    """A job's result in a new browser, and in the same one after it has been closed."""
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as profile:
        options = launch_options(playwright.chromium) | {"viewport": {"width": 1300, "height": 900}}
        for _ in range(2):
            with playwright.chromium.launch_persistent_context(profile, **options) as tabs:
                tabs.set_default_timeout(PATIENCE_MS)
                yield job(tabs.pages[0], address)


def compare(address):
    visits, peers, figures = list(twice(visit, address)), list(twice(bare_visit, address)), {}
    for name, ours, peer in zip(("first", "return"), visits, peers, strict=True):
        first_cell = ours["the first cell has run, s"]
        ours |= {"bare Pyodide, s": peer, "first cell / bare": first_cell / peer}
        figures |= {f"{name}: {key}": value for key, value in ours.items()}
    return figures | {"return: first cell / bare's first visit": first_cell / peers[0]}


if __name__ == "__main__":
    handler = partial(Counting, directory=SITE)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        visits = [compare(f"http://127.0.0.1:{server.server_port}") for _ in range(VISITS)]
        server.shutdown()
    print(f"\n{CHAPTER} in the browser: the median of {VISITS} rounds, and their range")
    for name in visits[0]:
        least, middle, most = (
            f(visit[name] for visit in visits) for f in (min, statistics.median, max)
        )
        print(f"{name:42}{middle:6.2f}  ({least:.2f} to {most:.2f})")
