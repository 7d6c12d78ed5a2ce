// Builds elements. Text always goes in as text, so that no name can become markup.

export const byId = (id) => document.getElementById(id);

/** An element with properties such as `className` or `onclick`, and attributes with a dash. */
export function element(tag, properties = {}, ...children) {
  const made = document.createElement(tag);
  for (const [key, value] of Object.entries(properties)) {
    if (key.includes("-")) made.setAttribute(key, value);
    else if (key === "style") Object.assign(made.style, value);
    else made[key] = value;
  }
  made.append(
    ...children.flat().filter((child) => child !== null && child !== false && child !== ""),
  );
  return made;
}

/** `key` tells it from all others, so that it keeps the focus when it is drawn again. */
export function button(key, words, onclick, properties = {}) {
  return element("button", { type: "button", "data-key": key, onclick, ...properties }, words);
}

export const option = (value, words) => element("option", { value }, words);

/** Replaces the children, and gives the focus back to what had it, or else to `fallback`. */
export function redraw(parent, children, fallback) {
  const focused = parent.contains(document.activeElement) && document.activeElement;
  parent.replaceChildren(...children.filter(Boolean));
  if (!focused) return;
  const again = [...parent.querySelectorAll("[data-key]")].find(
    (one) => one.dataset.key === focused.dataset.key && !one.disabled,
  );
  (again ?? fallback).focus({ preventScroll: true });
}
