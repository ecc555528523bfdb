// Downloading and loading the progress file, which is the terminal's own, and keeping a site for use offline.

import { button, counted, dialog, fill, h } from "../dom.js";
import { ask, isSite } from "../engine/engine.js";
import { attempt, showWarnings } from "../messages.js";
import { go } from "../router.js";

const LARGEST = 24_000_000;

export function progressFile() {
  const chooser = h("input", { type: "file", hidden: true, onchange: () => attempt(() => load(chooser)) });
  const where = isSite
    ? "Your progress is kept in this browser only. Clearing its data erases it, and some browsers do so after weeks without a visit. Download a copy to be safe, or to move to another device or the installed program."
    : "Your progress is kept in a file on this computer, which the terminal shares. Download a copy to move it to another device.";
  return [
    h("h2", "Your progress file"),
    h("p", where),
    h(
      ".actions",
      button("Download progress", () => attempt(() => download("progress.sqlite3"))),
      button("Load progress…", () => chooser.click()),
      chooser,
    ),
    isSite && offline(),
  ];
}

async function download(name) {
  const bytes = Uint8Array.from(atob(await ask("standing.download")), (character) => character.charCodeAt(0));
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

async function load(chooser) {
  const [file] = chooser.files;
  if (!file) return;
  const reader = new FileReader();
  const read = new Promise((resolve) => (reader.onloadend = resolve));
  if (file.size <= LARGEST) {
    reader.readAsDataURL(file);
    await read;
  }
  chooser.value = "";
  if (!reader.result) throw new Error(`${file.name} cannot be read, or is over ${LARGEST / 1e6} MB.`);
  const content = reader.result.split(",")[1] ?? "";
  const { ours, theirs } = await ask("standing.inspect", { content }, { upload: true });
  if (ours) {
    const copy = isSite ? "A copy of those will be downloaded first." : "A copy of those will be kept.";
    const warning = h(
      "p",
      `${file.name} holds ${counted(theirs, "answer")}, and will take the place of the ${ours} here. ${copy}`,
    );
    if ((await dialog("Replace your progress?", warning, ["Replace", "Cancel"])) !== "Replace") return;
    if (isSite) await download("progress-replaced.sqlite3");
  }
  const kept = await ask("standing.load", { content }, { upload: true });
  await go({ page: "progress" });
  showWarnings(
    "file",
    [`Loaded ${counted(theirs, "answer")}.${ours && !isSite ? ` Your earlier progress is kept as ${kept}.` : ""}`],
    true,
  );
}

function offline() {
  if (!navigator.serviceWorker) return h("p", "This site cannot work offline here: that needs an https address.");
  const state = h("div", { role: "status" });
  const keep = async () => {
    await ask("reference.algebra");
    await navigator.serviceWorker.ready;
    navigator.storage?.persist?.();
    fill(state, h("p", "Everything is now on this device."));
  };
  return [
    h("h2", "Working offline"),
    h(
      "p",
      "This site works offline once you have opened it. Questions with algebra need one more download, which is made when you first meet one.",
    ),
    h(
      ".actions",
      button("Download it now", () => attempt(keep)),
    ),
    state,
  ];
}
