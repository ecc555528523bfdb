// One part of a drill: its box, and the tries, hints and working that gather over it.

import { boxFor } from "../boxes/box.js";
import { button, fill, form, h } from "../dom.js";
import { attempt } from "../messages.js";
import { forget, note, recall } from "../notebook.js";
import { focusPart, partHeading, remark, schemeAnswers, schemeForm, stemButton } from "./question.js";

export class DrillPart {
  constructor(drill, part, position) {
    Object.assign(this, { drill, position });
    this.draftName = `draft:${drill.journal.id}:${drill.question.number}:${position}`;
    const { prompt, content } = partHeading(part);
    const give = (name) => drill.obey({ name, text: this.box.value() });
    const submit = async () => {
      await this.box.ready?.();
      if (this.box.value().trim()) give("offer");
      else fill(this.status, remark("Give an answer first, or ask for a hint."));
    };
    this.prompt = prompt;
    this.box = boxFor(part, {
      labelledBy: prompt.id,
      submit,
      endLine: () => give("line"),
      preview: (text) => drill.preview(text),
    });
    this.check = h("button.primary", this.box.action ?? (part.selfMarked ? "Mark it" : "Check"));
    this.hint = button("Hint", () => drill.obey({ name: "hint" }));
    // The next part's button comes to lie under the finger, so the second of two taps is passed over.
    const shown = Date.now();
    const isRepeated = (click) => click.detail > 1 || (click.pointerType === "touch" && Date.now() - shown < 600);
    const giveUp = (name) => (click) => isRepeated(click) || drill.obey({ name });
    const givingUp = [button("Solution", giveUp("solution"), ".quiet"), button("Skip", giveUp("skip"), ".quiet")];
    this.status = h(".status", { role: "status" });
    this.controls = form(
      submit,
      this.box.element,
      this.status,
      h(".actions", this.check, this.hint, givingUp, stemButton(drill.question)),
    );
    this.controls.addEventListener("input", () => note(this.draftName, this.box.value()));
    this.log = h(".log", { role: "log" });
    this.element = h("section.part", content, this.log, this.controls);
  }

  restoreDraft() {
    const draft = recall(this.draftName) ?? this.lastText;
    if (this.isRestored || !this.controls.isConnected) return;
    this.isRestored = true;
    if (draft) this.box.set(draft);
  }

  focus() {
    if (this.scheme) return this.scheme.first.focus({ preventScroll: true });
    if (this.fault) this.box.point(this.fault);
    if (this.fault || !this.controls.contains(document.activeElement)) focusPart(this.box, this.prompt, this.check);
    this.fault = null;
  }

  add(...content) {
    const entry = h(".entry", content);
    this.log.append(entry);
    this.drill.news.push(entry);
  }

  hear(event, step) {
    if (event.event !== "ReadAs") fill(this.status);
    if (step.name === "offer" || step.name === "line") this.lastText = step.text;
    this[`on${event.event}`]?.(event, step);
  }

  onHint({ number, of, body }) {
    this.add(h(".hint.prose", h("h3", `Hint ${number} of ${of}`), body));
    if (number === of) this.hint.remove();
  }

  onNotice({ text }, step) {
    if (step.name === "hint") {
      this.hint.remove();
      return fill(this.status, remark("This part has no hints."));
    }
    this.add(remark(text));
    this.close();
    this.offerWorking();
  }

  onShown({ body }) {
    this.add(h(".worked.prose", h("h3", "Worked solution"), body));
    this.close();
  }

  onLineTaken({ text }) {
    fill(this.status, remark(text));
  }

  onNotRead(event, step) {
    const before = event.before?.split("\n").at(-1).slice(-40);
    const [at, ...after] = before === undefined ? [] : step.text.slice(event.before.length).split("\n")[0].slice(0, 20);
    const place =
      before !== undefined && !this.box.ready && h("p.place.maths", before, h("mark", at ?? " "), after.join(""));
    fill(this.status, place, remark([event.text, " No try has been used."], ".some"));
    if (step.name === "offer") this.fault = event;
  }

  onSentBack(event) {
    fill(this.status, event.lines.some((line) => line.bad) && this.box.echo(event.lines), remark(event.text, ".some"));
    if (event.cell || event.lines.some((line) => line.bad)) this.fault = event;
  }

  onMarked(event, step) {
    this.drill.turn++;
    const verdict = h("p.verdict", h("strong", event.verdict), event.final && h("span.marks", event.earned));
    const followed = event.answer && h("p", "From the right earlier values, the answer is ", event.answer);
    const again = !event.final && h("p.meta", "Have another go.");
    this.add(
      this.box.echo(event.lines),
      h(`.mark.${event.tone}`, verdict, event.feedback && h("p", event.feedback), followed, again),
    );
    this.fault = event;
    if (!event.final) return;
    this.close(step.text, event);
    if (event.tone === "good") this.offerWorking();
  }

  onSchemeShown(scheme) {
    this.drill.turn++;
    this.add(schemeAnswers(scheme));
    this.scheme = schemeForm(scheme, `${this.draftName}:ticks`, (points) => this.drill.obey({ name: "tick", points }));
    this.controls.replaceWith(this.scheme.element);
    this.controls = this.scheme.element;
  }

  onSelfMarked({ earned, tone }, step) {
    const points = [...this.controls.querySelectorAll(".option > span")];
    const made = (point, i) => h(step.points.includes(i + 1) ? "li.made" : "li", ...point.childNodes);
    this.add(
      h("ul.points", points.map(made)),
      h(`.mark.${tone}`, h("p.verdict", h("strong", "Self-marked"), h("span.marks", earned))),
    );
    this.close();
  }

  close(text = this.lastText ?? "", event = undefined) {
    if (!this.controls.isConnected) return;
    this.drill.turn++;
    this.controls.remove();
    this.log.before(this.box.settled(text, event) || "");
    forget(this.draftName);
  }

  offerWorking() {
    const body = h(".worked.prose");
    const ontoggle = () =>
      body.firstChild || attempt(async () => fill(body, (await this.drill.working(this.position)).body));
    this.element.append(h("details", { ontoggle }, h("summary", "Show the working"), body));
  }
}
