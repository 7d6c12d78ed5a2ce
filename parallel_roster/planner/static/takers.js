// Who can take a duty or fill a gap, and why not the others.

import { aside, button, byId, element, heading, list, swatch } from "./dom.js";
import { cellAt, isSickOnDuty } from "./lookup.js";
import { openMenu } from "./menu.js";
import { forgetTakers, moveTo, placeOf, selection } from "./selection.js";
import { act, session } from "./session.js";
import { change, say } from "./status.js";
import { cellWords, OFF, riseWords } from "./words.js";

const FIRST_SHOWN = 5; // so that the reasons of the others are in sight

/** The question has a `day`, and a `person` or a `shift`. */
export async function askTakers(question) {
  const { person, day } = question;
  if (person !== undefined && cellAt(question) === OFF) {
    return say("That is a day off, so there is nothing to take.");
  }
  const answer = await act("takers", question);
  if (!answer) return;
  moveTo(placeOf({ person: person ?? selection.people[selection.current.row], day }));
  selection.takers = { ...answer, question, version: session.state.version, most: FIRST_SHOWN };
  selection.onchange();
  byId("sheet").scrollTop = 0;
  byId("sheet").querySelector("button").focus({ preventScroll: true });
}

/** For one more person on one of these shifts. If there are several, the planner says which. */
export function askForGap(beside, shifts, day) {
  if (shifts.length === 1) return askTakers({ shift: shifts[0], day });
  const choices = shifts.map((shift) => ({
    words: session.frame.shifts[shift].name,
    icon: swatch(session.frame.shifts[shift]),
    run: () => askTakers({ shift, day }),
  }));
  openMenu(beside, "On which shift?", choices);
}

/** After one sick day is seen to, it asks about that person's next. */
async function make(words, cells) {
  const { person } = selection.takers.question;
  const marks = cells.map((cell) => ["shift", ...cell]);
  if (!(await change("edit", () => ({ words, marks })))) return;
  const own = person === undefined ? [] : session.frame.days.map((_, day) => ({ person, day }));
  const next = own.find((cell) => cell.day >= session.state.first_open_day && isSickOnDuty(cell));
  if (next) await askTakers(next);
}

function optionCard({ words, rise, cells }, n) {
  const { takers } = selection;
  const choose = () => {
    [takers.chosen, selection.preview] = [n, cells];
    const [person, day] = cells.find(([who]) => who !== takers.question.person);
    selection.onchange(placeOf({ person, day }));
  };
  const isChosen = takers.chosen === n;
  const label = [words, element("small", {}, riseWords(rise))];
  return element(
    "li",
    { className: "card" },
    button(`option ${n}`, label, choose, { "aria-pressed": isChosen }),
    isChosen &&
      button("make", "Make this change", () => make(words, cells), { className: "primary" }),
  );
}

export function takersSheet() {
  const { frame } = session;
  const { options, refusals, question, most } = selection.takers;
  const { person, day, shift } = question;
  const whose = person === undefined ? "" : `${frame.people[person].name}'s `;
  const duty = `${whose}${cellWords(frame, shift ?? cellAt(question))} on ${frame.days[day].label}`;
  const redrawAfter = (work) => () => {
    work();
    selection.onchange();
  };
  const showAll = redrawAfter(() => Object.assign(selection.takers, { most: Infinity }));
  const unfilled = () => make(`${duty} stays unfilled`, [[person, day, OFF]]);
  return [
    element("h2", {}, `Who can take ${duty}?`),
    aside(
      options.length
        ? "The best come first. Choose one to see it in the roster."
        : "Nobody can without breaking a must. Mend may find a longer way.",
    ),
    list(options.slice(0, most).map(optionCard)),
    element(
      "div",
      { className: "buttons" },
      options.length > most && button(`option ${most}`, `${options.length - most} more`, showAll),
      person !== undefined && button("unfilled", "Leave it unfilled", unfilled),
      button("close", "Close", redrawAfter(forgetTakers)),
    ),
    refusals.length > 0 && heading("Why not the others"),
    list(refusals.map((words) => element("li", { className: "aside" }, words))),
  ];
}
