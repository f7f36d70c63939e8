// Play, Pin and Full screen.
"use strict";

function addPlay(explorer) {
  const SWEEP_MS = 5000;
  const LONGEST_STEP_MS = 700;
  const button = explorer.button("play");
  let timer = null;
  let paused = ""; // where the last sweep got to, so that Play can go on from there

  const place = () => `${explorer.lastTouched} ${explorer.setting()}`;
  const run = (started) => {
    clearInterval(timer);
    timer = started;
    button.setAttribute("aria-pressed", timer !== null);
    explorer.figure.querySelector(".lp-readouts").setAttribute("aria-busy", timer !== null);
  };

  button.addEventListener("click", () => {
    if (timer !== null) return run(null);
    const slider = explorer.lastTouched;
    const count = explorer.data.values[slider].length;
    const next = () => (explorer.setting()[slider] + 1) % count;
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return explorer.move(slider, next());
    const go = (stop) => {
      explorer.move(slider, stop);
      paused = place();
      if (stop === count - 1) run(null);
    };
    run(setInterval(() => go(next()), Math.min(SWEEP_MS / count, LONGEST_STEP_MS)));
    go(paused === place() ? next() : 0);
  });

  for (const type of ["pointerdown", "keydown", "input", "click"]) {
    const touched = ({ target, key }) => {
      if (timer !== null && (target !== button || key === "Escape")) run(null);
      const slider = explorer.controls.indexOf(target);
      if (slider >= 0 && !target.options && type !== "keydown") explorer.lastTouched = slider;
    };
    document.addEventListener(type, touched, { capture: true });
  }
  run(null);
}

function addPin(explorer) {
  const button = explorer.button("pin");
  let copies = [];

  const pin = (wanted) => {
    explorer.pinned = wanted ? explorer.setting() : null;
    copies.forEach((copy) => copy.parentNode.remove());
    copies = (wanted ? explorer.marks : []).map(({ path }) => {
      const faint = panelGeometry.add(path.parentNode, "g", { class: "lp-pinned" });
      const copy = faint.appendChild(path.cloneNode());
      copy.removeAttribute("data-mark");
      // A faint area would be lost inside the new one, so it is outlined.
      if (copy.style.fill !== "none") copy.style.cssText = "fill: none; stroke: var(--lp-ink); stroke-width: 1.2";
      path.before(faint);
      return copy;
    });
    const words = explorer.setting().map((stop, i) => {
      const label = explorer.controls[i].previousElementSibling.textContent;
      return `${label} = ${explorer.data.stops[i][stop]}`;
    });
    explorer.standingNote = wanted ? `Pinned: ${words.join(", ")}` : "";
    explorer.say();
    button.setAttribute("aria-pressed", wanted);
    hideUnmoved();
  };
  // A copy under its own mark would only darken it.
  const hideUnmoved = () =>
    copies.forEach((copy, i) => {
      copy.style.visibility = copy.getAttribute("d") === explorer.marks[i].path.getAttribute("d") ? "hidden" : "";
    });

  button.addEventListener("click", () => {
    pin(!copies.length);
    explorer.showNote();
  });
  explorer.button("reset").addEventListener("click", () => pin(false));
  explorer.afterRedraw.push(hideUnmoved);
  explorer.pin = pin;
  pin(false);
}

function addFullScreen({ figure, button: find }) {
  const button = find("fill");
  let restore = null;
  let dialog = null;

  function fill() {
    const holder = figure.parentNode;
    holder.style.minHeight = `${holder.offsetHeight}px`; // the page keeps its place
    figure.classList.add("lp-filling");
    button.setAttribute("aria-pressed", true);
    restore = () => {
      dialog?.replaceWith(figure);
      figure.classList.remove("lp-filling");
      holder.style.minHeight = "";
      button.setAttribute("aria-pressed", false);
      button.focus({ preventScroll: true });
      restore = dialog = null;
    };
  }

  // An iPhone has no Fullscreen API, and a frame may be refused it.
  function fillWindow() {
    dialog = Object.assign(document.createElement("dialog"), { className: "lp-window" });
    dialog.setAttribute("aria-label", "Figure");
    dialog.addEventListener("close", restore);
    figure.replaceWith(dialog);
    dialog.append(figure);
    dialog.showModal();
    button.focus();
  }

  button.setAttribute("aria-pressed", false);
  button.addEventListener("click", () => {
    if (dialog) return dialog.close();
    if (restore) return document.fullscreenElement === figure && document.exitFullscreen();
    fill();
    if (figure.requestFullscreen) figure.requestFullscreen().catch(fillWindow);
    else fillWindow();
  });
  addEventListener("popstate", () => restore && button.click());
  document.addEventListener("fullscreenchange", () => document.fullscreenElement === figure || dialog || restore?.());
}
