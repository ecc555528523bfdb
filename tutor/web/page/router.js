// The address's query says which screen is showing, so the page works under any path and Back works too.

import { field, fill, form, h } from "./dom.js";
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

export function codeForm(value = "") {
  const code = h("input", {
    type: "text",
    value,
    autocapitalize: "none",
    autocorrect: "off",
    spellcheck: "false",
    enterkeyhint: "go",
  });
  const open = () => (code.value.trim() ? go({ code: code.value.trim() }) : code.focus());
  return form(
    open,
    h(
      ".beside",
      field("Code", code, "Such as log-rank:42. A code has the same numbers everywhere."),
      h("button", "Open"),
    ),
  );
}

/** So that every screen can still say what is wrong if the server is lost. */
export const loadScreens = () => Promise.allSettled(PAGES.map((page) => import(`./screens/${page}.js`)));

export function startRouting() {
  addEventListener("popstate", route);
  addEventListener("click", (event) => {
    const href = event.target.closest("a")?.getAttribute("href");
    if (href === "#screen") {
      event.preventDefault();
      root.focus();
    }
    if (event.defaultPrevented || !href?.startsWith("?") || event.ctrlKey || event.metaKey || event.shiftKey) return;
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
    item.setAttribute("aria-current", isHere ? "page" : "false");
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
    const said =
      trouble instanceof TypeError
        ? `This page could not be loaded. Check that you are online, or that tutor web is running.`
        : trouble.message;
    const correction = query.has("code") && !trouble.passing && codeForm(query.get("code"));
    const actions = [
      !correction && h("button.primary", { onclick: again }, "Try again"),
      link("Start page", { page: "home" }, ".button"),
    ];
    show(h(".narrow", h("h1", "That did not work"), h("p.lines", said), correction, h(".actions", actions)));
  }
}
