// Choosing what to practise, and how.

import { counted, field, fill, h, percent, select } from "../dom.js";
import { ask } from "../engine/engine.js";
import { note, recall } from "../notebook.js";
import { link } from "../router.js";

const STYLES = [
  ["", "As I am ready"],
  ["guided", "Guided, every step"],
  ["steps", "In steps"],
  ["exam", "Exam style"],
];
const COUNTS = [
  ["", "Until I stop"],
  ["1", "1"],
  ["3", "3"],
  ["5", "5"],
  ["10", "10"],
];

export default async function topics({ show }) {
  const syllabus = await ask("reference.syllabus");
  const chosen = recall("manner") ?? {};
  const [style, count] = [select(STYLES, chosen.style), select(COUNTS, chosen.count)];
  const list = h("div");

  const drill = (label, query, look) => {
    const manner = style.value === "guided" ? { guided: "" } : style.value && { style: style.value };
    return link(label, { page: "drill", ...query, ...manner, ...(count.value && { count: count.value }) }, look);
  };
  const row = (label, query, about) => h("li", drill(label, query), h("span.meta", about));
  const type = ({ name, title, mastery }) => row(title, { what: name }, mastery === null ? "new" : percent(mastery));
  const topic = ({ name, title, types, cards }) =>
    h(
      "section.card",
      h(".spread", h("h2", title), drill(["Practise", h("span.unseen", ` ${title}`)], { what: name }, ".button")),
      h(
        "ul.rows",
        types.map(type),
        cards > 0 && row("Concept cards", { what: name, cards: "" }, counted(cards, "card")),
      ),
    );
  const draw = () => fill(list, syllabus.topics.map(topic));
  const onchange = () => (note("manner", { style: style.value, count: count.value }), draw());

  show(
    h(
      ".narrow",
      h("h1", "Topics"),
      h(
        "p",
        "Pick a topic or one type of question. To keep all your practice to some of them, ",
        link("set your course", { page: "course" }),
        ".",
      ),
      h(".pair", { onchange }, field("Style", style), field("Questions", count)),
      draw(),
    ),
  );
}
