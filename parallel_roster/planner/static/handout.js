// Publishing, downloads, the next month, and the files that come in: a roster, and the workbook.

import { byId, element } from "./dom.js";
import { act, bookPath, request, session } from "./session.js";
import { say } from "./status.js";
import { counted, dateWords } from "./words.js";

const DAY = 24 * 60 * 60 * 1000; // milliseconds
const LARGEST_FILE = 5 * 2 ** 20; // bytes; a third more is sent, and the server takes 8 MB
const dialog = byId("hand-out-dialog");

function publishedWords({ published, changes }) {
  if (!published) return "Publishing fixes a version. Later changes are marked against it.";
  const [date, time] = published.at.split(" ");
  const since = changes.length
    ? `with ${counted(changes.length, "change")} since`
    : "and is current";
  return `Version ${published.number} was published on ${dateWords(date)} at ${time}, ${since}.`;
}

export function drawHandOut() {
  const { published, changes, broken } = session.state;
  const warning = broken > 0 && ` Mind that it breaks ${counted(broken, "must")}.`;
  const words = publishedWords(session.state) + (warning || "");
  if (byId("published").textContent !== words) byId("published").textContent = words;
  byId("publish").disabled = Boolean(published) && !changes.length;
  byId("hand-out-error").textContent = dialog.open ? session.error : "";
}

async function download({ target }) {
  target.ariaBusy = true;
  try {
    const response = await request(`${bookPath()}/files/${target.dataset.file}`);
    const link = element("a", {
      href: URL.createObjectURL(await response.blob()),
      download: decodeURIComponent(response.headers.get("X-File-Name")),
    });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
    session.error = "";
  } catch (error) {
    session.error = error.message;
  }
  target.ariaBusy = false;
  session.onchange();
}

byId("hand-out").onclick = () => {
  const next = new Date(Date.parse(session.frame.days.at(-1).date) + DAY).toISOString();
  const stem = session.name.replace(/( \d{4}-\d\d-\d\d)?\.xlsx$/i, "");
  byId("go-on").elements.name.value = `${stem} ${next.slice(0, 10)}`;
  dialog.showModal();
};

byId("publish").onclick = async () => {
  if (await act("publish")) say(`Published as version ${session.state.published.number}.`);
};
for (const button of dialog.querySelectorAll("[data-file]")) button.onclick = download;

byId("go-on").onsubmit = async (event) => {
  event.preventDefault();
  const answer = await act("go_on", { name: event.target.elements.name.value });
  if (!answer) return;
  dialog.close();
  session.notes = answer.notes;
  location.hash = encodeURIComponent(answer.name);
};

byId("open-workbook").onclick = async () => {
  const answer = await act("open_workbook");
  if (answer) say(`Opening ${answer.path}. When you save it, this page follows.`);
};

async function load(name, content) {
  const answer = await act("load", { name, content });
  session.notes = answer?.notes ?? [];
  say(answer ? `Saved: the roster of ${name}.` : "Not done.");
  session.onchange();
}

byId("load").onclick = () => byId("load-file").click();
byId("load-file").onchange = ({ target }) => {
  const [file] = target.files;
  if (!file) return;
  target.value = ""; // so that the same file can be chosen again
  const refuse = (cause) => {
    session.error = `${file.name} ${cause}.`;
    session.onchange();
  };
  if (file.size > LARGEST_FILE) return refuse("is too large to be a roster");
  const reader = new FileReader();
  reader.onload = () => load(file.name, reader.result.split(",")[1] ?? "");
  reader.onerror = () => refuse("cannot be read");
  reader.readAsDataURL(file);
};
