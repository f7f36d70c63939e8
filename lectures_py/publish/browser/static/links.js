// Follow the book's references. Jupyter Notebook would drop the target of a link to another notebook.

const STUDENT_TAKES_OVER = ["wheel", "pointerdown", "keydown"];
let holding = new AbortController();

// Jupyter adds the cells a few at a time, typesets them later and only estimates the heights of
// those off the screen. No moment is safe for one scroll, so the cell is held at the top instead.
export function land(notebook, target) {
  const index = notebook.widgets.findIndex(({ model }) => target === `cell-id=${model.id}`);
  if (index < 0) return;
  // A student may have chosen the mode in which Jupyter holds the cell itself.
  if (notebook.viewModel.windowingActive) return notebook.setFragment(`#${target}`);
  notebook.activeCellIndex = index;
  notebook.deselectAll();

  const { node } = notebook.widgets[index];
  const measure = () => ({
    top: node.getBoundingClientRect().top,
    length: notebook.viewportNode.offsetHeight,
  });
  let held = measure();
  const resizes = new ResizeObserver(() => {
    node.scrollIntoView();
    held = measure();
    // Jupyter adds the next cells now, where it would have waited for an idle moment.
    if (!notebook.widgets.at(-1).node.isConnected) notebook.update();
  });
  // A search or a screen reader scrolls with no gesture: the cell moves, but nothing has resized.
  const wasScrolledAway = ({ top, length } = measure()) =>
    length === held.length && Math.abs(top - held.top) > 1;

  holding.abort();
  holding = new AbortController();
  const release = () => holding.abort();
  const options = { capture: true, passive: true, signal: holding.signal };
  holding.signal.onabort = () => resizes.disconnect();
  for (const name of STUDENT_TAKES_OVER) addEventListener(name, release, options);
  notebook.outerNode.addEventListener("scroll", () => wasScrolledAway() && release(), options);
  resizes.observe(notebook.viewportNode);
}

export function followLinks({ content: notebook, context }) {
  document.addEventListener(
    "click",
    (event) => {
      const address = event.target.closest?.(".jp-MarkdownOutput a[href*='#cell-id=']");
      if (!address) return;
      event.preventDefault();
      event.stopPropagation();
      const [file, at] = address.getAttribute("href").split("#");
      if (!file) return land(notebook, at);
      // The link's own address may be a blob by now, so the file's name comes from the source.
      const source = context.model.toString();
      const path = source.match(new RegExp(`\\(([\\w-]+\\.ipynb)#${at}\\)`))[1];
      open(`?${new URLSearchParams({ path, at })}`);
    },
    true,
  );
  land(notebook, new URLSearchParams(location.search).get("at"));
}
