// A drill. The engine's events are added to the page as they come, and its journal is kept for a reload.

import { button, fill, h } from "../dom.js";
import { FOR_AN_ANSWER, ask } from "../engine/engine.js";
import { attempt } from "../messages.js";
import { forget, note, recall } from "../notebook.js";
import { link } from "../router.js";
import { DrillPart } from "./drill_part.js";
import { questionLayout } from "./question.js";

/** So that the Enter which ends one question does not also leave it unread. */
const MILLISECONDS_TO_SETTLE = 700;

export default async function drill({ query, show, signal }) {
  const journal = recall(`drill:${history.state?.drill ?? query.get("resume")}`);
  const wish = {
    what: query.has("code") ? query.getAll("code") : query.getAll("what"),
    count: Math.trunc(query.get("count")) || null,
    style: query.get("style"),
    guided: query.has("guided"),
    mistakes: query.has("mistakes"),
    cards: query.has("cards"),
  };
  const unfinished = recall(`drill:${recall("unfinished")?.id}`);
  const reply = await (journal ? ask("drills.show", { journal }) : ask("drills.begin", wish));
  if (signal.aborted) return;
  history.replaceState({ drill: reply.journal.id }, "");
  new Drill(show, signal).take(reply, { isReplay: reply.steps.length > 1 });
  if (!journal && unfinished?.commands.length && unfinished.source === reply.journal.source) {
    const resume = link("Carry on from where you were", { page: "drill", resume: unfinished.id });
    document.querySelector(".stem header").append(h("p.remark", "You left this question part-way. ", resume));
  }
}

class Drill {
  commands = Promise.resolve();
  /** Goes up at each mark, so that a command given before the student saw it is dropped. */
  turn = 0;

  constructor(show, signal) {
    Object.assign(this, { show, signal });
  }

  obey(command) {
    const turn = this.turn;
    const send = async () => {
      if (turn !== this.turn) return;
      const limit = command.name === "next" ? {} : { seconds: FOR_AN_ANSWER };
      this.take(await ask("drills.obey", { journal: this.journal, ...command }, limit));
    };
    this.commands = this.commands.then(() => attempt(send));
  }

  preview(text) {
    return this.commands.then(() =>
      ask("typing_aids.preview", { journal: this.journal, text }, { quiet: true, seconds: FOR_AN_ANSWER }),
    );
  }

  working(part) {
    return this.commands.then(() => ask("drills.working", { journal: this.journal, part }));
  }

  take({ journal, stage, steps }, { isReplay = false } = {}) {
    this.journal = journal;
    note(`drill:${journal.id}`, journal);
    if (this.signal.aborted) return;
    this.news = [];
    for (const step of steps) {
      if (isReplay) this.news = [];
      for (const event of step.events) (this[`on${event.event}`] ?? this.onPartEvent).call(this, event, step);
    }
    if (stage === "over") forget("unfinished");
    else note("unfinished", { id: journal.id, title: document.querySelector("h1").textContent });
    if (isReplay || steps.some((step) => step.name === "next"))
      ask("drills.prepare", { journal }, { quiet: true }).catch(() => {});
    this.finish(stage);
    this.part.restoreDraft();
    this.attend(stage, steps.at(-1));
  }

  onQuestionBegun(question) {
    this.turn++;
    this.question = question;
    this.position = 0;
    this.summary = null;
    this.parts = h(".parts");
    this.ending = h(".ending");
    const number = question.of !== 1 && `Question ${question.number}${question.of ? ` of ${question.of}` : ""}`;
    this.show(
      questionLayout(question, h("div", this.parts, this.ending), [
        number,
        question.marks,
        question.code,
        question.note,
      ]),
    );
  }

  onPartAsked(asked) {
    this.turn++;
    this.part = new DrillPart(this, asked, this.position++);
    this.parts.append(this.part.element);
  }

  onPartEvent(event, step) {
    this.part.hear(event, step);
  }

  onQuestionEnded({ score }) {
    this.parts.append(h("p.total", `That question: ${score}.`));
  }

  onDrillEnded(summary) {
    this.turn++;
    this.summary = summary;
    this.part.close();
  }

  finish(stage) {
    const shown = Date.now();
    const settled = (act) => (event) =>
      event.detail || Date.now() - shown > MILLISECONDS_TO_SETTLE ? act() : event.preventDefault();
    const quit = button("Finish", () => this.obey({ name: "quit" }), stage === "between" ? "" : ".quiet");
    if (stage === "between") {
      fill(
        this.ending,
        h(
          ".actions",
          button(
            "Next question",
            settled(() => this.obey({ name: "next" })),
            ".primary",
          ),
          quit,
        ),
      );
    } else if (stage === "over") {
      fill(this.ending, this.summed(this.summary));
      this.ending.querySelector(".primary").addEventListener(
        "click",
        settled(() => {}),
        true,
      );
    } else if (!this.ending.firstChild && this.question.of !== 1) {
      fill(
        this.ending,
        h(
          ".actions.leaving",
          button("Another question", () => this.obey({ name: "next" }), ".quiet"),
          quit,
        ),
      );
    }
  }

  summed({ score, questions }) {
    const [type, , style] = this.question.code?.split(":") ?? [];
    const row = ({ title, code, score }) =>
      h("li", code ? link(title, { code }) : h("span", title), h("span.meta", score));
    const similar =
      type &&
      type !== "concept" &&
      link("More like this", { page: "drill", what: type, ...(style && { style }) }, ".button");
    return [
      questions.length > 1 && h("section.card", h("h2", `Score: ${score}`), h("ul.rows", questions.map(row))),
      h(
        ".actions",
        link("Keep practising", { page: "drill" }, ".button.primary"),
        similar,
        link("See your progress", { page: "progress" }, ".button"),
      ),
    ];
  }

  /** Put the focus where the student acts next, and bring that into view, but never at the cost of what is new. */
  attend(stage, step) {
    const onward = stage === "between" || stage === "over" ? this.ending.querySelector(".primary") : null;
    if (onward) onward.focus({ preventScroll: true });
    else this.part.focus();
    if (step.name === "next" || (step.name === "line" && !this.news.length)) return;
    (onward ?? this.part.controls).scrollIntoView({ block: "nearest" });
    const first = this.news[0];
    if (first?.getBoundingClientRect().top < 0) first.scrollIntoView({ block: "start" });
  }
}
