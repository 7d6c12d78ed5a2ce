// Builds elements. Text always goes in as text, so that no name can become markup.

export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(2).filter((child) => child || child === 0);

/** An element with properties such as `className` or `onclick`, and attributes with a dash. */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  for (const [key, value] of Object.entries(properties)) {
    if (key.includes("-") || key === "role") made.setAttribute(key, value);
    else if (key === "style") Object.assign(made.style, value);
    else made[key] = value;
  }
  made.append(...present(children));
  return made;
}

/** `key` tells it from all others, so that it keeps the focus when it is drawn again. */
export function button(key, words, onclick, properties = {}) {
  return element("button", { type: "button", "data-key": key, onclick, ...properties }, words);
}

export const option = (value, words) => element("option", { value }, words);
export const aside = (words) => words && element("p", { className: "aside" }, words);
export const heading = (...words) => element("h3", {}, words);
export const list = (items) => items.length > 0 && element("ul", {}, items);

/** A shift's code on its colour. */
export function swatch({ code, colour }) {
  return element("span", { className: "swatch", style: { background: colour } }, code);
}

/** That, and its name unless it is the same. */
export const shiftLabel = (shift) => [swatch(shift), shift.name !== shift.code && ` ${shift.name}`];

/** Replaces the children, and gives the focus back to the button that had it. */
export function redraw(parent, ...children) {
  const key = parent.contains(document.activeElement) && document.activeElement.dataset.key;
  parent.replaceChildren(...present(children));
  if (key) parent.querySelector(`[data-key="${CSS.escape(key)}"]`)?.focus({ preventScroll: true });
}

/** The names of the flags that are set, as a `className`. */
export function classes(flags) {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}
