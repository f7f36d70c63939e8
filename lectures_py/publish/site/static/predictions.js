// A prediction shows the reply to a choice once the reader has pressed it.
"use strict";

{
  const CHOICE = "[data-prediction] .lp-choices > button";
  const STEPS = { ArrowDown: 1, ArrowUp: -1 };

  for (const button of document.querySelectorAll(CHOICE)) {
    button.disabled = false;
    button.setAttribute("aria-pressed", "false");
  }

  document.addEventListener("click", ({ target }) => {
    const chosen = target.closest?.(CHOICE);
    if (!chosen) return;
    const prediction = chosen.closest("[data-prediction]");
    const status = prediction.querySelector(".lp-verdict");
    const reply = prediction.querySelector(`[data-reply="${chosen.value}"]`);
    // Replies are moved and not copied, so that their formulas and links stay live.
    const last = status.firstElementChild;
    if (last) prediction.querySelector(`[data-choice="${last.dataset.reply}"]`).append(last);
    status.append(reply);
    for (const button of chosen.parentNode.children) button.setAttribute("aria-pressed", button === chosen);
    chosen.classList.toggle("lp-right", reply.classList.contains("lp-right"));
    status.scrollIntoView({ block: "nearest" });
  });

  // Captured, so that these keys do not also turn a slide.
  addEventListener(
    "keydown",
    (event) => {
      const step = STEPS[event.key];
      if (!step || !event.target.matches?.(CHOICE) || event.altKey || event.ctrlKey || event.metaKey) return;
      const buttons = [...event.target.parentNode.children];
      buttons.at((buttons.indexOf(event.target) + step) % buttons.length).focus();
      event.preventDefault();
      event.stopPropagation();
    },
    true,
  );
}
