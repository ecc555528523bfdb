// Keys for what a phone hides or lacks. They are one stop for Tab, and the arrows move along them.

import { h } from "../dom.js";

const GREEK = {
  alpha: "α",
  beta: "β",
  gamma: "γ",
  delta: "δ",
  epsilon: "ε",
  eta: "η",
  theta: "θ",
  kappa: "κ",
  lambda: "λ",
  mu: "μ",
  nu: "ν",
  xi: "ξ",
  rho: "ρ",
  sigma: "σ",
  tau: "τ",
  phi: "φ",
  chi: "χ",
  psi: "ψ",
  omega: "ω",
};
const NAMES = {
  ...Object.fromEntries(Object.entries(GREEK).map(([name, letter]) => [letter, name])),
  Σ: "sum",
  "√": "square root",
  "∫": "integral",
  "^": "power",
  "/": "divide",
  "×": "times",
  "−": "minus",
  "±": "plus or minus",
  "( )": "brackets",
  "=": "equals",
  _: "subscript",
  "∞": "infinity",
  "↵": "new line",
};
/** What goes before the caret and after it, where that is not the key itself. */
const TYPES = { "√": ["√(", ")"], "( )": ["(", ")"], "↵": ["\n", ""], "=": [" = ", ""] };

export const FOR_CELLS = ["−", "/", "×", "( )"];
export const FOR_NUMBERS = ["√", "^", "/", "×", "±", "( )", "=", "Σ", "λ", "↵"];

export function forFormulas(symbols) {
  const letters = symbols.flatMap((symbol) => symbol.match(/[a-z]+/g) ?? []).map((word) => GREEK[word]);
  return [...new Set([...letters.filter(Boolean), "λ", "Σ", "√", "∫", "^", "_", "/", "( )", "=", "↵"])];
}

/** `target` gives the box to type in. */
export function keys(labels, target) {
  const press = (label) => {
    const [box, [before, after]] = [target(), TYPES[label] ?? [label, ""]];
    const inside = after ? box.value.slice(box.selectionStart, box.selectionEnd) : "";
    const caret = box.selectionStart + before.length + inside.length;
    box.setRangeText(before + inside + after);
    box.focus();
    box.setSelectionRange(caret, caret);
    box.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const buttons = labels.map((label, i) =>
    h(
      "button",
      {
        type: "button",
        "aria-label": NAMES[label],
        title: NAMES[label],
        tabindex: i ? -1 : 0,
        onclick: () => press(label),
      },
      label,
    ),
  );
  const onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!step) return;
    const next = buttons.at((buttons.indexOf(event.target) + step) % buttons.length);
    [event.target.tabIndex, next.tabIndex] = [-1, 0];
    next.focus();
  };
  // Keeping the focus in the box keeps a phone's keyboard up.
  const onmousedown = (event) => event.preventDefault();
  return h(".keys", { role: "toolbar", "aria-label": "Symbols", onkeydown, onmousedown }, buttons);
}

export const AS_TYPED = { autocomplete: "off", autocapitalize: "none", autocorrect: "off", spellcheck: "false" };

export const isEnter = (event) => event.key === "Enter" && !event.isComposing && event.keyCode !== 229;
