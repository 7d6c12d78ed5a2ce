// The grid's keys, and the mouse on it.

import { byId } from "./dom.js";
import {
  chooseEdit,
  chooseLeave,
  chooseWish,
  drop,
  liftOrSwap,
  retrace,
  SICK,
  setLeave,
  setShift,
  togglePins,
} from "./edits.js";
import {
  currentCell,
  forgetTakers,
  isInside,
  lift,
  moveTo,
  selectedBlock,
  selection,
} from "./selection.js";
import { isEditable, isPlanning, session } from "./session.js";
import { say } from "./status.js";
import { askTakers } from "./takers.js";
import { OFF } from "./words.js";

const PAGE = 12; // rows
const MOVES = {
  arrowup: [-1, 0],
  arrowdown: [1, 0],
  arrowleft: [0, -1],
  arrowright: [0, 1],
  pageup: [-PAGE, 0],
  pagedown: [PAGE, 0],
  home: [0, -Infinity],
  end: [0, Infinity],
};
const EDITS = {
  0: () => setShift(OFF),
  delete: () => setShift(OFF),
  backspace: () => setShift(OFF),
  enter: () => (selection.lifted ? drop() : chooseEdit()),
  p: togglePins,
  x: liftOrSwap,
  s: () => setLeave(SICK),
  a: chooseLeave,
  w: chooseWish,
  t: () => askTakers(currentCell()),
};

const grid = byId("grid");

function ifEditable(edit) {
  if (isEditable()) edit();
  else if (isPlanning()) say("Planning is under way. Stop it first, or wait for it.");
  else if (session.state.proposal) say("First use the proposed roster, or discard it.");
  else say("Nothing can be changed until what is shown at the top is put right.");
}

grid.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const [key, { row, column }] = [event.key.toLowerCase(), selection.current];
  const shift = /^[1-9]$/.test(key) ? Number(key) - 1 : Infinity;
  if (key in MOVES) {
    const place = { row: row + MOVES[key][0], column: column + MOVES[key][1] };
    moveTo(place, event.shiftKey && !selection.lifted ? selection.anchor : null);
  } else if (shift < session.frame.shifts.length) ifEditable(() => setShift(shift));
  else if (key in EDITS) ifEditable(EDITS[key]);
  else if (key === "?") byId("help-dialog").showModal();
  else return;
  event.preventDefault();
});

document.addEventListener("keydown", (event) => {
  if (!session.state?.rows || event.target.closest("dialog")) return;
  const [key, isCommand] = [event.key?.toLowerCase(), event.ctrlKey || event.metaKey];
  if (isCommand && (key === "z" || key === "y")) {
    event.preventDefault();
    ifEditable(() => retrace(key === "z" && !event.shiftKey));
  } else if (isCommand && key === "a" && event.target === grid) {
    event.preventDefault();
    moveTo({ row: 0, column: 0 }, lastPlace());
  } else if (key === "escape") {
    if (selection.lifted) say("");
    selection.lifted = drag = null;
    forgetTakers();
    grid.focus({ preventScroll: true });
    selection.onchange();
  }
});

const lastPlace = () => ({ row: selection.people.length - 1, column: selection.days.length - 1 });

/** The row or the column is null beside the cells, as on a name or on a day's heading. */
function placeAt({ target }) {
  const number = (key) => {
    const value = target.closest?.(`#grid [data-${key}]`)?.dataset[key];
    return value === undefined ? null : Number(value);
  };
  return { row: number("row"), column: number("column") };
}

const isCell = ({ row, column }) => row !== null && column !== null;
const isCurrent = ({ row, column }) =>
  row === selection.current.row && column === selection.current.column;

let drag = null; // while the button is down: whether it selects a range, and whether it has moved

function pressCell(place, event) {
  if (selection.lifted) {
    moveTo(place);
    return ifEditable(drop);
  }
  if (event.shiftKey) moveTo(place, selection.anchor);
  else if (!isInside(selectedBlock(), place)) moveTo(place); // else the whole range may be dragged
  if (event.button === 0) drag = { from: place, isRange: event.shiftKey || !isEditable() };
}

grid.addEventListener("mousedown", (event) => {
  const [place, { current }] = [placeAt(event), selection];
  event.preventDefault();
  grid.focus({ preventScroll: true });
  if (isCell(place)) return pressCell(place, event);
  if (place.row === null && place.column === null) return;
  selection.tab = place.row === null ? "day" : "person";
  moveTo({ row: place.row ?? current.row, column: place.column ?? current.column });
});

document.addEventListener("mousemove", (event) => {
  const place = drag && placeAt(event);
  if (!place || !isCell(place)) return;
  const isAtStart = place.row === drag.from.row && place.column === drag.from.column;
  if (drag.hasMoved ? isCurrent(place) : isAtStart) return;
  if (!drag.hasMoved && !drag.isRange) lift(drag.from);
  drag.hasMoved = true;
  moveTo(place, drag.isRange ? selection.anchor : null);
});

document.addEventListener("mouseup", (event) => {
  const ended = drag;
  drag = null;
  if (!ended || (ended.isRange && (event.shiftKey || ended.hasMoved))) return;
  if (selection.lifted && isCell(placeAt(event))) return ifEditable(drop);
  selection.lifted = null;
  moveTo(ended.from);
});

// The keyboard's menu key gives this event too, on the grid itself.
for (const name of ["dblclick", "contextmenu"]) {
  grid.addEventListener(name, (event) => {
    if (event.target !== grid && !isCell(placeAt(event))) return;
    event.preventDefault();
    ifEditable(chooseEdit);
  });
}
