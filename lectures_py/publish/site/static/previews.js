// Shows what a reference points to beside it, on hover, on focus or on a first tap.
"use strict";

(() => {
  const [OPEN_MS, CLOSE_MS] = [150, 300]; // a passing pointer opens nothing, and can cross the gap
  const [GAP_PX, EDGE_PX] = [4, 8];
  const box = Object.assign(document.createElement("div"), { id: "lp-preview", className: "lp-preview" });
  box.setAttribute("role", "tooltip");
  box.innerHTML = '<div class="bd-article"></div><a class="lp-preview-link"></a>';
  const [body, onward] = box.children;
  const reference = (target) => target?.closest?.("a[data-preview]");
  const on = (type, handle) => addEventListener(type, handle, true);
  let link = null; // whose preview is open, or on its way
  let timer, isTouch, backGesture;

  async function open(wanted) {
    clearTimeout(timer);
    if (wanted === link) return;
    close();
    link = wanted;
    const html = await loadPreview(wanted);
    if (link !== wanted) return;
    if (!html) {
      close();
      if (isTouch) location.assign(wanted.href); // the tap was held back for nothing
      return;
    }
    body.replaceChildren(previewContent(html, link.href));
    body.removeAttribute("tabindex");
    onward.href = link.href;
    onward.textContent = `Go to ${nameOf(body.firstElementChild)}`;
    link.removeAttribute("title"); // a citation's own tooltip would cover this one
    link.setAttribute("aria-describedby", box.id);
    (link.closest("[role=dialog], dialog, main") ?? document.body).append(box);
    place();
    watchScrolling(body);
    // Android's Back closes it, and does not leave the page.
    if (isTouch && window.CloseWatcher) backGesture = Object.assign(new CloseWatcher(), { onclose: close });
  }

  function nameOf(target) {
    if (target.matches(".citation")) return "the bibliography";
    if (target.matches(".glossary")) return "the glossary";
    if (target.matches(".math")) return `equation ${target.querySelector(".eqno")?.textContent ?? ""}`;
    return target.querySelector(".caption-number")?.textContent.trim() ?? "it";
  }

  function close() {
    clearTimeout(timer);
    if (box.contains(document.activeElement)) link.focus({ preventScroll: true });
    link?.removeAttribute("aria-describedby");
    link = null;
    backGesture?.destroy();
    box.remove();
  }

  // Below the reference if it fits, or else on the side with more room. Under a finger, which
  // needs no way to it, a preview that fits on neither side of a short screen covers the reference.
  function place() {
    if (!box.isConnected) return;
    const { clientWidth, clientHeight } = document.documentElement;
    const { top, bottom, left, right } = link.getBoundingClientRect();
    if (bottom <= 0 || top >= clientHeight) return close();
    const [above, below] = [top, clientHeight - bottom].map((room) => room - GAP_PX - EDGE_PX);
    delete body.dataset.more;
    const height = box.offsetHeight + body.scrollHeight - body.clientHeight;
    const isBelow = height <= below || below >= above;
    const covers = isTouch && clientHeight < clientWidth && height > Math.max(above, below);
    box.style.maxHeight = `${covers ? clientHeight - 2 * EDGE_PX : isBelow ? below : above}px`;
    box.style.top = `${covers ? EDGE_PX : isBelow ? bottom + GAP_PX : top - GAP_PX - box.offsetHeight}px`;
    const centred = (left + right - box.offsetWidth) / 2;
    box.style.left = `${Math.max(EDGE_PX, Math.min(centred, clientWidth - box.offsetWidth - EDGE_PX))}px`;
    markScrolling(body);
  }

  on("pointerover", ({ target, relatedTarget, pointerType, buttons }) => {
    if (pointerType === "touch" || buttons) return;
    isTouch = false;
    const wanted = reference(target);
    if (wanted && wanted === reference(relatedTarget)) return;
    clearTimeout(timer);
    if (wanted) timer = setTimeout(open, OPEN_MS, wanted);
    else if (!box.contains(target) && !link?.matches(":focus-visible")) timer = setTimeout(close, CLOSE_MS);
  });

  on("focusin", ({ target }) => {
    if (box.contains(target) || target === link) return;
    if (reference(target)?.matches(":focus-visible")) open(target);
    else if (!target.contains(box)) close(); // a press on the preview focuses what is around it
  });

  on("pointerdown", ({ target, pointerType }) => {
    isTouch = pointerType !== "mouse";
    if (!box.contains(target) && reference(target) !== link) close();
  });

  on("click", (event) => {
    const wanted = reference(event.target);
    if (wanted && wanted !== link && isTouch) {
      event.preventDefault();
      open(wanted);
    } else if (event.target.closest?.("a[href]")) setTimeout(close); // once the link is followed
  });

  on("keydown", (event) => {
    isTouch = false;
    if (event.key === "Escape") {
      if (box.isConnected) event.stopImmediatePropagation(); // a lecture stays open
      close();
    } else if (event.key === "Tab" && box.isConnected) {
      // The preview is last in the page, but its turn is just after its reference.
      const stops = [link, ...box.querySelectorAll("a[href], [tabindex='0']")];
      const at = stops.indexOf(event.target);
      const next = at < 0 ? null : stops[at + (event.shiftKey ? -1 : 1)];
      if (!next) return close();
      event.preventDefault();
      event.stopPropagation();
      next.focus({ preventScroll: next === link });
    } else if (/^(Arrow|Page|Home|End| )/.test(event.key) && !box.contains(event.target)) {
      close(); // the page or the slide is about to move on
    }
  });

  on("scroll", ({ target }) => box.contains(target) || place());
  addEventListener("resize", place);
})();
