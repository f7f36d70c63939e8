// Finds the entries that site/search.py stored, with a term's definition first.
"use strict";

// Letter for letter, so that a place in the folded text is the same place in the text.
const fold = (text) =>
  text
    .replace(/[^\0-\x7f]/g, (letter) => letter.normalize("NFKD")[0])
    .toLowerCase()
    .replace(/[-_\u2010-\u2015]/g, " ")
    .replace(/’/g, "'")
    .replace(/z/g, "s"); // realized is realised
const squash = (text) => fold(text).replace(/'s\b|[^\p{L}\d]/gu, "");

const chapterOf = ({ isChapter, title }) => (isChapter ? parseInt(title) : 1000);
searchable.sort((a, b) => chapterOf(a) - chapterOf(b));
const entries = searchable.flatMap((page) => page.entries.map((entry) => ({ ...entry, page })));
const glossary = entries.filter(({ kind }) => kind === "term");
const QUESTION = /^\s*((what|why|how)(['’]s| is| are| do| does| to)?|define|explain|(definition|meaning) of)( an?| the)? |(?<=does .*) mean$/gi;
const LETTERS = { alpha: "α", beta: "β", kappa: "κ", lambda: "λ", mu: "μ", nu: "ν", xi: "ξ", rho: "ρ", sigma: "σ", tau: "τ" };
const porter = new Stemmer().stemWord;
const stem = (word) => (/(skew|money)ness/.test(word) ? word : porter(word)); // which are not skew and money
const isNamed = (entry, text) => entry.names.some((name) => stem(squash(name)) === stem(squash(text)));

// A word or a phrase, however it is hyphenated or inflected.
function spelling(phrase) {
  const letters = squash(phrase);
  const root = [...letters].filter((_, i) => stem(letters).startsWith(letters.slice(0, i + 1)));
  const ending = root.length > 4 ? "\\p{L}{0,5}" : "(?:e|e?s|e?d|ing|y|ies)?";
  const spaced = (each) => [...each].join("(?:(?:'s)?[ &/.'(])?");
  return `${spaced(letters)}|${spaced(root)}${ending}`;
}

// A term of the glossary is found by any of its names, and a Greek letter by its own.
const termFor = (text) => glossary.find((entry) => isNamed(entry, text));
function pattern(phrase) {
  const letter = Object.entries(LETTERS).find((pair) => pair.includes(squash(phrase))) ?? [];
  const any = [phrase, ...letter, ...(termFor(phrase)?.names ?? [])].map(spelling).join("|");
  return new RegExp(`(?<![\\p{L}\\d])(?:${any})(?![\\p{L}\\d])`, "gu");
}

// What must all be found.
function patterns(query) {
  const words = query.split(/\s+/).filter(squash);
  const telling = words.filter((word) => !stopWords.includes(fold(word)));
  return (termFor(query) ? [query] : telling.length ? telling : words).map(pattern);
}

// "Exercise 3.1", "fig. 3.1", "(3.1)" or "ch 3". With a point in the number, its namesakes follow.
function byNumber(typed) {
  const [, word, number] = fold(typed).match(/^([\p{L} ]*)[\s.(]*(\d+(?:[.,]\d+)*)[\s.)]*$/u) ?? [];
  const kind = typed.trim().startsWith("(") ? "eq" : word?.replace(/^sol/, "ex").slice(0, 2);
  const isAsked = ({ entry }) => fold(entry.names[0]).startsWith(kind);
  return searchable
    .flatMap((page) => page.numbered.map((entry) => ({ entry: { ...entry, page }, passage: entry.passage })))
    .filter(({ entry }) => entry.names[0].endsWith(` ${number?.replace(",", ".")}`))
    .filter((each) => isAsked(each) || /[.,]/.test(number))
    .sort((a, b) => isAsked(b) - isAsked(a));
}

function find(typed) {
  const numbered = byNumber(typed);
  if (numbered.length) return { wanted: [/(?!)/gu], found: numbered };
  const query = typed
    .replace(/\b(lp|lectures_py|explorers|figures)\.|(?<=\w{3})\(.*|[?"“”]/g, "")
    .replace(QUESTION, "")
    .replace(/2 ?alpha/gi, "2α")
    .replace(/(?<!vol of )\bvols?\b(?! of vol)/gi, "volatility");
  const wanted = patterns(query);
  const isCode = /\w\w[._(]\S/.test(typed);
  const whole = pattern(query);
  const names = [query, ...(termFor(query)?.names ?? [])];
  const count = (text) => wanted.map((each) => fold(text).match(each)?.length ?? 0);
  const says = (text) => fold(text).search(whole) >= 0;
  const defines = (passage) => passage.defines.some((bold) => isNamed({ names }, bold));
  // The book explains a phrase where it is first in bold, or else where it is first used.
  const taught = entries.flatMap(({ page, passages }) => (page.isChapter ? passages : []));
  const [inBold, firstUse] = [taught.find(defines), taught.find(({ text }) => says(text))];
  const found = entries.flatMap((entry) => {
    if (entry.kind === "python" && entry.page.isChapter && !(isCode && isNamed(entry, query))) return [];
    const inTitle = count(entry.names.join(", "));
    const inPassages = entry.passages.map(({ text }) => count(text));
    const totals = inTitle.map((n, i) => inPassages.reduce((sum, each) => sum + each[i], n));
    if (!wanted.length || totals.includes(0)) return [];
    const merits = entry.passages.map((each, i) => inPassages[i].filter(Boolean).length / wanted.length + says(each.text) + defines(each));
    const best = Math.max(...merits);
    const isCalled = entry.kind !== "section" && isNamed(entry, query);
    const tiers = [
      [isCalled && (entry.kind === "python") === isCode, entry.page.isChapter ? 500 : 1000],
      [entry.passages.includes(inBold), 100],
      [entry.kind === "term" && entry.names.some((name) => fold(name).search(whole) === 0), 20],
      [entry.kind === "term" && fold(entry.names[0]).search(whole) === 0, 15],
      [!inBold && entry.passages.includes(firstUse), 8],
      [!inTitle.includes(0), entry.kind === "python" ? 3 : 10],
      [entry.kind !== "python" && says(entry.names.join(", ")), 5],
      [Math.floor(best), 5],
      [entry.page.isChapter || entry.kind === "term", 4],
    ];
    const score = tiers.reduce((sum, [holds, points]) => sum + holds * points, Math.log(Math.min(...totals)));
    return [{ entry, score, passage: entry.passages[entry.kind === "section" ? merits.indexOf(best) : 0] }];
  });
  return { wanted, found: found.sort((a, b) => b.score - a.score) };
}

// The glossary's name, or word of one, that shares most pairs of letters with a query that found nothing.
function nearestName(query) {
  const pairs = (text) => [...squash(text).matchAll(/(?=(..))/g)].map((match) => match[1]);
  const likeness = (a, b) => (2 * a.filter((pair) => b.includes(pair)).length) / (a.length + b.length);
  const rated = glossary
    .flatMap(({ names }) => [...names, ...names.join(" ").split(" ")])
    .map((name) => [likeness(pairs(query), pairs(name)), name]);
  return rated.filter(([share]) => share >= 0.5).sort((a, b) => b[0] - a[0])[0]?.[1];
}
