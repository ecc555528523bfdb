// The worker's downloads: counted for the progress bar, and put in the cache that the service worker serves from.

const cacheOf = (root) => self.caches?.open(`tutor:${root}`).catch(() => {});

/** From now on this worker's `fetch`, which Pyodide uses too, reports the bytes received so far. */
export function counting(root, report) {
  const plain = fetch;
  const keeping = [];
  let received = 0;
  let fail;
  // Pyodide only logs a download that fails, and then waits for ever.
  const failure = new Promise((_, reject) => (fail = reject));
  const keep = (url, response) => keeping.push(cacheOf(root)?.then((cache) => cache?.put(url, response)).catch(() => {}));

  self.fetch = async (url, options) => {
    const response = await plain(url, options).catch((error) => Response.error(fail(error)));
    if (!response.ok) fail(new Error(`${url} is missing`));
    if (!response.ok) return response;
    const counter = new TransformStream({
      transform(chunk, stream) {
        report((received += chunk.length));
        stream.enqueue(chunk);
      },
    });
    response.body.pipeTo(counter.writable).catch(fail);
    // Not every web server knows the type that WebAssembly must have.
    const type = String(url).endsWith(".wasm") ? "application/wasm" : "application/octet-stream";
    const counted = new Response(counter.readable, { headers: { "Content-Type": type } });
    if (!(await (await cacheOf(root))?.match(url))) keep(url, counted.clone());
    return counted;
  };

  /** The bytes, or null. */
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
    keep(url, new Response(request.response));
    return new Uint8Array(request.response);
  }

  return { failure, atOnce, kept: () => Promise.all(keeping) };
}

/** A bundle's files. */
export const unpacked = (response) => new Response(response.body.pipeThrough(new DecompressionStream("gzip"))).json();
