// How large the grid's parts are, in pixels, and which totals and cover it has room for.

import { selection } from "./selection.js";
import { session } from "./session.js";
import { capital } from "./words.js";

const HEAD = 36;
const FOOT = 20;
const ROWS = [24, 32]; // the lowest, and the highest
const NAMES = [96, 170];
const COLUMNS = [22, 120];
const HOURS = 78;
const SHARE = 58;
const MOST_SHARES = 2; // the others are beside the grid, under Person
const MOST_COVER_ROWS = 5; // and under Day
const ROOM_FOR_SHARES = 860;

const ruler = document.createElement("canvas").getContext("2d");
const clamp = (value, [least, most]) => Math.floor(Math.max(least, Math.min(value, most)));

function widest(texts, size) {
  ruler.font = `${size}px ${getComputedStyle(document.body).fontFamily}`;
  return Math.ceil(Math.max(0, ...texts.map((text) => ruler.measureText(text).width)));
}

/** Such as "Nights", for "Fair share of nights". */
function shareTitle(title) {
  return capital(title.replace(/^fair (share of )?|\s*\(.*/gi, "")) || title;
}

/** Each row of the foot is a list of indices into the state's cover. The last may sum up several. */
function coverRows(cover) {
  const all = cover.map((_, index) => index);
  const main = all.filter((index) => !cover[index].who).slice(0, MOST_COVER_ROWS - 1);
  const others = all.filter((index) => !main.includes(index));
  return [...main.map((index) => [index]), ...(others.length ? [others] : [])];
}

export function coverLabel(indices) {
  const { label, who } = session.state.cover[indices[0]];
  if (indices.length > 1) return "Other cover";
  return who ? `${label}: ${who}` : label;
}

/** A month fits across a small laptop, with codes in place of the shifts' names if need be. */
export function layoutFor({ clientWidth, clientHeight }) {
  const { frame, state } = session;
  const [people, days] = [selection.people.length, selection.days.length];
  const cover = coverRows(state.cover);
  const shares = state.shares
    .flatMap(({ title, in_hours }, index) =>
      in_hours ? [] : [{ index, title: shareTitle(title) }],
    )
    .slice(0, clientWidth < ROOM_FOR_SHARES ? 0 : MOST_SHARES);
  const names = frame.people.map(({ name }) => name);
  const [name, totals] = [clamp(widest(names, 12.5) + 20, NAMES), HOURS + SHARE * shares.length];
  const [codes, whole] = ["code", "name"].map((key) => frame.shifts.map((shift) => shift[key]));
  const room = Math.max((clientWidth - name - totals) / days, widest(codes, 12) + 4);
  const column = clamp(room, COLUMNS);
  const row = clamp((clientHeight - HEAD - FOOT * cover.length) / people, ROWS);
  const spare = clamp(clientWidth - name - totals - days * column, [0, 40]);
  return {
    sizes: { head: HEAD, foot: FOOT, row, column, name: name + spare, totals, share: SHARE },
    hasNames: widest(whole, 12) + 6 <= column,
    people,
    days,
    shares,
    cover,
  };
}
