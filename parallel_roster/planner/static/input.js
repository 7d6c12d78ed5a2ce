// The grid's keys, and the mouse on it.

import { byId } from "./dom.js";
import { askTakers, setLeave, setShift, setWish, swap, togglePins } from "./edits.js";
import { currentCell, forgetTakers, hasMark, moveTo, selection } from "./selection.js";
import { act, session } from "./session.js";
import { OFF } from "./words.js";

const PAGE = 12;
const MOVES = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  PageUp: [-PAGE, 0],
  PageDown: [PAGE, 0],
  Home: [0, -Infinity],
  End: [0, Infinity],
};

const table = byId("grid");
const unlessMarked = (layer, value) =>
  hasMark(layer, currentCell().person, currentCell().day) ? null : value;

function liftOrSwap() {
  const first = selection.lifted;
  selection.lifted = first ? null : currentCell();
  selection.onchange();
  if (first) swap(first, currentCell());
}

const COMMANDS = {
  0: () => setShift(OFF),
  delete: () => setShift(OFF),
  backspace: () => setShift(OFF),
  p: togglePins,
  l: () => setLeave(unlessMarked("leave", "Annual leave")),
  s: () => setLeave(unlessMarked("leave", "Sick")),
  o: () => setWish(unlessMarked("wish", OFF)),
  w: () => askTakers(currentCell()),
  x: liftOrSwap,
  enter: () => byId("panel").querySelector("button:enabled")?.focus(),
  "?": () => byId("help-dialog").showModal(),
};

table.addEventListener("keydown", (event) => {
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  const { row, column } = selection.current;
  const shift = /^[1-9]$/.test(event.key) ? Number(event.key) - 1 : Infinity;
  if (event.key in MOVES)
    moveTo(row + MOVES[event.key][0], column + MOVES[event.key][1], event.shiftKey);
  else if (shift < session.frame.shifts.length) setShift(shift);
  else if (event.key.toLowerCase() in COMMANDS) COMMANDS[event.key.toLowerCase()]();
  else return;
  event.preventDefault();
});

document.addEventListener("keydown", (event) => {
  if (!session.state?.rows || document.querySelector("dialog[open]")) return;
  const key = event.key.toLowerCase();
  if ((event.ctrlKey || event.metaKey) && (key === "z" || key === "y")) {
    event.preventDefault();
    act("retrace", { back: key === "z" && !event.shiftKey });
  } else if (key === "escape") {
    selection.lifted = null;
    forgetTakers();
    table.focus({ preventScroll: true });
    selection.onchange();
  }
});

// Cells are drawn anew as the mouse moves, so they are found by the pointer's position.
function placeAt(event) {
  const cell = document.elementFromPoint(event.clientX, event.clientY)?.closest("#grid .cell");
  return cell && [Number(cell.dataset.row), Number(cell.dataset.column)];
}

let drag = null;

table.addEventListener("mousedown", (event) => {
  const place = event.button === 0 && placeAt(event);
  if (!place) return;
  event.preventDefault();
  table.focus({ preventScroll: true });
  moveTo(...place, event.shiftKey);
  drag = { from: currentCell(), isRange: event.shiftKey };
});

document.addEventListener("mousemove", (event) => {
  const place = drag && placeAt(event);
  if (!place || place.join() === [selection.current.row, selection.current.column].join()) return;
  selection.lifted = drag.isRange ? null : drag.from;
  moveTo(...place, drag.isRange);
});

document.addEventListener("mouseup", (event) => {
  if (drag && selection.lifted === drag.from) {
    if (placeAt(event)) swap(drag.from, currentCell());
    selection.lifted = null;
    selection.onchange();
  }
  drag = null;
});
