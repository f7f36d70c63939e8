// Judge a typed answer by the steps of exercises/_diagnosis.py. Every word and number comes from
// the form's rubric, which exercises/_rubric.py writes.

// Puts a text in a form's box, with its verdict if it was checked.
const showAnswer = (() => {
  const fill = (words, values) => words.replace(/\{(\w+)\}/g, (_, name) => values[name]);
  const sorted = (numbers) => [...numbers].sort((a, b) => a - b);

  function lastPlace(number) {
    const [digits, power] = Math.abs(number).toExponential(11).split("e");
    return 10 ** (power - digits.slice(2).replace(/0+$/, "").length);
  }

  function shown({ numbers }, write = (each) => +each.toPrecision(8)) {
    const listed = numbers.map(write).join(", ");
    return numbers.length > 1 ? `[${listed}]` : listed;
  }

  function judge(text, rubric) {
    const { right, slips, tolerance, ordinals, says } = rubric;
    const close = (given, wanted, within = tolerance) => Math.abs(given - wanted) <= within * rubric.slack;
    const matches = (given, wanted) =>
      given.length === wanted.length && given.every((each, i) => close(each, wanted[i]));
    const isRight = (given) => right.some((wanted) => matches(given, wanted));
    const slipOf = (given) => slips.find(([value]) => matches(given, value));
    const asLong = (given) => right.find((wanted) => wanted.length === given.length);

    function isRounded(given, wanted) {
      // Whoever types 7.0 has not left that digit out.
      const padded = (text.match(/\d*[.,]\d*0(?!\d)/g) ?? []).map((each) => +each.replace(",", "."));
      if (padded.some((each) => [each, each / 100].includes(Math.abs(given)))) return false;
      const [unit, lost] = [lastPlace(given), Math.abs(wanted) - Math.abs(given)];
      const isCut = given * wanted > 0 && lost > 0 && lost < unit / rubric.slack;
      const isShort = 2 * tolerance * rubric.slack < unit && unit <= Math.min(1, Math.abs(wanted));
      return isShort && (isCut || close(given, wanted, unit / 2));
    }

    function fault(given, wanted) {
      if (close(given, wanted)) return says.fits;
      for (const [factor, words] of rubric.factors) {
        if (close(given / factor, wanted) && Math.abs(wanted) > tolerance) return words;
      }
      if (isRounded(given, wanted)) return says.rounded;
      const near = Math.max(rubric.nearShare * Math.abs(wanted), rubric.justOut * tolerance);
      return close(given, wanted, near) ? says.near : says.wrong;
    }

    function diagnose(given) {
      const wanted = asLong(given);
      if (given.some(Number.isNaN)) return says.nan;
      if (!given.every(Number.isFinite)) return says.infinite;
      const slip = slipOf(given)?.[1];
      const isAlmost = (one, other) => isRounded(one, other) || close(one, other, rubric.justOut * tolerance);
      if (slip && wanted?.length === 1 && isAlmost(given[0], wanted[0])) {
        return fill(says.or_slip, { fault: fault(given[0], wanted[0]), slip });
      }
      if (slip) return slip;
      if (!wanted) return fill(says.count, { wanted: right[0].length, given: given.length });
      if (matches(sorted(given), sorted(wanted))) return says.order;
      const faults = given.map((each, i) => fault(each, wanted[i]));
      if (faults.every((each) => each === says.wrong)) return "";
      if (new Set(faults).size === 1) {
        return fill(faults.length === 1 ? says.only : says.each, { fault: faults[0] });
      }
      if (faults.length > ordinals.length) return "";
      return faults.map((fault, i) => fill(says.nth, { nth: ordinals[i], fault })).join(" ");
    }

    // The tests that make a reading the likely one, strongest first.
    const likely = [
      ({ numbers }) => isRight(numbers),
      ({ numbers }) => slipOf(numbers),
      ({ numbers }) =>
        numbers.length < right[0].length &&
        numbers.every((each) => right[0].some((wanted) => close(each, wanted))),
      ({ numbers }) => numbers.length === right[0].length,
      ({ numbers }) => asLong(numbers),
      ({ unusual }) => !unusual,
    ];

    if (text.length > rubric.longest) return { verdict: says.long };
    if (!text.trim()) return { verdict: says.unanswered };
    const readings = lpReadings(text, rubric);
    if (!readings?.length) return { verdict: readings ? says.unreadable : says.long };
    const [reading] = likely
      .reduce((kept, test) => (kept.some(test) ? kept.filter(test) : kept), readings)
      .sort((a, b) => a.numbers.length - b.numbers.length);
    const given = reading.numbers;

    const isObvious = readings.length === 1 && reading.plain && !/\p{L}{2}|[:=]/u.test(text);
    const note = isObvious ? "" : fill(says.read, { numbers: shown(reading) });
    if (!asLong(given) && given.length > right[0].length) {
      return { verdict: fill(says.too_many, { count: diagnose(given) }), note };
    }
    if (!isRight(given)) {
      return { verdict: `${`${says.notYet} ${diagnose(given)}`.trim()}\n${says.hint}`, note };
    }
    // An answer is not right by luck, when a wrong reading of it is as natural.
    const rival = readings.find(
      ({ numbers, unusual }) => numbers.length === given.length && !unusual && !isRight(numbers),
    );
    if (!rival) {
      const rounded = (numbers) => shown({ numbers }, (each) => each.toFixed(rubric.decimals).replace(/^-(?=[0.]+$)/, ""));
      const exact = right.find((wanted) => matches(given, wanted));
      const isSame = rounded(exact) === rounded(given) || given.every((each, i) => close(each, exact[i], tolerance / 2));
      const within = isSame ? "" : fill(says.within, { numbers: shown({ numbers: exact }, (each) => +each.toFixed(rubric.decimals + 1)) });
      return { verdict: says.right, note: `${note} ${within}`.trim(), isRight: true };
    }
    const [one, other] = [shown(reading), shown(rival)].sort();
    return { verdict: fill(says.ambiguous, { one, other }) };
  }

  function show(form, { verdict = "", note = "", isRight = false }) {
    const status = form.querySelector("[role=status]");
    status.textContent = verdict;
    status.classList.toggle("lp-right", isRight);
    if (!note) return;
    status.append("\n", Object.assign(document.createElement("small"), { textContent: note }));
  }

  const formOf = (event) => event.target.closest?.("form[data-question]");
  document.addEventListener("submit", (event) => {
    const form = formOf(event);
    if (!form) return;
    event.preventDefault();
    show(form, judge(form.querySelector("input").value, JSON.parse(form.dataset.rubric)));
    form.querySelector("[role=status]").scrollIntoView({ block: "nearest" });
  });
  // A verdict must not stand beside an answer that it was not given for.
  document.addEventListener("input", (event) => formOf(event) && show(formOf(event), {}));

  return (form, text, isChecked) => {
    if (form.querySelector("input").value !== text) form.querySelector("input").value = text;
    show(form, isChecked ? judge(text, JSON.parse(form.dataset.rubric)) : {});
  };
})();
