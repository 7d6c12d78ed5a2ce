// Finds what the state says of one cell, or of one person.

import { session } from "./session.js";
import { OFF } from "./words.js";

const NONE = [];
let indexed = null;
let index = null;

const key = (person, day) => person * session.frame.days.length + day;

function add(map, at, finding) {
  if (map.has(at)) map.get(at).push(finding);
  else map.set(at, [finding]);
}

function current() {
  const { state } = session;
  if (state === indexed) return index;
  indexed = state;
  index = { ofCells: new Map(), ofPeople: new Map(), before: new Map(), marks: new Set() };
  index.isEmpty = state.rows.every((row) => row.every((cell) => cell === OFF));
  index.findings = index.isEmpty ? NONE : state.findings;
  for (const finding of index.findings) {
    for (const person of finding.people) {
      if (!finding.days) add(index.ofPeople, person, finding);
      const [first, last] = finding.days ?? [0, -1];
      for (let day = first; day <= last; day++) add(index.ofCells, key(person, day), finding);
    }
  }
  for (const [layer, person, day] of state.marks) index.marks.add(layer + key(person, day));
  for (const [person, day, cell] of state.changes) index.before.set(key(person, day), cell);
  return index;
}

/** A roster with no shift yet breaks every rule, and nobody needs to be told that. */
export const isEmpty = () => current().isEmpty;
export const allFindings = () => current().findings;
export const findingsAt = (person, day) => current().ofCells.get(key(person, day)) ?? NONE;
/** Those about the whole period. */
export const findingsOf = (person) => current().ofPeople.get(person) ?? NONE;
/** Whether the page, and not the workbook, has put a pin, leave or a wish there. */
export const hasMark = (layer, { person, day }) => current().marks.has(layer + key(person, day));
/** What a changed cell held when it was published, or before the proposal. */
export const cellBefore = (person, day) => current().before.get(key(person, day));
export const cellAt = ({ person, day }) => session.state.rows[person][day];
export const isSickOnDuty = ({ person, day }) =>
  session.frame.people[person].away[day] === "sick" && cellAt({ person, day }) !== OFF;
