// A formula, cell, table, preview or slide that scrolls by itself shows an arrow, and is reachable by keyboard.
"use strict";

function markScrolling(box) {
  const [hidden, passed, on, back] = box.matches(".bd-article")
    ? [box.scrollHeight - box.clientHeight, box.scrollTop, "down", "up"]
    : [box.scrollWidth - box.clientWidth, box.scrollLeft, "right", "left"];
  if (hidden <= 1) return delete box.dataset.more;
  box.tabIndex = 0;
  box.dataset.more = passed < hidden - 1 ? on : back;
}

// The arrow narrows its box, which must not happen inside the observer's own call.
const scrollWatcher = new ResizeObserver((entries) =>
  requestAnimationFrame(() => entries.forEach(({ target }) => markScrolling(target))),
);

function watchScrolling(root) {
  const boxes = "div.math mjx-container, pre, .cell_output > .output, .pst-scrollable-table-container";
  root.querySelectorAll(boxes).forEach((box) => scrollWatcher.observe(box));
}

watchScrolling(document);
addEventListener("scroll", ({ target }) => target.dataset?.more && markScrolling(target), true);
// A formula's box keeps its size when its font comes, but the formula does not.
document.fonts.addEventListener("loadingdone", () => {
  scrollWatcher.disconnect();
  watchScrolling(document);
});
