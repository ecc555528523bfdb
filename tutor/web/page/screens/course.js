// What this student studies, and when their exam is.

import { field, form, h } from "../dom.js";
import { ask } from "../engine/engine.js";
import { attempt } from "../messages.js";
import { go } from "../router.js";

export default async function course({ show }) {
  const [syllabus, { course }] = [await ask("reference.syllabus"), await ask("standing.home")];
  const names = course?.names ?? [];
  const choices = [];
  const choice = (what, label, about) => {
    const box = h("input", { type: "checkbox", checked: what.every((name) => names.includes(name)) });
    choices.push({ box, what });
    return h("label.option", box, h("span", label, about && h("small", about)));
  };
  const courses = syllabus.courses.map(({ name, title, about }) => choice([name], title, about));
  const topics = syllabus.topics.map(({ what, title }) => choice(what, title));
  // The terminal can name single types too. Those are kept unless they are unticked.
  const others = syllabus.courses.length
    ? names.filter((name) => !choices.some(({ what }) => what.includes(name)))
    : [];
  const date = h("input", { type: "date", value: course?.exam_date });

  const save = async () => {
    if (date.validity.badInput) throw new Error("That date is not complete. Finish it, or clear it.");
    await ask("standing.course", {
      names: choices.flatMap(({ box, what }) => (box.checked ? what : [])),
      date: date.value,
    });
    go({ page: "home" });
  };
  const group = (legend, options) => options.length > 0 && h("fieldset.options", h("legend", legend), options);
  show(
    h(
      ".narrow",
      h("h1", "Your course"),
      h(
        "p",
        "Practice, mock exams and mastery keep to what you tick. With nothing ticked, they cover everything. Your progress is kept either way.",
      ),
      form(
        () => attempt(save),
        group("Courses", courses),
        group("Topics", topics),
        group(
          "Also in your course",
          others.map((name) => choice([name], name)),
        ),
        field("Exam date", date, "Optional. Everything is then reached and revised before it."),
        h(".actions", h("button.primary", "Save")),
      ),
    ),
  );
}
