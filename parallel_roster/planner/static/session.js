// What the page knows of the open workbook, and how it asks the server.
// Nothing is shown as done before the server has stored it.

const NO_SERVER =
  "The program behind this page has stopped. All that you see is saved. " +
  "Start it again, and open its new address.";
const IDLE_POLL = 1000; // milliseconds
const BUSY_POLL = 200;

export const session = {
  name: null,
  state: null, // as the server last gave it
  frame: null, // its people, days and shifts
  planning: {}, // the progress of the latest solve
  error: "",
  notes: [],
  isCutOff: false,
  onchange: () => {},
  onprogress: () => {}, // when nothing else has changed
  onnews: (_before) => {}, // after a change that this tab did not just ask for
};

let queue = Promise.resolve();
let unanswered = 0;
let timer = null;
// The versions since which only this tab has changed anything.
let ownSince = new Set();

export async function request(path, body) {
  const options = body && {
    method: "POST",
    headers: { "Content-Type": "application/json" },
    body: JSON.stringify(body),
  };
  const response = await fetch(path, options).catch(() => null);
  if (!response || response.status === 403) throw new Error(NO_SERVER);
  if (response.ok) return response;
  const answer = await response.json().catch(() => ({}));
  const fault = "That ended with a fault. The window in which the page was started says more.";
  throw Object.assign(new Error(answer.error ?? fault), { status: response.status });
}

export const bookPath = () => `books/${encodeURIComponent(session.name)}`;
export const isPlanning = () => Boolean(session.planning.id) && !session.planning.is_done;

/** Whether the roster may be edited now. */
export function isEditable() {
  const { state, isCutOff } = session;
  return (
    Boolean(state?.rows) && !(isCutOff || state.mistakes.length || state.proposal || isPlanning())
  );
}

export function openBook(name) {
  Object.assign(session, { name, state: null, frame: null, planning: {} });
  Object.assign(session, { error: "", isCutOff: false });
  clearTimeout(timer);
  if (name) poll();
}

/** Requests go one after another, so that each names the version that the last has made. */
function inTurn(task) {
  const name = session.name;
  const isCurrent = () => session.name === name;
  queue = queue.then(() => (isCurrent() ? task(isCurrent) : null)).catch(reportError);
  return queue;
}

const known = () => ({ tag: session.state?.tag ?? "", frame: session.frame?.id ?? "" });

function take({ state = session.state, frame = session.frame, planning }) {
  Object.assign(session, { state, frame, planning });
}

async function refresh(isCurrent) {
  const before = { ...session };
  let news;
  try {
    news = await (await request(`${bookPath()}?${new URLSearchParams(known())}`)).json();
  } catch (error) {
    if (!isCurrent() || (before.isCutOff && before.error === error.message)) return;
    Object.assign(session, { error: error.message, isCutOff: true });
    return session.onchange();
  }
  if (!isCurrent()) return;
  take(news);
  if (before.isCutOff) Object.assign(session, { error: "", isCutOff: false });
  else if (!news.state && news.planning.id === before.planning.id) return session.onprogress();
  if (session.state.version !== before.state?.version) ownSince = new Set();
  session.onchange();
  session.onnews(before);
}

async function poll() {
  await inTurn(refresh);
  pollLater();
}

function pollLater() {
  clearTimeout(timer);
  const isBusy = isPlanning() && !session.isCutOff;
  if (session.name) timer = setTimeout(poll, isBusy ? BUSY_POLL : IDLE_POLL);
}

/**
 * Asks for an action, and gives its answer, or null if it failed.
 * `details` may be a function, for a change that depends on the ones before it.
 */
export async function act(action, details = {}) {
  const seen = session.state?.version;
  unanswered++;
  const answer = await inTurn(async (isCurrent) => {
    // Only this tab's own changes may come between what the planner saw and what they meant.
    const version = ownSince.has(seen) ? session.state.version : seen;
    const body = { version, ...known(), ...(details.call ? details() : details) };
    const before = { ...session };
    let news = null;
    try {
      news = await (await request(`${bookPath()}/${action}`, body)).json();
    } catch (error) {
      if (error.status === 409) await refresh(isCurrent);
      session.error = error.message;
    }
    if (!isCurrent()) return null;
    if (news) {
      take(news);
      session.error = "";
      ownSince.add(version);
    }
    session.onchange();
    if (action === "stop") session.onnews(before);
    return news && (news.answer ?? {});
  });
  unanswered--;
  if (isPlanning()) pollLater();
  return answer;
}

addEventListener("beforeunload", (event) => {
  if (unanswered) event.preventDefault();
});
