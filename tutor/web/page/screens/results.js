// A marked mock exam.

import { script } from "../boxes/lines.js";
import { button, h } from "../dom.js";
import { link } from "../router.js";

export function results({ title, score, table, questions }, timeUp) {
  document.querySelector("dialog")?.close();
  const print = () => {
    for (const working of page.querySelectorAll("details.lost, details.data")) working.open = true;
    window.print();
  };
  const actions = [
    link("Put your mistakes right", { page: "drill", mistakes: "" }, ".button"),
    button("Print or save as PDF", print),
  ];
  const page = h(
    ".narrow",
    h("p.meta", title),
    h("h1", `Score: ${score}`),
    timeUp,
    h(".prose", table),
    h(".actions", actions),
    questions.map(question),
  );
  return page;
}

const question = ({ title, code, score, stem, parts }, i) =>
  h(
    "section.marked",
    h("h2", `${i + 1}. `, title),
    h("p.meta", score, code && [" · ", link(["Try it again", h("span.unseen", `: question ${i + 1}`)], { code })]),
    stem && h("details.data", h("summary", "Show the question"), h(".prose", stem)),
    parts.map(part),
  );

const part = ({ label, lead, prompt, options, lines, verdict, tone, answer, working }) =>
  h(
    "section.part",
    lead && h(".prose", lead),
    h("h3.prompt", h("b", `(${label}) `), prompt),
    options && h(".prose", options),
    script(lines),
    h(`.mark.${tone}`, h("p", verdict), answer && h("p", "The answer is ", answer)),
    h(tone === "good" ? "details" : "details.lost", h("summary", "Show the working"), h(".worked.prose", working)),
  );
