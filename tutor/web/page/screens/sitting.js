// Sitting a mock exam. Each reply from the engine is the whole of a stage, and the clock here only displays its own.

import { boxFor } from "../boxes/box.js";
import { button, counted, dialog, fill, form, h } from "../dom.js";
import { FOR_AN_ANSWER, ask } from "../engine/engine.js";
import { attempt } from "../messages.js";
import { forget, note, recall } from "../notebook.js";
import { go } from "../router.js";
import { focusPart, partHeading, questionLayout, remark, schemeAnswers, schemeForm, stemButton } from "./question.js";
import { results } from "./results.js";

const SECONDS_BETWEEN_SAVES = 3;

export default async function sitting({ query, show, signal }) {
  const id = query.get("id") ?? "";
  new Sitting(id, show, signal).draw(await ask("mocks.show", { id }));
}

class Sitting {
  commands = Promise.resolve();
  pending = 0;
  clock = h("span.clock", { role: "timer", "aria-label": "Time left" });

  constructor(id, show, signal) {
    Object.assign(this, { id, show, signal });
    const ticking = setInterval(() => this.tick(), 250);
    const leave = () => {
      clearInterval(ticking);
      if (this.state?.stage !== "marked") this.obey({ name: "leave" });
    };
    if (signal.aborted) leave();
    else signal.addEventListener("abort", leave);
  }

  get isRunning() {
    return this.state?.stage === "answering" || this.state?.stage === "checking";
  }

  get draftName() {
    return `draft:${this.id}:${this.state.at}`;
  }

  tick() {
    if (!this.isRunning) return;
    const left = Math.max(0, Math.ceil((this.deadline - Date.now()) / 1000));
    const text = `${Math.floor(left / 60)}:${String(left % 60).padStart(2, "0")}`;
    if (this.clock.textContent !== text) this.clock.textContent = text;
    this.clock.classList.toggle("low", left <= 300);
    const wait = left ? 1000 * SECONDS_BETWEEN_SAVES : this.hasFailed ? 1000 : 0;
    if (!this.pending && Date.now() - this.lastSent >= wait) this.obey({ name: "keep" });
  }

  /** A command is dropped if the screen that it was given on has gone. */
  obey(command) {
    const state = this.state;
    const send = async () => {
      if (state !== this.state && command.name !== "leave") return;
      const [text, isQuiet] = [this.isChanged ? this.box.value() : undefined, command.name === "keep"];
      [this.lastSent, this.hasFailed] = [Date.now(), true];
      const limit = command.name === "submit" ? { seconds: FOR_AN_ANSWER } : { quiet: isQuiet };
      const reply = await ask("mocks.obey", { id: this.id, at: this.state?.at, text, ...command }, limit);
      this.hasFailed = false;
      if (text !== undefined && text === this.box.value()) {
        this.isChanged = false;
        forget(this.draftName);
      }
      if (reply.title) this.draw(reply);
      else this.deadline = Date.now() + 1000 * reply.seconds;
    };
    this.pending++;
    // A save that succeeds must not take down the reason why something else failed.
    const run = () => (command.name === "keep" && !this.hasFailed ? send().catch(() => {}) : attempt(send));
    this.commands = this.commands.then(run).then(() => this.pending--);
  }

  draw(state) {
    const unread = state.events.find((event) => event.event === "NotRead");
    if (unread && state.stage === "answering" && this.state.at === state.at) {
      fill(this.status, remark([unread.text, " Put it right, or go on and leave it as it is."], ".some"));
      this.unread = this.box.value();
      this.box.point(unread);
      return this.box.input().focus();
    }
    const isSameQuestion = state.question && state.question.number === this.state?.question?.number;
    Object.assign(this, {
      state,
      unread: null,
      isChanged: false,
      lastSent: Date.now(),
      deadline: Date.now() + 1000 * state.seconds,
    });
    const timeUp =
      state.events.some((event) => event.event === "TimeUp") &&
      remark("Time is up, and your paper has been handed in.", ".some");
    if (state.stage === "marked") return this.show(results(state, timeUp));
    if (state.stage === "self-marking") return this.selfMark(state, timeUp);
    this.tick();
    if (state.stage === "checking") this.check(state);
    else this.answer(state, isSameQuestion);
    const place = document.querySelector(".places [aria-current]");
    if (place) place.parentElement.scrollLeft = place.offsetLeft - place.parentElement.clientWidth / 2;
  }

