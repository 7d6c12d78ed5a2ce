// Publishing, downloads, loading a roster, and the next month.

import { byId, element } from "./dom.js";
import { act, bookPath, request, session } from "./session.js";
import { counted } from "./words.js";

const DAY = 24 * 60 * 60 * 1000;
const dialog = byId("hand-out-dialog");

export function drawHandOut() {
  const { published, changes, broken } = session.state;
  const since =
    published &&
    `Version ${published.number} was published on ${published.at}, with ${counted(changes.length, "change")} since.`;
  const words =
    since ||
    "Nothing is published yet. Publishing fixes a version, against which later changes are marked.";
  byId("published").textContent =
    words +
    (broken ? ` Mind that ${counted(broken, "must")} ${broken > 1 ? "are" : "is"} broken.` : "");
  byId("hand-out-error").textContent = dialog.open ? session.error : "";
}

async function download(kind) {
  try {
    const response = await request(`${bookPath()}/files/${kind}`);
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
  session.onchange();
}

byId("hand-out").onclick = () => {
  const next = new Date(Date.parse(session.frame.days.at(-1).date) + DAY)
    .toISOString()
    .slice(0, 10);
  byId("go-on").elements.name.value =
    `${session.name.replace(/( \d{4}-\d\d-\d\d)?\.xlsx$/i, "")} ${next}`;
  dialog.showModal();
};

byId("publish").onclick = () => act("publish");
for (const button of dialog.querySelectorAll("[data-file]"))
  button.onclick = () => download(button.dataset.file);

byId("go-on").onsubmit = async (event) => {
  event.preventDefault();
  const answer = await act("go_on", { name: event.target.elements.name.value });
  if (!answer) return;
  dialog.close();
  session.notes = answer.notes;
  location.hash = encodeURIComponent(answer.name);
};

byId("load").onclick = () => byId("load-file").click();
byId("load-file").onchange = ({ target }) => {
  const [file] = target.files;
  const reader = new FileReader();
  reader.onload = async () => {
    target.value = "";
    const answer = await act("load", {
      name: file.name,
      content: reader.result.split(",")[1] ?? "",
    });
    session.notes = answer?.notes ?? [];
    session.onchange();
  };
  if (file) reader.readAsDataURL(file);
};
