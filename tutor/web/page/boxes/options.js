// Options, to be ticked or named by their letters.

import { field, h, newId } from "../dom.js";
import { AS_TYPED, isEnter } from "./keys.js";

export function optionsBox(part, { labelledBy, submit }) {
  const name = newId();
  const ticks = part.options.map(({ letter }) =>
    h("input", { type: part.several ? "checkbox" : "radio", name, value: letter }),
  );
  const typed = h("input.letters", { ...AS_TYPED, type: "text", enterkeyhint: "go" });
  const isIn = (text, letter) =>
    text
      .toUpperCase()
      .split(/[^A-Z]+/)
      .includes(letter);
  const tick = () => ticks.forEach((box) => (box.checked = isIn(typed.value, box.value)));
  const words = ({ letter, text }) => [h("b", letter), h("span", text)];

  const oninput = () =>
    (typed.value = ticks
      .filter((box) => box.checked)
      .map((box) => box.value)
      .join(", "));
  const options = part.options.map((option, i) => h("label.option", ticks[i], words(option)));
  const group = h(
    ".options",
    { role: part.several ? "group" : "radiogroup", "aria-labelledby": labelledBy, oninput },
    options,
  );
  typed.addEventListener("input", tick);
  const onkeydown = (event) => isEnter(event) && (event.preventDefault(), event.repeat || submit());

  return {
    element: h(
      ".box",
      { onkeydown },
      group,
      h(".inline", field(part.several ? "Or type the letters" : "Or type its letter", typed)),
    ),
    input: () => typed,
    value: () => typed.value,
    set: (text) => ((typed.value = text), tick()),
    point: () => typed.select(),
    echo: (lines) => h("p.chosen", `You chose ${lines.map((line) => line.text).join(", ")}.`),
    settled: (text) =>
      h(
        ".options",
        part.options.map((option) => h(isIn(text, option.letter) ? ".option.taken" : ".option", words(option))),
      ),
  };
}
