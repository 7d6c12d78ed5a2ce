// The details beside the grid: the selected cell, its day's cover, its person's hours, and findings.

import { button, byId, element, option, redraw } from "./dom.js";
import { askTakers, setCells, setLeave, setShift, setWish, togglePins } from "./edits.js";
import {
  currentCell,
  forgetTakers,
  hasMark,
  indexOfState,
  moveTo,
  placeOf,
  selectedCells,
  selection,
} from "./selection.js";
import { act, isEditable, session } from "./session.js";
import { capital, cellWords, counted, dayWords, figure, OFF, signed } from "./words.js";

const MOST_LISTED = 40;
const STATES = { broken: "Must", accepted: "Accepted" };

const section = (id, title, ...children) =>
  element("section", { id }, element("h2", {}, title), ...children);
const aside = (words) => words && element("p", { className: "aside" }, words);
const list = (items) => element("ul", {}, items);
const row = (name, ...cells) =>
  element(
    "tr",
    {},
    element("th", {}, name),
    cells.map((cell) => element("td", {}, cell)),
  );

export function drawPanel() {
  const { person, day } = currentCell();
  const { proposal } = session.state;
  const details = selection.takers
    ? [takers()]
    : [proposal ? changes() : cell(person, day), cover(day), load(person)];
  redraw(byId("panel"), [...details, findings()], byId("grid"));
}

function cell(person, day) {
  const { frame, state } = session;
  const [own, count, disabled] = [frame.people[person], selectedCells().length, !isEditable()];
  const now = state.rows[person][day];
  const choice = (index, key) =>
    button(
      `shift ${index}`,
      [key < 10 && element("kbd", {}, key), capital(cellWords(frame, index))],
      () => setShift(index),
      {
        disabled,
        "aria-pressed": count === 1 && now === index,
        title: frame.shifts[index]?.times ?? "",
        style: { background: frame.shifts[index]?.colour },
      },
    );
  const index = indexOfState();
  const before = index.before.get(index.key(person, day));
  const facts = [
    frame.days[day].name,
    own.away[day] === "off" ? "must be free" : own.away[day],
    own.wishes[day],
    before !== undefined && `was ${cellWords(frame, before)} when it was published`,
  ]
    .filter(Boolean)
    .map(capital);
  const wishes = [[OFF, "The day off"], ...frame.shifts.map(({ name }, n) => [n, name])];
  return section(
    "cell",
    count > 1 ? `${count} cells` : `${own.name}, ${dayWords(frame.days[day])}`,
    count === 1 && aside(facts.join(". ")),
    selection.lifted && aside("Go to the other cell, and press X to swap them."),
    element(
      "div",
      { className: "buttons" },
      frame.shifts.map((_, n) => choice(n, n + 1)),
      choice(OFF, 0),
    ),
    element(
      "div",
      { className: "buttons" },
      button("pin", "Pin", togglePins, {
        disabled,
        "aria-pressed": hasMark("pin", person, day),
        title: "Planning keeps a pinned cell",
      }),
      menu(
        "Away…",
        frame.leave_kinds.map((kind) => [kind, kind]),
        "Not away",
        setLeave,
      ),
      menu("Wish…", wishes, "No wish", setWish),
    ),
    count === 1 &&
      now !== OFF &&
      button("takers", "Who can take this duty?", () => askTakers({ person, day }), { disabled }),
    count === 1 &&
      list(
        (index.findings.get(index.key(person, day)) ?? [])
          .slice(0, 3)
          .map((one, n) => finding(one, `here ${n}`)),
      ),
  );
}

/** A list to choose from, whose last entry gives null. */
function menu(title, choices, removal, choose) {
  const all = [...choices, [null, removal]];
  const properties = {
    "aria-label": title,
    "data-key": title,
    disabled: !isEditable(),
    onchange: ({ target }) => choose(all[target.value][0]),
  };
  return element(
    "select",
    properties,
    option("", title),
    all.map(([, words], n) => option(n, words)),
  );
}

function cover(day) {
  const { frame, state } = session;
  const lines = state.cover.filter(({ days }) => days[day]);
  const rows = lines.map(({ label, days }) => {
    const [people, required, surplus] = days[day];
    return row(label, `${surplus < 0 ? "▼ " : surplus > 0 ? "△ " : ""}${people} of ${required}`);
  });
  const lacking = lines
    .filter(({ days, shift }) => days[day][2] < 0 && shift !== null)
    .map(({ shift }) => shift);
  const ask = (shift) =>
    button(
      `gap ${shift}`,
      `Who can work ${frame.shifts[shift].name}?`,
      () => askTakers({ shift, day }),
      { disabled: !isEditable() },
    );
  const shifts = frame.shifts.map(({ name }, n) => [n, name]);
  return section(
    "cover",
    `On duty, ${dayWords(frame.days[day])}`,
    element("table", {}, rows),
    element(
      "div",
      { className: "buttons" },
      lacking.length
        ? [...new Set(lacking)].map(ask)
        : menu(
            "Who can work…",
            shifts,
            "Nothing",
            (shift) => shift !== null && askTakers({ shift, day }),
          ),
    ),
  );
}

