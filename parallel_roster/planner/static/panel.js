// The details beside the grid: the selected cell and, under tabs, rules, its day, its person, changes.

import { cellFacts } from "./cells.js";
import { aside, button, byId, element, heading, list, redraw, shiftLabel } from "./dom.js";
import { findingCard, findingsSheet, shownFindings } from "./findings.js";
import { coverLabel } from "./layout.js";
import { allFindings, cellAt, findingsAt, isSketch } from "./lookup.js";
import {
  currentCell,
  forgetTakers,
  moveTo,
  placeOf,
  selectedBlock,
  selection,
} from "./selection.js";
import { isEditable, session } from "./session.js";
import { askForGap, askTakers, takersSheet } from "./takers.js";
import { capital, cellWords, counted, figure, findingWords, signed } from "./words.js";

const MOST_LISTED = 100;
const TABS = {
  rules: { title: "Rules", sheet: findingsSheet, count: () => shownFindings().length },
  day: { title: "Day", sheet: daySheet },
  person: { title: "Person", sheet: personSheet },
  changes: { title: "Changes", sheet: changesSheet, count: () => session.state.changes.length },
};

const row = (name, value) =>
  element("tr", {}, element("th", { scope: "row" }, name), element("td", {}, value));
const table = (rows) => element("table", {}, element("tbody", {}, rows));

export function drawPanel() {
  const tab = ([key, { title, count }]) => {
    const [isOpen, number] = [key === selection.tab && !selection.takers, count?.()];
    const state = {
      role: "tab",
      "aria-selected": isOpen,
      tabIndex: key === selection.tab ? 0 : -1,
    };
    const badge = number > 0 && element("small", {}, number > 99 ? "99+" : number);
    return button(key, [title, " ", badge], () => openTab(key), state);
  };
  redraw(byId("selected"), selectedSheet());
  redraw(byId("tabs"), Object.entries(TABS).map(tab));
  redraw(byId("sheet"), selection.takers ? takersSheet() : TABS[selection.tab].sheet());
}

function openTab(key) {
  selection.tab = key;
  forgetTakers();
  selection.onchange();
  byId("sheet").scrollTop = 0;
  byId("tabs").querySelector("[aria-selected=true]").focus();
}

byId("tabs").addEventListener("keydown", ({ key }) => {
  const [keys, step] = [Object.keys(TABS), { ArrowLeft: -1, ArrowRight: 1 }[key]];
  if (step) openTab(keys.at((keys.indexOf(selection.tab) + step) % keys.length));
});

function selectedSheet() {
  const { frame } = session;
  const [{ person, day }, { rows, columns }] = [currentCell(), selectedBlock()];
  if (rows * columns > 1) {
    return [
      element("h2", {}, counted(rows * columns, "cell")),
      aside("A shift, a pin, an absence or a wish goes to all of them. Drag them to swap."),
    ];
  }
  const shift = frame.shifts[cellAt({ person, day })];
  const told = (one) =>
    element(
      "p",
      { className: one.kind === "broken" ? "alarm" : "aside" },
      one.kind === "broken" && "! ",
      capital(findingWords(one)),
    );
  const ask = () => askTakers({ person, day });
  return [
    element("h2", {}, `${frame.people[person].name}, ${frame.days[day].label}`),
    element("p", {}, shift ? [shiftLabel(shift), ` ${shift.times}`] : "Day off"),
    aside(cellFacts(person, day).join(" · ")),
    findingsAt(person, day).map(told),
    shift && isEditable() && !selection.takers && button("takers", "Who can take this duty?", ask),
  ];
}

function daySheet() {
  const { frame, state } = session;
  const { day } = currentCell();
  const cover = state.cover.flatMap(({ days }, index) => {
    if (!days[day]) return [];
    const [people, wanted, surplus] = days[day];
    const sign = surplus < 0 ? "▼ " : surplus > 0 ? "△ " : "";
    return row(coverLabel([index]), [sign, element("strong", {}, people), ` / ${wanted}`]);
  });
  const namesOf = (isOne) =>
    frame.people
      .filter(isOne)
      .map(({ name }) => name)
      .join(", ");
  const onDuty = frame.shifts.flatMap((shift, cell) => {
    const names = namesOf((_, person) => cellAt({ person, day }) === cell);
    return names ? [heading(shiftLabel(shift)), aside(names)] : [];
  });
  const away = namesOf(({ away }) => away[day] && away[day] !== "not employed");
  const ask = ({ target }) => askForGap(target, [...frame.shifts.keys()], day);
  return [
    element("h2", {}, [frame.days[day].label, frame.days[day].name].filter(Boolean).join(", ")),
    cover.length > 0 &&
      table([row("", element("span", { className: "aside" }, "on duty / wanted")), cover]),
    isEditable() && button("gap", "Who can work one more shift?", ask),
    ...onDuty,
    away && [heading("Away"), aside(away)],
  ];
}

function personSheet() {
  const { frame, state } = session;
  const { person } = currentCell();
  const balance = state.balances[person];
  const shares = state.shares.flatMap(({ title, people }) =>
    people[person] ? [row(title, people[person].map(figure).join(" / "))] : [],
  );
  const shifts = frame.shifts.flatMap((shift, cell) => {
    const times = state.rows[person].filter((own) => own === cell).length;
    return times ? [row(shiftLabel(shift), times)] : [];
  });
  const own = allFindings().filter(({ people }) => people.includes(person));
  return [
    element("h2", {}, frame.people[person].name),
    aside(frame.people[person].groups.join(", ")),
    table([
      row("Hours, with leave", figure(state.hours[person])),
      balance !== null && row("Against the contract", signed(balance)),
      shifts,
    ]),
    shares.length > 0 && !isSketch() && [heading("Worked / fair share"), table(shares)],
    own.length > 0 && heading("Rules and wishes"),
    list(own.slice(0, MOST_LISTED).map(findingCard)),
  ];
}

function changesSheet() {
  const { frame, state } = session;
  const card = ([person, day, before], n) => {
    const what = [before, cellAt({ person, day })]
      .map((cell) => cellWords(frame, cell))
      .join(" → ");
    const label = [
      `${frame.people[person].name}, ${frame.days[day].label}`,
      element("small", {}, what),
    ];
    const go = () => moveTo(placeOf({ person, day }));
    return element("li", { className: "card" }, button(`change ${n}`, label, go));
  };
  if (!state.proposal && !state.published) {
    return [
      aside("Once you have published the roster under Hand out, each change is listed here."),
    ];
  }
  const more = state.changes.length - MOST_LISTED;
  return [
    heading(state.proposal ? "Proposed" : `Since version ${state.published.number}`),
    list(state.changes.slice(0, MOST_LISTED).map(card)) || aside("Nothing has changed."),
    more > 0 && aside(`And ${figure(more)} more, which the grid marks.`),
  ];
}
