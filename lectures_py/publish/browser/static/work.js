// The open notebook's place in storage. It is saved within a second of a change. A save first takes
// in whatever another tab has stored, so two tabs never disagree and neither overwrites the other.

import { merged, newId, sameCells, sameText, show, withIds } from "./cells.js";

const SAVE_AFTER_MS = 700;
const RETRY_AFTER_MS = 5000;
const NOTE = "smiles-and-mirrors unsaved 1"; // the last word is the format's version

// A browser may refuse localStorage, or have it full.
function attempt(job) {
  try {
    return job();
  } catch {
    return null;
  }
}

const withoutOutputs = (cells) =>
  cells.map((cell) => (cell.outputs ? { ...cell, outputs: [], execution_count: null } : cell));

export class Work extends EventTarget {
  state = "untouched"; // or "saving", "saved" or "failed"
  error = null;
  #base; // the cells as they were when this tab and the storage last agreed
  #version; // and the stored file's date then
  #timer = 0;
  #queue = Promise.resolve();
  #tab = newId();

  static async open(context, drive) {
    const work = (drive.work = Object.assign(new Work(), { context, drive }));
    await work.#start();
    return work;
  }

  get path() {
    return this.context.path;
  }

  get notebook() {
    const { model } = this.context;
    const cells = model.sharedModel.cells.map((cell) => ({ ...cell.toJSON(), id: cell.id }));
    return { cells, metadata: model.metadata, nbformat: 4, nbformat_minor: 5 };
  }

  get isDownloaded() {
    const when = attempt(() => localStorage[this.#key("downloaded")]);
    return this.state === "saved" && when >= this.#version;
  }

  async noteDownload() {
    await this.save();
    attempt(() => (localStorage[this.#key("downloaded")] = new Date().toISOString()));
    this.#report(this.state);
  }

  // This never fails: `state` and `error` say how it went.
  save(evenIfUnchanged = false) {
    return this.#inTurn(() => this.#exchange(evenIfUnchanged)).catch((error) => {
      this.error = error;
      this.context.model.dirty = true; // so that Jupyter asks before the tab closes
      this.#report("failed");
      this.#saveAfter(RETRY_AFTER_MS);
    });
  }

  // Put other cells in the notebook, once the present ones are kept. Fails if they cannot be.
  async replace(cells) {
    const wasKept = await this.#inTurn(async () => {
      await this.#takeInOtherTabs();
      const [content, wanted] = [this.notebook, withIds(cells)];
      const isWork = this.state !== "untouched" || !sameCells(content.cells, this.#base);
      const keeps = isWork && !sameCells(content.cells, wanted);
      if (keeps) await this.drive.keep(this.path, { type: "notebook", format: "json", content });
      // Keeping takes a moment, in which the student may have typed.
      show(merged(content.cells, this.notebook.cells, wanted), this.context.model.sharedModel);
      return keeps;
    });
    await this.save();
    return wasKept;
  }

  async #start() {
    const { model, contentsModel } = this.context;
    this.#base = this.notebook.cells;
    this.#version = contentsModel.last_modified;
    if (await this.drive.stored(this.path)) this.state = "saved";
    model.contentChanged.connect(() => this.#changed());
    addEventListener("pagehide", () => this.#leaveNote());
    addEventListener(
      "storage",
      ({ key, newValue }) => newValue && key.startsWith(this.#key(NOTE)) && this.save(),
    );
    document.addEventListener("visibilitychange", () => {
      if (document.hidden) this.#leaveNote(); // a phone may end a hidden tab with no warning
      this.save();
    });
    await this.save();
  }

  #key(what) {
    return `${what} ${new URL(".", location).pathname}${this.path} `;
  }

  #inTurn(job) {
    const done = this.#queue.then(() => this.drive.alone(this.path, job));
    this.#queue = done.catch(() => {});
    return done;
  }

  #changed() {
    if (this.state === "saved") this.#report("saving");
    this.#saveAfter(SAVE_AFTER_MS);
  }

  #saveAfter(delay) {
    this.#timer ||= setTimeout(() => ((this.#timer = 0), this.save()), delay);
  }

  #report(state) {
    this.state = state;
    this.dispatchEvent(new Event("change"));
  }

  // A closing tab cannot wait for the database. So its last words go to localStorage, which takes
  // them at once, and the next tab to save this notebook picks them up. False if they may be lost.
  #leaveNote() {
    const [base, cells] = [this.#base, this.notebook.cells].map(withoutOutputs);
    const key = this.#key(NOTE) + this.#tab;
    attempt(() => localStorage.removeItem(key));
    if (sameCells(base, cells, sameText)) return true;
    return attempt(() => (localStorage[key] = JSON.stringify({ base, cells })));
  }

  async #takeInOtherTabs() {
    const { sharedModel } = this.context.model;
    let stored = await this.drive.stored(this.path);
    if (stored && stored.last_modified !== this.#version) {
      if (stored.format !== "json")
        stored = await this.drive.get(this.path, { content: true, format: "json" });
      const theirs = withIds(stored.content.cells);
      show(merged(this.#base, this.notebook.cells, theirs), sharedModel);
      [this.#base, this.#version] = [theirs, stored.last_modified];
    }
    const keys = attempt(() => Object.keys(localStorage)) ?? [];
    for (const key of keys.filter((x) => x.startsWith(this.#key(NOTE)) && !x.endsWith(this.#tab))) {
      const { base, cells } = JSON.parse(localStorage[key]);
      show(merged(base, cells, this.notebook.cells), sharedModel);
      if (this.#leaveNote()) localStorage.removeItem(key); // this tab's own note now has its words
    }
  }

  async #exchange(evenIfUnchanged) {
    await this.#takeInOtherTabs();
    const isUntouched = this.state === "untouched" && !(await this.drive.stored(this.path));
    let state = isUntouched ? "untouched" : "saved";
    const [content, key] = [this.notebook, this.#key(NOTE) + this.#tab];
    const note = attempt(() => localStorage[key]);
    if (evenIfUnchanged || !sameCells(content.cells, this.#base)) {
      if (this.state !== "failed") this.#report("saving");
      const saved = await this.drive.write(this.path, {
        type: "notebook",
        format: "json",
        content,
      });
      [this.#base, this.#version, state] = [content.cells, saved.last_modified, "saved"];
      navigator.storage?.persist?.(); // or the browser may clear it, as Safari does after a week
    }
    if (note && localStorage[key] === note) localStorage.removeItem(key); // its words are stored
    const isCurrent = sameCells(this.notebook.cells, this.#base);
    this.context.model.dirty = !isCurrent;
    this.#report(isCurrent ? state : "saving");
    if (!isCurrent) this.#saveAfter(SAVE_AFTER_MS);
  }
}
