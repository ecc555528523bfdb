// The glossary, searched as the student types.

import { button, counted, field, fill, form, h } from "../dom.js";
import { ask } from "../engine/engine.js";
import { attempt } from "../messages.js";

export default async function glossary({ query, show }) {
  const box = h("input", { type: "search", value: query.get("term"), maxlength: 200, autocapitalize: "none" });
  const [count, list] = [h("p.meta", { role: "status" }), h("div")];

  const entry = ({ name, chinese, definition, also }) =>
    h(
      "div",
      h("dt", name, " ", h("span.meta", { lang: "zh-Hans" }, chinese)),
      h("dd", definition, also.length > 0 && h("small", `Also: ${also.join(", ")}`)),
    );
  async function search() {
    const wanted = box.value;
    const { terms, suggestions } = await ask("reference.glossary", { query: wanted });
    if (wanted !== box.value) return;
    const near = suggestions.map((name) =>
      button(name, () => ((box.value = name), box.focus(), attempt(search)), ".quiet"),
    );
    fill(
      count,
      terms.length
        ? counted(terms.length, "term")
        : near.length
          ? "No term has that name. Did you mean:"
          : "No term has that name. Try one word.",
    );
    const topics = wanted.trim() ? [undefined] : [...new Set(terms.map((term) => term.topic))];
    const section = (topic) => [
      topic && h("h2", topic),
      h("dl.terms", terms.filter((term) => !topic || term.topic === topic).map(entry)),
    ];
    fill(list, terms.length ? topics.map(section) : h(".actions", near));
  }
  let timer;
  box.addEventListener("input", () => (clearTimeout(timer), (timer = setTimeout(() => attempt(search), 200))));
  await search();
  show(
    h(
      ".narrow",
      h("h1", "Glossary"),
      form(() => attempt(search), field("Search in English or Chinese", box)),
      count,
      list,
    ),
  );
}
