// Finds what the state says of one cell, or of one person.

import { session } from "./session.js";
import { OFF } from "./words.js";

const SKETCH_CELLS = 0.1; // shares, below both of which a roster is taken to be unplanned
const SKETCH_COVER = 0.25;
const NONE = [];
let indexed = null;
let index = null;

const key = (person, day) => person * session.frame.days.length + day;

function add(map, at, finding) {
  if (map.has(at)) map.get(at).push(finding);
  else map.set(at, [finding]);
}

/** Hardly a cell is filled, and hardly any of the cover is met. */
function looksUnplanned({ rows, cover, proposal, published }) {
  const filled = rows.reduce((sum, row) => sum + row.filter((cell) => cell !== OFF).length, 0);
  if (filled === 0) return true;
  if (proposal || published || filled > SKETCH_CELLS * rows.length * rows[0].length) return false;
  const counts = cover.flatMap(({ days }) => Object.values(days));
  const there = counts.reduce((sum, [people]) => sum + people, 0);
  const missing = counts.reduce((sum, [, , surplus]) => sum + Math.max(0, -surplus), 0);
  return there < SKETCH_COVER * (there + missing);
}

function isOfSetShift({ kind, people: [person], days }) {
  if (person === undefined || !days || kind === "bent") return false;
  return session.state.rows[person].slice(days[0], days[1] + 1).some((cell) => cell !== OFF);
}

function current() {
  const { state } = session;
  if (state === indexed) return index;
  indexed = state;
  index = { ofCells: new Map(), ofPeople: new Map(), before: new Map(), marks: new Set() };
  index.wishes = new Map(state.wishes.map(([person, day, words]) => [key(person, day), words]));
  index.isSketch = looksUnplanned(state);
  index.findings = index.isSketch ? state.findings.filter(isOfSetShift) : state.findings;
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

/** Before the first plan every minimum is missed, so only what the set shifts break is shown. */
export const isSketch = () => current().isSketch;
export const allFindings = () => current().findings;
export const findingsAt = (person, day) => current().ofCells.get(key(person, day)) ?? NONE;
/** Those about the whole period. */
export const findingsOf = (person) => current().ofPeople.get(person) ?? NONE;
/** Whether the page, and not the workbook, has put a pin, leave or a wish there. */
export const hasMark = (layer, { person, day }) => current().marks.has(layer + key(person, day));
/** The words of the workbook's wishes, and of the page's. */
export const wishesAt = (person, day) =>
  [session.frame.people[person].wishes[day], current().wishes.get(key(person, day))].filter(
    Boolean,
  );
/** What a changed cell held when it was published, or before the proposal. */
export const cellBefore = (person, day) => current().before.get(key(person, day));
export const cellAt = ({ person, day }) => session.state.rows[person][day];
export const isSickOnDuty = ({ person, day }) =>
  session.frame.people[person].away[day] === "sick" && cellAt({ person, day }) !== OFF;
