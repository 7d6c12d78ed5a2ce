// Draws the roster. Only the cells in view exist, so that a year scrolls as a month does, and a
// cell is touched only if its look has changed.

import { coverLook, dayLook, nameLook, rosterLook, totalLooks } from "./cells.js";
import { byId, element } from "./dom.js";
import { coverLabel, layoutFor } from "./layout.js";
import { isInside, selectedBlock, selection, swapTarget } from "./selection.js";
import { session } from "./session.js";

const SPARE = 2; // rows and columns that exist beyond the view, at least
const STRIDE = 8; // columns that a row gains at a time

const scroller = byId("scroller");
const grid = byId("grid");
let layout = null;
let rows = new Map(); // those of the staff that exist, by their number
let edges = []; // the rows of the head and the foot
let content = []; // all that the staff's cells were drawn from
let hasNewContent = true;

const px = (size) => `${size}px`;

function dress(cell, look) {
  const { className = "", text, small = "", colour = "", title = "", isSmallFirst } = look;
  const outfit = [className, text, small, colour, title].join("\n");
  if (cell.outfit === outfit) return;
  Object.assign(cell, { outfit, className, title });
  cell.style.backgroundColor = colour;
  const parts = small ? [text, element("small", {}, small)] : [text];
  cell.replaceChildren(...(isSmallFirst ? parts.reverse() : parts));
}

/** Keeps just the numbers from `first` to before `end` in `parts`, and in order in `parent`. */
function keepOnly(parts, parent, [first, end], make) {
  for (const [number, part] of parts) {
    if (number >= first && number < end) continue;
    part.node.remove();
    parts.delete(number);
  }
  for (let number = end - 1; number >= first; number--) {
    if (parts.has(number)) continue;
    parts.set(number, make(number));
    parent.insertBefore(parts.get(number).node, parts.get(number + 1)?.node ?? null);
  }
}

/** Each row strides at other columns, so that scrolling repaints only a few rows in any frame. */
function inStrides([first, end], position) {
  const before = (column) => column - ((column + position) % STRIDE);
  return [Math.max(0, before(first)), Math.min(layout.days, before(end - 1) + STRIDE)];
}

/** `looks` has a function for the `name`, for the `totals`, and for a `day` by its column. */
function newRow(position, looks, roles = { name: "rowheader", day: "gridcell" }) {
  const name = element("div", { role: roles.name, "aria-colindex": 1 });
  const days = element("div", { className: "days", role: "none" });
  const totals = element("div", { className: "totals", role: "none" });
  const properties = { className: "row", role: "row", "aria-rowindex": position };
  const cells = new Map();
  let held = "";
  const make = (column) => {
    const place = { "aria-colindex": column + 2, "data-column": column };
    return { node: element("div", { role: roles.day, ...place }) };
  };
  return {
    node: element("div", properties, name, days, totals),
    draw(needed, isStale) {
      const columns = inStrides(needed, position);
      if (!isStale && String(columns) === held) return;
      held = String(columns);
      keepOnly(cells, days, columns, make);
      days.style.paddingLeft = px(columns[0] * layout.sizes.column);
      for (const [column, { node }] of cells) {
        const look = (isStale || !node.outfit) && looks.day(column, node);
        if (look) dress(node, look);
      }
      if (!isStale && name.outfit) return;
      dress(name, looks.name());
      for (const [n, look] of looks.totals().entries()) {
        const place = { role: roles.day, "aria-colindex": layout.days + 2 + n };
        dress(totals.children[n] ?? totals.appendChild(element("div", place)), look);
      }
    },
  };
}

function staffRow(row) {
  const made = newRow(row + 2, {
    name: () => nameLook(selection.people[row], row),
    totals: () => totalLooks(selection.people[row], layout),
    day(column, node) {
      node.id ||= `cell-${row}-${column}`;
      if (isInside(selectedBlock(), { row, column })) node.ariaSelected = true;
      else if (node.ariaSelected) node.ariaSelected = null;
      if (node.outfit && !hasNewContent) return null;
      const look = rosterLook(selection.people[row], selection.days[column], layout);
      if (node.title !== look.title) node.setAttribute("aria-label", look.title);
      return look;
    },
  });
  made.node.style.top = px(row * layout.sizes.row);
  made.node.dataset.row = row;
  return made;
}

