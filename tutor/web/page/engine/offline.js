// The service worker. `tutor site` puts KEPT and ON_DEMAND, two lists of addresses, before this text.

const MILLISECONDS_FOR_THE_PAGE = 3000;
const root = self.registration.scope;
const [kept, onDemand] = [KEPT, ON_DEMAND].map((names) => names.map((name) => new URL(name, root).href));
const opened = () => caches.open(`tutor:${root}`);

// The page is stored last, so that the one used offline has all its files.
async function install() {
  const cache = await opened();
  await Promise.all(kept.map(async (url) => (await cache.match(url)) ?? cache.add(url)));
  await cache.add(new Request(`${root}index.html`, { cache: "no-cache" }));
  await self.skipWaiting();
}

async function activate() {
  const cache = await opened();
  const wanted = [`${root}index.html`, ...kept, ...onDemand];
  for (const request of await cache.keys()) if (!wanted.includes(request.url)) await cache.delete(request);
  await self.clients.claim();
}

/** The latest, if the network answers soon. */
async function page(request) {
  const stored = await (await opened()).match(`${root}index.html`);
  if (!stored) return fetch(request);
  const late = new Promise((resolve) => setTimeout(resolve, MILLISECONDS_FOR_THE_PAGE));
  const fresh = await Promise.race([fetch(request).catch(() => {}), late]);
  // A response that was redirected cannot answer a navigation as it stands.
  return fresh?.status < 400 ? fresh : new Response(stored.body, stored);
}

const file = async (request) => (await (await opened()).match(request.url, { ignoreVary: true })) ?? fetch(request);

addEventListener("install", (event) => event.waitUntil(install()));
addEventListener("activate", (event) => event.waitUntil(activate()));
addEventListener("fetch", (event) => {
  const url = event.request.url.split(/[?#]/)[0];
  if (event.request.mode === "navigate" && [root, `${root}index.html`].includes(url))
    event.respondWith(page(event.request));
  else if (kept.includes(url) || onDemand.includes(url)) event.respondWith(file(event.request));
});
