// Shows a chapter's parts one slide at a time. publish/slides.py chooses them.
// They are moved out of the page and back, never copied, so an explorer keeps its setting.
"use strict";

function lectureDeck(article) {
  const SMALLEST_PX = 14; // a slide that needs smaller type scrolls instead
  const slides = [];
  for (const part of article.querySelectorAll(".lp-starts-slide, .lp-joins-slide")) {
    if (part.matches(".lp-starts-slide")) slides.push({ parts: [], heading: part.closest("section").querySelector("h1, h2, h3, h4") });
    slides.at(-1).parts.push(part);
  }

  const view = Object.assign(document.createElement("div"), { className: "lp-lecture" });
  Object.entries({ role: "dialog", "aria-modal": true, "aria-label": "Lecture view" }).forEach((pair) => view.setAttribute(...pair));
  view.innerHTML = `
    <h2 id="lp-slide-heading"></h2>
    <div class="lp-slide bd-article" role="group" aria-roledescription="slide" aria-labelledby="lp-slide-heading" tabindex="0"></div>
    <div class="lp-lecture-foot">
      <button type="button" data-go="out">Back to the page</button>
      <button type="button" data-go="back" aria-label="Previous slide"><i class="fa-solid fa-chevron-left"></i></button>
      <span role="status"><span class="lp-slide-count"></span><span class="visually-hidden"></span></span>
      <button type="button" data-go="on" aria-label="Next slide"><i class="fa-solid fa-chevron-right"></i></button>
    </div>`;
  const [heading, stage] = view.children;
  const [count, spoken] = view.querySelector("[role=status]").children;
  const button = (name) => view.querySelector(`[data-go=${name}]`);
  let places = []; // where each part on show belongs
  let covered = [];

  function putBack() {
    stage.querySelector("dialog[open]")?.close();
    places.forEach(([part, place]) => place.replaceWith(part));
    places = [];
  }

  function fit() {
    const boxes = [stage, ...stage.querySelectorAll("div.math mjx-container, .pst-scrollable-table-container")];
    const overflows = () =>
      stage.scrollHeight > stage.clientHeight + 1 || boxes.some((box) => box.scrollWidth > box.clientWidth + 1);
    stage.style.fontSize = "";
    let size = parseFloat(getComputedStyle(stage).fontSize);
    while (size > SMALLEST_PX && overflows()) stage.style.fontSize = `${(size = Math.max(SMALLEST_PX, size * 0.95))}px`;
  }

  // Other parameters stay exactly as they were written.
  function remember(number) {
    const address = new URL(location);
    const others = address.search.slice(1).split("&").filter((part) => part && !new URLSearchParams(part).has("slide"));
    address.search = [...others, ...(number ? [`slide=${number}`] : [])].join("&");
    address.hash = "";
    try {
      history.replaceState(history.state, "", address);
    } catch {} // Safari refuses when a held key turns slides too fast
  }

  const deck = {
    slides,
    view,
    stage,
    button,
    fit,
    index: -1,
    slideOf: (element) => slides.findIndex(({ parts }) => parts.some((part) => part.contains(element))),

    show(wanted) {
      const index = Math.max(0, Math.min(wanted, slides.length - 1));
      if (index === deck.index) return;
      if (!view.isConnected) {
        covered = [...document.body.children].filter((each) => !each.inert && !each.matches("[role=tooltip]"));
        covered.forEach((each) => (each.inert = true));
        document.documentElement.classList.add("lp-lecturing");
        document.body.append(view);
      }
      const keepsFocus = document.activeElement.matches("[data-go]");
      const slide = slides[(deck.index = index)];
      putBack();
      places = slide.parts.map((part) => [part, document.createComment("on a slide")]);
      places.forEach(([part, place]) => part.replaceWith(place));
      stage.append(...slide.parts);
      stage.querySelector("figure[data-explorer]")?.classList.add("lp-filling");
      heading.replaceChildren(...slide.heading.cloneNode(true).childNodes);
      heading.querySelector(".headerlink")?.remove();
      view.classList.toggle("lp-title-slide", index === 0);
      count.textContent = `${index + 1} of ${slides.length}`;
      spoken.textContent = `: ${heading.textContent}`;
      button("back").setAttribute("aria-disabled", index === 0);
      button("on").setAttribute("aria-disabled", index === slides.length - 1);
      fit();
      stage.scrollTop = 0;
      if (!keepsFocus) stage.focus({ preventScroll: true });
      remember(index + 1);
    },

    // Returns the element at which the page takes up the last slide.
    close() {
      const { parts, heading: title } = slides[deck.index];
      const place = deck.index ? parts[0] : title;
      putBack();
      article.querySelectorAll(".lp-filling").forEach((figure) => figure.classList.remove("lp-filling"));
      view.remove();
      covered.forEach((each) => (each.inert = false));
      document.documentElement.classList.remove("lp-lecturing", "lp-arriving");
      deck.index = -1;
      remember(null);
      return place;
    },
  };
  return deck;
}
