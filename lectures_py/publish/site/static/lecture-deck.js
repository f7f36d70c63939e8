// Shows a chapter's slides one at a time, or all of them as a handout.
"use strict";

function lectureDeck(article, slides) {
  const SMALLEST_PX = 16; // a slide that needs smaller type scrolls instead
  const view = Object.assign(document.createElement("div"), { className: "lp-lecture" });
  Object.entries({ role: "dialog", "aria-modal": true, "aria-label": "Lecture view" }).forEach((pair) => view.setAttribute(...pair));
  view.innerHTML = `
    <h2 id="lp-slide-heading"></h2>
    <div class="lp-slide bd-article" role="group" aria-roledescription="slide" aria-labelledby="lp-slide-heading" tabindex="0"></div>
    <div class="lp-lecture-foot">
      <button type="button" data-go="out">Back to the page</button>
      <button type="button" data-go="print">Handout</button>
      <span class="lp-chapter"></span>
      <button type="button" data-go="back" aria-label="Previous slide"><i class="fa-solid fa-chevron-left"></i></button>
      <span role="status"><span class="lp-slide-count"></span><span class="visually-hidden"></span></span>
      <button type="button" data-go="on" aria-label="Next slide"><i class="fa-solid fa-chevron-right"></i></button>
    </div>`;
  const [heading, stage] = view.children;
  const [count, spoken] = view.querySelector("[role=status]").children;
  const button = (name) => view.querySelector(`[data-go=${name}]`);
  const chapter = article.querySelector("h1").textContent.replace(/#$/, "");
  view.querySelector(".lp-chapter").textContent = chapter;
  let places = []; // where each figure on show belongs
  let covered = [];
  let shown, step;

  function borrow(figure) {
    places.push([figure, figure.parentNode.insertBefore(document.createComment("on a slide"), figure)]);
    figure.querySelector("[data-explorer]")?.classList.add("lp-filling");
    return figure;
  }

  function putBack() {
    for (const [figure, place] of places.splice(0)) {
      figure.querySelectorAll(".lp-filling, .lp-left-out").forEach((each) => each.classList.remove("lp-filling", "lp-left-out"));
      place.replaceWith(figure);
    }
  }

  function fit() {
    const boxes = [stage, ...stage.querySelectorAll("div.math mjx-container, pre, .pst-scrollable-table-container")];
    const overflows = () =>
      stage.scrollHeight > stage.clientHeight + 1 || boxes.some((box) => box.scrollWidth > box.clientWidth + 1);
    stage.style.fontSize = "";
    delete stage.dataset.more;
    let size = parseFloat(getComputedStyle(stage).fontSize);
    while (size > SMALLEST_PX && overflows()) stage.style.fontSize = `${(size = Math.max(SMALLEST_PX, size * 0.95))}px`;
    boxes.forEach(markScrolling);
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

  function take(wanted) {
    shown.take((step = wanted));
    button("back").setAttribute("aria-disabled", deck.index === 0 && !step);
    button("on").setAttribute("aria-disabled", deck.index === slides.length - 1 && step === shown.last);
    fit();
  }

  const deck = {
    view,
    stage,
    button,
    fit,
    index: -1,

    show(wanted, isBackwards) {
      const index = Math.max(0, Math.min(wanted, slides.length - 1));
      if (index === deck.index) return;
      if (!view.isConnected) {
        covered = [...document.body.children].filter((each) => !each.inert && !each.matches("[role=tooltip]"));
        covered.forEach((each) => (each.inert = true));
        document.documentElement.classList.add("lp-lecturing");
        document.body.append(view);
      }
      const keepsFocus = document.activeElement.matches("[data-go]");
      putBack();
      shown = slides[(deck.index = index)].fill(stage, borrow);
      heading.replaceChildren(...shown.title);
      count.textContent = `${index + 1} of ${slides.length}`;
      spoken.textContent = `: ${heading.textContent}`;
      stage.scrollTop = 0;
      take(isBackwards ? shown.last : 0);
      if (!keepsFocus) stage.focus({ preventScroll: true });
      remember(index + 1);
    },

    step(by) {
      if (step + by >= 0 && step + by <= shown.last) take(step + by);
      else deck.show(deck.index + by, by === -1);
    },

    // Every slide with all its steps, and each figure as a still of its last step.
    handout() {
      const sheet = Object.assign(document.createElement("div"), { className: "lp-handout bd-article" });
      sheet.append(Object.assign(document.createElement("h1"), { textContent: chapter }));
      const [index, reached, settings] = [deck.index, step, siteExplorers.map((each) => each.setting())];
      slides.forEach((slide, number) => {
        putBack();
        const filled = slide.fill(stage, borrow);
        filled.take(stage.querySelector("[data-prediction]") ? 0 : filled.last);
        const title = document.createElement("h2");
        title.append(`${number + 1}. `, ...filled.title);
        sheet.append(previewContent(`<section>${title.outerHTML}${stage.innerHTML}</section>`, location));
      });
      deck.index = -1;
      deck.show(index);
      take(reached);
      siteExplorers.forEach((each, i) => each.set(settings[i]));
      return sheet;
    },

    // Returns the element at which the page takes up the last slide.
    close() {
      const { template } = slides[deck.index];
      putBack();
      view.remove();
      covered.forEach((each) => (each.inert = false));
      document.documentElement.classList.remove("lp-lecturing", "lp-arriving");
      deck.index = -1;
      remember(null);
      return placeOfSlide(template);
    },
  };
  return deck;
}

// A slide is written just after the text that it summarises.
function placeOfSlide(template) {
  let place = template;
  while (place.previousElementSibling && !place.offsetHeight) place = place.previousElementSibling;
  return place;
}
