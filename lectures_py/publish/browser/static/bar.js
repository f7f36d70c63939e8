// The bar under the notebook: how Python and the saving stand, and the student's hold on their work.

import { lineOnlyIn } from "./cells.js";
import { asFile, chapterOf, fromFile, originalCells } from "./files.js";

const STOPS = ["notebook:interrupt-kernel", "kernelmenu:interrupt"];
const TIME_TO_STOP_MS = 1500;
const NEWS_LASTS_MS = 15_000;
const MARKUP = `
  <progress value="0" aria-label="Loading Python"></progress>
  <p role="status"><span id="lp-python">Starting Python…</span> <span id="lp-saving"></span></p>
  <button id="lp-more" aria-expanded="false" aria-controls="lp-actions">My work</button>
  <div id="lp-actions">
    <button id="lp-download" disabled>Download my work</button>
    <button id="lp-open" disabled>Open my file</button>
    <button id="lp-copies" disabled>Kept copies</button>
    <button id="lp-afresh" disabled>Start afresh</button>
    <a href="../tree/index.html" target="_blank">All files</a>
    <a id="lp-book" href="../../index.html">The book</a>
  </div>
  <input type="file" hidden>`;

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);
const part = (name) => document.getElementById(`lp-${name}`);
const inWords = (error) =>
  error.name === "QuotaExceededError" ? "this browser's storage is full" : error.message || error;

export class Bar {
  #python = "Starting Python…";
  #isRunning = false;
  #news = ""; // shown in its place for a while
  #newsTimer;

  constructor({ Dialog, showDialog }, Widget) {
    Object.assign(this, { Dialog, showDialog, Widget });
    const bar = (this.bar = make("aside", { className: "lp-bar", innerHTML: MARKUP }));
    bar.setAttribute("aria-label", "Your work");
    document.head.append(
      make("link", { rel: "stylesheet", href: new URL("bar.css", import.meta.url) }),
    );
    document.body.append(bar);
    new ResizeObserver(() => {
      document.body.style.setProperty("--lp-bar", `${bar.offsetHeight}px`);
      dispatchEvent(new Event("resize")); // on which Jupyter fits the notebook into what is left
    }).observe(bar);
    const unfold = (open) => part("more").setAttribute("aria-expanded", open);
    part("more").onclick = () => unfold(part("more").getAttribute("aria-expanded") === "false");
    part("actions").onclick = () => unfold(false);
  }

  tell(news) {
    clearTimeout(this.#newsTimer);
    if (news) this.#newsTimer = setTimeout(() => this.tell(""), NEWS_LASTS_MS);
    this.#news = news;
    this.#say();
  }

  showRunning(cells) {
    this.#isRunning = cells > 0;
    this.#say();
  }

  #say() {
    const isBusy = this.#isRunning && this.#python.startsWith("Python is ready");
    part("python").textContent = this.#news || (isBusy ? "Running…" : this.#python);
  }

  // `done` is the share of the start that is over.
  showPython(text, { done = 1, isOver = false }) {
    const progress = this.bar.querySelector("progress");
    progress.hidden = isOver;
    progress.value = done; // never left out: an animated bar would take seconds from the start
    this.#python = text;
    this.#say();
  }

