// The ways into, through and out of the lecture view: its button, the address, keys, swipes and links.
// This waits for the explorers, which must start while they are still in the page.
"use strict";

document.addEventListener("DOMContentLoaded", () => {
  const SWIPE_PX = 50;
  const MARGIN_PX = 16; // above the place to which the page returns
  const CLICKER = { PageDown: 1, PageUp: -1 };
  const KEYS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, Home: -Infinity, End: Infinity };
  const article = document.querySelector("article.bd-article");
  if (!article?.querySelector("template[data-slide]")) return;
  const opener = addBarButton("Lecture view", "fa-display");
  const slides = [];
  const deck = lectureDeck(article, slides);
  const { stage, step } = deck;
  let reading, entered;
  const open = async (index) => {
    await (reading ??= readSlides(article).then((all) => slides.push(...all)));
    deck.show(index);
  };
  const barHeight = () => document.querySelector(".bd-header-article").offsetHeight;
  const whileOpen = (type, handle, options) => addEventListener(type, (event) => deck.index < 0 || handle(event), options);
  const isModified = (event) => event.altKey || event.ctrlKey || event.metaKey;

  function leave() {
    const isAtStart = deck.index === 0;
    const wasALook = deck.index === entered?.index && innerWidth === entered.width;
    const place = deck.close();
    const top = isAtStart ? 0 : scrollY + place.getBoundingClientRect().top - barHeight() - MARGIN_PX;
    scrollTo({ top: wasALook ? entered.top : top, behavior: "instant" });
    if (isAtStart || wasALook) return opener.focus({ preventScroll: true });
    place.tabIndex = -1; // Tab goes on from here
    place.addEventListener("blur", () => place.removeAttribute("tabindex"), { once: true });
    place.focus({ preventScroll: true });
  }

  opener.addEventListener("click", async () => {
    const isAhead = (template) => placeOfSlide(template).getBoundingClientRect().bottom > barHeight() + 2 * MARGIN_PX;
    const index = [...article.querySelectorAll("template[data-slide]")].findIndex(isAhead);
    const top = scrollY;
    await open(index < 0 ? Infinity : index);
    entered = { index: deck.index, top, width: innerWidth };
  });
  deck.button("print").addEventListener("click", () => print());
  deck.button("out").addEventListener("click", leave);
  deck.button("back").addEventListener("click", () => step(-1));
  deck.button("on").addEventListener("click", () => step(1));

  // Captured, since a clicker must turn the slide whatever has the focus.
  whileOpen("keydown", (event) => {
    if (!CLICKER[event.key] || isModified(event)) return;
    event.preventDefault();
    step(CLICKER[event.key]);
  }, true);

  // Below the document, where Sphinx prevents the default of every Escape.
  document.documentElement.addEventListener("keydown", (event) => {
    const { key, target } = event;
    if (deck.index < 0 || event.defaultPrevented || isModified(event)) return;
    if (key === "Escape") return leave();
    if (key === "Tab") return keepFocusInside(event);
    const by = key === " " ? (event.shiftKey ? -1 : 1) : KEYS[key];
    const ownKey = key === " " ? "button, summary, select, input:not([type=range])" : "input, select";
    if (!by || target.closest(ownKey) || scrolls(target, key)) return;
    event.preventDefault();
    step(by);
  });

  function scrolls(target, key) {
    const room = {
      ArrowUp: stage.scrollTop,
      ArrowDown: stage.scrollHeight - stage.clientHeight - stage.scrollTop,
      ArrowLeft: target.scrollLeft,
      ArrowRight: target.scrollWidth - target.clientWidth - target.scrollLeft,
    };
    return stage.contains(target) && room[key] > 2;
  }

  function keepFocusInside(event) {
    const [from, to] = event.shiftKey ? [stage, deck.button("on")] : [deck.button("on"), stage];
    if (event.target !== from) return;
    event.preventDefault();
    to.focus();
  }

  // A finger that drags a mark, a slider or a wide formula, or that pans a zoomed page, is not swiping.
  let swipe = null;
  whileOpen("touchstart", ({ target, touches }) => {
    const formula = target.closest("div.math mjx-container");
    const isTaken = target.closest("[data-explorer] :is(svg, input)") || formula?.scrollWidth > formula?.clientWidth + 1;
    const isFree = touches.length === 1 && !isTaken && deck.view.contains(target) && visualViewport.scale < 1.05;
    swipe = isFree ? { x: touches[0].clientX, y: touches[0].clientY } : null;
  });
  whileOpen("touchend", ({ changedTouches: [touch] }) => {
    if (!swipe) return;
    const [across, down] = [touch.clientX - swipe.x, touch.clientY - swipe.y];
    if (Math.abs(across) > Math.max(SWIPE_PX, 2 * Math.abs(down))) step(-Math.sign(across));
  });

  // A link within the chapter goes to its target's slide, or back to the page if it is on none.
  whileOpen("click", (event) => {
    if (event.target.closest("[data-prediction] button")) return deck.fit();
    const link = event.target.closest("a[href]");
    if (!link?.hash || link.pathname !== location.pathname || isModified(event) || event.shiftKey) return;
    if (event.defaultPrevented && !link.matches(".lp-set")) return; // a tap that opened a preview
    const target = document.getElementById(decodeURIComponent(link.hash.slice(1)));
    const showing = slides.flatMap((slide, i) => (slide.shows(target?.id ?? "") ? [i] : []));
    const index = showing.find((i) => i >= deck.index) ?? showing.at(-1) ?? -1;
    if (index < 0) {
      deck.close();
      return target?.scrollIntoView({ behavior: "instant" });
    }
    event.preventDefault();
    deck.show(index);
    if (link.matches(".lp-set")) explorerOf(link)?.follow(link.search, link.dataset.sets);
  });

  whileOpen("resize", deck.fit);
  whileOpen("beforeprint", () => document.body.append(deck.handout()));
  addEventListener("afterprint", () => document.querySelector(".lp-handout")?.remove());
  document.fonts.addEventListener("loadingdone", () => deck.index < 0 || deck.fit());

  const remembered = new URLSearchParams(location.search).get("slide");
  if (/^\d+$/.test(remembered)) open(remembered - 1);
});
