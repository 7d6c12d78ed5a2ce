// The first page: the folder's workbooks, and examples to start from.

import { byId, element } from "./dom.js";
import { request, session } from "./session.js";
import { capital } from "./words.js";

const EXAMPLES = {
  ward: "Earlies, lates and nights, with seniors",
  doctors: "Days, calls and nights over eight weeks",
  shop: "Keyholders, students and closed days",
  restaurant: "Split shifts, cover by the hour, and wages",
};

const addressOf = (name) => `#${encodeURIComponent(name)}`;

async function showingErrors(work) {
  byId("home-error").textContent = "";
  await work().catch((error) => {
    byId("home-error").textContent = error.message;
  });
}

export const showHome = () =>
  showingErrors(async () => {
    document.title = "Rosters";
    const { folder, books, templates } = await (await request("books")).json();
    const link = (name) => element("li", {}, element("a", { href: addressOf(name) }, name));
    const none = element("li", { className: "aside" }, "There is no workbook here yet.");
    const choice = (value, n) =>
      element(
        "label",
        {},
        element("input", { type: "radio", name: "workplace", value, checked: n === 0 }),
        element("strong", {}, capital(value)),
        element("small", { className: "aside" }, EXAMPLES[value]),
      );
    byId("folder").textContent = `“${folder}”`;
    byId("books").replaceChildren(...(books.length ? books.map(link) : [none]));
    byId("templates").replaceChildren(...templates.map(choice));
  });

byId("new-book").onsubmit = (event) => {
  event.preventDefault();
  showingErrors(async () => {
    const details = Object.fromEntries(new FormData(event.target));
    const { name } = await (await request("books", details)).json();
    session.notes = [
      `${name} is an example. To put in your own staff, shifts and rules, ` +
        "press “Edit the workbook” below.",
    ];
    location.hash = addressOf(name);
  });
};
