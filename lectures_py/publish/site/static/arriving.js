// While <html> has the class lp-arriving, only the sections near the window are laid out.
// This lays out the rest when the browser is idle, or at once if the reader clicks.
"use strict";

(() => {
  const PAUSE_MS = 500;
  const page = document.documentElement.classList;
  const waiting = [...document.querySelectorAll(".bd-article > section > section")];
  const whenIdle = (step) => requestAnimationFrame(() => (window.requestIdleCallback ?? setTimeout)(step));
  const finish = () => page.remove("lp-arriving");

  function layOutNext() {
    if (!waiting.length || !page.contains("lp-arriving")) return finish();
    waiting.shift().classList.add("lp-arrived");
    whenIdle(layOutNext);
  }

  window.addEventListener("load", () => setTimeout(whenIdle, PAUSE_MS, layOutNext));
  window.addEventListener("click", finish, { capture: true, once: true });
})();
