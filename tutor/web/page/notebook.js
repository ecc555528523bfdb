// What the page itself remembers: drills' journals and half-typed answers. Progress is the engine's, and is not here.

import { showWarnings } from "./messages.js";

const MOST_ENTRIES = 40;
const FULL = "This browser's storage is full or turned off, so what you are typing would not survive a reload.";

// The server's path changes at each start, and a site shares its host with others.
const prefix = `tutor:${document.documentElement.dataset.transport === "site" ? new URL(".", location).pathname : ""}:`;
const unsaved = new Map();

export function recall(name) {
  try {
    return (unsaved.get(name) ?? JSON.parse(localStorage.getItem(prefix + name)))?.value;
  } catch {
    return undefined;
  }
}

export function note(name, value) {
  const entry = { value, time: Date.now() };
  try {
    localStorage.setItem(prefix + name, JSON.stringify(entry));
    unsaved.delete(name);
    showWarnings("notebook", []);
  } catch {
    unsaved.set(name, entry);
    showWarnings("notebook", [FULL]);
  }
}

export function forget(name) {
  unsaved.delete(name);
  try {
    localStorage.removeItem(prefix + name);
  } catch {
    // Storage is turned off, so nothing is there.
  }
}

export function forgetTheOldest() {
  try {
    const time = (key) => JSON.parse(localStorage.getItem(key)).time;
    const keys = Object.keys(localStorage).filter((key) => key.startsWith(prefix));
    for (const key of keys.sort((a, b) => time(b) - time(a)).slice(MOST_ENTRIES)) localStorage.removeItem(key);
  } catch {
    // The same.
  }
}
