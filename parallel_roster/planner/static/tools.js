// The buttons for the selected cells, and the lists that narrow the grid.

import { button, byId, element, option, redraw } from "./dom.js";
import {
  chooseLeave,
  chooseWish,
  liftOrSwap,
  setShift,
  shiftChoices,
  togglePins,
} from "./edits.js";
import { hasMark } from "./lookup.js";
import { openMenu } from "./menu.js";
import { currentCell, selection } from "./selection.js";
import { isEditable, session } from "./session.js";
import { OFF } from "./words.js";

const MOST_BUTTONS = 6; // more shifts share a menu

/** After a click, the keys go on working in the grid. Someone who tabbed here stays here. */
const fromTools = (work) => (event) => {
  if (event.detail > 0) byId("grid").focus({ preventScroll: true });
  work(event.currentTarget);
};

function palette() {
  const { shifts } = session.frame;
  const shiftButton = ({ name, colour = "", times = "" }, cell) =>
    button(
      `shift ${cell}`,
      [element("kbd", { "aria-hidden": true }, cell + 1), name],
      fromTools(() => setShift(cell)),
      { title: times, style: { background: colour } },
    );
  const choose = fromTools((beside) => openMenu(beside, "Shift", shiftChoices(setShift)));
  return [
    shifts.length > MOST_BUTTONS
      ? button("shifts", "Shift", choose, { className: "more", "aria-haspopup": "menu" })
      : shifts.map(shiftButton),
    shiftButton({ name: "Off" }, OFF),
  ];
}

function refill(select, ...options) {
  const was = select.value;
  select.replaceChildren(...options.filter(Boolean));
  select.value = was;
  if (select.selectedIndex < 0) select.selectedIndex = 0;
}

/** For a new frame. */
export function drawChoices() {
  const { people, days } = session.frame;
  const group = (label, options) => options.length > 0 && element("optgroup", { label }, options);
  const named = (kind, names) => names.map((name) => option(`${kind}:${name}`, name));
  const groups = named("group", [...new Set(people.flatMap((person) => person.groups))]);
  const persons = named(
    "person",
    people.map(({ name }) => name),
  );
  const starts = days.filter(({ weekday }, day) => day === 0 || weekday === "Mon");
  const weeks = starts.map((first, n) => {
    const last = days[(starts[n + 1]?.day ?? days.length) - 1];
    return option(`${first.date} ${last.date} week`, `Week of ${first.label.slice(4)}`);
  });
  const singles = days.map(({ date, label }) => option(`${date} ${date}`, label));
  refill(byId("who"), option("", "Everyone"), group("Groups", groups), group("People", persons));
  refill(byId("when"), option("", "All days"), group("Weeks", weeks), group("Days", singles));
  redraw(byId("palette"), palette());
}

export function drawTools() {
  for (const tool of byId("editing").querySelectorAll("button")) tool.disabled = !isEditable();
  byId("pin").ariaPressed = hasMark("pin", currentCell());
  byId("swap").ariaPressed = Boolean(selection.lifted);
}

byId("pin").onclick = fromTools(togglePins);
byId("away").onclick = fromTools(chooseLeave);
byId("wish").onclick = fromTools(chooseWish);
byId("swap").onclick = () => {
  byId("grid").focus({ preventScroll: true });
  liftOrSwap();
};
