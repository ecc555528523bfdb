// A worked solution for a past paper's own data, or a drill on it.

import { AS_TYPED } from "../boxes/keys.js";
import { button, field, fill, form, h, select } from "../dom.js";
import { ask } from "../engine/engine.js";
import { attempt } from "../messages.js";
import { note, recall } from "../notebook.js";
import { go } from "../router.js";
import { remark } from "./question.js";

/** An option that a message suggests. It can be offered as a button unless the student must fill something in. */
const OPTION =
  /--(?:drop-missing|(?:code|column|ignore|decimal|dates|skip-rows|keep-rows) (?:"[^"]*"|[^\s"])+?(?=[.,]?(?:\s|$)))/g;
const PLACEHOLDER = /\b(?:VALUE|HEADING|FIELD|FIRST|A,B|N)\b/;

export default async function solve({ query, show }) {
  const { topics } = await ask("reference.syllabus");
  const kept = recall("solve") ?? {};
  const names = topics.flatMap(({ types }) => types.map((type) => type.name));
  const chosen = [query.get("type"), kept.type, "kaplan-meier", names[0]].find((name) => names.includes(name));
  const heading = h("h1", "Work your own data");
  if (!chosen) return show(h(".narrow", heading, h("p", "This site has no calculations.")));

  const group = ({ title, types }) =>
    h(
      "optgroup",
      { label: title },
      ...select(
        types.map((each) => [each.name, each.title]),
        chosen,
      ).children,
    );
  const type = h("select", topics.filter(({ types }) => types.length).map(group));
  type.value = chosen;
  const table = h("textarea.maths", { ...AS_TYPED, rows: 7, wrap: "off" }, kept.table);
  const options = h("input.maths", { ...AS_TYPED, type: "text", value: kept.options });
  const [typed, status, solution] = [h("div"), h(".status", { role: "alert" }), h("section.solution")];
  const byHand = h("details", h("summary", "Or type the values"), typed);
  const more = h(
    "details",
    { open: Boolean(kept.options) },
    h("summary", "Options"),
    field("Options", options, "Needed only if a message asks for one, such as --code event=2 or --drop-missing."),
  );
  let boxes = {};

  const entered = () => {
    const fields = Object.fromEntries(Object.entries(boxes).map(([name, box]) => [name, box.value]));
    return { type: type.value, table: table.value, options: options.value, fields };
  };
  async function layOut(values = {}) {
    const fields = await ask("own_data.form", { type: type.value });
    boxes = Object.fromEntries(
      fields.map(({ name, default: usual }) => [
        name,
        h("input.maths", { ...AS_TYPED, type: "text", value: values[name], placeholder: usual }),
      ]),
    );
    fill(
      typed,
      fields.map(({ name, about, how, required }) =>
        field([h("code", name), `: ${about}`, !required && " (optional)"], boxes[name], how),
      ),
    );
    byHand.open ||= Object.values(values).some(Boolean);
  }
  /** Trouble with the data is said beside the data. */
  const trying = (task) => () =>
    attempt(async () => {
      fill(status);
      fill(solution);
      await task().catch((trouble) => {
        if (trouble.passing) throw trouble;
        const offered = [...new Set(trouble.message.match(OPTION))].filter((option) => !PLACEHOLDER.test(option));
        const add = (option) => {
          options.value = `${options.value} ${option}`.trim();
          keep();
          trying(task)();
        };
        const buttons = offered.map((option) => button(["Use\u00a0", h("code", option)], () => add(option)));
        fill(
          status,
          remark(trouble.message.replace(/^your/, "Your"), ".bad.lines"),
          buttons.length > 0 && h(".actions", buttons),
        );
        more.open ||= trouble.message.includes("--");
        status.scrollIntoView({ block: "nearest" });
      });
    });
  const work = trying(async () => {
    const { title, account, body } = await ask("own_data.solve", entered());
    fill(
      solution,
      h("h2", { tabindex: -1 }, title),
      account && h(".hint.prose", account),
      h(".prose", body),
      h(
        ".actions",
        button("Print or save as PDF", () => print()),
      ),
    );
    solution.firstChild.focus({ preventScroll: true });
    solution.scrollIntoView();
  });
  const practise = trying(async () => {
    const { journal } = await ask("own_data.drill", entered());
    note(`drill:${journal.id}`, journal);
    go({ page: "drill", resume: journal.id });
  });
  let sample = kept.isSample ? kept.table : null;
  const keep = () => note("solve", { ...entered(), isSample: table.value === sample });
  const example = trying(async () => {
    if (table.value.trim() && table.value !== sample)
      throw new Error("The box holds your own data. Empty it first to see an example.");
    table.value = sample = await ask("own_data.sample", { type: type.value });
    keep();
  });
  type.addEventListener(
    "change",
    trying(async () => {
      if (table.value === sample) table.value = "";
      await layOut();
      keep();
    }),
  );

  await layOut(kept.type === chosen ? kept.fields : {});
  const controls = form(
    work,
    field("Method", type),
    field(
      "Paste a table",
      table,
      "From a past paper or a spreadsheet, with its headings. Most layouts are recognised.",
    ),
    button("Show an example", example, ".quiet"),
    byHand,
    more,
    status,
    h(".actions", h("button.primary", "Work the solution"), button("Practise on it", practise)),
  );
  controls.addEventListener("input", keep);
  show(
    h(
      ".narrow",
      h(
        ".unprinted",
        heading,
        h("p", "Model answers to past papers are often wrong. Give the data, and see each step worked."),
        controls,
      ),
      solution,
    ),
  );
}
