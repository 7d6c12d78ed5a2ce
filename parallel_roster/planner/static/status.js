// The line at the bottom, which says what has just happened, and what it does to the rules.

import { byId, element } from "./dom.js";
import { allFindings, isSketch } from "./lookup.js";
import { act, session } from "./session.js";
import { counted, findingWords, gapWords, riseWords, whereWords } from "./words.js";

const FAULTS = { broken: "Breaks a must", short: "Too few", bent: "Bends", refused: "Not met" };

export function say(words, alarm = "") {
  const status = byId("status");
  status.replaceChildren(words, " ", element("strong", { className: "alarm" }, alarm));
  status.title = status.textContent;
}

/** The gravest finding that is new, and what has become of the points. */
function verdict(before) {
  const { state, frame } = session;
  const key = ({ kind, rule, words, people, days }) => [kind, rule, words, people, days].join("\n");
  const known = new Set(before.findings.map(key));
  const [first, ...others] = allFindings().filter(
    (one) => one.kind in FAULTS && !known.has(key(one)),
  );
  const points =
    state.cost === before.cost || isSketch() ? "" : `${riseWords(state.cost - before.cost)}.`;
  if (!first) return [`${points} ${before.broken && !state.broken ? "All musts are kept." : ""}`];
  const alike = others.filter(({ kind }) => kind === first.kind).length;
  const more = alike ? `, and ${alike} more` : "";
  const fault = `${FAULTS[first.kind]}: ${whereWords(frame, first)}: ${findingWords(first)}${more}.`;
  return first.kind === "broken" ? [points, `! ${fault}`] : [`${points} ${fault}`];
}

/**
 * Makes a change, and says so once it is stored. `detailsOf` is called when its turn has come, and
 * gives the request, with its `words`. The result is whether it was made.
 */
export async function change(action, detailsOf, verb = "Saved") {
  let before, details;
  const answer = await act(action, () => {
    [before, details] = [session.state, detailsOf()];
    return details;
  });
  if (!answer) say("Not done.");
  else if (details.words) {
    const [words, alarm] = verdict(before);
    say(`${verb}: ${details.words}. ${words}`, alarm);
  }
  return Boolean(answer);
}

function endWords() {
  const { error, gap, is_mending, is_same, was_stopped } = session.planning;
  if (error) return "";
  if (is_mending && is_same) return "Mending found nothing that a few changes would improve.";
  if (session.state.proposal) return "Look at the proposed changes, and then use or discard them.";
  if (is_same === undefined) return "Stopped. Nothing was changed.";
  const outcome = is_same ? "The roster stays as it was." : "The new roster is saved.";
  const { broken } = session.state;
  const advice = `It breaks ${counted(broken, "must")}: see Rules, or plan for longer.`;
  return `${was_stopped ? "Stopped" : "Planned"}. ${outcome} ${broken ? advice : gapWords(gap)}`;
}

/** Tells of what this tab did not do itself. `before` is the session as it was. */
export function tellNews(before) {
  const { state, planning } = session;
  if (!before.state) return;
  const [[book, revision], [oldBook, oldRevision]] = [state, before.state].map(({ version }) =>
    version.split("-"),
  );
  const hasEnded =
    planning.is_done && !(before.planning.is_done && before.planning.id === planning.id);
  if (hasEnded) say(endWords());
  else if (book !== oldBook) say(state.mistakes.length ? "" : "The workbook was read again.");
  else if (revision !== oldRevision && (planning.is_done || !planning.id)) {
    say("The roster was changed in another tab or window. This is the latest.");
  }
}
