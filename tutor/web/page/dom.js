// Building elements. A string is always text: only the engine's {html} values are taken as mark-up.

export function h(selector, ...children) {
  const [tag, ...classes] = selector.split(".");
  const element = document.createElement(tag || "div");
  element.classList.add(...classes);
  if (children[0]?.constructor === Object && !("html" in children[0])) {
    for (const [name, value] of Object.entries(children.shift())) {
      if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
      else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
    }
  }
  return fill(element, children);
}

/** Replace an element's children. Whatever is null, false or empty is left out. */
export function fill(element, ...children) {
  element.replaceChildren(
    ...children
      .flat(Infinity)
      .filter((child) => child || child === 0)
      .map(node),
  );
  return element;
}

function node(child) {
  if (child instanceof Node) return child;
  if (typeof child !== "object") return document.createTextNode(child);
  const template = document.createElement("template");
  template.innerHTML = child.html;
  return template.content;
}

let ids = 0;
export const newId = () => `e${++ids}`;

export const button = (label, onclick, look = "") => h(`button${look}`, { type: "button", onclick }, label);

export const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

export const percent = (share) => `${Math.round(100 * share)}%`;

/** A control under its label, and over any advice. */
export function field(label, control, advice) {
  const note = advice && h("small", { id: newId() }, advice);
  control.id = newId();
  if (note) control.setAttribute("aria-describedby", note.id);
  return h(".field", h("label", { for: control.id }, label), control, note);
}

/** `options` are pairs of a value and its label. */
export const select = (options, chosen) =>
  h(
    "select",
    options.map(([value, label]) => h("option", { value, selected: value === chosen }, label)),
  );

export function form(submit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return h("form", { novalidate: true, onsubmit }, children);
}

/** A dialog that resolves to the label of the button pressed, or to "" if it is dismissed. */
export function dialog(title, content, labels) {
  const heading = h("h2", { id: newId() }, title);
  const buttons = labels.map((label, i) => button(label, () => box.close(label), i ? "" : ".primary"));
  const box = h("dialog", { "aria-labelledby": heading.id }, heading, content, h(".actions", buttons));
  document.querySelector("main").append(box);
  box.showModal();
  box.scrollTop = 0;
  return new Promise((resolve) => box.addEventListener("close", () => (box.remove(), resolve(box.returnValue))));
}
