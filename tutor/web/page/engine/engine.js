// Requests to the engine, one at a time, by whichever transport the page was served with.

import { showBusy, showWarnings } from "../messages.js";

/** Time limits, in seconds. Loading Python or the algebra library does not count. */
export const FOR_AN_ANSWER = 20;
const FOR_ANYTHING = 120;
const MILLISECONDS_UNNOTICED = 400;

const FAULTS = {
  slow: "That took too long, so it was stopped. What you typed has been kept: try a simpler form of it.",
  crashed: "The tutor stopped unexpectedly, and has been started again. What you typed has been kept.",
  lost: "The tutor cannot be reached. What you typed has been kept. If tutor web has stopped, run it again and carry on from the page that it opens.",
  replaced:
    "tutor web has been started again, at a new address. What you typed has been kept: carry on from the page that it opened.",
  large: "That is too large to send.",
  unloaded: "The tutor could not be loaded. Check your connection. It needs a browser from the last few years.",
};

export const isSite = document.documentElement.dataset.transport === "site";
const transport = import(isSite ? "./site.js" : "./server.js");

let queue = Promise.resolve();
let waiting = 0;
let loading = null;
let timer;

function tellOfWaiting() {
  clearTimeout(timer);
  if (!waiting) showBusy(null);
  else if (loading) showBusy(loading.text, loading.share);
  else timer = setTimeout(() => showBusy("Working…"), MILLISECONDS_UNNOTICED);
}

function wait(change) {
  waiting += change;
  if (change) tellOfWaiting();
}

/** For a transport to say what it is loading, or with null that it has finished. */
function report(what) {
  loading = what;
  tellOfWaiting();
}

/** The handler's result. It throws an Error whose message is for the student, and which is `passing` if worth a retry.
 *
 * A `quiet` request is one that the student is not waiting for.
 */
export async function ask(name, fields = {}, { seconds = FOR_ANYTHING, quiet = false, upload = false } = {}) {
  const measure = document.getElementById("measure");
  const ems = Math.floor(measure.clientWidth / parseFloat(getComputedStyle(measure).fontSize));
  const message = JSON.stringify({ do: name, ems, ...fields });
  const sent = queue.then(async () => (await transport).send(message, { seconds, upload, report }));
  queue = sent.catch(() => {});
  wait(quiet ? 0 : 1);
  try {
    const reply = await sent;
    if (reply.fault) throw Object.assign(new Error(FAULTS[reply.fault]), { passing: reply.fault !== "large" });
    showWarnings("engine", reply.warnings, true);
    showWarnings("storage", reply.unsaved ? [reply.unsaved] : []);
    if (reply.error) throw new Error(reply.error);
    return reply.result;
  } finally {
    wait(quiet ? 0 : -1);
  }
}