function load(person) {
  const { frame, state } = session;
  const balance = state.balances[person];
  const shares = state.shares
    .filter(({ people }) => people[person])
    .map(({ title, people }) =>
      row(title, `${figure(people[person][0])}, share ${figure(people[person][1])}`),
    );
  return section(
    "person",
    frame.people[person].name,
    aside(frame.people[person].groups.join(", ")),
    element(
      "table",
      {},
      row("Hours, with leave", figure(state.hours[person])),
      balance !== null && row("Against the contract", signed(balance)),
      shares,
    ),
  );
}

function takers() {
  const { frame, state } = session;
  const { options, refusals, person, day, shift, chosen } = selection.takers;
  const choose = (n) => {
    selection.takers.chosen = n;
    selection.preview = options[n].cells;
    selection.onchange();
  };
  const close = () => {
    forgetTakers();
    selection.onchange();
  };
  const item = ({ words, rise, cells }, n) =>
    element(
      "li",
      {},
      button(
        `option ${n}`,
        [words, element("small", {}, `${signed(rise)} points`)],
        () => choose(n),
        { "aria-pressed": chosen === n },
      ),
      chosen === n &&
        button("make", "Make this change", () => setCells("covering a shift", cells), {
          className: "primary",
        }),
    );
  const duty =
    person === undefined
      ? cellWords(frame, shift)
      : `${frame.people[person].name}'s ${cellWords(frame, state.rows[person][day])}`;
  return section(
    "takers",
    `Who can take ${duty} on ${dayWords(frame.days[day])}?`,
    aside(
      options.length
        ? "The best come first. Choose one to see it in the roster."
        : "Nobody can without breaking a must. Mend may find a longer way.",
    ),
    list(options.map(item)),
    button("close", "Close", close),
    refusals.length > 0 && element("h2", {}, "Why not the others"),
    list(refusals.map((words) => element("li", { className: "aside" }, words))),
  );
}

function changes() {
  const { frame, state } = session;
  const item = ([person, day, before], n) =>
    element(
      "li",
      {},
      button(
        `change ${n}`,
        `${frame.people[person].name}, ${dayWords(frame.days[day])}: ${cellWords(frame, before)} → ${cellWords(frame, state.rows[person][day])}`,
        () => goTo(person, day),
      ),
    );
  return (
    state.changes.length > 0 &&
    section(
      "changes",
      counted(state.changes.length, "change"),
      list(state.changes.slice(0, MOST_LISTED).map(item)),
    )
  );
}

function goTo(person, day) {
  const { row, column } = placeOf(person, day);
  moveTo(row, column);
}

function finding(one, key) {
  const { frame } = session;
  const when =
    one.days && [...new Set(one.days)].map((day) => dayWords(frame.days[day])).join(" to ");
  const where = [one.people.map((person) => frame.people[person].name).join(", "), when]
    .filter(Boolean)
    .join(", ");
  const label = [
    where,
    element("small", {}, `${STATES[one.state] ?? counted(one.cost, "point")}: ${one.words}`),
  ];
  const [day, last] = one.days ?? [0, frame.days.length - 1];
  const details = {
    rule: one.rule,
    person: one.people[0] ?? null,
    day,
    last,
    is_accepted: one.state === "broken",
  };
  const now = currentCell();
  return element(
    "li",
    { className: one.state },
    button(`finding ${key}`, label, () =>
      goTo(one.people[0] ?? now.person, one.days ? day : now.day),
    ),
    one.state in STATES &&
      isEditable() &&
      button(
        `accept ${key}`,
        details.is_accepted ? "Accept this" : "No longer accept",
        () => act("accept", details),
        { className: "plain" },
      ),
  );
}

function findings() {
  const { state } = session;
  const [people, days] = [new Set(selection.people), selection.days];
  const isShown = (one) =>
    (one.people.length ? one.people.some((person) => people.has(person)) : people.size > 1) &&
    (days.length > 1 || (one.days && one.days[0] <= days[0] && days[0] <= one.days[1]));
  const shown = state.findings.filter(isShown);
  const more = shown.length - MOST_LISTED + state.unlisted;
  return section(
    "findings",
    "Rules and wishes",
    shown.length ? list(shown.slice(0, MOST_LISTED).map(finding)) : aside("All are met."),
    more > 0 && aside(`And ${figure(more)} more. Narrow the roster to see them.`),
  );
}
