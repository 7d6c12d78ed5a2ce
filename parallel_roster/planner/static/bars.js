// All above the grid: the standing, the tools, notices, and a plan's progress.

import { button, byId, element, option, redraw } from "./dom.js";
import { act, isEditable, session } from "./session.js";
import { counted, dayWords, figure, gapWords, periodWords } from "./words.js";

const PHASES = {
  starting: "Starting…",
  preparing: "Getting ready. This takes up to a minute, the first time only.",
  planning: "Planning…",
};

const dismissed = new Set();

export function drawChoices() {
  const { people, days, title } = session.frame;
  const fill = (id, ...options) => {
    const select = byId(id);
    const was = select.value;
    select.replaceChildren(...options);
    select.value = was;
    if (select.selectedIndex < 0) select.selectedIndex = 0;
  };
  const group = (label, kind, names) =>
    element(
      "optgroup",
      { label },
      names.map((name) => option(`${kind}:${name}`, name)),
    );
  const groups = [...new Set(people.flatMap((person) => person.groups))];
  fill(
    "who",
    option("", "everyone"),
    group("Groups", "group", groups),
    group(
      "People",
      "person",
      people.map((person) => person.name),
    ),
  );
  fill("when", option("", "all days"), ...days.map((day) => option(day.date, dayWords(day))));
  fill("first-open", ...days.map((day, n) => option(n, n ? dayWords(day) : "the first day")));
  byId("title").textContent = title;
  byId("period").textContent = periodWords(days);
  document.title = `${title}: roster`;
}

export function drawBars() {
  const { state } = session;
  drawNotices();
  for (const id of ["undo", "redo", "plan", "mend", "hand-out", "load", "first-open"]) {
    byId(id).disabled = !isEditable() || state[id] === null;
  }
  byId("tools").hidden = byId("work").hidden = !state?.rows;
  byId("busy").hidden = !state?.planning?.is_running;
  byId("proposal").hidden = !state?.proposal || state.planning.is_running;
  byId("standing").replaceChildren(...(state?.rows ? standing(state) : []));
  if (!state?.rows) return;
  const { planning, proposal } = state;
  byId("undo").title = state.undo ? `Undo ${state.undo}` : "";
  byId("redo").title = state.redo ? `Redo ${state.redo}` : "";
  byId("first-open").value = state.first_open_day;
  byId("busy-words").textContent = `${PHASES[planning.phase]} ${gapWords(planning.gap)}`;
  if (planning.done) byId("progress").value = planning.done;
  else byId("progress").removeAttribute("value");
  byId("proposal-words").textContent = proposal?.is_mending
    ? `Mending proposes ${counted(state.changes.length, "change")}, shown in dashed frames.`
    : "Planning was interrupted. This is the best roster that it had found.";
  if (state.hasJustEnded && !state.hasHadFocus && !document.querySelector("dialog[open]")) {
    state.hasHadFocus = true;
    byId(proposal ? "use" : "grid").focus({ preventScroll: true });
  }
}

function standing(state) {
  if (state.rows.every((row) => row.every((cell) => cell < 0))) {
    return [element("strong", {}, "No shifts yet."), " Press Plan to fill them in."];
  }
  const musts = state.broken
    ? element("strong", { className: "alarm" }, `! ${counted(state.broken, "must")} broken`)
    : element("strong", {}, "✓ All musts kept");
  const parts = [
    state.short.length > 0 && `too few on ${counted(state.short.length, "day")}`,
    `${counted(state.cost, "point")}${state.wages ? `, of which ${figure(state.wages)} are wages` : ""}`,
    state.published &&
      !state.proposal &&
      (state.changes.length
        ? `${counted(state.changes.length, "change")} since publishing`
        : "published"),
  ];
  return [
    musts,
    element("span", { className: "aside" }, ...parts.filter(Boolean).map((part) => ` · ${part}`)),
  ];
}

function drawNotices() {
  const { state, error, notes } = session;
  const planning = state?.planning ?? {};
  const ended =
    planning.is_done && !planning.error && !state.proposal && planning.version === state.version;
  const notices = [
    notice("", error ? [error] : [], {
      isAlarm: true,
      close: () => {
        session.error = "";
      },
    }),
    notice(
      "The workbook has mistakes. Mend them and save it; this page then reads it again.",
      state?.mistakes ?? [],
      { isAlarm: true, close: null },
    ),
    notice("No roster could be planned.", planning.error?.split("\n") ?? [], {
      isAlarm: true,
      key: planning.run,
    }),
    notice(
      "The workbook has changed, so some of what was done here no longer applies.",
      state?.lapsed ?? [],
    ),
    notice("", [...(state?.warnings ?? []), ...notes]),
    notice(
      "",
      [
        ...(planning.warnings ?? []),
        ...(ended ? [`Planning is done. ${gapWords(planning.gap)}`] : []),
      ],
      { key: planning.run },
    ),
  ];
  redraw(byId("notices"), notices, byId("grid"));
}

function notice(title, lines, { isAlarm = false, key = "", close } = {}) {
  const id = [session.name, key, ...lines].join("\n");
  if (!lines.length || dismissed.has(id)) return null;
  const dismiss = () => {
    if (close) close();
    else dismissed.add(id);
    drawNotices();
  };
  const words = element(
    "div",
    {},
    title && element("strong", {}, title),
    lines.map((line) => element("p", {}, line)),
  );
  return element(
    "div",
    { className: isAlarm ? "notice alarm" : "notice" },
    words,
    close !== null && button(id, "Dismiss", dismiss, { className: "plain" }),
  );
}

async function plan(isMending) {
  if (await act("plan", { seconds: Number(byId("seconds").value), is_mending: isMending }))
    byId("stop").focus();
}

async function settle(isAccepted) {
  if (await act("settle", { is_accepted: isAccepted })) byId("grid").focus({ preventScroll: true });
}

byId("undo").onclick = () => act("retrace", { back: true });
byId("redo").onclick = () => act("retrace", { back: false });
byId("plan").onclick = () => plan(false);
byId("mend").onclick = () => plan(true);
byId("stop").onclick = () => act("stop");
byId("use").onclick = () => settle(true);
byId("discard").onclick = () => settle(false);
byId("first-open").onchange = ({ target }) => act("keep", { day: Number(target.value) });
byId("help").onclick = () => byId("help-dialog").showModal();