  async attach(work) {
    this.work = work;
    work.addEventListener("change", () => this.#showSaving());
    this.#showSaving();
    const chooser = this.bar.querySelector("input");
    chooser.onchange = () => this.#try("open that file", () => this.#open(chooser));
    const actions = {
      download: () => this.#download(),
      open: () => chooser.click(),
      copies: () => this.#try("restore that copy", () => this.#offerCopies()),
      afresh: () => this.#try("start afresh", () => this.#startAfresh()),
    };
    for (const [name, onclick] of Object.entries(actions)) {
      Object.assign(part(name), { onclick, disabled: false });
    }
    if (work.state === "untouched" && (await work.drive.copiesOf(work.path)).length) {
      this.tell("This is the book's own copy. Your earlier work on it is in Kept copies.");
    }
    this.chapter = await chapterOf(work.path);
    part("afresh").disabled = !this.chapter; // a notebook of the student's own has no fresh copy
    if (this.chapter)
      part("book").href = `../../book/${this.chapter.replace(/^\d+-|\.ipynb$/g, "")}.html`;
  }

  // Python in a browser cannot be interrupted, so Stop only clears the cells that are waiting.
  offerRestartOnStop(commands, sessionContext, runner) {
    commands.commandExecuted.connect(async (_, { id }) => {
      if (!STOPS.includes(id)) return;
      runner.dropWaiting();
      await new Promise((done) => setTimeout(done, TIME_TO_STOP_MS));
      if (!runner.isBusy) return;
      const body = "In a browser, only a restart can stop it. Your text and results stay.";
      if (await this.#ask("The cell is still running", body, "Restart Python", "Keep waiting")) {
        await sessionContext.restartKernel();
      }
    });
  }

  #showSaving() {
    const { state, error, isDownloaded } = this.work;
    this.bar.dataset.state = state;
    part("saving").textContent = {
      untouched: "",
      saving: "Saving…",
      saved: isDownloaded
        ? "Your work is saved and downloaded."
        : "Saved in this browser only: download it before you leave.",
      failed: `Not saved: ${error && inWords(error)}. Download your work now.`,
    }[state];
  }

  async #try(job, action) {
    try {
      await action();
    } catch (error) {
      this.tell(`Could not ${job}: ${inWords(error)}. Your work is unchanged.`);
    }
  }

  async #ask(title, body, yes, no = "Cancel") {
    const buttons = [this.Dialog.cancelButton({ label: no }), this.Dialog.okButton({ label: yes })];
    return (await this.showDialog({ title, body, buttons })).button.accept;
  }

  #download() {
    const href = URL.createObjectURL(asFile(this.work.notebook));
    make("a", { href, download: this.work.path.split("/").at(-1) }).click();
    this.work.noteDownload();
  }

  async #open(chooser) {
    const [file] = chooser.files;
    if (!file) return;
    const { path, content } = await fromFile(file).finally(() => (chooser.value = ""));
    if (path === this.work.path) return this.#replace(content.cells, `Opened ${file.name}.`);
    await this.work.drive.save(path, { type: "notebook", format: "json", content });
    location.search = new URLSearchParams({ path });
  }

  async #startAfresh() {
    const body = "You get the book's own copy again. Your work stays in Kept copies.";
    if (!(await this.#ask("Start afresh?", body, "Yes, start afresh"))) return;
    await this.#replace(await originalCells(this.chapter), "This is a fresh copy.");
  }

  async #offerCopies() {
    const { drive, path } = this.work;
    const copies = await drive.copiesOf(path);
    const node = make("div", { className: "lp-copies" });
    node.textContent = copies.length
      ? "When you restore one, your present work is kept here too."
      : "None yet. Whenever something replaces your work, a copy of it is kept here.";
    const buttons = [this.Dialog.cancelButton({ label: "Close" })];
    const dialog = new this.Dialog({
      title: "Kept copies",
      body: new this.Widget({ node }),
      buttons,
    });
    let chosen;
    for (const copy of copies) {
      const { cells } =
        (await drive.get(copy, { content: true, format: "json" }).catch(() => ({}))).content ?? {};
      if (!cells) continue;
      const date = copy.match(/, ([\d-]+ [\d.]+)\)/)?.[1].replaceAll(".", ":") ?? copy;
      const onclick = () => ((chosen = cells), dialog.resolve());
      const words = lineOnlyIn(cells, this.work.notebook.cells);
      node.append(
        make("button", { textContent: `Restore the copy of ${date}`, onclick }),
        make("small", {
          textContent: words
            ? `It has: …${words.slice(-80)}`
            : "It has no text that is missing now.",
        }),
      );
    }
    await dialog.launch();
    if (chosen) await this.#replace(chosen, "The copy is restored.");
  }

  async #replace(cells, news) {
    const wasKept = await this.work.replace(cells);
    this.tell(wasKept ? `${news} What was here before is in Kept copies.` : news);
  }
}
