// Lists what ranking.js finds. The query only ever goes into the page as text.
"use strict";

(() => {
  const [LONGEST_QUERY, MOST_RESULTS, BEFORE, EXCERPT] = [100, 40, 80, 260];
  const FORMULA = "\ufffc";
  const query = (new URLSearchParams(location.search).get("q") ?? "").trim().slice(0, LONGEST_QUERY);
  const make = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };

  // The part of a passage around its first match, cut at spaces, with matches marked.
  function excerpt({ text, formulas }, wanted) {
    const any = new RegExp(wanted.map(({ source }) => source).join("|"), "gu");
    const first = text.length > EXCERPT ? fold(text).search(any) : 0;
    const start = first > BEFORE ? text.lastIndexOf(" ", first - BEFORE) + 1 : 0;
    const end = Math.max(text.indexOf(" ", start + EXCERPT), 0) || text.length;
    const shown = text.slice(start, end);
    let next = text.slice(0, start).split(FORMULA).length - 1;
    const typeset = (piece) =>
      piece.split(FORMULA).flatMap((words, i) => (i ? [make("span", { innerHTML: `<math>${formulas[next++]}</math>` }), words] : [words]));
    const cuts = [...fold(shown).matchAll(any)].flatMap((match) => [match.index, match.index + match[0].length]);
    const pieces = [0, ...cuts].map((from, i) => shown.slice(from, cuts[i]));
    const marked = pieces.flatMap((piece, i) => (i % 2 ? [make("mark", {}, piece)] : typeset(piece)));
    return make("p", { className: "context" }, start ? "… " : "", ...marked, end < text.length || /[,:\p{Ll}]$/u.test(text) ? " …" : "");
  }

  function item({ entry: { kind, names, anchors, page }, passage }, wanted) {
    const context = excerpt(passage, wanted);
    const words = new Set([...context.querySelectorAll("mark")].map(({ textContent }) => textContent));
    // Sphinx marks the words on the page, but also inside other words, so short ones are left out.
    const highlight = [...words].join(" ").split(" ").filter(({ length }) => length > 3).join(" ");
    const anchor = kind === "section" ? passage.anchor : anchors[0];
    const href = `${page.page}.html?${new URLSearchParams({ highlight })}#${anchor}`;
    return make("li", {}, make("a", { href }, names.join(" · ")), make("small", {}, page.title), context);
  }

  const box = document.querySelector(".bd-search-container input");
  box.value = query;
  if (!query) return box.focus();
  const { found, wanted } = find(query);
  const status = document.getElementById("lp-found");
  document.getElementById("lp-results").append(...found.slice(0, MOST_RESULTS).map((each) => item(each, wanted)));
  status.textContent = `${found.length > MOST_RESULTS ? `The best ${MOST_RESULTS} of ` : ""}${found.length} found.`;
  const near = !found.length && nearestName(query);
  if (near) status.append(" Did you mean ", make("a", { href: `?${new URLSearchParams({ q: near })}` }, near), "?");
})();
