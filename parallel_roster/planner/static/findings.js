// The list of broken and bent rules, gaps and refused wishes, for the people and days shown.

import { aside, button, element, heading, list } from "./dom.js";
import { allFindings, isSickOnDuty, isSketch } from "./lookup.js";
import { currentCell, moveTo, placeOf, selection } from "./selection.js";
import { isEditable, session } from "./session.js";
import { change, say } from "./status.js";
import { askForGap, askTakers } from "./takers.js";
import { counted, figure, findingWords, whereWords } from "./words.js";

const KINDS = {
  broken: "Musts broken",
  short: "Too few on duty",
  bent: "Rules bent",
  refused: "Wishes not met",
  accepted: "Exceptions accepted",
};
const STILL_BROKEN =
  "Saved, but the exception holds only once nobody in it has a duty on a day that they are away.";
const FIRST_LISTED = 5; // of each kind
const MORE_LISTED = 25;

const listed = {};

export function shownFindings() {
  const [people, first, last] = [
    new Set(selection.people),
    selection.days[0],
    selection.days.at(-1),
  ];
  const isWhole = selection.days.length === session.frame.days.length;
  const isOfShown = (one) =>
    one.people.length ? one.people.some((person) => people.has(person)) : people.size > 1;
  const isInView = ({ days }) => (days ? days[0] <= last && days[1] >= first : isWhole);
  return allFindings().filter((one) => isOfShown(one) && isInView(one));
}

function remedies(finding, key) {
  const { kind, rule, people, days, lacks } = finding;
  const [person, [day, last]] = [people[0] ?? null, days ?? [0, session.frame.days.length - 1]];
  const link = (name, words, run) => button(`${name} ${key}`, words, run, { className: "link" });
  const is_accepted = kind === "broken";
  const words = `${is_accepted ? "an" : "no"} exception for ${whereWords(session.frame, finding)}`;
  const accept = async () => {
    const { broken } = session.state;
    const isDone = await change("accept", () => ({ rule, person, day, last, is_accepted, words }));
    if (isDone && is_accepted && session.state.broken >= broken) say(STILL_BROKEN);
  };
  const isSick = person !== null && days && isSickOnDuty({ person, day });
  return [
    isSick && link("take", "Who can take it?", () => askTakers({ person, day })),
    lacks?.length > 0 &&
      link("fill", "Who can fill it?", ({ target }) => askForGap(target, lacks, day)),
    is_accepted &&
      finding.is_acceptable &&
      !isSick &&
      link("accept", "Accept as an exception", accept),
    kind === "accepted" && link("accept", "No longer accept", accept),
  ].filter(Boolean);
}

export function findingCard(finding, key) {
  const { kind, people, days, cost } = finding;
  const go = () => {
    const { person, day } = currentCell();
    moveTo(placeOf({ person: people[0] ?? person, day: days?.[0] ?? day }));
  };
  const label = [
    cost > 0 && element("span", { className: "points" }, counted(cost, "point")),
    whereWords(session.frame, finding),
    element("small", {}, findingWords(finding)),
  ];
  const links = isEditable() ? remedies(finding, key) : [];
  return element(
    "li",
    { className: kind === "broken" ? "card grave" : "card" },
    button(`finding ${key}`, label, go),
    links.length > 0 && element("div", { className: "buttons" }, links),
  );
}

function group(kind, findings) {
  const most = listed[kind] ?? FIRST_LISTED;
  const showMore = () => {
    listed[kind] = most + MORE_LISTED;
    selection.onchange();
  };
  return [
    heading(`${KINDS[kind]} `, element("span", { className: "aside" }, figure(findings.length))),
    list(findings.slice(0, most).map((one, n) => findingCard(one, `${kind} ${n}`))),
    findings.length > most && button(`finding ${kind} ${most}`, "Show more", showMore),
  ];
}

export function findingsSheet() {
  if (isSketch() && !allFindings().length) {
    return [
      heading("How to begin"),
      aside("Mark any leave and wishes. Set and pin the shifts that you are sure of."),
      aside("Then press Plan, which fills in the rest."),
    ];
  }
  const [shown, { unlisted }] = [shownFindings(), session.state];
  const groups = Object.keys(KINDS).flatMap((kind) => {
    const own = shown.filter((one) => one.kind === kind);
    return own.length ? group(kind, own) : [];
  });
  return [
    ...(groups.length ? groups : [aside("Every rule and wish is met here.")]),
    unlisted > 0 && aside(`${figure(unlisted)} lesser ones count, but are not listed or marked.`),
  ];
}
