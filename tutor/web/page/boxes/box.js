// The box for each way of entering an answer. Each has:
//
//   element, input()   what to show, and what to focus
//   value(), set(text) the answer as the engine takes it; `ready()`, if there is one, must be awaited first
//   point(event)       go to the place that an event finds fault with
//   echo(lines)        a try, to stand over its mark
//   settled(text)      what stays when the part is over

import { h } from "../dom.js";
import { linesBox } from "./lines.js";
import { optionsBox } from "./options.js";
import { tableBox } from "./table.js";

/** A sketch is drawn on paper, so all that is handed in is that it has been. */
function sketchBox(part) {
  return {
    element: h(
      ".box",
      h(".prose", part.axes),
      h("small", "Draw it on paper. You will compare it with the model figure."),
    ),
    action: "I have drawn it",
    input: () => null,
    value: () => "done",
    set() {},
    point() {},
    echo: () => null,
    settled: () => null,
  };
}

export function boxFor(part, hooks) {
  const kind = part.table ? tableBox : ({ options: optionsBox, drawing: sketchBox }[part.entry] ?? linesBox);
  return kind(part, hooks);
}
