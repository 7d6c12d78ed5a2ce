// Draws the roster. Only the cells in view are made, so that a year scrolls as a month does.

import { byId, element } from "./dom.js";
import { hasMark, indexOfState, isSelected, selection } from "./selection.js";
import { session } from "./session.js";
import { capital, cellWords, dayWords, figure, OFF, signed } from "./words.js";

const ROW = 28;
const HEAD = 36;
const FOOT = 22;
const NAME = 120;
const HOURS = 64;
const SPARE = 6; // rows and columns beyond the view, which are added in blocks of as many
const MOST_COVER_ROWS = 4; // more are summed up in one, and listed beside the grid
const AWAY = { leave: "leave", study: "study", sick: "sick", "not employed": "–" };

const scroller = byId("scroller");
const table = byId("grid");
let drawn = "";

function columnWidth() {
  const parts = session.frame.shifts.flatMap(({ name }) => name.split(/[+/]/));
  const needed = Math.min(
    64,
    Math.max(34, 10 + 6.5 * Math.max(...parts.map((part) => part.length))),
  );
  const room = (scroller.clientWidth - NAME - HOURS) / selection.days.length;
  return Math.floor(Math.max(needed, Math.min(room, selection.days.length > 1 ? 64 : 180)));
}

function windowOf(start, size, step, length) {
  const block = (at) => Math.floor(at / step / SPARE) * SPARE;
  return [
    Math.min(length, Math.max(0, block(start) - SPARE)),
    Math.min(length, block(start + size) + 2 * SPARE),
  ];
}

/** Unless `isNew`, it is drawn only if other cells have come into view. */
export function drawGrid(isNew = true) {
  const { people, days } = selection;
  const width = columnWidth();
  const [top, bottom] = windowOf(scroller.scrollTop, scroller.clientHeight, ROW, people.length);
  const [left, right] = windowOf(scroller.scrollLeft, scroller.clientWidth, width, days.length);
  const shown = [top, bottom, left, right, width].join();
  if (!isNew && shown === drawn) return;
  drawn = shown;

  const widths = [
    NAME,
    left * width,
    ...Array(right - left).fill(width),
    (days.length - right) * width,
    HOURS,
  ];
  const filler = () => element("td", { className: "filler", "aria-hidden": true });
  const line = (number, name, cellOf, last) =>
    element(
      "tr",
      { "aria-rowindex": number },
      name,
      filler(),
      days.slice(left, right).map((day, n) => cellOf(day, left + n)),
      filler(),
      last,
    );
  const gap = (rows) =>
    rows > 0 &&
    element(
      "tr",
      { "aria-hidden": true },
      element("td", { className: "filler", style: { height: `${rows * ROW}px` } }),
    );
  const staff = people
    .slice(top, bottom)
    .map((person, n) =>
      line(
        top + n + 2,
        nameCell(person, top + n),
        (day, column) => rosterCell(person, day, top + n, column),
        hoursCell(person),
      ),
    );
  const cover = coverRows().map(({ label, cellOf }, n) =>
    line(
      people.length + n + 2,
      element("th", { className: "name", scope: "row", title: label }, label),
      cellOf,
      element("td", { className: "hours" }),
    ),
  );
  const corner = (className, words) => element("th", { className, scope: "col" }, words);

  table.style.width = `${widths.reduce((sum, one) => sum + one)}px`;
  table.setAttribute("aria-rowcount", people.length + cover.length + 1);
  table.setAttribute("aria-colcount", days.length + 2);
  table.replaceChildren(
    element(
      "colgroup",
      {},
      widths.map((one) => element("col", { style: { width: `${one}px` } })),
    ),
    element("thead", {}, line(1, corner("name", "Name"), dayCell, corner("hours", "Hours"))),
    element("tbody", {}, gap(top), staff, gap(people.length - bottom)),
    element("tfoot", {}, cover),
  );
  table.setAttribute(
    "aria-activedescendant",
    `cell-${selection.current.row}-${selection.current.column}`,
  );
}

/** Scrolls the current cell out from under the headings. */
export function reveal() {
  const { row, column } = selection.current;
  const width = columnWidth();
  const within = (now, at, size, room) => Math.min(at, Math.max(now, at + size - room));
  const height = scroller.clientHeight - HEAD - FOOT * coverRows().length;
  scroller.scrollTop = within(scroller.scrollTop, row * ROW, ROW, height);
  scroller.scrollLeft = within(
    scroller.scrollLeft,
    column * width,
    width,
    scroller.clientWidth - NAME - HOURS,
  );
}

function classes(flags) {
  return Object.keys(flags)
    .filter((name) => flags[name])
    .join(" ");
}