  bar({ places, at }) {
    const place = ({ place, answer }, to) =>
      h(
        answer ? "button.answered" : "button",
        {
          type: "button",
          "aria-label": `${place}, ${answer ? "answered" : "not answered"}`,
          "aria-current": to === at && "step",
          onclick: () => this.obey({ name: "go", to }),
        },
        place,
      );
    const actions = [button("Pause", () => go({ page: "mock" }), ".quiet"), button("Hand in", () => this.handIn())];
    return [
      h(".exam-bar", this.clock, h(".actions", actions)),
      h("nav.places", { "aria-label": "Parts" }, places.map(place)),
    ];
  }

  answer(state, isSameQuestion) {
    const open = state.parts.find((part) => part.at === state.at);
    const { prompt, content } = partHeading(open);
    const submit = async () => {
      await this.box.ready?.();
      this.isChanged ||= open.entry === "drawing";
      this.obey(this.unread === this.box.value() ? { name: "go", to: state.at + 1 } : { name: "submit" });
    };
    const preview = (text) =>
      ask("typing_aids.preview", { id: this.id, at: state.at, text }, { quiet: true, seconds: FOR_AN_ANSWER });
    this.box = boxFor(open, { labelledBy: prompt.id, submit, preview });
    this.status = h(".status", { role: "status" });
    const onward = h("button.primary", this.box.action ?? "Save and go on");
    const skip =
      open.entry === "drawing" && button("Skip", () => this.obey({ name: "go", to: state.at + 1 }), ".quiet");
    const back = state.at > 0 && button("Back", () => this.obey({ name: "go", to: state.at - 1 }), ".quiet");
    const controls = form(
      submit,
      this.box.element,
      this.status,
      h(".actions", onward, skip, back, stemButton(state.question)),
    );
    controls.addEventListener("input", () => {
      this.isChanged = true;
      note(this.draftName, this.box.value());
    });

    const closed = (part) => {
      const label = [part.answer ? "Change" : "Answer", h("span.unseen", ` part ${part.label}`)];
      const given = part.answer && h("blockquote.lines", part.answer);
      return h(
        "section.part.closed",
        partHeading(part).content,
        given,
        button(label, () => this.obey({ name: "go", to: part.at }), ".quiet"),
      );
    };
    const current = h("section.part", content, controls);
    const { number, of, marks } = state.question;
    const height = scrollY;
    const parts = h(
      ".parts",
      state.parts.map((part) => (part === open ? current : closed(part))),
    );
    this.show(
      this.bar(state),
      questionLayout(state.question, parts, [state.title, `Question ${number} of ${of}`, marks]),
    );
    const draft = recall(this.draftName);
    this.isChanged = draft !== undefined;
    this.box.set(draft ?? open.answer);
    focusPart(this.box, prompt, onward);
    if (isSameQuestion) scrollTo(0, height);
    if (isSameQuestion || open !== state.parts[0]) current.scrollIntoView({ block: "nearest" });
  }

  check(state) {
    const row = ({ place, answer }, to) =>
      h(
        "li",
        button(place, () => this.obey({ name: "go", to }), ".quiet"),
        answer ? h("span.lines.maths", answer) : h("span.meta", "Not answered"),
      );
    this.show(
      this.bar(state),
      h(
        ".narrow",
        h("h1", "The end of the paper"),
        h("p", "Go back to any part, or hand the paper in to be marked."),
        h("ul.rows.answers", state.places.map(row)),
        h(
          ".actions",
          button("Hand in the paper", () => this.handIn(), ".primary"),
        ),
      ),
    );
  }

  async handIn() {
    const { places, at } = this.state;
    const blanks = places.filter(
      ({ answer }, i) => !(i === at && this.isChanged ? this.box.value().trim() : answer),
    ).length;
    const warning = h(
      "p",
      blanks ? `You have not answered ${counted(blanks, "part")}.` : "You cannot change your answers afterwards.",
    );
    if ((await dialog("Hand in your paper?", warning, ["Hand in", "Keep working"])) === "Hand in")
      this.obey({ name: "finish" });
  }

  selfMark({ scheme, stem }, timeUp) {
    document.querySelector("dialog")?.close();
    const { element } = schemeForm(scheme, `draft:${this.id}:${scheme.label}`, (points) =>
      this.obey({ name: "tick", label: scheme.label, points }),
    );
    const part = h("section.part", timeUp, h("h2.prompt", scheme.prompt), schemeAnswers(scheme), element);
    this.show(
      questionLayout({ title: `Mark your answer to ${scheme.label}`, body: stem }, h(".parts", part), [
        "The rest is marked for you",
      ]),
    );
  }
}
