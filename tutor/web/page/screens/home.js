// What to do next.

import { counted, h } from "../dom.js";
import { ask } from "../engine/engine.js";
import { recall } from "../notebook.js";
import { codeForm, link } from "../router.js";

export default async function home({ show }) {
  const state = await ask("standing.home");
  const exam = state.exams.find((exam) => exam.state !== "marked");
  const unfinished = recall("unfinished");
  const left =
    exam &&
    (exam.state === "sitting" ? `${counted(Math.ceil(exam.minutes_left), "minute")} left` : "Ready for you to mark");
  const suggestions = [
    exam && [
      `Carry on with your ${exam.title === "Mock exam" ? "mock exam" : `paper, ${exam.title}`}`,
      { page: "sitting", id: exam.id },
      left,
    ],
    unfinished &&
      recall(`drill:${unfinished.id}`) && [
        "Carry on with your last question",
        { page: "drill", resume: unfinished.id },
        unfinished.title,
      ],
    state.mistakes > 0 && [
      "Put your mistakes right",
      { page: "drill", mistakes: "" },
      `${counted(state.mistakes, "mistake")} to go back to`,
    ],
    state.weakest && [
      "Take your weakest type step by step",
      { page: "drill", what: state.weakest.item, guided: "" },
      state.weakest.title,
    ],
    ["Choose a topic", { page: "topics" }, "Or one type of question, in steps or as the exam asks it"],
    !exam && ["Sit a mock exam", { page: "mock" }, "Against the clock, and marked at the end"],
  ];
  show(
    h(
      ".narrow",
      h("h1", state.answers ? "What to do next" : "Medical statistics practice"),
      !state.answers &&
        h(
          "p.lead",
          "Questions in the style of past papers, with fresh numbers each time, worked solutions and marks for your method.",
        ),
      h(
        "section.card.first",
        h(
          "p",
          "Next is “",
          state.next.title,
          `”, ${state.next.why}.`,
          state.due > 1 && ` ${state.due} items are due for revision.`,
        ),
        h(".actions", link(state.answers ? "Practise" : "Start practising", { page: "drill" }, ".button.primary")),
      ),
      state.set.length > 0 && [
        h("h2", "Questions set for you"),
        choices(
          state.set.map(({ title, code, tried }) => [title, { code }, tried ? `${code}, which you have tried` : code]),
        ),
      ],
      choices(suggestions),
      h("h2", "Your course"),
      h(
        "p",
        state.course?.titles.length
          ? state.course.titles.map((title, i, all) => [title, i < all.length - 1 ? "; " : ". "])
          : "You are asked about the whole syllabus. ",
        link(state.course ? "Change the course or exam date" : "Choose a course and exam date", { page: "course" }),
      ),
      state.pace.map((sentence) => h("p", sentence)),
      h("h2", "Open a question by its code"),
      codeForm(),
    ),
  );
}

const choices = (rows) =>
  h(
    "ul.choices",
    rows.filter(Boolean).map(([label, query, about]) => h("li", link([h("strong", label), h("span", about)], query))),
  );
