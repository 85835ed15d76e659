// Whatever comes from the API is written with textContent, so that it can never become markup.

const PAGE_SIZE = 20;
const BUSY_POLL_MS = 700;
const IDLE_POLL_MS = 4000;
const KEY_ITEM = "uptower-key";

const byId = (id) => document.getElementById(id);
const storedKey = () => sessionStorage.getItem(KEY_ITEM);
const isUnfinished = (job) => job.status === "queued" || job.status === "running";

let cursors = []; // one for each step to an older page
let nextCursor = null;
let latestPoll = 0;
let pollTimer;

class KeyNeeded extends Error {}

async function call(path, options = {}) {
  const key = storedKey();
  const headers = { ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
  const reply = await fetch(path, { ...options, headers }).catch(() => {
    throw new Error("The service does not answer.");
  });
  if (reply.ok) return reply;
  const problem = await reply.json().catch(() => ({ detail: `Error ${reply.status}` }));
  if (reply.status !== 401) throw new Error(problem.detail);
  if (key === storedKey()) askForKey(key ? problem.detail : "");
  throw new KeyNeeded();
}

function say(id, text) {
  byId(id).textContent = text;
  byId(id).hidden = !text;
}

/** Does what the user asked for, and shows why if it cannot be done. */
async function attempt(action) {
  say("problem", "");
  try {
    await action();
  } catch (error) {
    if (error instanceof KeyNeeded) return;
    say("problem", error.message);
    byId("problem").scrollIntoView({ block: "nearest" });
  }
}

function askForKey(reason) {
  sessionStorage.removeItem(KEY_ITEM);
  showJobs({ items: [], next_cursor: null });
  byId("no-jobs").hidden = true;
  say("problem", reason);
  byId("key-form").hidden = false;
  byId("key").focus();
}

function turnTo(newCursors) {
  cursors = newCursors;
  return poll();
}

async function poll() {
  clearTimeout(pollTimer);
  if (document.hidden) return;
  const thisPoll = ++latestPoll;
  const cursor = cursors.length ? `&cursor=${cursors.at(-1)}` : "";
  let delay = IDLE_POLL_MS;
  try {
    const page = await (await call(`v1/jobs?limit=${PAGE_SIZE}${cursor}`)).json();
    if (thisPoll !== latestPoll) return;
    say("offline", "");
    byId("key-form").hidden = true;
    showJobs(page);
    if (page.items.some(isUnfinished)) delay = BUSY_POLL_MS;
  } catch (error) {
    if (error instanceof KeyNeeded || thisPoll !== latestPoll) return;
    say("offline", error.message);
  }
  pollTimer = setTimeout(poll, delay);
}

/** Rows are kept from poll to poll, or a link would lose its focus or a click. */
function showJobs({ items, next_cursor }) {
  const body = byId("jobs");
  const rows = items.map((job) => update(byId(`job-${job.id}`) ?? newRow(job), job));
  for (const row of [...body.rows]) if (!rows.includes(row)) row.remove();
  rows.forEach((row, place) => {
    if (body.rows[place] !== row) body.insertBefore(row, body.rows[place] ?? null);
  });
  nextCursor = next_cursor;
  byId("no-jobs").hidden = items.length > 0;
  byId("older").hidden = !nextCursor;
  byId("newer").hidden = !cursors.length;
  byId("forget-key").hidden = !storedKey();
}

function newRow(job) {
  const row = byId("job-row").content.firstElementChild.cloneNode(true);
  const part = (selector) => row.querySelector(selector);
  const path = `v1/jobs/${job.id}`;
  const when = { day: "numeric", month: "short", hour: "2-digit", minute: "2-digit" };
  row.id = `job-${job.id}`;
  part(".kind").textContent = job.kind;
  part(".labels").textContent = Object.entries(job.labels).map((pair) => pair.join(": ")).join(", ");
  part("time").textContent = new Date(job.created_at).toLocaleString([], when);
  link(part(".report"), `${path}/report`, openReport);
  link(part(".csv"), `${path}/result.csv`, (url) => saveFile(url, `${job.kind}-${job.id}.csv`));
  part(".cancel").onclick = () => attempt(() => call(`${path}/cancel`, { method: "POST" }).then(poll));
  return row;
}

function update(row, job) {
  const part = (selector) => row.querySelector(selector);
  const isRunning = job.status === "running";
  row.dataset.status = job.status;
  const work = job.compiling ? "compiling" : `running, ${Math.floor(100 * job.progress)} %`;
  part(".status").textContent = isRunning ? work : job.status;
  part("progress").value = job.progress;
  part("progress").hidden = !isRunning;
  part(".error").textContent = job.error?.detail ?? "";
  part(".report").hidden = part(".csv").hidden = job.status !== "succeeded";
  part(".cancel").hidden = !isUnfinished(job);
  return row;
}

/** A link cannot send a header, and a key must not be in a URL. So with a key, the page fetches. */
function link(anchor, url, fetchWithKey) {
  anchor.href = url;
  anchor.onclick = anchor.onauxclick = (event) => {
    if (!storedKey() || event.button > 1) return;
    event.preventDefault();
    attempt(() => fetchWithKey(url));
  };
}

async function localCopy(url) {
  return URL.createObjectURL(await (await call(url)).blob());
}

async function openReport(url) {
  const tab = window.open(); // now, while the click still allows it
  if (!tab) throw new Error("Allow this page to open tabs, to see the report.");
  tab.document.body.textContent = "Drawing the report…";
  try {
    tab.location = await localCopy(url);
  } catch (error) {
    tab.close();
    throw error;
  }
}

async function saveFile(url, name) {
  Object.assign(document.createElement("a"), { href: await localCopy(url), download: name }).click();
}

async function runExample(button) {
  const { kind, name, request } = button.dataset;
  const example = JSON.parse(request);
  const body = JSON.stringify({ ...example, labels: { ...example.labels, example: name } });
  const headers = { "Content-Type": "application/json" };
  button.disabled = true;
  try {
    await call(`v1/analyses/${kind}`, { method: "POST", headers, body });
  } finally {
    button.disabled = false;
  }
  await turnTo([]);
  byId("jobs").rows[0]?.scrollIntoView({ block: "nearest" });
}

for (const button of byId("examples").querySelectorAll("button")) {
  button.onclick = () => attempt(() => runExample(button));
}
byId("older").onclick = () => turnTo([...cursors, nextCursor]);
byId("newer").onclick = () => turnTo(cursors.slice(0, -1));
byId("key-form").onsubmit = (event) => {
  event.preventDefault();
  sessionStorage.setItem(KEY_ITEM, byId("key").value.trim());
  byId("key").value = "";
  attempt(() => turnTo([]));
};
byId("forget-key").onclick = () => {
  sessionStorage.removeItem(KEY_ITEM);
  location.reload(); // which also drops the reports that were fetched with it
};
document.addEventListener("visibilitychange", poll);
poll();
