// Runs a cell, and before it any cells above whose names it needs. needs.py says which they are.

import { land } from "./links.js";

export class Runner {
  notebook = null; // this page's, once it is there
  #queue = Promise.resolve();
  #waiting = 0;
  #round = 0; // an error or a restart ends a round, and with it the cells that were waiting
  #ran = new Map(); // each cell's source when it last ran in this kernel, oldest first
  #watched = new WeakSet();

  constructor(runInJupyter, bar) {
    Object.assign(this, { runInJupyter, bar });
  }

  runCell(job) {
    const { cell, sessionContext } = job;
    if (cell.model.type !== "code" || !sessionContext) return this.runInJupyter(job);
    this.#watch(sessionContext);
    const round = this.#round;
    cell.model.executionState = "running";
    this.bar.showRunning(++this.#waiting);
    const done = this.#queue
      .then(() => this.#runWithNeeds(job, () => round === this.#round && !cell.isDisposed))
      .finally(() => {
        this.bar.showRunning(--this.#waiting);
        if (!cell.isDisposed) cell.model.executionState = "idle";
      });
    this.#queue = done.catch(() => this.dropWaiting());
    return done;
  }

  get isBusy() {
    return this.#waiting > 0;
  }

  dropWaiting() {
    this.#round++;
  }

  #watch(sessionContext) {
    if (this.#watched.has(sessionContext)) return;
    this.#watched.add(sessionContext);
    sessionContext.kernelChanged.connect(() => this.#ran.clear());
    sessionContext.statusChanged.connect((_, status) => {
      if (!/restarting|dead/.test(status)) return;
      this.#ran.clear();
      this.dropWaiting();
    });
  }

  async #runWithNeeds(job, isWanted) {
    await job.sessionContext.ready;
    if (!isWanted()) return false;
    const cells = this.notebook.widgets.filter(({ model }) => model.type === "code");
    const above = cells.slice(0, cells.indexOf(job.cell) + 1);
    const needed = await this.#needs(above, job.sessionContext.session?.kernel);
    if (needed.length) this.bar.tell("First running the cells above that this one needs…");
    for (const cell of [...needed, job.cell]) {
      if (cell === job.cell) this.bar.tell("");
      try {
        if (!isWanted() || !(await this.#run({ ...job, cell }))) return false;
      } catch (error) {
        if (cell !== job.cell || this.#waiting > 1) this.#showError(cell); // it may be far away
        throw error;
      }
    }
    return true;
  }

  #showError(cell) {
    land(this.notebook, `cell-id=${cell.model.id}`);
    this.bar.tell("Stopped at this cell, which has an error. Correct it, and run again.");
  }

  async #run(job) {
    const { id, sharedModel } = job.cell.model;
    const { source } = sharedModel;
    const succeeded = await this.runInJupyter(job);
    if (succeeded) {
      this.#ran.delete(id);
      this.#ran.set(id, source);
    }
    return succeeded;
  }

  async #needs(cells, kernel) {
    if (!kernel) return [];
    const sources = cells.map(({ model }) => [model.id, model.sharedModel.source]);
    const question = JSON.stringify(JSON.stringify([sources, [...this.#ran]]));
    const code = `__import__("lectures_py_needs").answer(${question})`;
    const request = kernel.requestExecute({ code, silent: true, store_history: false });
    let answer = "";
    request.onIOPub = ({ content }) =>
      void (answer += content.name === "stdout" ? content.text : "");
    await request.done.catch(() => {}); // a restart, after which the cell is no longer wanted
    const ids = answer.split(/\s+/);
    return cells.filter(({ model }) => ids.includes(model.id));
  }
}
