// What the planner does to the selected cells. Each is one step that can be undone.

import { currentCell, hasMark, selectedCells, selection } from "./selection.js";
import { act, session } from "./session.js";
import { OFF } from "./words.js";

/** `marksOf` gets a person and a day when the step's turn has come, and gives their marks. */
function mark(words, marksOf) {
  const cells = selectedCells();
  return act("edit", () => ({ words, marks: cells.flatMap((cell) => marksOf(...cell, cells)) }));
}

export function setShift(cell) {
  return mark("setting a shift", (person, day) => [["shift", person, day, cell]]);
}

export function togglePins() {
  let isPinned;
  return mark("pinning", (person, day, cells) => {
    isPinned ??= cells.every((cell) => hasMark("pin", ...cell));
    return [["pin", person, day, isPinned ? null : true]];
  });
}

/** `kind` is one of the frame's, or null. A sick person keeps the duty until someone takes it. */
export async function setLeave(kind) {
  const index = kind === null ? null : session.frame.leave_kinds.indexOf(kind);
  const isDone = await mark("marking leave", (person, day) => [
    ["leave", person, day, index],
    ...(kind === null ? [] : [["pin", person, day, null]]),
    ...(kind === null || kind === "Sick" ? [] : [["shift", person, day, OFF]]),
  ]);
  const { person, day } = currentCell();
  if (isDone && kind === "Sick" && session.state.rows[person][day] !== OFF)
    await askTakers({ person, day });
}

/** For a shift, for the day off, or with null for nothing. */
export function setWish(cell) {
  return mark("marking a wish", (person, day) => [["wish", person, day, cell]]);
}

export function setCells(words, cells) {
  return act("edit", { words, marks: cells.map((cell) => ["shift", ...cell]) });
}

export function swap(one, other) {
  if (one.person === other.person && one.day === other.day) return null;
  const move = (to, from) => [
    "shift",
    to.person,
    to.day,
    session.state.rows[from.person][from.day],
  ];
  return act("edit", () => ({ words: "swapping", marks: [move(one, other), move(other, one)] }));
}

/** The question has a `day`, and a `person` or a `shift`. */
export async function askTakers(question) {
  const answer = await act("takers", question);
  if (!answer) return;
  selection.takers = { ...answer, ...question, version: session.state.version, chosen: null };
  selection.onchange();
  document.getElementById("takers").querySelector("button").focus();
}
