// Loads what a reference points to, and makes it fit to show on any page.
// previews.py stores each as a script, since a page opened from disk cannot fetch.
"use strict";

const storedPreviews = new Map();

function storePreview(html) {
  document.currentScript.html = html;
}

// Resolves to the target's HTML, or to nothing if it cannot be had.
function loadPreview(link) {
  const src = new URL(link.dataset.preview, location).href;
  if (!storedPreviews.has(src)) {
    const script = Object.assign(document.createElement("script"), { src });
    storedPreviews.set(src, new Promise((done) => {
      script.onload = script.onerror = () => {
        script.remove();
        if (!script.html) storedPreviews.delete(src);
        done(script.html);
      };
    }));
    document.head.append(script);
  }
  return storedPreviews.get(src);
}

function previewContent(html, address) {
  const PAGE_ONLY = "script, form, .headerlink, .solution, .lp-answer-link, .lp-controls, .lp-actions, .lp-handle";
  const { content } = Object.assign(document.createElement("template"), { innerHTML: html });
  const each = (selector, change) => content.querySelectorAll(selector).forEach(change);
  each(PAGE_ONLY, (part) => part.remove());
  each("[data-explorer]", (figure) => {
    const still = document.createElement("div");
    still.dataset.panels = figure.dataset.panels;
    still.append(...figure.childNodes);
    figure.replaceWith(still);
  });
  content.firstElementChild.removeAttribute("role"); // a citation has left its list
  each("[id]:not(svg *)", (part) => part.removeAttribute("id"));
  // The same picture may be on this page too.
  each("svg [id]", (part) => (part.id = `preview-${part.id}`));
  each("svg *", (part) => {
    for (const attribute of part.attributes) {
      const pointer = attribute.localName === "href" ? /^#/ : /url\(#/g;
      attribute.value = attribute.value.replace(pointer, "$&preview-");
    }
  });
  each("a[href]:not(svg *)", (link) => (link.href = new URL(link.getAttribute("href"), address)));
  each("img", (image) => (image.src = new URL(image.getAttribute("src"), address)));
  return content;
}
