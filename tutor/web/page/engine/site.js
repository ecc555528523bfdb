// The transport of `tutor site`: a worker, which is thrown away if a request runs too long.
// It imports nothing, so that the worker starts before the rest of the page has loaded.

const root = new URL(".", location).href;
let worker = null;
let listener = () => {};
let reportLoading = () => {};
let loading = null;
let isReady = false;
let hasFailed = false;

function start() {
  isReady = hasFailed = false;
  worker = new Worker(new URL("worker.js", import.meta.url), { type: "module", name: root });
  worker.onerror = () => hear({ fault: isReady ? "crashed" : "unloaded" });
  worker.onmessage = ({ data }) => hear(data);
}

function hear(news) {
  if ("loading" in news) reportLoading((loading = news.loading));
  // Not sooner, or it would download what the worker is downloading. Now it finds that in the browser's cache.
  if (news.loading === null) navigator.serviceWorker?.register(`${root}tutor-offline.js`).catch(() => {});
  isReady ||= news.loading === null;
  hasFailed ||= Boolean(news.fault);
  listener(news);
}

function stop() {
  worker.terminate();
  worker = null;
  reportLoading(null);
}

export function send(message, { seconds, report }) {
  reportLoading = report;
  if (hasFailed && worker) stop();
  if (!worker) start();
  report(isReady ? null : loading);
  return new Promise((resolve) => {
    let timer;
    const finish = (reply) => {
      clearTimeout(timer);
      listener = () => {};
      if (reply.fault) stop();
      else reportLoading(null);
      resolve(reply);
    };
    // The clock runs from when the worker takes the request up, and not while it is loading.
    listener = (news) => {
      clearTimeout(timer);
      if (news.fault) finish(news);
      else if (news.reply) finish(news.reply);
      else if (news.working) timer = setTimeout(() => finish({ fault: "slow" }), 1000 * (seconds + news.allowance));
    };
    worker.postMessage(message);
  });
}

start();
