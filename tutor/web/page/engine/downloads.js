// The worker's downloads, counted for the progress bar.

const WASM = "application/wasm";

/** From now on this worker's `fetch`, which Pyodide uses too, reports what share of `total` bytes has been received. */
export function counting(root, total, report) {
  const plain = fetch;
  let received = 0;
  let fail;
  // Pyodide only logs a download that fails, and then waits for ever.
  const failure = new Promise((_, reject) => (fail = reject));
  const count = ({ length }) => {
    const twentieths = Math.floor((20 * received) / total);
    if (Math.floor((20 * (received += length)) / total) > twentieths) report(Math.min(received / total, 1));
  };

  self.fetch = async (url, options) => {
    const response = await plain(url, options).catch(() => Response.error());
    if (!response.ok) {
      fail(new Error(`${url} cannot be fetched`));
      return response;
    }
    response
      .clone()
      .body.pipeTo(new WritableStream({ write: count }))
      .catch(fail);
    // Not every web server knows the type that WebAssembly must have.
    const isMistyped = String(url).endsWith(".wasm") && response.headers.get("Content-Type") !== WASM;
    return isMistyped ? new Response(response.body, { headers: { "Content-Type": WASM } }) : response;
  };

  /** The bytes, or null. They are put in the service worker's cache, for use offline. */
  function atOnce(url) {
    const request = new XMLHttpRequest();
    try {
      request.open("GET", url, false);
      request.responseType = "arraybuffer";
      request.send();
    } catch {
      return null;
    }
    if (request.status !== 200) return null;
    self.caches
      ?.open(`tutor:${root}`)
      .then((cache) => cache.put(url, new Response(request.response)))
      .catch(() => {});
    return new Uint8Array(request.response);
  }

  return { failure, atOnce };
}

/** A bundle's files. */
export const unpacked = (response) => new Response(response.body.pipeThrough(new DecompressionStream("gzip"))).json();
