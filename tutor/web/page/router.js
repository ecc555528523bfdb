// The address's query says which screen is showing, so the page works under any path and Back works too.

import { fill, h } from "./dom.js";
import { clearTrouble } from "./messages.js";

const PAGES = ["home", "topics", "course", "drill", "mock", "sitting", "progress", "solve", "glossary"];
const SECTION_OF = { drill: "home", course: "topics", sitting: "mock" };
const root = document.getElementById("screen");
let visit = new AbortController();

export const address = (query) => `?${new URLSearchParams(query)}`.replaceAll("%3A", ":");

export const link = (label, query, look = "") => h(`a${look}`, { href: address(query) }, label);

/** `state` stays with this entry of the history, through a reload. */
export function go(query, state = null) {
  history.pushState(state, "", typeof query === "string" ? query : address(query));
  return route();
}

export function startRouting() {
  addEventListener("popstate", route);
  addEventListener("click", (event) => {
    const href = event.target.closest("a")?.getAttribute("href");
    if (href === "#screen") return event.preventDefault(), root.focus();
    if (!href?.startsWith("?") || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(href);
  });
  fill(root, h(".narrow", h("h1", document.title)));
  return route();
}

async function route() {
  visit.abort();
  const { signal } = (visit = new AbortController());
  const query = new URLSearchParams(location.search);
  const page = query.has("code") ? "drill" : (PAGES.find((name) => name === query.get("page")) ?? "home");
  for (const item of document.querySelectorAll(".top nav a")) {
    const isHere = item.getAttribute("href") === address({ page: SECTION_OF[page] ?? page });
    isHere ? item.setAttribute("aria-current", "page") : item.removeAttribute("aria-current");
  }
  clearTrouble();
  root.inert = true;

  /** Put a screen up, unless the student has gone elsewhere meanwhile. */
  const show = (...content) => {
    if (signal.aborted) return;
    root.inert = false;
    const heading = fill(root, content).querySelector("h1");
    document.title = `${heading.textContent} · Medical statistics practice`;
    heading.tabIndex = -1;
    heading.focus({ preventScroll: true });
    scrollTo(0, 0);
  };
  try {
    await (await import(`./screens/${page}.js`)).default({ query, show, signal });
  } catch (trouble) {
    // A module that could not be fetched is not asked for again until the page is reloaded.
    const again = trouble.passing ? route : () => location.reload();
    const said = trouble instanceof TypeError ? `This page could not be loaded (${trouble.message}).` : trouble.message;
    const actions = [h("button.primary", { onclick: again }, "Try again"), link("Start page", { page: "home" }, ".button")];
    show(h(".narrow", h("h1", "That did not work"), h("p.lines", said), h(".actions", actions)));
  }
}