function rebuild() {
  const { sizes, people, days, shares, cover } = layout;
  for (const [name, size] of Object.entries(sizes)) grid.style.setProperty(`--${name}`, px(size));
  grid.style.width = px(sizes.name + days * sizes.column + sizes.totals);
  grid.setAttribute("aria-rowcount", 1 + people + cover.length);
  grid.setAttribute("aria-colcount", 2 + days + shares.length);
  byId("body").style.height = px(people * sizes.row);
  const titles = ["Hours", ...shares.map(({ title }) => title)];
  const headings = {
    name: () => ({ className: "name", text: "Name" }),
    totals: () => titles.map((text) => ({ text, title: text })),
    day: (column) => dayLook(selection.days[column], column, layout),
  };
  const head = newRow(1, headings, { name: "columnheader", day: "columnheader" });
  const foot = cover.map((indices, n) =>
    newRow(people + 2 + n, {
      name: () => ({ className: "name", text: coverLabel(indices), title: coverLabel(indices) }),
      totals: () => [],
      day: (column) => coverLook(indices, selection.days[column]),
    }),
  );
  [rows, edges] = [new Map(), [head, ...foot]];
  byId("head").replaceChildren(head.node);
  byId("staff").replaceChildren();
  byId("foot").replaceChildren(...foot.map(({ node }) => node));
}

function inView(start, size, step, length) {
  const end = Math.min(length, Math.ceil((start + size) / step) + SPARE);
  return [Math.max(0, Math.floor(start / step) - SPARE), end];
}

function fill(isStale) {
  const { scrollTop, scrollLeft, clientWidth, clientHeight } = scroller;
  const { sizes, people, days } = layout;
  const columns = inView(scrollLeft, clientWidth - sizes.name - sizes.totals, sizes.column, days);
  keepOnly(rows, byId("staff"), inView(scrollTop, clientHeight, sizes.row, people), staffRow);
  for (const row of [...edges, ...rows.values()]) row.draw(columns, isStale);
}

function frame(id, block) {
  const { name, row, column } = layout.sizes;
  byId(id).hidden = !block;
  if (!block) return;
  Object.assign(byId(id).style, {
    left: px(name + block.column * column),
    top: px(block.row * row),
    width: px((block.columns ?? 1) * column - 1),
    height: px((block.rows ?? 1) * row - 1),
  });
}

/** If a place is given, it is scrolled out from under the headings. */
export function drawGrid(place = null) {
  const next = layoutFor(scroller);
  if (JSON.stringify(next) !== JSON.stringify(layout)) {
    layout = next;
    rebuild();
  }
  const sources = [session.state, selection.people, selection.days, String(selection.preview)];
  hasNewContent = sources.some((source, n) => source !== content[n]);
  content = sources;
  if (place) reveal(place);
  fill(true);
  const { current, lifted } = selection;
  const block = selectedBlock();
  const target = lifted && swapTarget();
  frame("cursor", current);
  frame("range", target ?? (block.rows * block.columns > 1 && block));
  frame("lifted", lifted);
  grid.setAttribute("aria-activedescendant", `cell-${current.row}-${current.column}`);
}

function reveal({ row, column }) {
  const { sizes, cover } = layout;
  const within = (now, at, size, room) => Math.min(at, Math.max(now, at + size - room));
  const height = scroller.clientHeight - sizes.head - sizes.foot * cover.length;
  const width = scroller.clientWidth - sizes.name - sizes.totals;
  scroller.scrollTop = within(scroller.scrollTop, row * sizes.row, sizes.row, height);
  scroller.scrollLeft = within(scroller.scrollLeft, column * sizes.column, sizes.column, width);
}

scroller.addEventListener("scroll", () => session.state?.rows && fill(false));
// A scrollbar that comes or goes resizes it too, so this waits for the next frame.
new ResizeObserver(() => requestAnimationFrame(() => session.state?.rows && drawGrid())).observe(
  scroller,
);
