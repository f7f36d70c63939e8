"""From a click on "Run in your browser" to a result, and a slider step there. Build first."""

import gzip
import http.server
import statistics
import threading
import time
from functools import partial
from pathlib import Path

from lectures_py.publish.browser.lite import LITE, OWN_RUNTIME
from lectures_py.publish.chromium import chromium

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


class Counting(http.server.SimpleHTTPRequestHandler):
    """Notes every file that is asked for, by the page or by its workers."""

    served = set()

    def log_message(self, *args):
        self.served.add(Path(self.translate_path(self.path)))


def first_visit(address):
    """Seconds from the click to each stage, and the kernel's slider step, in a new browser."""
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1300, "height": 900})
        page.set_default_timeout(PATIENCE_MS)
        page.goto(f"{address}/book/{CHAPTER}.html")
        Counting.served.clear()
        start, figures = time.perf_counter(), {}
        page.get_by_role("link", name="Run in your browser").click()
        page.get_by_text("Python is ready").wait_for()
        figures["Python is ready, s"] = time.perf_counter() - start
        for stage, wanted in ("the first cell has run", ""), ("the first number", r"print\("):
            page.evaluate(RUN_UNTIL, wanted)
            figures[f"{stage}, s"] = time.perf_counter() - start
        page.evaluate(RUN_UNTIL, r"explorers\.")
        handle = page.locator(".noUi-handle").first
        handle.scroll_into_view_if_needed()
        figures["a slider step, ms"] = statistics.median(handle.evaluate(TIME_STEPS, STEPS))
    files = [path for path in Counting.served if path.is_file()]
    figures["first visit, MB gzipped"] = (
        sum(len(gzip.compress(f.read_bytes(), 6)) for f in files) / 1e6
    )
    with chromium() as browser:
        page = browser.new_page()
        page.goto(f"{address}/{LITE}/book/pyodide.json")
        start = time.perf_counter()
        page.evaluate(BARE_PYODIDE, f"{address}/{LITE}/{OWN_RUNTIME}/")
        figures["bare Pyodide with the libraries, s"] = bare = time.perf_counter() - start
    return figures | {"first cell / bare Pyodide": figures["the first cell has run, s"] / bare}


if __name__ == "__main__":
    handler = partial(Counting, directory=SITE)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        visits = [first_visit(f"http://127.0.0.1:{server.server_port}") for _ in range(VISITS)]
        server.shutdown()
    print(f"\n{CHAPTER} in the browser: the median of {VISITS} first visits, and their range")
    for name in visits[0]:
        least, middle, most = (
            f(visit[name] for visit in visits) for f in (min, statistics.median, max)
        )
        print(f"{name:36}{middle:6.1f}  ({least:.1f} to {most:.1f})")
