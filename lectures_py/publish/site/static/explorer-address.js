// The address holds each explorer's setting, as in ?down_and_out.barrier=80&down_and_out.vol=0.4.
"use strict";

function addAddress(explorer) {
  const { figure, controls, data, defaults } = explorer;
  const PAUSE_MS = 400; // Safari refuses more than 100 changes of address in 30 seconds
  const name = figure.dataset.explorer;
  const twin = [...document.querySelectorAll(`figure[data-explorer="${name}"]`)].indexOf(figure);
  const ownPrefix = twin > 0 ? `${name}-${twin + 1}` : name;
  const anchor = figure.parentNode.closest("[id]")?.id;
  let timer = null;
  let written = -Infinity;

  function stopFor(text, values) {
    if (typeof values[0] === "string") return values.indexOf(text);
    const number = text?.trim().replace("−", "-");
    if (!/^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(number)) return -1;
    const [low, high] = [1.5 * values[0] - values[1] / 2, 1.5 * values.at(-1) - values.at(-2) / 2];
    return number < low || number > high ? -1 : panelGeometry.least(values, (value) => Math.abs(value - number));
  }

  explorer.anchor = anchor;
  explorer.follow = (search, prefix) => {
    const given = new URLSearchParams(search);
    const read = (key) => controls.map(({ name }, i) => stopFor(given.get(`${key}.${name}`), data.values[i]));
    const orDefault = (stops) => stops.map((stop, i) => (stop < 0 ? defaults[i] : stop));
    const [stops, pinned, before] = [read(prefix), read(`${prefix}.pin`), explorer.setting()];
    if (pinned.some((stop) => stop >= 0)) {
      explorer.set(orDefault(pinned));
      explorer.pin(true);
    }
    // Play goes on with the slider that the link moved, or else with the one that it names.
    const named = controls.flatMap((control, i) => (stops[i] >= 0 && !control.options ? [i] : []));
    explorer.lastTouched = named.find((i) => stops[i] !== before[i]) ?? named[0] ?? explorer.lastTouched;
    explorer.set(orDefault(stops));
  };

  // Other parameters stay exactly as they were written.
  explorer.writeInto = (address, evenDefaults) => {
    const keys = (prefix) => controls.map(({ name }) => `${prefix}.${name}`);
    const isOurs = (part) => [...keys(ownPrefix), ...keys(`${ownPrefix}.pin`)].some((key) => new URLSearchParams(part).has(key));
    const parts = address.search.slice(1).split("&").filter((part) => part && !isOurs(part));
    const add = (prefix, setting) => parts.push(new URLSearchParams(keys(prefix).map((key, i) => [key, data.values[i][setting[i]]])));
    if (evenDefaults || `${explorer.setting()}` !== `${defaults}`) add(ownPrefix, explorer.setting());
    if (explorer.pinned) add(`${ownPrefix}.pin`, explorer.pinned);
    address.search = parts.join("&");
  };

  function write() {
    const address = new URL(location);
    explorer.writeInto(address);
    [timer, written] = [null, performance.now()];
    if (address.href !== location.href) history.replaceState(history.state, "", address);
  }
  const writeSoon = () => (timer ??= setTimeout(write, Math.max(0, written + PAUSE_MS - performance.now())));

  explorer.follow(location.search, ownPrefix);
  explorer.afterRedraw.push(writeSoon);
  explorer.button("pin").addEventListener("click", writeSoon);
  addEventListener("popstate", writeSoon);

  explorer.button("copy").addEventListener("click", async ({ currentTarget: button }) => {
    const address = new URL(location);
    siteExplorers.forEach((each) => each.writeInto(address, each === explorer));
    if (anchor) address.hash = anchor;
    try {
      await navigator.clipboard.writeText(address.href);
    } catch {
      const field = Object.assign(document.createElement("input"), { value: address.href, readOnly: true });
      field.setAttribute("aria-label", "Link to this figure");
      explorer.say("Copy this: ");
      figure.querySelector(".lp-note").append(field);
      field.focus();
      field.select();
      if (!document.execCommand("copy")) return field.addEventListener("blur", () => setTimeout(() => explorer.say(), 300));
      button.focus();
    }
    explorer.say("Link copied");
    explorer.showNote();
    setTimeout(() => explorer.say(), 2500);
  });
}

function explorerOf(link) {
  const named = siteExplorers.filter(({ figure }) => figure.dataset.explorer === link.dataset.sets);
  return named.find(({ anchor }) => `#${anchor}` === link.hash) ?? named[0];
}

// A link in the prose sets an explorer of this page in place. Any other is an ordinary link.
document.addEventListener("click", (event) => {
  const link = event.target.closest?.("a.lp-set");
  if (!link || event.button || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
  const explorer = explorerOf(link);
  if (!explorer) return;
  event.preventDefault();
  // If the page has to move, Back returns to the link.
  const BAR_PX = 64;
  const { top, bottom } = explorer.figure.getBoundingClientRect();
  if ((top < BAR_PX || bottom > innerHeight) && !link.closest("[role=dialog]")) history.pushState(null, "");
  explorer.follow(link.search, link.dataset.sets);
  for (let box = explorer.figure; (box = box.parentNode.closest("details")); ) box.open = true;
  // Where it is taller than the room under the bar, it is its buttons that stay out of view.
  explorer.figure.scrollIntoView({ block: explorer.figure.offsetHeight > innerHeight - BAR_PX ? "start" : "nearest" });
});
