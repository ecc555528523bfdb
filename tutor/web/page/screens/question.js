// What a drill and a mock both show: a question, a part's heading, a note, and a scheme to mark oneself against.

import { button, dialog, form, h, newId } from "../dom.js";
import { note, recall } from "../notebook.js";

/** The stem stands beside the parts on a wide screen, and over them on a narrow one. */
export function questionLayout(question, parts, about) {
  const heading = h("header", h("p.meta", about.filter(Boolean).join(" · ")), h("h1", question.title));
  return h(
    question.body ? "article.question" : "article.question.narrow",
    h(".stem", heading, h(".prose", question.body)),
    parts,
  );
}

/** For a narrow screen, where the data are soon out of sight. */
export const stemButton = (question) =>
  question.body &&
  button(
    "Question",
    () => dialog(question.title, h(".prose", { tabindex: 0 }, question.body), ["Close"]),
    ".quiet.when-narrow",
  );

export function partHeading(part) {
  const label = part.label && h("b", `(${part.label}) `);
  const prompt = h("h2.prompt", { id: newId(), tabindex: -1 }, label, part.prompt, " ", h("span.marks", part.marks));
  return { prompt, content: [part.lead && h(".prose", part.lead), prompt] };
}

export const remark = (text, look = "") => h(`p.remark${look}`, text);

/** On a touch screen the box is left alone, since its keyboard would cover what has not been read yet. */
export function focusPart(box, prompt, fallback) {
  const target = matchMedia("(pointer: coarse)").matches ? prompt : (box.input() ?? fallback);
  target.focus({ preventScroll: true });
}

export function schemeForm(scheme, draftName, tick) {
  const ticks = scheme.points.map((_, i) =>
    h("input", { type: "checkbox", checked: recall(draftName)?.includes(i + 1) }),
  );
  const points = () => ticks.flatMap((box, i) => (box.checked ? [i + 1] : []));
  const element = form(
    () => tick(points()),
    h(
      "fieldset.options",
      h("legend", "Mark it yourself. Tick each point that you made."),
      scheme.points.map((point, i) => h("label.option", ticks[i], h("span", point))),
    ),
    h(".actions", h("button.primary", "Record my mark")),
  );
  element.addEventListener("change", () => note(draftName, points()));
  return { element, first: ticks[0] };
}

export const schemeAnswers = (scheme) => [
  scheme.answer && h("blockquote.lines", scheme.answer),
  scheme.model && h(".worked.prose", h("h3", "A full answer"), scheme.model),
];