function dayFlags(day) {
  const first = session.state.first_open_day;
  return {
    weekend: session.frame.days[day].is_weekend,
    past: day < first,
    opens: day > 0 && day === first,
  };
}

function dayCell(index, column) {
  const day = session.frame.days[index];
  const className = classes({
    ...dayFlags(index),
    holiday: day.name,
    here: column === selection.current.column,
  });
  const month =
    day.number === 1 && session.frame.days.length > 31 ? dayWords(day).split(" ")[2] : "";
  return element(
    "th",
    { className, scope: "col", title: `${dayWords(day)} ${day.name}` },
    element("small", {}, month || day.weekday.slice(0, 2)),
    day.number,
  );
}

function nameCell(person, row) {
  const { name, groups } = session.frame.people[person];
  const found = indexOfState().ofPeople.get(person) ?? [];
  const broken = found.some((one) => one.state === "broken");
  const title = [name, groups.join(", "), ...found.map((one) => capital(one.words))]
    .filter(Boolean)
    .join("\n");
  return element(
    "th",
    {
      className: classes({ name: true, broken, here: row === selection.current.row }),
      scope: "row",
      title,
    },
    broken && "! ",
    name,
  );
}

function hoursCell(person) {
  const balance = session.state.balances[person];
  const title =
    balance === null
      ? "Hours, with leave"
      : "Hours with leave, and how far that is from the contract";
  return element(
    "td",
    { className: "hours", title },
    figure(session.state.hours[person]),
    balance !== null && element("small", { className: "aside" }, signed(balance)),
  );
}

function rosterCell(person, day, row, column) {
  const { frame, state } = session;
  const index = indexOfState();
  const previewed = selection.preview.find((change) => change[0] === person && change[1] === day);
  const cell = previewed ? previewed[2] : state.rows[person][day];
  const before = previewed ? state.rows[person][day] : index.before.get(index.key(person, day));
  const found = previewed ? [] : (index.findings.get(index.key(person, day)) ?? []);
  const { name, away, wishes } = frame.people[person];
  const flags = {
    cell: true,
    ...dayFlags(day),
    away: away[day],
    wish: wishes[day],
    refused: found.some((one) => one.kind === "wish" && one.cost),
    bent: found.some((one) => one.kind !== "wish" && one.state !== "broken" && cell !== OFF),
    broken: found.some((one) => one.state === "broken"),
    pinned: hasMark("pin", person, day),
    changed: before !== undefined,
    selected: isSelected(row, column),
    current: row === selection.current.row && column === selection.current.column,
    lifted: selection.lifted?.person === person && selection.lifted.day === day,
  };
  const title = [
    `${name}, ${dayWords(frame.days[day])}: ${cellWords(frame, cell)}`,
    away[day] !== "off" && away[day],
    wishes[day],
    flags.pinned && "pinned",
    flags.changed && `was ${cellWords(frame, before)}`,
    ...found.map((one) => one.words),
  ]
    .filter(Boolean)
    .map(capital)
    .join("\n");
  const [first, ...rest] = cell === OFF ? [""] : frame.shifts[cell].name.split(/(?=[+/])/);
  const below = rest.join("") || (AWAY[away[day]] ?? "");
  const properties = {
    id: `cell-${row}-${column}`,
    className: classes(flags),
    title,
    "aria-label": title,
    "aria-selected": flags.selected,
    "aria-colindex": column + 2,
    "data-row": row,
    "data-column": column,
  };
  const style = cell === OFF ? {} : { backgroundColor: frame.shifts[cell].colour };
  return element("td", { ...properties, style }, first, below && element("small", {}, below));
}

function coverRows() {
  const { cover, short } = session.state;
  const cell = (day, flags, words, title) =>
    element("td", { className: classes({ ...dayFlags(day), ...flags }), title }, words);
  const rows = cover.map(({ label, days }) => ({
    label,
    cellOf(day) {
      const [people, required, surplus] = days[day] ?? ["", "", 0];
      const sign = surplus < 0 ? "▼" : surplus > 0 ? "△" : "";
      return cell(
        day,
        { short: surplus < 0, spare: surplus > 0 },
        sign + people,
        required && `${people} on duty, ${required} wanted`,
      );
    },
  }));
  const summary = {
    label: "All cover",
    cellOf: (day) =>
      short.includes(day)
        ? cell(day, { short: true }, "▼", "Too few on duty")
        : cell(day, {}, "✓", "Enough on duty"),
  };
  return rows.length && rows.length <= MOST_COVER_ROWS
    ? rows
    : [...rows.slice(0, MOST_COVER_ROWS - 1), summary];
}

const follow = () => session.state?.rows && drawGrid(false);
scroller.addEventListener("scroll", follow);
new ResizeObserver(() => requestAnimationFrame(follow)).observe(scroller);
