// Keeps a page's answers and predictions, counts them in the sidebar, and offers save, load and clear.
"use strict";

(() => {
  const nameOf = (address) => address.split(/[?#]/)[0].split("/").at(-1).replace(/\.html$/, "");
  const chapter = nameOf(DOCUMENTATION_OPTIONS.pagename);
  const tasks = [...document.querySelectorAll("form[data-question], [data-prediction][id]")];
  const labelOf = (task) => task.dataset.question ?? task.id;
  const control = Object.assign(document.createElement("details"), { className: "lp-progress" });
  control.innerHTML = `<summary>Your progress</summary><p></p>
    <button type="button">Save to a file</button> <button type="button">Load a file</button>
    <button type="button">Clear</button><input type="file" hidden><p role="status"></p>`;
  const [, about, save, load, clear, picker, status] = control.children;

  function keep(task, item) {
    memory.change(({ chapters }) => {
      const before = chapters[chapter]?.work ?? {};
      const done = item.done || !!before[labelOf(task)]?.done; // trying another answer takes nothing away
      const work = { ...before, [labelOf(task)]: { ...item, done, at: Date.now() } };
      chapters[chapter] = { total: tasks.length, work };
    });
    count();
  }

  function say(words) {
    status.textContent = words;
    status.scrollIntoView({ block: "nearest" });
  }

  function count() {
    const { chapters } = memory.read();
    document.querySelectorAll(".lp-done").forEach((each) => each.remove());
    for (const link of document.querySelectorAll(".bd-sidenav a")) {
      const { total, work = {} } = chapters[nameOf(link.href)] ?? {};
      const done = Object.values(work).filter((item) => item.done).length;
      if (!done) continue;
      link.append(Object.assign(document.createElement("small"), { className: "lp-done", textContent: `${done} of ${total}` }));
    }
    about.textContent = memory.isLasting()
      ? "Each chapter counts the predictions that you have made, and the questions that you have ever had right. They stay in this browser."
      : "This browser is not storing your answers. Save them to a file before you leave the page.";
  }

  function restore() {
    const work = memory.read().chapters[chapter]?.work ?? {};
    for (const task of tasks) {
      const { text = "", checked, choice } = work[labelOf(task)] ?? {};
      if (task.matches("form")) showAnswer(task, String(text), checked);
      else showReply(task, choice);
    }
    count();
    document.dispatchEvent(new Event("lp-restored"));
  }

  for (const type of ["input", "submit"]) {
    addEventListener(type, ({ target }) => {
      const form = target.closest("form[data-question]");
      const done = !!form?.querySelector(".lp-right");
      if (form) keep(form, { text: form.querySelector("input").value.slice(0, 1000), checked: type === "submit", done });
    });
  }
  addEventListener("click", ({ target }) => {
    const button = target.closest?.("[data-prediction][id] .lp-choices > button");
    if (button) keep(button.closest("[data-prediction]"), { choice: button.value, done: true });
  });

  save.addEventListener("click", () => {
    const file = new Blob([JSON.stringify(memory.read(), null, 1)], { type: "application/json" });
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: "smiles-and-mirrors-progress.json" }).click();
    say("Look for the file in your downloads.");
  });
  load.addEventListener("click", () => picker.click());
  picker.addEventListener("change", async () => {
    try {
      await memory.load(picker.files[0]);
      restore();
      say("Loaded, and added to what was here.");
    } catch (error) {
      say(`${error.message} Nothing was changed.`);
    }
    picker.value = "";
  });
  clear.addEventListener("click", () => {
    if (!confirm("Forget all your answers and predictions on these pages? Your notebooks stay.")) return;
    memory.clear();
    restore();
    say("Cleared.");
  });

  document.querySelector(".bd-docs-nav")?.before(control);
  memory.onChangeElsewhere(restore);
  addEventListener("pageshow", ({ persisted }) => persisted && restore());
  restore();
})();
