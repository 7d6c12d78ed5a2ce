// Which people and days are shown, which cells are selected, and what is being previewed.

import { session } from "./session.js";
import { OFF } from "./words.js";

export const selection = {
  people: [], // the indices of those who are shown, and likewise
  days: [],
  current: { row: 0, column: 0 }, // among those shown
  anchor: { row: 0, column: 0 },
  lifted: null, // the first cell of a swap, as a person and a day
  takers: null, // an answer to "who can take this?"
  preview: [], // person, day and cell for each change that is being considered
  onchange: () => {},
};

const range = (length) => Array.from({ length }, (_, index) => index);
const clamp = (value, list) => Math.max(0, Math.min(value, list.length - 1));

/** `who` is "", "group:NAME" or "person:NAME", and `when` is "" or a date. */
export function narrow(who, when) {
  const { people, days } = session.frame;
  const was = currentCell();
  const isShown = ({ name, groups }) =>
    !who || who === `person:${name}` || groups.some((group) => who === `group:${group}`);
  selection.people = range(people.length).filter((index) => isShown(people[index]));
  selection.days = range(days.length).filter((index) => !when || days[index].date === when);
  const place = placeOf(was.person, was.day);
  if (place.row !== selection.current.row || place.column !== selection.current.column) {
    selection.current = selection.anchor = place;
  }
  const { row, column } = selection.anchor;
  selection.anchor = { row: clamp(row, selection.people), column: clamp(column, selection.days) };
}

export function placeOf(person, day) {
  return {
    row: Math.max(0, selection.people.indexOf(person)),
    column: Math.max(0, selection.days.indexOf(day)),
  };
}

export function moveTo(row, column, extend = false) {
  selection.current = { row: clamp(row, selection.people), column: clamp(column, selection.days) };
  if (!extend) selection.anchor = selection.current;
  forgetTakers();
  selection.onchange(true);
}

export function forgetTakers() {
  Object.assign(selection, { takers: null, preview: [] });
}

export function currentCell() {
  return {
    person: selection.people[selection.current.row],
    day: selection.days[selection.current.column],
  };
}

export function isSelected(row, column) {
  const { current, anchor } = selection;
  return (
    (row - current.row) * (row - anchor.row) <= 0 &&
    (column - current.column) * (column - anchor.column) <= 0
  );
}

/** Each as a person and a day. */
export function selectedCells() {
  const { current, anchor } = selection;
  const part = (list, a, b) => list.slice(Math.min(a, b), Math.max(a, b) + 1);
  const days = part(selection.days, current.column, anchor.column);
  return part(selection.people, current.row, anchor.row).flatMap((person) =>
    days.map((day) => [person, day]),
  );
}

/** By a number for each cell: its findings, the page's marks, and what it was before a change. */
export function indexOfState(state = session.state) {
  if (state.index) return state.index;
  const key = (person, day) => person * session.frame.days.length + day;
  const index = {
    key,
    findings: new Map(),
    ofPeople: new Map(),
    marks: new Set(),
    before: new Map(),
  };
  const add = (map, at, finding) => map.set(at, [...(map.get(at) ?? []), finding]);
  for (const finding of state.findings) {
    for (const person of finding.people) {
      const [first, last] = finding.days ?? [0, OFF];
      if (!finding.days) add(index.ofPeople, person, finding);
      for (let day = first; day <= last; day++) add(index.findings, key(person, day), finding);
    }
  }
  for (const [layer, person, day] of state.marks) index.marks.add(`${layer} ${person} ${day}`);
  for (const [person, day, cell] of state.changes) index.before.set(key(person, day), cell);
  state.index = index;
  return index;
}

export const hasMark = (layer, person, day) =>
  indexOfState().marks.has(`${layer} ${person} ${day}`);
