// Shows the folder's workbooks or, after the # of the address, one of them.

import { drawBars, drawChoices } from "./bars.js";
import { byId, element, option } from "./dom.js";
import { drawHandOut } from "./files.js";
import { drawGrid, reveal } from "./grid.js";
import "./input.js";
import { drawPanel } from "./panel.js";
import { forgetTakers, narrow, selection } from "./selection.js";
import { openBook, request, session } from "./session.js";
import { capital } from "./words.js";

let drawnFrame = null;

function draw() {
  const { state, frame } = session;
  const isFirst = frame && !drawnFrame;
  if (frame !== drawnFrame) {
    drawnFrame = frame;
    if (frame) drawChoices();
  }
  drawBars();
  if (!state?.rows) return;
  if (selection.takers?.version !== state.version) forgetTakers();
  narrow(byId("who").value, byId("when").value);
  drawGrid();
  drawPanel();
  drawHandOut();
  if (isFirst) byId("grid").focus({ preventScroll: true });
}

async function showHome() {
  document.title = "Rosters";
  const { folder, books, templates } = await (await request("books")).json();
  const link = (name) =>
    element("li", {}, element("a", { href: `#${encodeURIComponent(name)}` }, name));
  byId("folder").textContent = folder;
  byId("books").replaceChildren(
    ...(books.length
      ? books.map(link)
      : [element("li", {}, "There is no workbook in this folder yet.")]),
  );
  byId("new-book").elements.workplace.replaceChildren(
    ...templates.map((name) => option(name, capital(name))),
  );
}

function showError(error) {
  byId("home-error").textContent = error.message;
}

function route() {
  const name = decodeURIComponent(location.hash.slice(1));
  byId("home").hidden = Boolean(name);
  byId("desk").hidden = !name;
  byId("title").textContent = name;
  byId("period").textContent = byId("home-error").textContent = "";
  openBook(name);
  draw();
  if (!name) showHome().catch(showError);
}

session.onchange = draw;
selection.onchange = (hasMoved) => {
  if (hasMoved) reveal();
  drawGrid();
  drawPanel();
};
byId("who").onchange = byId("when").onchange = draw;
byId("back").onclick = () => {
  session.notes = [];
};
byId("new-book").onsubmit = async (event) => {
  event.preventDefault();
  try {
    const { name } = await (
      await request("books", Object.fromEntries(new FormData(event.target)))
    ).json();
    session.notes = [
      `${name} is an example. Put your own staff, shifts and rules in it with your spreadsheet program, and save it. This page follows.`,
    ];
    location.hash = encodeURIComponent(name);
  } catch (error) {
    showError(error);
  }
};

if (!location.href.includes("#")) {
  const { opened } = await request("books").then(
    (response) => response.json(),
    () => ({}),
  );
  history.replaceState(null, "", `#${encodeURIComponent(opened ?? "")}`);
}
addEventListener("hashchange", route);
route();
