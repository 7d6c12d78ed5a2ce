// The standing, and planning: its buttons, its progress and its proposal.

import { byId, element, option } from "./dom.js";
import { retrace } from "./edits.js";
import { isSketch } from "./lookup.js";
import { act, isEditable, isPlanning, session } from "./session.js";
import { change, say } from "./status.js";
import { counted, figure, gapWords, periodWords, riseWords } from "./words.js";

export function drawTitle() {
  const { days, title } = session.frame;
  byId("title").textContent = title;
  byId("period").textContent = periodWords(days);
  byId("first-open").replaceChildren(...days.map(({ label }, day) => option(day, label)));
  document.title = `${title}: roster`;
}

export function drawHeader() {
  const { state } = session;
  for (const id of ["undo", "redo", "plan", "settings", "mend", "hand-out", "load"]) {
    const isIdle = state?.[id] === null || (id === "mend" && isEditable() && isSketch());
    byId(id).disabled = !isEditable() || isIdle;
  }
  const isBusy = isPlanning() && !session.isCutOff;
  byId("busy").hidden = !isBusy;
  byId("proposal").hidden = isBusy || !state?.proposal || session.isCutOff;
  byId("editing").hidden = !(byId("busy").hidden && byId("proposal").hidden);
  byId("standing").replaceChildren(...(state?.rows ? standing(state) : []));
  if (!state?.rows) return;
  byId("undo").title = state.undo ? `Undo ${state.undo}` : "";
  byId("redo").title = state.redo ? `Redo ${state.redo}` : "";
  byId("first-open").value = state.first_open_day;
  byId("proposal-words").textContent = state.proposal ? proposalWords(state) : "";
  drawProgress();
}

export function drawProgress() {
  const { phase, done, gap, is_mending, is_stopping } = session.planning;
  const phases = {
    starting: "Starting…",
    preparing: "Getting ready. This takes up to a minute, the first time only.",
    planning: is_mending ? "Mending…" : `Planning… ${gapWords(gap)}`,
  };
  byId("busy-words").textContent = is_stopping ? "Stopping…" : (phases[phase] ?? "");
  if (typeof done === "number") byId("progress").value = done;
  else byId("progress").removeAttribute("value");
}

function standing(state) {
  const aside = (words) => element("span", { className: "aside" }, words);
  if (isSketch())
    return [element("strong", {}, "Not planned yet."), aside(" Plan fills in the roster.")];
  const musts = state.broken
    ? element("strong", { className: "alarm" }, `! ${counted(state.broken, "must")} broken`)
    : element("strong", {}, "✓ All musts kept");
  const changes = state.changes.length > 0 && counted(state.changes.length, "change");
  const parts = [
    state.short_days > 0 && `too few on ${counted(state.short_days, "day")}`,
    counted(state.cost, "point") + (state.wages ? ` (${figure(state.wages)} for wages)` : ""),
    state.published && !state.proposal && (changes ? `${changes} since publishing` : "published"),
  ];
  return [musts, ...parts.filter(Boolean).map((part) => aside(` · ${part}`))];
}

function proposalWords({ proposal: { was, is_finished }, changes, broken, cost }) {
  const lead = is_finished ? "Proposed" : "Planning was cut short. Its best so far";
  if (!was) return `${lead}: the roster below.`;
  const mended = was.broken - broken;
  const musts =
    mended && `${counted(Math.abs(mended), "must")} ${mended > 0 ? "mended" : "more broken"}`;
  const parts = [
    `${counted(changes.length, "change")} in dashed frames`,
    musts,
    riseWords(cost - was.cost),
  ];
  return `${lead}: ${parts.filter(Boolean).join(", ")}.`;
}

function plan(is_mending) {
  say("");
  return act("plan", { seconds: Number(byId("seconds").value), is_mending });
}

async function settle(is_accepted) {
  const words = is_accepted ? "Saved: the proposed roster." : "The proposal is discarded.";
  if (await act("settle", { is_accepted })) say(words);
}

byId("undo").onclick = () => retrace(true);
byId("redo").onclick = () => retrace(false);
byId("plan").onclick = () => plan(false);
byId("mend").onclick = () => plan(true);
byId("stop").onclick = () => act("stop");
byId("use").onclick = () => settle(true);
byId("discard").onclick = () => settle(false);
byId("settings").onclick = () => byId("settings-dialog").showModal();
byId("first-open").onchange = ({ target }) => {
  const day = Number(target.value);
  const words = `planning changes days from ${session.frame.days[day].label}`;
  change("open_from", () => ({ day, words }));
};
