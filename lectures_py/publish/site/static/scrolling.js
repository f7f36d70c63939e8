// A formula, cell or table that scrolls by itself must be reachable by keyboard.
"use strict";

const scrollWatcher = new ResizeObserver((entries) => {
  for (const { target } of entries) {
    if (target.scrollWidth > target.clientWidth) target.tabIndex = 0;
  }
});

function watchScrolling(root) {
  const boxes = "div.math mjx-container, pre, .cell_output > .output, .pst-scrollable-table-container";
  root.querySelectorAll(boxes).forEach((box) => scrollWatcher.observe(box));
}

watchScrolling(document);
