// What goes wrong is said in one place, which stays in view.

import { button, h } from "./dom.js";

const board = document.getElementById("messages");
const dismissed = new Set();

/** It stays until something next succeeds. */
export function showTrouble(text, retry) {
  clearTrouble();
  const again = retry && button("Try again", () => (clearTrouble(), retry()));
  board.append(h(".message.trouble", h("p", text), again, button("Dismiss", clearTrouble, ".quiet")));
}

export function clearTrouble() {
  board.querySelector(".trouble")?.remove();
}

/** These stay for as long as `source` keeps giving them, and until dismissed if `lasting`. */
export function showWarnings(source, texts, lasting = false) {
  const shown = [...board.querySelectorAll(`[data-source="${source}"]`)];
  for (const old of shown) if (!lasting && !texts.includes(old.firstChild.textContent)) old.remove();
  if (!texts.length && !lasting) for (const key of dismissed) if (key.startsWith(source)) dismissed.delete(key);
  for (const text of texts) {
    if (dismissed.has(source + text) || shown.some((old) => old.firstChild.textContent === text)) continue;
    const dismiss = button("Dismiss", () => (dismissed.add(source + text), message.remove()), ".quiet");
    const message = h(".message", { "data-source": source }, h("p", text), dismiss);
    board.append(message);
  }
}

/** Run a task, and if it fails say why. Resolves to undefined then. */
export async function attempt(task) {
  try {
    const result = await task();
    clearTrouble();
    return result;
  } catch (trouble) {
    showTrouble(trouble.message, trouble.passing && (() => attempt(task)));
  }
}

const busy = document.getElementById("busy");

/** With `share`, the bar shows how far along it is. No text hides it. */
export function showBusy(text, share) {
  busy.hidden = !text;
  if (busy.firstChild.textContent !== (text ?? "")) busy.firstChild.textContent = text ?? "";
  if (share === undefined) busy.lastChild.removeAttribute("value");
  else busy.lastChild.value = share;
}
