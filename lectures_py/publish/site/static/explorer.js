// Redraws an explorer from curves computed at build time. The data's layout is in figures/web.py.
// The explorer-*.js files add the gestures, each to the object that is made here.
"use strict";

const siteExplorers = [];

function startExplorer(id, data) {
  for (const figure of document.querySelectorAll(`figure[data-states="${id}"]`)) {
    if (siteExplorers.some((explorer) => explorer.figure === figure)) continue;
    const explorer = storedExplorer(figure, data);
    siteExplorers.push(explorer);
    [addDragging, addReading, addPlay, addPin, addFullScreen, addAddress].forEach((add) => add(explorer));
    explorer.button("reset").addEventListener("click", () => explorer.set(explorer.defaults));
    figure.querySelectorAll(":disabled").forEach((control) => (control.disabled = false));
  }
}

// A setting is a list of stop numbers, one for each slider or choice.
function storedExplorer(figure, data) {
  const controls = [...figure.querySelectorAll(".lp-sliders :is(input, select)")];
  const outputs = [...figure.querySelectorAll("output")];
  const svgs = [...figure.querySelectorAll(".lp-panels > svg")];
  const note = figure.querySelector(".lp-note");
  const marks = data.roles.map((role, i) => ({
    ...role,
    lookups: data.marks[i],
    path: figure.querySelector(`[data-mark="${i}"]`),
    svg: svgs[role.panel],
    axes: data.axes[role.panel],
  }));

  const stopOf = (control, i, value) =>
    control.options ? data.values[i].indexOf(value) : Math.round((value - control.min) / control.step);
  const startOf = (control) => control.defaultValue ?? control.querySelector("[selected]").value;
  const item = ({ strides, items }, setting) =>
    data.pool[items[strides.reduce((sum, stride, i) => sum + stride * setting[i], 0)]];
  const coordinates = (steps) => {
    let position = 0;
    return steps.split(",").map((step) => (step ? (position += +step) / data.unitsPerPoint : NaN));
  };

  const explorer = {
    figure,
    data,
    controls,
    marks,
    defaults: controls.map((control, i) => stopOf(control, i, startOf(control))),
    lastTouched: Math.max(0, controls.findIndex((control) => !control.options)),
    afterRedraw: [],
    standingNote: "",
    button: (action) => figure.querySelector(`[data-action=${action}]`),
    say: (text = explorer.standingNote) => (note.textContent = text),
    showNote: () => note.scrollIntoView({ block: "nearest", behavior: "instant" }),
    setting: () => controls.map((control, i) => stopOf(control, i, control.value)),
    set(setting) {
      controls.forEach((control, i) => {
        control.value = control.options ? data.values[i][setting[i]] : +control.min + setting[i] * control.step;
      });
      redraw();
    },
    move: (slider, stop) => explorer.set(explorer.settingWith(slider, stop)),
    settingWith: (slider, stop) => explorer.setting().map((now, i) => (i === slider ? stop : now)),
    // A mark's vertices as [x, y], in the points of its <svg>, with null at each gap.
    vertices(mark, setting = explorer.setting()) {
      const [xs, ys] = mark.lookups.map((lookup) => coordinates(item(lookup, setting)));
      return xs.map((x, i) => (Number.isNaN(x + ys[i]) ? null : [x, ys[i]]));
    },
  };

  function redraw() {
    const setting = explorer.setting();
    controls.forEach((control, i) => {
      const text = data.stops[i][setting[i]];
      if (control.options || text === control.getAttribute("aria-valuetext")) return;
      control.setAttribute("aria-valuetext", text);
      control.nextElementSibling.textContent = text;
    });
    for (const mark of marks) {
      const stored = mark.lookups.map((lookup) => item(lookup, setting));
      if (stored.every((each, i) => each === mark.drawn?.[i])) continue;
      mark.drawn = stored;
      const step = (point, i, all) => (point ? `${all[i - 1] ? "L" : "M"}${point[0]} ${point[1]}` : "");
      mark.path.setAttribute("d", explorer.vertices(mark, setting).map(step).join(""));
    }
    outputs.forEach((output, i) => {
      const text = item(data.readouts[i], setting);
      if (text !== output.textContent) output.textContent = text;
    });
    explorer.afterRedraw.forEach((follow) => follow());
  }

  figure.addEventListener("input", redraw);
  return explorer;
}

// The geometry that dragging and reading share.
const panelGeometry = {
  add(parent, tag, attributes) {
    const element = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    return element;
  },
  pointer(svg, event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    return [x, y];
  },
  inside: (point, axes) =>
    axes.every(({ start, length }, i) => Math.abs(point[i] - start - length / 2) <= Math.abs(length) / 2 + 0.1),
  distance: (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]),
  // The index of the item that costs least, or -1 if no cost is below the limit.
  least(items, cost, limit = Infinity) {
    let best = -1;
    items.map(cost).forEach((each, i) => each < limit && ([best, limit] = [i, each]));
    return best;
  },
};
