// Which people and days are shown, which cells are selected, and what is being considered.
// A *place* is a row and a column among those shown. A *cell* is a person and a day.

import { session } from "./session.js";

export const selection = {
  people: [], // the indices of those who are shown, and likewise
  days: [],
  current: { row: 0, column: 0 },
  anchor: { row: 0, column: 0 }, // the other corner of the range
  lifted: null, // the first block of a swap
  takers: null, // an answer to "who can take this?"
  preview: [], // person, day and shift for each change of the option that is being considered
  tab: "rules",
  onchange: (_placeToReveal) => {},
};

let narrowed = {};

const clamp = (value, list) => Math.max(0, Math.min(value, list.length - 1));
const indices = (list, isShown) => list.flatMap((item, index) => (isShown(item) ? [index] : []));

/** `who` is "", "group:NAME" or "person:NAME". `when` is "", or two dates with a space between. */
export function narrow(who, when) {
  const { frame } = session;
  if (narrowed.frame === frame && narrowed.who === who && narrowed.when === when) return;
  const old = narrowed.name === session.name && narrowed.frame;
  const corners = [selection.current, selection.anchor].map(cellOf);
  const [first, last] = when.split(" ");
  const isShown = ({ name, groups }) =>
    !who || who === `person:${name}` || groups.some((group) => who === `group:${group}`);
  selection.people = indices(frame.people, isShown);
  selection.days = indices(frame.days, ({ date }) => !when || (first <= date && date <= last));
  // The workbook may have changed, so the selection goes by names and dates.
  [selection.current, selection.anchor] = corners.map(({ person, day }) =>
    placeOf({
      person: old && frame.people.findIndex(({ name }) => name === old.people[person].name),
      day: old
        ? frame.days.findIndex(({ date }) => date === old.days[day].date)
        : session.state.first_open_day,
    }),
  );
  selection.lifted = null;
  narrowed = { frame, who, when, name: session.name };
}

/** The first row or column stands in for one that is not shown. */
export function placeOf({ person, day }) {
  return {
    row: Math.max(0, selection.people.indexOf(person)),
    column: Math.max(0, selection.days.indexOf(day)),
  };
}

export function cellOf({ row, column }) {
  return { person: selection.people[row], day: selection.days[column] };
}

export const currentCell = () => cellOf(selection.current);

/** With an `anchor`, the range reaches from there. */
export function moveTo({ row, column }, anchor = null) {
  selection.current = { row: clamp(row, selection.people), column: clamp(column, selection.days) };
  selection.anchor = anchor ?? selection.current;
  forgetTakers();
  selection.onchange(selection.current);
}

export function forgetTakers() {
  Object.assign(selection, { takers: null, preview: [] });
}

/** A block has its top left place, and so many rows and columns. */
export function selectedBlock() {
  const { current, anchor } = selection;
  return {
    row: Math.min(current.row, anchor.row),
    column: Math.min(current.column, anchor.column),
    rows: Math.abs(current.row - anchor.row) + 1,
    columns: Math.abs(current.column - anchor.column) + 1,
  };
}

export function isInside(block, { row, column }) {
  const [down, across] = [row - block.row, column - block.column];
  return down >= 0 && down < block.rows && across >= 0 && across < block.columns;
}

/** Those that are in the grid, row by row. */
export function cellsIn({ row, column, rows, columns } = selectedBlock()) {
  const days = selection.days.slice(column, column + columns);
  return selection.people
    .slice(row, row + rows)
    .flatMap((person) => days.map((day) => ({ person, day })));
}

/** Takes up the selected block for a swap, by one of its places. */
export function lift(heldAt = selection.current) {
  selection.lifted = { ...selectedBlock(), heldAt };
}

/** The block onto which the lifted one has been carried. It stays within the grid. */
export function swapTarget() {
  const { lifted, current, people, days } = selection;
  const moved = (key, size, length) =>
    Math.max(0, Math.min(lifted[key] + current[key] - lifted.heldAt[key], length - size));
  return {
    ...lifted,
    row: moved("row", lifted.rows, people.length),
    column: moved("column", lifted.columns, days.length),
  };
}
