// What the planner does to the selected cells. Each is one step that can be undone.

import { byId, swatch } from "./dom.js";
import { cellAt, hasMark, isSickOnDuty } from "./lookup.js";
import { openMenu } from "./menu.js";
import {
  cellsIn,
  currentCell,
  isInside,
  lift,
  moveTo,
  placeOf,
  selection,
  swapTarget,
} from "./selection.js";
import { session } from "./session.js";
import { change, say } from "./status.js";
import { askTakers } from "./takers.js";
import { capital, cellsWords, cellWords, OFF } from "./words.js";

export const SICK = 0; // among the frame's kinds of leave
export const KEYED_SHIFTS = 9;

/** `valuesOf` gets the cells when the step's turn has come, and gives words and values by layer. */
function mark(valuesOf) {
  const cells = cellsIn();
  const where = cellsWords(session.frame, cells);
  return change("edit", () => {
    const [what, values] = valuesOf(cells);
    const marks = cells.flatMap(({ person, day }) =>
      Object.entries(values).map(([layer, value]) => [layer, person, day, value]),
    );
    return { words: `${what} for ${where}`, marks };
  });
}

export function setShift(shift) {
  return mark(() => [shift === OFF ? "a day off" : cellWords(session.frame, shift), { shift }]);
}

export function togglePins() {
  return mark((cells) =>
    cells.every((cell) => hasMark("pin", cell))
      ? ["no pin", { pin: null }]
      : ["a pin", { pin: true }],
  );
}

const leaveWords = (leave) =>
  leave === SICK ? "sick leave" : `an absence (${session.frame.leave[leave].toLowerCase()})`;

/** A sick person keeps a duty until someone takes it, so the page asks who can. */
export async function setLeave(leave) {
  const cells = cellsIn();
  const values = { leave, pin: null, ...(leave === SICK ? {} : { shift: OFF }) };
  const isDone = await mark(() =>
    leave === null ? ["no absence", { leave }] : [leaveWords(leave), values],
  );
  const duty = isDone && cells.find(isSickOnDuty);
  if (duty) await askTakers(duty);
}

/** For a shift, for the day off, or with null for nothing. */
export function setWish(wish) {
  const what = wish === OFF ? "the day off" : wish !== null && cellWords(session.frame, wish);
  return mark(() => [what ? `a wish of ${what}` : "no wish", { wish }]);
}

/** Takes up the selected block or, if one has been taken up, swaps it with the one here. */
export function liftOrSwap() {
  if (selection.lifted) return drop();
  lift();
  say("Now choose the cell to swap with: click it, or go there and press X. Escape cancels.");
  selection.onchange();
}

export function drop() {
  const [from, to] = [selection.lifted, swapTarget()];
  const [one, other] = [from, to].map((block) => cellsIn(block));
  selection.lifted = null;
  selection.onchange();
  if (one.some((cell) => isInside(to, placeOf(cell)))) {
    return say(one.length > 1 ? "Not swapped, as the two ranges overlap." : "");
  }
  const words = `a swap of ${cellsWords(session.frame, one)} with ${cellsWords(session.frame, other)}`;
  const move = (cell, source) => ["shift", cell.person, cell.day, cellAt(source)];
  const marks = () => one.flatMap((cell, n) => [move(cell, other[n]), move(other[n], cell)]);
  return change("edit", () => ({ words, marks: marks() }));
}

/** Undoes a step or redoes one, and goes to its shift if it changed few. */
export async function retrace(back) {
  let before;
  const details = () => {
    before = session.state;
    return { back, words: before[back ? "undo" : "redo"] };
  };
  if (!(await change("retrace", details, back ? "Undone" : "Redone"))) return;
  const changed = session.state.rows.flatMap((row, person) =>
    row.flatMap((cell, day) => (cell === before.rows[person][day] ? [] : [{ person, day }])),
  );
  if (changed.length > 0 && changed.length <= 4) moveTo(placeOf(changed[0]));
}

/** Every shift and the day off, as a menu's choices. */
export function shiftChoices(run) {
  const shifts = session.frame.shifts.map((shift, n) => ({
    words: shift.name,
    icon: swatch(shift),
    key: n < KEYED_SHIFTS && String(n + 1),
    run: () => run(n),
  }));
  return [
    ...shifts,
    { words: "Day off", icon: swatch({ code: "–" }), key: "0", run: () => run(OFF) },
  ];
}

const isMarked = (layer) => cellsIn().some((cell) => hasMark(layer, cell));

/** The element of the current cell, for a menu to open beside. */
const cursor = () => byId("cursor");

export function chooseLeave(beside = cursor()) {
  const kinds = session.frame.leave.map((words, n) => ({
    words,
    key: String(n + 1),
    run: () => setLeave(n),
  }));
  const removal = isMarked("leave") && { words: "Not away", key: "0", run: () => setLeave(null) };
  openMenu(beside, "Away", kinds, [removal]);
}

export function chooseWish(beside = cursor()) {
  const choices = shiftChoices(setWish).map((one) => ({
    ...one,
    words: `Would like: ${one.words}`,
  }));
  const removal = isMarked("wish") && { words: "No wish", key: "N", run: () => setWish(null) };
  openMenu(beside, "Wish", [choices.at(-1), ...choices.slice(0, -1)], [removal]);
}

/** All that can be done to the selected cells. */
export function chooseEdit() {
  const [cells, cell] = [cellsIn(), currentCell()];
  const isPinned = cells.every((one) => hasMark("pin", one));
  const isDuty = cells.length === 1 && cellAt(cell) !== OFF;
  openMenu(cursor(), capital(cellsWords(session.frame, cells)), shiftChoices(setShift), [
    { words: isPinned ? "Unpin" : "Pin", key: "P", run: togglePins },
    { words: "Swap with…", key: "X", run: liftOrSwap },
    { words: "Sick", key: "S", run: () => setLeave(SICK) },
    { words: "Away…", key: "A", run: chooseLeave },
    { words: "Wish…", key: "W", run: chooseWish },
    isDuty && { words: "Who can take this duty?", key: "T", run: () => askTakers(cell) },
  ]);
}
