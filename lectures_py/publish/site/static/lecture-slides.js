// Fills a written slide with what it calls in, and takes it through its steps.
// A step is an item of a numbered list, or the answer to a prediction.
"use strict";

// Resolves when the results that are called in from other chapters have come.
async function readSlides(article) {
  const templates = [...article.querySelectorAll("template[data-slide]")];
  const places = templates.flatMap(({ content }) => [...content.querySelectorAll("[data-show][data-preview]")]);
  const loaded = await Promise.all(places.map(loadPreview));
  const elsewhere = new Map(places.map((place, i) => [place.dataset.show, loaded[i] ?? "<p>(not available)</p>"]));

  // A copy, except for a figure, which keeps its setting. `borrow` takes that from the page.
  function called({ dataset }, borrow) {
    if (dataset.preview) return previewContent(elsewhere.get(dataset.show), location);
    const element = document.getElementById(dataset.show);
    if (element.matches("figure")) {
      const figure = borrow(element);
      const kept = dataset.only?.split(" ");
      figure.querySelectorAll(".lp-panels > svg").forEach((svg, i) => svg.classList.toggle("lp-left-out", !!kept && !kept.includes(`${i + 1}`)));
      return figure;
    }
    const marked = element.matches("span:empty") ? element.parentNode : element; // if it has two labels
    const copy = (marked.matches(".cell") ? marked.querySelector(".cell_output") : marked).cloneNode(true);
    [copy, ...copy.querySelectorAll("[id]")].forEach((each) => each.removeAttribute("id"));
    if (copy.matches("[data-prediction]")) showReply(copy);
    return copy;
  }

  return templates.map((template) => ({
    template,
    shows: (id) => !!template.content.querySelector(`[data-show="${CSS.escape(id)}"]`),
    fill(box, borrow) {
      const [title, ...parts] = document.importNode(template.content, true).children;
      box.replaceChildren(...parts);
      for (const place of box.querySelectorAll("[data-show]")) {
        const alone = place.parentNode.childNodes.length === 1 && place.parentNode.matches("p");
        (alone ? place.parentNode : place).replaceWith(called(place, borrow));
      }
      const items = [...box.querySelectorAll(":scope > ol > li")];
      const prediction = box.querySelector("[data-prediction]");
      const hasFigure = !!box.querySelector("figure");
      // Under a figure one step shows at a time. There, or under a bare title, the first is there from the start.
      const first = hasFigure || box.firstElementChild?.matches("ol") ? 1 : 0;
      return {
        title: title.childNodes,
        last: Math.max(0, items.length - first) + !!prediction,
        take(step) {
          const reached = Math.min(step + first, items.length);
          items.forEach((item, i) => item.classList.toggle("lp-waiting", i >= reached || (hasFigure && i < reached - 1)));
          const link = hasFigure && items[reached - 1]?.querySelector("a.lp-set");
          if (link) explorerOf(link)?.follow(link.search, link.dataset.sets);
          const right = prediction?.querySelector(".lp-reply.lp-right").dataset.reply;
          if (prediction) showReply(prediction, step === this.last ? right : null);
        },
      };
    },
  }));
}
