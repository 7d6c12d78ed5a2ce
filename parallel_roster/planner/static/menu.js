// A menu that opens beside a button or a cell.
// It is not modal, since that would have the browser restyle every cell, twice.

import { byId, element } from "./dom.js";

const MARGIN = 8;
const dialog = byId("menu");

/** Each group is a list of choices, with `words`, what to `run`, and perhaps a `key` and an `icon`. */
export function openMenu(beside, title, ...groups) {
  const item = ({ words, run, key, icon }) => {
    const onclick = () => {
      dialog.close();
      run();
    };
    const properties = { type: "button", role: "menuitem", onclick, shortcut: key };
    return element(
      "button",
      properties,
      icon,
      words,
      key && element("kbd", { "aria-hidden": true }, key),
    );
  };
  const items = groups
    .map((group) => group.filter(Boolean).map(item))
    .filter((group) => group.length)
    .map((group, n) => [n > 0 && element("hr"), ...group]);
  dialog.setAttribute("aria-label", title);
  dialog.replaceChildren(element("div", { role: "menu" }, items));
  dialog.show();
  const { left, bottom } = beside.getBoundingClientRect();
  const fitted = (at, size, room) => `${Math.max(MARGIN, Math.min(at, room - size - MARGIN))}px`;
  dialog.style.left = fitted(left, dialog.offsetWidth, innerWidth);
  dialog.style.top = fitted(bottom + 2, dialog.offsetHeight, innerHeight);
}

dialog.addEventListener("keydown", (event) => {
  const items = [...dialog.querySelectorAll("button")];
  const at = items.indexOf(document.activeElement);
  const next = { ArrowDown: at + 1, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  const chosen = items.find(({ shortcut }) => shortcut === event.key.toUpperCase());
  if (next !== undefined) items.at(next % items.length).focus();
  else if (event.key === "Escape" || event.key === "Tab") dialog.close();
  else if (chosen && !event.ctrlKey && !event.metaKey) chosen.click();
  else return;
  event.preventDefault();
});

// Safari gives a clicked button no focus, so the menu would close before the click.
dialog.addEventListener("mousedown", (event) => event.preventDefault());
dialog.addEventListener("focusout", ({ relatedTarget }) => {
  if (!dialog.contains(relatedTarget)) dialog.close();
});
