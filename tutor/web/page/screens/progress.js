// Where the student stands, in charts.

import { counted, h, percent } from "../dom.js";
import { ask } from "../engine/engine.js";
import { link } from "../router.js";
import { progressFile } from "./progress_file.js";

const short = (date) => new Date(date).toLocaleDateString("en-GB", { day: "numeric", month: "short" });
const dayOf = ({ day }) => short(`${day}T12:00`);

export default async function progress({ show }) {
  const stats = await ask("standing.progress");
  const empty = h(
    "p",
    "No answers yet. ",
    link("Start practising", { page: "drill" }),
    ", and your progress will show here.",
  );
  show(h(".narrow", h("h1", "Your progress"), stats.answers ? charts(stats) : empty, progressFile()));
}

const bar = (label, share, about) =>
  h(
    "li",
    h("span", label, about && h("small", about)),
    h("span.track", h("span", { style: `width:${100 * share}%` })),
    h("b", percent(share)),
  );

function charts({ total, topics, days, exams, mistakes, types }) {
  const tried = (topic) =>
    [
      [topic.types_tried, topic.types, "type"],
      [topic.cards_tried, topic.cards, "card"],
    ]
      .filter(([, of]) => of)
      .map(([some, of, noun]) => `${some} of ${counted(of, noun)}`)
      .join(", ");
  const mistake = ({ title, times, put_right, remedy }) =>
    h(
      "li",
      h(
        "div",
        h("strong", title),
        h("span.meta", ` ${["once", "twice"][times - 1] ?? `${times} times`}${put_right ? ", since put right" : ""}`),
        h("p", remedy),
      ),
    );
  const type = ({ item, title, mastery, style, due, isDue }) =>
    bar(
      link(title, { page: "drill", what: item }),
      mastery,
      `${style === "exam" ? "Exam style" : "In steps"}, due ${isDue ? "now" : short(due)}`,
    );
  return [
    h("p.lead", total),
    h("h2", "Mastery by topic"),
    h(
      "ul.bars",
      topics.map((topic) => bar(topic.title, topic.mastery, tried(topic))),
    ),
    h("p.meta", "Mastery is the share of recent marks that you earned. What you have not tried counts as 0%."),
    h("h2", "The last four weeks"),
    activity(days),
    exams.length > 0 && [
      h("h2", "Mock exams"),
      h(
        "ul.bars",
        exams.map(({ id, started, score, out_of }) =>
          bar(link(short(started), { page: "sitting", id }), score / out_of, `${score} out of ${out_of}`),
        ),
      ),
    ],
    mistakes.length > 0 && [
      h("h2", "Your most frequent mistakes"),
      h("ul.rows", mistakes.map(mistake)),
      mistakes.some((each) => !each.put_right) &&
        h(".actions", link("Put them right", { page: "drill", mistakes: "" }, ".button")),
    ],
    types.length > 0 && [h("h2", "Types that you have tried"), h("ul.bars", types.map(type))],
  ];
}

function activity(days) {
  const most = Math.max(1, ...days.map((day) => day.parts));
  const sum = (key) => days.reduce((total, day) => total + day[key], 0);
  const said = `${counted(sum("parts"), "part")} tried on ${counted(days.filter((day) => day.parts).length, "day")}, and ${sum("right")} right at the first try.`;
  const column = (day) =>
    h(
      "span",
      { title: `${dayOf(day)}: ${day.right} of ${day.parts} right at the first try` },
      h("span.rest", { style: `height:${(100 * (day.parts - day.right)) / most}%` }),
      h("span.right", { style: `height:${(100 * day.right) / most}%` }),
    );
  return [
    h("p", said),
    h(
      ".activity",
      {
        role: "img",
        "aria-label":
          days
            .filter((day) => day.parts)
            .map((day) => `${dayOf(day)}: ${day.right} of ${day.parts}`)
            .join("; ") || "No practice",
      },
      h("small", counted(most, "part")),
      h(".columns", days.map(column)),
      h(
        ".spread",
        h("small", dayOf(days[0])),
        h("small", h("i.right"), "right first time ", h("i.rest"), "the rest"),
        h("small", "Today"),
      ),
    ),
  ];
}
