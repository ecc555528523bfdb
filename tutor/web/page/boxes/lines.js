// A box for a number, a formula, lines of working or a written answer.

import { fill, h, newId } from "../dom.js";
import { AS_TYPED, FOR_NUMBERS, forFormulas, isEnter, keys } from "./keys.js";

const MILLISECONDS_TO_PREVIEW = 250;
const LONGEST = 20000;

export function linesBox(part, { labelledBy, submit, endLine, preview }) {
  const isLong = part.entry !== "line";
  const advice = h("small", { id: newId() }, adviceFor(part, isLong));
  const box = h("textarea", {
    ...(part.selfMarked ? {} : AS_TYPED),
    class: !part.selfMarked && "maths",
    rows: isLong ? 4 : 1,
    enterkeyhint: isLong ? "enter" : "go",
    "aria-labelledby": labelledBy,
    "aria-describedby": advice.id,
  });
  const reading = h(".preview");

  const fit = () => {
    const height = scrollY;
    box.style.height = "auto";
    box.style.height = `${box.scrollHeight + box.offsetHeight - box.clientHeight}px`;
    scrollTo(scrollX, height);
  };

  let timer,
    asked = "",
    isAsking = false;
  async function refresh() {
    const end = box.value.indexOf("\n", box.selectionEnd);
    const text = (end < 0 ? box.value : box.value.slice(0, end)).trimEnd();
    if (isAsking || text === asked || !box.isConnected) return;
    [asked, isAsking] = [text, true];
    const read = text && text.length <= LONGEST ? await preview(text).catch(() => null) : null;
    isAsking = false;
    const formulas = read?.formulas.length > 0 && [h("span.label", "Read as"), read.formulas];
    fill(reading, formulas, read?.doubt && h("span.doubt", read.doubt));
    refreshSoon();
  }
  function refreshSoon() {
    clearTimeout(timer);
    if (!part.selfMarked) timer = setTimeout(refresh, MILLISECONDS_TO_PREVIEW);
  }

  box.addEventListener("input", () => (fit(), refreshSoon()));
  for (const event of ["keyup", "click"]) box.addEventListener(event, refreshSoon);
  box.addEventListener("keydown", (event) => {
    if (!isEnter(event) || event.shiftKey) return;
    const isAtTheEnd = !box.value.slice(box.selectionStart).trim();
    if (!isLong || event.ctrlKey || event.metaKey) {
      event.preventDefault();
      if (!event.repeat) submit();
    } else if (isAtTheEnd && !/\n\s*$/.test(box.value)) endLine?.();
  });

  const labels = part.symbols.length ? forFormulas(part.symbols) : FOR_NUMBERS;
  return {
    element: h(".box", box, h(".under", reading, advice), !part.selfMarked && keys(labels, () => box)),
    input: () => box,
    value: () => box.value,
    set(text) {
      box.value = text;
      fit();
      refreshSoon();
    },
    point({ before, lines }) {
      let [start, end] = [0, 0];
      if (before != null) {
        start = box.value.length - box.value.trimStart().length + before.length;
        return box.setSelectionRange(start, start + 1);
      }
      for (const line of lines ?? []) {
        if ((start = box.value.indexOf(line.text, end)) < 0) return;
        end = start + line.text.length;
        if (line.bad) return box.setSelectionRange(end, end);
      }
      if (lines?.length === 1 && !/[=:]/.test(box.value) && !isLong) box.select();
    },
    echo: (lines) => script(lines),
    settled: () => null,
  };
}

function adviceFor(part, isLong) {
  if (part.selfMarked) return "You will mark this yourself. Ctrl+Enter finishes.";
  if (part.entry === "text") return "Show your working, and label your results. Ctrl+Enter finishes.";
  if (isLong) return "Show your working, a line at a time. Ctrl+Enter finishes.";
  return `As in ${part.example}. Working earns method marks: Shift+Enter or ↵ starts a new line.`;
}

/** An answer as it was typed, with any line that went wrong marked. */
export function script(lines) {
  const item = ({ text, bad }) =>
    bad && lines.length > 1 ? h("li.bad", h("span", text), h("em", "first to go wrong")) : h("li", text);
  return lines.length > 0 && h(lines.length > 1 ? "ol.script" : "ol.script.single", lines.map(item));
}
