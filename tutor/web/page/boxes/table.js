// A table, filled in as a table. Its value is its cells along the rows, with semicolons between them.

import { h } from "../dom.js";
import { ask } from "../engine/engine.js";
import { AS_TYPED, FOR_CELLS, isEnter, keys } from "./keys.js";

function enter(input) {
  input?.focus();
  input?.select();
}

export function tableBox(part, { labelledBy, submit }) {
  const inputs = [];
  const layout = (blank) => {
    const row = ([heading, ...cells]) =>
      h(
        "tr",
        h("th", { scope: "row" }, heading),
        cells.map((cell) => h("td", cell?.blank === undefined ? cell : blank(cell.blank))),
      );
    const header = h(
      "tr",
      part.table.header.map((heading) => (heading ? h("th", { scope: "col" }, heading) : h("td"))),
    );
    return h(
      ".table.cells",
      h("table", { "aria-labelledby": labelledBy }, h("thead", header), h("tbody", part.table.rows.map(row))),
    );
  };
  const table = layout((name) => {
    inputs.push(
      h("input.maths", { ...AS_TYPED, type: "text", inputmode: "decimal", enterkeyhint: "next", "aria-label": name }),
    );
    return inputs.at(-1);
  });
  const width = inputs.length / part.table.rows.length;
  let latest = inputs[0];

  /** Several values in one cell are spread over it and those after it. Gives the last that is filled. */
  async function spread(input, text = input.value) {
    const from = inputs.indexOf(input);
    const values = /[\s,;，；、]/.test(text.trim())
      ? await ask("typing_aids.cells", { text, size: inputs.length }).catch(() => [])
      : [];
    const fits = values.length > 1 && values.length <= inputs.length - from;
    (fits ? values : [text.replace(/\s+/g, " ")]).forEach((value, i) => (inputs[from + i].value = value));
    input.dispatchEvent(new Event("input", { bubbles: true }));
    return fits ? from + values.length - 1 : from;
  }

  table.addEventListener("focusin", ({ target }) => inputs.includes(target) && (latest = target));
  table.addEventListener("input", ({ target }) => target.removeAttribute("aria-invalid"));
  table.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text");
    if (!inputs.includes(event.target) || !/\S[\t\n]+\S/.test(text.replaceAll("\r", ""))) return;
    event.preventDefault();
    spread(event.target, text);
  });
  table.addEventListener("keydown", async (event) => {
    const at = inputs.indexOf(event.target);
    const step = { ArrowUp: -width, ArrowDown: width }[event.key];
    if (at < 0 || !(step || isEnter(event))) return;
    event.preventDefault();
    if (step) return enter(inputs[at + step]);
    const last = /[\s,;，；、]/.test(event.target.value.trim()) ? await spread(event.target) : at;
    const next = event.ctrlKey || event.metaKey ? null : inputs[last + 1];
    if (next) enter(next);
    else if (!event.repeat) submit();
  });

  const cellsOf = (text) => text.split(";").map((cell) => cell.trim());
  const advice = h("small", "Enter goes to the next cell, and from the last finishes. A cell can hold a fraction.");
  return {
    element: h(
      ".box",
      table,
      keys(FOR_CELLS, () => latest),
      advice,
    ),
    input: () => inputs.find((input) => input.ariaInvalid) ?? inputs[0],
    async ready() {
      const filled = inputs.filter((input) => input.value.trim());
      if (filled.length === 1) await spread(filled[0]);
    },
    value: () =>
      inputs.some((input) => input.value.trim())
        ? inputs.map((input) => input.value.replaceAll(";", ",").trim()).join("; ")
        : "",
    set: (text) => inputs.forEach((input, i) => (input.value = cellsOf(text)[i] ?? "")),
    point: ({ cell }) =>
      inputs.forEach((input, i) =>
        i + 1 === cell ? input.setAttribute("aria-invalid", "true") : input.removeAttribute("aria-invalid"),
      ),
    echo: () => null,
    settled(text, { cell } = {}) {
      const values = cellsOf(text);
      let i = 0;
      return text && layout(() => h(++i === cell ? "span.maths.bad" : "span.maths", values[i - 1]));
    },
  };
}
