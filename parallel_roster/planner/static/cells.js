// What each cell of the grid shows. A *look* is its classes, text, small text, colour and title.

import { classes } from "./dom.js";
import { coverLabel } from "./layout.js";
import { cellBefore, findingsAt, findingsOf, hasMark, isSketch, wishesAt } from "./lookup.js";
import { selection } from "./selection.js";
import { session } from "./session.js";
import { capital, cellWords, figure, findingWords, OFF, signed } from "./words.js";

// In a narrow cell, and in a wide one.
const REASONS = {
  leave: ["Lv", "Leave"],
  study: ["St", "Study"],
  sick: ["Sick", "Sick"],
  "not employed": ["–", "–"],
};

const ROOM_FOR_A_WORD = 36; // pixels
const ROOM_FOR_A_DATE = 60;

const lines = (...all) => all.flat().filter(Boolean).join("\n");
const has = (findings, kind) => findings.some((finding) => finding.kind === kind);
const told = (finding) => capital(findingWords(finding));

function dayFlags(day) {
  const first = session.state.first_open_day;
  const { is_weekend, weekday } = session.frame.days[day];
  const opens = day > 0 && day === first;
  return { weekend: is_weekend, monday: weekday === "Mon", past: day < first, opens };
}

export function dayLook(index, column, layout) {
  const day = session.frame.days[index];
  const here = column === selection.current.column;
  const [weekday, , month] = day.label.split(" ");
  const isWide = layout.sizes.column >= ROOM_FOR_A_DATE;
  const tellsMonth = day.number === 1 || (weekday === "Mon" && layout.days > 31);
  const isKept = index < session.state.first_open_day;
  return {
    className: classes({ ...dayFlags(index), holiday: day.name, here }),
    small: tellsMonth && !isWide ? month : weekday.slice(0, isWide ? 3 : 2),
    text: isWide ? `${day.number} ${month}` : String(day.number),
    title: lines(day.label, day.name, isKept && "Planning keeps this day as it is"),
    isSmallFirst: true,
  };
}

export function nameLook(person, row) {
  const { name, groups } = session.frame.people[person];
  const [found, here] = [findingsOf(person), row === selection.current.row];
  return {
    className: classes({ name: true, broken: has(found, "broken"), here }),
    text: name,
    title: lines(name, groups.join(", "), found.map(told)),
  };
}

export function totalLooks(person, layout) {
  const { hours, balances, shares } = session.state;
  const balance = balances[person] === null || isSketch() ? "" : signed(balances[person]);
  const own = {
    text: figure(hours[person] < 1000 ? hours[person] : Math.round(hours[person])),
    small: balance,
    title: lines(
      `${figure(hours[person])} hours, with leave`,
      balance && `${balance} against the contract`,
    ),
  };
  const shared = layout.shares.map(({ index }) => {
    const [done, share] = shares[index].people[person]?.map(figure) ?? [];
    const title = `${shares[index].title}: ${done}, against a share of ${share}`;
    return done && !isSketch() ? { text: done, small: `/${share}`, title } : { text: "" };
  });
  return [own, ...shared];
}

/** All that is to be said of a cell beside its shift and its findings. */
export function cellFacts(person, day) {
  const { frame, state } = session;
  const { away } = frame.people[person];
  const before = cellBefore(person, day);
  const since = state.proposal ? "until now" : "when it was published";
  return [
    away[day],
    ...wishesAt(person, day),
    hasMark("pin", { person, day }) && "pinned",
    before !== undefined && `was ${cellWords(frame, before)} ${since}`,
  ]
    .filter(Boolean)
    .map(capital);
}

export function rosterLook(person, day, layout) {
  const { frame, state } = session;
  const { name, away } = frame.people[person];
  const previewed = selection.preview.find((change) => change[0] === person && change[1] === day);
  const cell = previewed ? previewed[2] : state.rows[person][day];
  const shift = frame.shifts[cell];
  const found = previewed ? [] : findingsAt(person, day);
  const broken = found.filter((finding) => finding.kind === "broken");
  const reason =
    cell === OFF && REASONS[away[day]]?.[Number(layout.sizes.column >= ROOM_FOR_A_WORD)];
  const flags = {
    cell: true,
    ...dayFlags(day),
    away: away[day],
    reason,
    wish: wishesAt(person, day).length,
    refused: has(found, "refused"),
    bent: has(found, "bent") || has(found, "accepted"),
    broken: broken.length,
    first: broken.length && broken.every(({ days }) => days[0] === day),
    last: broken.length && broken.every(({ days }) => days[1] === day),
    pinned: hasMark("pin", { person, day }),
    changed: previewed || cellBefore(person, day) !== undefined,
  };
  const what = `${name}, ${frame.days[day].label}: ${cellWords(frame, cell)}`;
  return {
    className: classes(flags),
    text: shift ? shift[layout.hasNames ? "name" : "code"] : reason || "",
    colour: shift?.colour,
    title: lines(what, cellFacts(person, day), found.map(told)),
  };
}

/** Of one row of cover, or of several together. */
export function coverLook(indices, day) {
  const counts = indices.flatMap((index) => {
    const count = session.state.cover[index].days[day];
    return count ? [{ label: coverLabel([index]), count }] : [];
  });
  const surpluses = isSketch() ? [] : counts.map(({ count }) => count[2]);
  const short = surpluses.some((surplus) => surplus < 0);
  const spare = !short && surpluses.some((surplus) => surplus > 0);
  const summary = short || spare ? "" : "✓";
  return {
    className: classes({ ...dayFlags(day), short, spare }),
    text: !surpluses.length ? "" : indices.length > 1 ? summary : String(counts[0].count[0]),
    title: lines(counts.map(({ label, count }) => `${label}: ${count[0]}, of ${count[1]} wanted`)),
  };
}
