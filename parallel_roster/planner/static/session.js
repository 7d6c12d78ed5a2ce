// What the page knows of the open workbook, and how it asks the server.
// Nothing is shown as done before the server has stored it.

const NO_SERVER =
  "The program behind this page has stopped. All that you see is saved. Start it again, and open the new address.";
const IDLE_POLL = 1000;
const BUSY_POLL = 250;

export const session = {
  name: null,
  state: null, // as the server last gave it
  frame: null, // its people, days and shifts
  error: "",
  notes: [],
  isCutOff: false,
  onchange: () => {},
};

let queue = Promise.resolve();
let timer = null;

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
  throw Object.assign(new Error(answer.error ?? "That went wrong, and nothing was changed."), {
    status: response.status,
  });
}

export const bookPath = () => `books/${encodeURIComponent(session.name)}`;

export function openBook(name) {
  Object.assign(session, { name, state: null, frame: null, error: "", isCutOff: false });
  clearTimeout(timer);
  if (name) poll();
}

/** Requests go one after another, so that each names the version that the last has made. */
function inTurn(task) {
  const name = session.name;
  queue = queue.then(() => (session.name === name ? task() : null)).catch(reportError);
  return queue;
}

function take(state) {
  const running = session.state?.planning?.is_running;
  if (running && !state.planning?.is_running) state.hasJustEnded = true;
  session.frame = state.frame ?? session.frame;
  session.state = state;
}

async function refresh() {
  const name = session.name;
  const query = new URLSearchParams({
    tag: session.state?.tag ?? "",
    frame: session.frame?.id ?? "",
  });
  try {
    const { state } = await (await request(`${bookPath()}?${query}`)).json();
    if (session.name !== name || !(state || session.isCutOff)) return;
    if (session.isCutOff) session.error = "";
    session.isCutOff = false;
    if (state) take(state);
  } catch (error) {
    if (session.isCutOff && session.error === error.message) return;
    Object.assign(session, { error: error.message, isCutOff: true });
  }
  session.onchange();
}

async function poll() {
  await inTurn(refresh);
  clearTimeout(timer);
  if (session.name)
    timer = setTimeout(poll, session.state?.planning?.is_running ? BUSY_POLL : IDLE_POLL);
}

/**
 * Asks for an action, and gives its answer, or null if it failed.
 * `details` may be a function, for a change that depends on the ones before it.
 */
export function act(action, details = {}) {
  const seen = session.state?.version;
  return inTurn(async () => {
    const { state, frame } = session;
    // Only this tab's own changes may come between what the planner saw and what they meant.
    const version = state.ownSince?.includes(seen) ? state.version : seen;
    const body = { version, frame: frame?.id, ...(details.call ? details() : details) };
    try {
      const reply = await (await request(`${bookPath()}/${action}`, body)).json();
      take({ ...reply.state, ownSince: [...(state.ownSince ?? []).slice(-200), state.version] });
      session.error = "";
      session.onchange();
      if (reply.state.planning?.is_running) setTimeout(poll, BUSY_POLL);
      return reply.answer ?? {};
    } catch (error) {
      session.error = error.message;
      if (error.status === 409) await refresh();
      session.onchange();
      return null;
    }
  });
}

/** Whether the roster may be edited now. */
export function isEditable() {
  const { state } = session;
  return (
    Boolean(state?.rows) && !state.mistakes.length && !state.proposal && !state.planning.is_running
  );
}
