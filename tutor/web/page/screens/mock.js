// Setting a mock exam.

import { counted, dialog, field, form, h, select } from "../dom.js";
import { ask } from "../engine/engine.js";
import { attempt } from "../messages.js";
import { go, link } from "../router.js";

export default async function mock({ show }) {
  const [{ exams }, { topics }, papers] = [
    await ask("standing.home"),
    await ask("reference.syllabus"),
    await ask("mocks.papers"),
  ];
  const unfinished = exams.find((exam) => exam.state !== "marked");
  const last = exams.find((exam) => exam.state === "marked");

  const sources = [
    ["Your course", { what: [] }],
    ...topics.map(({ title, what }) => [title, { what: what.filter((name) => !name.startsWith("concept:")) }]),
    ...papers.map(({ name, title, minutes }) => [`Paper: ${title}`, { paper: name, minutes }]),
  ];
  const source = select(sources.map(([label], i) => [i, label]));
  const minutes = h("input", { type: "number", min: 1, max: 600, value: 60, inputmode: "numeric" });
  const style = select([
    ["", "Exam style"],
    ["steps", "In steps"],
  ]);
  source.addEventListener("change", () => {
    const chosen = sources[source.value][1];
    minutes.value = chosen.minutes ?? minutes.value;
    style.parentElement.hidden = Boolean(chosen.paper);
  });

  const start = async () => {
    const warning = h("p", "Your unfinished paper will be given up, and not marked.");
    if (unfinished && (await dialog("Start another paper?", warning, ["Keep it", "Start another"])) !== "Start another")
      return;
    const asked = {
      ...sources[source.value][1],
      minutes: Math.trunc(minutes.value),
      style: style.parentElement.hidden ? "" : style.value,
    };
    go({ page: "sitting", id: await ask("mocks.begin", asked) });
  };
  show(
    h(
      ".narrow",
      h("h1", "Mock exam"),
      unfinished &&
        h(
          "section.card.first",
          h(
            "p",
            unfinished.state === "sitting"
              ? `You have a paper unfinished, with ${counted(Math.ceil(unfinished.minutes_left), "minute")} left.`
              : "You have handed in a paper, and it is ready for you to mark.",
          ),
          h(".actions", link("Carry on", { page: "sitting", id: unfinished.id }, ".button.primary")),
        ),
      h(
        "p",
        "Answer in any order, with a calculator and paper to hand. Nothing is marked until the end. Every answer is saved as you type, and the clock stops if you leave.",
      ),
      form(
        () => attempt(start),
        field("Questions from", source),
        h(".pair", field("Minutes", minutes), field("Style", style)),
        h(".actions", h(unfinished ? "button" : "button.primary", "Start the clock")),
      ),
      last && h("p", link("See your last marked paper", { page: "sitting", id: last.id })),
    ),
  );
}
