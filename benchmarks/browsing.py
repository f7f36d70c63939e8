"""Slider redraws against a stock matplotlib redraw, and what a page costs to load. Build first."""

import gzip
import io
import statistics
import time
from functools import partial
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

import matplotlib.pyplot as plt
import numpy as np

import lectures_py as lp
from lectures_py import explorers
from lectures_py.publish.chromium import chromium

SITE = Path("_build/html").resolve()
MOVES = 9
LOADS = 9
SLOWDOWN = 4  # a desktop's CPU, made like a phone's
SCREENS = {"width": 375, "height": 700}, {"width": 1366, "height": 768}

# A move's cost is its handler plus the frame that follows, up to the end of painting.
TIME_MOVES = """async (input, moves) => {
  const times = [], channel = new MessageChannel();
  for (let i = 0; i < moves; i++) {
    await new Promise(done => setTimeout(done, 50));
    await new Promise(done => requestAnimationFrame(done));
    const start = performance.now();
    input.value = +input.min + (input.max - input.min) * i / (moves - 1);
    input.dispatchEvent(new Event('input', {bubbles: true}));
    await new Promise(done => { channel.port1.onmessage = done; channel.port2.postMessage(0); });
    times.push(performance.now() - start);
  }
  return times;
}"""

# A page is ready when its scripts have run, its fonts have come and it is painted. What lies far
# from the window is laid out later, in idle time. Every shift until then counts.
TIME_LOAD = """async () => {
  const painted = () => new Promise(done => requestAnimationFrame(() => setTimeout(done)));
  await document.fonts.ready;
  await painted();
  const ready = performance.now();
  while (document.documentElement.classList.contains('lp-arriving')) await painted();
  await painted();
  const shifts = new PerformanceObserver(() => {});
  shifts.observe({type: 'layout-shift', buffered: true});
  return [ready, performance.now(), shifts.takeRecords().reduce((sum, s) => sum + s.value, 0)];
}"""


def median_ms(move, stops):
    times = []
    for stop in stops:
        start = time.perf_counter()
        move(stop)
        times.append(time.perf_counter() - start)
    return 1000 * statistics.median(times)


def stock_redraw(explorer, state):
    """What `interact` does: evaluate, plot a new figure, and render it as a PNG."""
    frame, count = explorer.evaluate(**state), len(explorer.panels)
    figure, axes = plt.subplots(1, count, figsize=(3.7 * count, 3), squeeze=False)
    for panel, ax in zip(explorer.panels, axes[0], strict=True):
        for mark in panel.marks:
            ax.plot(*mark.outline(frame[mark.key], panel.xlim, panel.ylim), label=mark.label)
        ax.set(xscale=panel.xscale, yscale=panel.yscale, xlim=panel.xlim, ylim=panel.ylim)
        ax.set(xlabel=panel.xlabel, ylabel=panel.ylabel)
        if any(mark.label for mark in panel.marks):
            ax.legend(loc="upper right")
    figure.savefig(io.BytesIO(), format="png", bbox_inches="tight")
    plt.close(figure)


def notebook_ms(explorer):
    """The kernel's time for first visits to its slowest slider's stops, and a stock redraw's."""
    controls, found = explorer.widget().children[0].children[0].children, []
    for slider, control in zip(explorer.sliders, controls, strict=True):
        others = [stop for stop in slider.stops if stop != slider.default]
        stops = others[:: max(len(others) // MOVES, 1)]
        found.append((median_ms(partial(setattr, control, "value"), stops), slider.name, stops))
        control.value = slider.default
    ours, name, stops = max(found)
    return ours, median_ms(lambda stop: stock_redraw(explorer, {name: stop}), stops)


def browse(browser, path):
    """Return the compressed bytes that a page loads, and each of its explorers' redraw time."""
    page, loaded = browser.new_page(viewport={"width": 1400, "height": 900}), set()
    page.on("request", lambda request: loaded.add(url2pathname(urlsplit(request.url).path)))
    page.goto(path.as_uri())
    page.evaluate(TIME_LOAD)
    times = {}
    for figure in page.locator("[data-explorer]:visible").all():
        figure.scroll_into_view_if_needed()
        moves = figure.locator("input").first.evaluate(TIME_MOVES, MOVES)
        times[figure.get_attribute("data-explorer")] = statistics.median(moves)
    page.close()
    return sum(compressed_bytes(Path(file)) for file in loaded), times


def slow_load(browser, path, screen):
    """Milliseconds until a page is ready and until all of it is laid out, and its layout shift."""
    page = browser.new_page(viewport=screen)
    tools = page.context.new_cdp_session(page)
    tools.send("Emulation.setCPUThrottlingRate", {"rate": SLOWDOWN})
    page.goto(path.as_uri())
    figures = page.evaluate(TIME_LOAD)
    page.close()
    return figures


def compare_loads(browser, screen):
    """Load the front page and the chapter with the most markup, turn about."""
    longest = max(SITE.glob("book/*.html"), key=lambda path: path.read_bytes().count(b"<"))
    paths = SITE / "book/index.html", longest
    rounds = [[slow_load(browser, path, screen) for path in paths] for _ in range(LOADS)]
    ready, laid_out, shift = np.transpose(rounds, (2, 0, 1))
    table = {
        f"{screen['width']} px, CPU slowed {SLOWDOWN} times": [path.stem for path in paths],
        "ready, s": np.median(ready, axis=0) / 1000,
        "all laid out, s": np.median(laid_out, axis=0) / 1000,
        "worst layout shift": shift.max(axis=0),
    }
    print("\n" + lp.format_table(table, ".3f"))
    ratio = np.median(ready[:, 1] / ready[:, 0])
    print(f"\n{longest.stem} is ready in {ratio:.2f} times the front page's time (target 1.5)")


def compressed_bytes(path):
    return len(gzip.compress(path.read_bytes(), 6))


if __name__ == "__main__":
    plt.switch_backend("agg")
    weights, site = {}, {}
    with chromium() as browser:
        for screen in SCREENS:
            compare_loads(browser, screen)
        for path in sorted(SITE.glob("book/*.html")):
            weights[path.stem], times = browse(browser, path)
            site |= times
    catalog = explorers.catalog()
    ours, stock = np.transpose([notebook_ms(explorer) for explorer in catalog.values()])
    on_site = np.array([site[name] for name in catalog])
    data = [compressed_bytes(next(SITE.glob(f"_static/explorers/{name}-*.js"))) for name in catalog]
    columns = {
        "stock ms": stock,
        "site ms": on_site,
        "site, times faster": stock / on_site,
        "notebook ms": ours,
        "notebook, times faster": stock / ours,
        "data kB": np.divide(data, 1000),
    }
    summaries = {"least": np.min, "median": np.median, "most": np.max}
    rows = {key: [*each, *(f(each) for f in summaries.values())] for key, each in columns.items()}
    print("\n" + lp.format_table({"explorer": [*catalog, *summaries], **rows}, ".1f"))
    heaviest = max(weights, key=weights.get)
    print(f"\nheaviest first load: {heaviest}, {weights[heaviest] / 1e6:.2f} MB compressed")
