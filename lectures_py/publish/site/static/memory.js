// What the reader has done, in this browser's storage. docs/pages.md describes the format.
"use strict";

const memory = (() => {
  const [KEY, FORMAT, VERSION] = ["lp-progress", "smiles-and-mirrors-progress", 1];
  const MOST_BYTES = 1e6;
  const isObject = (value) => value?.constructor === Object;
  const isDated = (value) => isObject(value) && Number.isFinite(value.at);
  let unsaved = null; // all of it, while storage refuses or is full
  let storage = localStorage;
  const followers = [];

  // Throws a sentence for the reader if the text is not progress that this version can read.
  function parse(text) {
    let state = null;
    try {
      state = JSON.parse(text);
    } catch {}
    if (state?.format !== FORMAT) throw Error("That file is not progress saved from this book, or part of it is missing.");
    if (state.version > VERSION) throw Error("That file is from a later edition of the book.");
    const isChapter = (each) => isObject(each?.work) && Object.values(each.work).every(isDated);
    const isView = (view) => !view || (Array.isArray(view.opened) && view.index >= 0 && view.index < view.of);
    const { place } = state;
    const isPlace = !place || (isDated(place) && /^[\w-]+\.html#[\w-]*$/.test(place.address) && isView(place.view));
    if (isObject(state.chapters) && Object.values(state.chapters).every(isChapter) && isPlace) return state;
    throw Error("That file of progress is damaged.");
  }

  const blank = () => ({ format: FORMAT, version: VERSION, chapters: {} });
  function read() {
    const stored = storage.getItem(KEY);
    try {
      return unsaved ?? (stored ? parse(stored) : blank());
    } catch {
      return (unsaved = blank()); // what cannot be read is not written over
    }
  }

  // Reads afresh each time, since another tab may have written.
  function change(edit) {
    const state = read();
    edit(state);
    try {
      if (!unsaved) storage.setItem(KEY, JSON.stringify(state));
    } catch {
      unsaved = state;
    }
  }

  // Of two answers to one question, a right one stays, and otherwise the later.
  function add(loaded) {
    const better = (a, b) => (a && ((a.done === true) - (b.done === true) || a.at - b.at) >= 0 ? a : b);
    change((state) => {
      for (const [name, { total, work }] of Object.entries(loaded.chapters)) {
        const kept = Object.hasOwn(state.chapters, name) ? state.chapters[name] : { total, work: {} };
        const merged = Object.entries(work).map(([label, item]) => [label, better(kept.work[label], item)]);
        const chapter = { ...kept, work: { ...kept.work, ...Object.fromEntries(merged) } };
        state.chapters = { ...state.chapters, [name]: chapter };
      }
      if (loaded.place) state.place = better(state.place, loaded.place);
    });
  }

  const tell = () => followers.forEach((follow) => follow());
  addEventListener("storage", ({ key }) => [KEY, null].includes(key) && tell());

  // From disk, Firefox gives each file its own storage. So every page uses that of one hidden frame,
  // and hands it whatever it stored before the frame was ready.
  if (location.protocol === "file:" && navigator.userAgent.includes("Firefox")) {
    const src = new URL("memory.html", document.currentScript.src);
    const frame = document.body.appendChild(Object.assign(document.createElement("iframe"), { src, hidden: true }));
    const send = (text) => frame.contentWindow.postMessage((shared = text), "*");
    let shared;
    addEventListener("message", ({ source, data }) => {
      if (source !== frame.contentWindow) return;
      const own = storage === localStorage && localStorage.getItem(KEY) && read();
      shared = data;
      storage = { getItem: () => shared, setItem: (_, text) => send(text), removeItem: () => send("") };
      if (own) add(own);
      if (own && !unsaved) localStorage.removeItem(KEY);
      tell();
    });
  }

  return {
    read,
    change,
    isLasting: () => !unsaved && !storage.isStandIn,
    onChangeElsewhere: (follow) => followers.push(follow),
    clear() {
      storage.removeItem(KEY);
      unsaved = null;
    },
    load: async (file) => add(parse(file.size > MOST_BYTES ? "" : await file.text())),
  };
})();
