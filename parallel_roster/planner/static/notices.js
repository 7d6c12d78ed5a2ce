// What must be read before going on: errors, the workbook's mistakes, and conflicts of musts.

import { button, byId, element, redraw } from "./dom.js";
import { isEditable, session } from "./session.js";
import { change } from "./status.js";

const dismissed = new Set();
let drawn = "";

function notices() {
  const { state, planning, error, notes, isCutOff } = session;
  const forget = () => change("forget", () => ({ words: "what no longer applies is forgotten" }));
  return [
    {
      lines: error ? [error] : [],
      isGrave: true,
      stays: isCutOff,
      ondismiss: () => Object.assign(session, { error: "" }),
    },
    {
      title: "The workbook cannot be read. Mend this and save it; nothing here is lost meanwhile.",
      lines: state?.mistakes,
      isGrave: true,
      stays: true,
    },
    {
      title: "No roster could be planned.",
      lines: planning.error?.split("\n"),
      isGrave: true,
      key: planning.id,
    },
    {
      title:
        "Some of what was done here no longer applies. It returns if the workbook changes back.",
      lines: state?.lapsed,
      action: isEditable() && ["Forget it for good", forget],
    },
    { lines: [...(state?.warnings ?? []), ...notes] },
    { lines: planning.warnings, key: planning.id },
  ];
}

const idOf = ({ key, lines }) => [session.name, key, ...lines].join("\n");

function box(notice, n) {
  const { title, lines, isGrave, stays, action, ondismiss } = notice;
  const dismiss = () => {
    if (ondismiss) ondismiss();
    else dismissed.add(idOf(notice));
    session.onchange();
  };
  const words = [
    title && element("strong", {}, title),
    lines.map((line) => element("p", {}, line)),
  ];
  return element(
    "div",
    { className: isGrave ? "notice grave" : "notice" },
    element("div", {}, words),
    action && button(`action ${n}`, ...action, { className: "link" }),
    !stays && button(`dismiss ${n}`, "Dismiss", dismiss, { className: "link" }),
  );
}

/** Only if they have changed, or a screen reader would read them out again. */
export function drawNotices() {
  const shown = notices().filter((notice) => notice.lines?.length && !dismissed.has(idOf(notice)));
  if (JSON.stringify(shown) === drawn) return;
  drawn = JSON.stringify(shown);
  redraw(byId("notices"), shown.map(box));
}
