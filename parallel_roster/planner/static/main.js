// Shows the folder's workbooks or, after the # of the address, one of them.

import { byId } from "./dom.js";
import { drawGrid } from "./grid.js";
import { drawHandOut } from "./handout.js";
import { drawHeader, drawProgress, drawTitle } from "./header.js";
import { showHome } from "./home.js";
import "./input.js";
import { drawNotices } from "./notices.js";
import { drawPanel } from "./panel.js";
import { forgetTakers, narrow, selection } from "./selection.js";
import { isPlanning, openBook, request, session } from "./session.js";
import { say, tellNews } from "./status.js";
import { drawChoices, drawTools } from "./tools.js";

let drawn = {}; // the frame, its outline, and whether a proposal awaited its answer

/** If a drawing takes away what had the focus, the next thing to do gets it. */
function keepingFocus(work) {
  work();
  const { activeElement: focused } = document;
  if (focused !== document.body && !focused.disabled && focused.checkVisibility()) return;
  const inDialog = document.querySelectorAll("dialog[open] button:enabled");
  const next = [...inDialog, ...["stop", "use", "grid"].map(byId)];
  next.find((one) => one.checkVisibility())?.focus({ preventScroll: true });
}

function drawSelection(place) {
  drawTools();
  drawGrid(place);
  drawPanel();
}

/** All of a frame but its absences and wishes. */
const outlineOf = ({ title, days, shifts, people }) =>
  JSON.stringify([title, days, shifts, people.map(({ name, groups }) => [name, groups])]);

function draw() {
  const { state, frame } = session;
  byId("tools").hidden = byId("work").hidden = !state?.rows;
  drawNotices();
  if (!state?.rows) return drawHeader();
  const [isFirst, isProposed] = [!drawn.frame, Boolean(state.proposal?.was) && !isPlanning()];
  const outline = frame === drawn.frame ? drawn.outline : outlineOf(frame);
  if (outline !== drawn.outline) {
    drawTitle();
    drawChoices();
  }
  if (isProposed !== Boolean(drawn.isProposed)) selection.tab = isProposed ? "changes" : "rules";
  if (selection.takers?.version !== state.version || isPlanning()) forgetTakers();
  drawn = { frame, outline, isProposed };
  narrow(byId("who").value, byId("when").value);
  drawHeader();
  drawSelection(isFirst && selection.current);
  drawHandOut();
}

function nameInAddress() {
  try {
    return decodeURIComponent(location.hash.slice(1));
  } catch {
    return location.hash.slice(1);
  }
}

function route() {
  const name = nameInAddress();
  byId("home").hidden = Boolean(name);
  byId("desk").hidden = !name;
  byId("title").textContent = name;
  byId("period").textContent = byId("who").value = byId("when").value = "";
  drawn = {};
  selection.tab = "rules";
  say("");
  openBook(name);
  draw();
  if (name) return;
  session.notes = [];
  showHome();
}

session.onchange = () => keepingFocus(draw);
session.onnews = tellNews;
session.onprogress = () => {
  drawProgress();
  drawNotices();
};
selection.onchange = (place) => keepingFocus(() => drawSelection(place));
byId("who").onchange = draw;
byId("when").onchange = () => {
  const [first, last] = byId("when").value.split(" ");
  if (first && first === last) selection.tab = "day";
  draw();
};
byId("help").onclick = () => byId("help-dialog").showModal();

if (!location.href.includes("#")) {
  const { opened } = await request("books").then(
    (response) => response.json(),
    () => ({}),
  );
  history.replaceState(null, "", `#${encodeURIComponent(opened ?? "")}`);
}
addEventListener("hashchange", route);
route();
