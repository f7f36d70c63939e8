// Every list of numbers that a typed text can mean. answers.js chooses among them.
//
// A reading is { numbers, plain, unusual }. It is plain if each number is written as Python would
// take it, and unusual if it takes 1,033 against the precision asked for, or 1.033 as thousands.

window.lpReadings = (() => {
  const MOST_PIECES = 12; // the readings multiply with each comma
  const PLAIN = /^(\d+\.?\d*|\.\d+)$/;
  const EITHER_COMMA = /^[1-9]\d{0,2},\d{3}$/;
  const EITHER_POINT = /^[1-9]\d{0,2}\.\d{3}$/;
  const DECIMAL_COMMA = /^(\d+|[1-9]\d{0,2}([ .'])\d{3}(\2\d{3})*),\d+$/;
  const THOUSANDS = /^[1-9]\d{0,2}([ ,'])\d{3}(\1\d{3})*(\.\d*)?$/;
  const LABEL = /(^|[,;] )(?:[^,;:]*: |[^,;=\p{L}]*=)/gu; // "at 10%: " or "100 - 90 ="
  const LIST_MARK = /(?<=^|\s)\(?[\da-d][.)] /g;
  const MARGIN = /(?<=[\d%]) ?(±|\+\/?-) ?\d+([.,]\d+)? ?%?/g; // of 70 ± 2
  const CASE = /(?<=[\d%]) (at|for|with) (\p{L}+ ?=? ?)?[-−]?\d+([.,]\d+)? ?%?/gu; // of 3.2 at 10%
  const REMARK = /(?<=[\d%]) \([^)]*\d[^)]*\)/g; // of 0.647 (the 1950/2000 spread)
  const NAME_EQUALS = /(^|[,;]|\d )\s*\p{L}(?:[^,;=:≈\s]|\s(?!\d))*[=:≈]/gu;
  const SYMBOL = /(?<=^|[\s,;])(?![xek] )(\p{L}+)_?\p{N}?(?= [-−]?\.?\d)/gu; // "sigma0 0.2" or "S 90"
  const CHANGES_A_NUMBER = `cent bp basis thousand million billion half pi sqrt
    root squared exp ln log times over divided plus minus short sell sold loss not or`.split(/\s+/);

  // Leaves pieces apart by ";", which surely separates, or by "," or " ", which may not.
  // Words go, except those that change a number: 6.8 months must not pass for 6.8 years.
  function tidy(text, { units }) {
    const isWord = (word) => (each) => [each, `${each}s`].includes(word);
    const otherUnits = units.length ? ["day", "week", "month", "year"].filter((each) => !units.includes(each)) : [];
    const matters = (word) => [...CHANGES_A_NUMBER, ...otherUnits].some(isWord(word));
    return text
      .toLowerCase()
      .replace(/(?<=[\d%])[.!] (?=\p{L})/gu, "; ") // a sentence ends
      .replace(LABEL, "$1")
      .replace(NAME_EQUALS, "$1")
      .replace(LABEL, "$1") // again, for S - B = 100 - 90 = 10
      .replace(/\bnot\b(?!.*\d)/g, "") // with no number after it, it changes none
      .replace(/(^|[\s,;[(])(?:(?:[≈≃~=±]|\+\/?-|approx\.)\s*)+/g, "$1")
      .replace(/ ?(%|per ?cent(age)?)/g, "%")
      .replace(/(?<=\d) ?(x|×|times)(?! ?[\d(.]|\p{L})|(?<=\s)a(?=\s)/gu, " ")
      .replace(/(minus|negative) (?=\d)/g, "-")
      .replace(/(?<=\d) ?(\p{L})(?![\p{L}\d])/gu, (all, letter) => (units.some((unit) => unit[0] === letter) ? " " : all))
      .replace(SYMBOL, (all, letters) => (matters(letters) ? all : ";"))
      .replace(/\p{L}[\p{L}'’-]*\p{L}(?![\p{L}\d])[.!]?(?!\d)/gu, (word) => (matters(word.replace(/[.!]/, "")) ? word : ";"))
      .replace(/[\u200b-\u200f\u2060]/g, "")
      .replace(/[\u2010-\u2015\u2212\ufe63\uff0d]/g, "-")
      .replace(/’/g, "'")
      .replace(/\s+/g, " ")
      .trim()
      .replace(/([\d%)\]])[.!?]$/, "$1")
      .replace(/^[[({](.*)[\])}]$/, "$1")
      .trim()
      .replace(/ ?\/ ?/g, "/")
      .replace(/(^|[ ,;+-])\p{Sc} ?(?=[\d.+-])|(\d) ?\p{Sc}(?=$|[ ,;])/gu, "$1$2")
      .replace(/[ ,]*;[ ;]*(?:, |,$)?[ ;]*| ?, |,$|,(?=[+.-])/g, ";")
      .replace(/(\d) ,(?=\d)/g, "$1;")
      .replace(/(^|;)([+-]) /g, "$1$2")
      .replace(/^;|;$/g, "");
  }

  // What digits and their marks can mean, each written with a decimal point.
  function decimals(text, whole) {
    const plain = { digits: text, plain: true, point: text.includes(".") };
    if (whole && EITHER_POINT.test(text)) {
      return [plain, { digits: text.replace(".", ""), unusual: true }];
    }
    if (PLAIN.test(text)) return [plain];
    const withComma = { digits: text.replace(/[ .']/g, "").replace(",", "."), comma: true };
    const grouped = { digits: text.replace(/[ ,']/g, ""), point: text.includes(".") };
    if (EITHER_COMMA.test(text)) {
      return [{ ...withComma, unusual: whole }, { ...grouped, unusual: !whole }];
    }
    return DECIMAL_COMMA.test(text) ? [withComma] : THOUSANDS.test(text) ? [grouped] : [];
  }

  function magnitudes(text, whole) {
    const [, units, above, below] = text.match(/^(\d+) (\d+)\/(\d+)$/) ?? [];
    if (units) return +above < +below ? [{ value: +units + above / below }] : [];
    const [, top, sign, bottom] = text.match(/^([^/]+)\/(-?)([^/]+)$/) ?? [];
    if (top) {
      return magnitudes(top, whole).flatMap((a) =>
        magnitudes(bottom, whole).map((b) => ({
          value: a.value / (sign ? -b.value : b.value),
          unusual: a.unusual || b.unusual,
        })),
      );
    }
    const [, body, exponent = ""] = text.match(/^(.*?)(e[+-]?\d+)?$/);
    return decimals(body, whole).map((each) => ({ ...each, value: +(each.digits + exponent) }));
  }

  function meanings(text, { whole, perCent }) {
    const [, sign, body, percentage] = text.match(/^([+-]?)(.*?)(%?)$/);
    const divisor = (sign === "-" ? -1 : 1) * (percentage && !perCent ? 100 : 1);
    return magnitudes(body, whole).map((each) => ({
      ...each,
      value: each.value / divisor,
      plain: each.plain && !percentage,
    }));
  }

  // `parts` alternates pieces with the marks between them.
  function lists(parts, asked) {
    const found = [];
    for (let end = 1; end <= parts.length; end += 2) {
      const [mark, next] = parts.slice(end);
      if (mark && mark !== ";" && /^0\d/.test(next)) continue; // the 033 of 1 033 is no number
      const firsts = meanings(parts.slice(0, end).join(""), asked);
      const rests = mark && firsts.length ? lists(parts.slice(end + 1), asked) : [[]];
      for (const first of firsts) {
        for (const rest of rests) found.push([{ ...first, cut: mark === "," }, ...rest]);
      }
    }
    return found;
  }

  // Returns null if there are too many pieces to try.
  return (text, asked) => {
    // Numbers may be parted by the "1." and "2." of a list, or as in V(2) = 3, 2/3, 2-3 and 2 < V < 3.
    const listed = text.match(LIST_MARK)?.length > 1 ? text.replace(LIST_MARK, ";") : text;
    const parted = listed.replace(/\p{L}\*?\(([\d.,]+)\) ?[=≈]/gu, "$1;").replace(/\/|(?<=[\d%])[-–](?=\d)| [-–] |[<≤]=?[^<≤]*[<≤]=?/g, ";");
    const withoutAsides = [MARGIN, CASE, REMARK].map((aside) => text.replace(aside, ""));
    const texts = new Set([text, ...withoutAsides, listed.replaceAll(" / ", ";"), ...(asked.right[0].length > 1 ? [parted] : [])]);
    const splits = [...texts].map((each) => tidy(each, asked).split(/([;, ])/));
    if (splits.at(-1).length > 2 * MOST_PIECES) return null;
    const has = (list, trait) => list.some((each) => each[trait]);
    return (
      splits
        .flatMap((parts) => lists(parts, asked))
        // Whoever writes 1.25,64,0 has no decimal comma in mind.
        .filter((list) => !(has(list, "cut") && has(list, "comma") && has(list, "point")))
        .map((list) => ({
          numbers: list.map((each) => each.value),
          plain: list.every((each) => each.plain),
          unusual: has(list, "unusual"),
        }))
    );
  };
})();
