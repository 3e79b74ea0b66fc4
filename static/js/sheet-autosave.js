// Saves the sheet as it is typed, and brings in what others type. One request is in flight at a time.

const { Draft, csrfToken, element, grid, notes } = window.heatlab;
const { form } = grid;
const PAUSE_MS = 600;
const POLL_MS = 3000;
const IDLE_POLL_MS = 15000;
const IDLE_AFTER_MS = 120000;

const draft = new Draft(form.dataset.sync, { title: form.dataset.title, page: location.pathname, layout: form.elements.layout.value });
const longTables = [...form.querySelectorAll("[data-long]")].map((table) => table.dataset.long).join();
let stored = JSON.parse(form.elements.seen.value);
let version = form.elements.version.value;
const seen = new Map(Object.entries(stored)); // for each control, the text that typing in it would replace
let link = "open"; // the state in the server's last answer
let typed = false;
let lastChange = Date.now();
let timer;
let queue = Promise.resolve();

function record(controls) {
  const typing = (control, name) => ({ name, was: seen.get(name) ?? "", now: grid.valueOf(control), label: grid.labelOf(control) });
  draft.type(controls.map((control) => typing(control, grid.nameOf(control))));
}

function showCells() {
  const edits = draft.edits;
  new Set([...Object.keys(stored), ...Object.keys(edits)]).forEach(grid.makeRoomFor);
  for (const control of grid.controlsIn(form)) {
    const name = grid.nameOf(control);
    const text = edits[name]?.now ?? stored[name] ?? "";
    const changed = grid.valueOf(control) !== text.trim();
    if (changed) grid.setValue(control, text);
    // A value that lands under the cursor may not be noticed, so typing over it at once is a clash.
    if (changed && control === document.activeElement && control.type === "text") control.select();
    else seen.set(name, stored[name] ?? "");
  }
  grid.showFaulty();
}

function showState() {
  const waiting = Object.keys(draft.edits).length > 0;
  notes.hideFromOtherUser(link === "other-user");
  notes.showClashes(draft.edits, choose);
  const own = draft.hasUnsent ? "saving" : waiting ? "clash" : typed ? "saved" : "ready";
  notes.showState(link === "open" ? own : link, { waiting, durable: draft.durable });
}

function choose(name, mine) {
  if (mine) draft.keepMine(name);
  else draft.discard([name]);
  showCells();
  showState();
  sync();
}

function take(reply) {
  if (reply.long.join() !== longTables && draft.durable) location.reload();
  if (String(reply.version) !== version) lastChange = Date.now();
  [stored, version] = [reply.cells, String(reply.version)];
  showCells();
  notes.showChecks(reply);
}

async function exchange() {
  const at = grid.rowOf(document.activeElement ?? form)?.dataset.row ?? "";
  const fields = { at, ...("checked" in form.dataset && { checked: "" }) };
  const sending = draft.hasUnsent && link !== "locked";
  const reply = await (sending ? draft.send(fields) : draft.poll({ ...fields, version }));
  if ((reply.state === "locked") !== (link === "locked") && ["locked", "open"].includes(reply.state)) {
    for (const control of grid.controlsIn(form)) control.disabled = reply.state === "locked";
  }
  // Only an answer from the server can show that the other person has gone.
  if (link !== "other-user" || ["open", "locked"].includes(reply.state)) link = reply.state;
  if (reply.cells) take(reply);
  if (link === "changed" && (draft.durable || !draft.hasUnsent)) location.replace(`${location.pathname}?changed`);
  showState();
}

function schedule() {
  const quiet = Date.now() - lastChange > IDLE_AFTER_MS ? IDLE_POLL_MS : POLL_MS;
  clearTimeout(timer);
  if (draft.hasUnsent) timer = setTimeout(sync, link === "open" ? PAUSE_MS : quiet);
  else if (!document.hidden) timer = setTimeout(sync, quiet);
}

function sync() {
  clearTimeout(timer);
  queue = queue.then(exchange, exchange).finally(schedule);
  return queue;
}

// Post these fields and leave the page, but only once the server has everything. Resolves to whether it did.
async function leaveFor(action, fields) {
  await sync();
  if (link === "open" && draft.hasUnsent) await sync();
  if (link !== "open" || Object.keys(draft.edits).length) {
    (form.querySelector(".choice") ?? document.getElementById("save-state")).scrollIntoView({ block: "center" });
    return false;
  }
  const all = Object.entries({ ...fields, version, csrfmiddlewaretoken: csrfToken() });
  const inputs = all.map(([name, value]) => element("input", { type: "hidden", name, value }));
  document.body.appendChild(element("form", { method: "post", action }, ...inputs)).submit();
  return true;
}

form.addEventListener("typed", ({ detail }) => {
  record(detail);
  typed = true;
  lastChange = Date.now();
  showState();
  schedule();
});
form.addEventListener("focusout", ({ target }) => {
  if (target.matches(grid.CONTROL)) seen.set(grid.nameOf(target), stored[grid.nameOf(target)] ?? "");
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  const { name, value } = event.submitter ?? {};
  leaveFor(form.action, name ? { [name]: value } : {});
});
window.addEventListener("online", sync);
document.addEventListener("visibilitychange", () => (!document.hidden || draft.hasUnsent) && sync());
window.addEventListener("beforeunload", (event) => {
  if (!draft.durable && Object.keys(draft.edits).length) event.preventDefault();
});

// A label holds the cell's name, unit and row, so the same label means the same reading.
draft.carryOver((name, edit) => {
  grid.makeRoomFor(name);
  const control = grid.find(name);
  return control !== null && grid.labelOf(control) === edit.label;
});
notes.showStrays(draft.strays, () => draft.discardStrays());
// On a slow connection, typing can begin before this script arrives.
record(grid.controlsIn(form).filter((control) => grid.valueOf(control) !== (stored[grid.nameOf(control)] ?? "").trim()));
form.querySelectorAll("[data-without-script]").forEach((control) => control.remove());
typed = Object.keys(draft.edits).length > 0;
showCells();
showState();
schedule();

window.heatlab.leaveFor = leaveFor;
