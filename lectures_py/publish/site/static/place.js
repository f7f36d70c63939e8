// Keeps the reader's place: for Back and reload in the history's entry, and for a later visit in memory.
"use strict";

(() => {
  const PAUSE_MS = 500;
  const LINE_PX = 70; // just under the bar
  const article = document.querySelector("article.bd-article");
  if (!article) return;
  const page = `${DOCUMENTATION_OPTIONS.pagename.split("/").at(-1)}.html`;
  const folds = () => [...article.querySelectorAll("section details:not(.lp-replies > *), .admonition.dropdown")];
  const isOpen = (fold) => fold.open ?? !fold.matches(".toggle-hidden");
  const open = (fold) => isOpen(fold) || (fold.matches("details") ? (fold.open = true) : fold.querySelector(".toggle-button").click());
  const blocks = [...article.querySelectorAll(":is(h1, h2, h3, p, pre, dt, summary, table, figure, div.math):not(.lp-verdict *, .lp-replies *)")];
  const FOLDED = "details:not([open]) > :not(summary), .toggle-hidden > :not(.admonition-title)";
  const inHistory = history.state?.view; // read before Sphinx's highlighting clears it
  const isLecture = () => document.documentElement.matches(".lp-lecturing");
  let timer;

  // The block at the top of the window, and how much of it has passed. That holds at any width.
  function look() {
    const isAhead = (each) => each.getBoundingClientRect().bottom > LINE_PX;
    // Sections that are not laid out yet can stay so.
    const passed = [...article.querySelectorAll(":scope > section > section")].findLast((each) => !isAhead(each));
    const from = passed ? blocks.findLastIndex((each) => passed.contains(each)) + 1 : 0;
    const index = blocks.findIndex((each, i) => i >= from && !each.closest(FOLDED) && isAhead(each));
    if (index < 0 || !scrollY) return { index: 0 };
    const { top, height } = blocks[index].getBoundingClientRect();
    return { index, part: (LINE_PX - top) / height };
  }

  function goTo({ index, part }) {
    if (part === undefined) return scrollTo({ top: 0, behavior: "instant" });
    const { top, height } = blocks[index].getBoundingClientRect();
    scrollBy({ top: top + part * height - LINE_PX, behavior: "instant" });
  }

  function note() {
    clearTimeout(timer);
    if (isLecture()) return;
    const view = { ...look(), of: blocks.length, opened: folds().flatMap((fold, i) => (isOpen(fold) ? [i] : [])) };
    history.replaceState({ ...history.state, view }, "");
    return view;
  }

  function noteForNextVisit() {
    const view = note();
    if (!view || !article.querySelector("h1 .section-number")) return;
    const section = blocks[view.index].closest("section:has(> :is(h1, h2, h3))");
    const anchor = blocks.findLast((each, i) => i <= view.index && each.matches("p[id]") && section.contains(each) && !each.closest(FOLDED));
    const titles = new Set([article, section].map((each) => each.querySelector("h1, h2, h3").textContent.replace(/#$/, "").trim()));
    const place = { address: `${page}#${(anchor ?? section).id}`, title: [...titles].join(": "), view, at: Date.now() };
    memory.change((state) => (state.place = place));
  }

  function noteSoon() {
    clearTimeout(timer);
    timer = setTimeout(noteForNextVisit, PAUSE_MS);
  }

  function offerToContinue() {
    const { place } = memory.read();
    document.querySelector(".lp-continue")?.remove();
    if (!place) return;
    const line = Object.assign(document.createElement("p"), { className: "lp-continue", textContent: "Continue at " });
    line.append(Object.assign(document.createElement("a"), { href: place.address, textContent: place.title }));
    article.querySelector("h1").after(line);
  }

  if (page === "index.html") document.addEventListener("lp-restored", offerToContinue);

  // When a phone is turned, every line is laid out anew, and the browser loses the place.
  let [width, seen, figure, turnedTo] = [innerWidth, { index: 0 }];
  addEventListener("resize", () => {
    if (width === (width = innerWidth) || !article.contains(blocks[seen.index])) return;
    if (figure) figure.scrollIntoView({ behavior: "instant" });
    else goTo(seen);
    turnedTo = scrollY;
  });
  addEventListener("scroll", () => {
    noteSoon();
    if (width !== innerWidth || scrollY === turnedTo) return;
    const isCentral = ({ top, bottom }) => top < innerHeight / 2 && bottom > innerHeight / 2;
    seen = look();
    const near = blocks.slice(Math.max(0, seen.index - 3), seen.index + 12);
    figure = near.find((each) => each.matches("[data-explorer]") && isCentral(each.getBoundingClientRect()));
  });

  addEventListener("click", ({ target }) => (target.closest?.("a[href]") ? note() : article.contains(target) && noteSoon()), true);
  addEventListener("beforeunload", note);
  // On going back within the page, Chromium scrolls to the address's anchor, however far the reader had read on.
  addEventListener("popstate", ({ state }) => state?.view?.of === blocks.length && !isLecture() && setTimeout(goTo, 0, state.view));

  addEventListener("load", () => {
    const { place } = memory.read();
    const view = inHistory ?? (place?.address === page + location.hash && !location.search && place.view);
    const target = document.querySelector(":target");
    // Another edition of the page has other blocks, and then only the anchor holds.
    if (view?.of !== blocks.length) return folds().filter((fold) => fold.contains(target) && fold !== target).forEach(open);
    folds().forEach((fold, i) => view.opened.includes(i) && open(fold));
    goTo(view);
    setTimeout(goTo, 0, view); // Chromium then restores its own pixel, which is wrong if the page's height changed
  });
})();
