// What the sheet says back: the checks beside the cells, clashes, and whether it is saved.

const { element, button, grid } = window.heatlab;
const { form } = grid;
const saveState = document.getElementById("save-state");

const WORDS = {
  ready: "Saves as you type",
  saving: "Saving…",
  saved: "Saved",
  clash: "Not saved yet: choose between two values.",
  offline: "No connection.",
  failed: "The server is not answering.",
  "disk-full": "Not saved: the server’s disk is full. Tell the in-charge.",
  "no-database": "Not saved: the server cannot reach its database.",
  "logged-out": "Your login has expired.",
  locked: "These readings have been submitted, so they are locked.",
  gone: "This sheet is no longer yours to fill.",
  changed: "The in-charge has changed this sheet.",
  refused: "This sheet has changed. Reload the page.",
};
const CALM = ["ready", "saving", "saved"];

function goToClash(event) {
  event.preventDefault();
  const note = form.querySelector(".choice");
  note.scrollIntoView({ block: "center" });
  note.querySelector("button").focus({ preventScroll: true });
}

function showState(state, { waiting, durable }) {
  const parts = [WORDS[state] ?? WORDS.failed];
  if (state === "changed" && !durable) parts.push(" Note down what you typed, then reload the page.");
  else if (waiting && !CALM.includes(state) && state !== "clash") {
    parts.push(durable ? " What you typed is kept in this browser, but not sent." : " Keep this page open, or what you typed will be lost.");
  }
  if (state === "logged-out") {
    const href = `${form.dataset.login}?next=${encodeURIComponent(location.pathname)}`;
    parts.push(" ", element("a", { href, target: durable ? "" : "_blank" }, "Log in again"));
  }
  if (state === "clash") parts.push(" ", element("a", { href: "#", onclick: goToClash }, "Show them"));
  if (state === "locked") parts.push(" ", element("a", { href: location.pathname }, "See the results"));
  const next = element("p", {}, ...parts);
  if (next.textContent !== saveState.textContent) saveState.replaceChildren(...next.childNodes);
  saveState.dataset.state = state;
  saveState.classList.toggle("trouble", !CALM.includes(state));
}

// The server has escaped each note, and set its subscripts.
function showChecks({ levels, notes }) {
  for (const cell of grid.controlsIn(form).filter(grid.isCell)) {
    const level = levels[grid.nameOf(cell)];
    for (const name of ["error", "warning"]) cell.classList.toggle(name, level === name);
    if (level === "error") cell.setAttribute("aria-invalid", "true");
    else cell.removeAttribute("aria-invalid");
  }
  for (const place of form.querySelectorAll("[data-notes]")) {
    const html = (notes[place.dataset.notes] ?? []).map(([level, text]) => `<p class="notice ${level}">${text}</p>`);
    const next = element("div", { innerHTML: html.join("") });
    if (next.innerHTML !== place.innerHTML) place.replaceChildren(...next.childNodes);
  }
}

function clashNote(name, edit, choose) {
  const quoted = (text) => (text ? `“${text}”` : "blank");
  const note = element(
    "div",
    { className: "notice error choice" },
    element("span", {}, `${edit.label}: someone else saved a different value.`),
    button(`Keep mine: ${quoted(edit.now)}`, () => choose(name, true)),
    button(`Use theirs: ${quoted(edit.theirs)}`, () => choose(name, false)),
  );
  note.setAttribute("role", "alert");
  return note;
}

let clashesShown = "[]";

function showClashes(edits, choose) {
  const clashes = Object.entries(edits).filter(([, edit]) => edit.theirs !== undefined);
  const wanted = JSON.stringify(clashes.map(([name, edit]) => [name, edit.now, edit.theirs]));
  if (wanted === clashesShown) return; // or a button could be replaced under a finger
  clashesShown = wanted;
  form.querySelectorAll(".choice").forEach((note) => note.remove());
  form.querySelectorAll(".clash").forEach((control) => control.classList.remove("clash"));
  for (const [name, edit] of clashes) {
    const control = grid.find(name);
    const place = control ? (grid.rowOf(control)?.dataset.row ?? "remark") : "";
    control?.classList.add("clash");
    document.getElementById(`notes:${place}`).before(clashNote(name, edit, choose));
  }
}

function showStrays(strays, discard) {
  if (!strays.length) return;
  const note = element(
    "div",
    { className: "notice warning", id: "strays" },
    "You typed these under headings that have since changed, so they are not saved. Type them again where they belong.",
    element("ul", { className: "mb-2" }, ...strays.map((edit) => element("li", {}, `${edit.label}: ${edit.now}`))),
    button("Discard this list", () => {
      discard();
      note.remove();
    }),
  );
  form.querySelector(".sheet-bar").before(note);
}

const otherUser = element(
  "p",
  { className: "notice warning" },
  "Someone else has logged in on this browser. Anything unsent is kept for the person who typed it. ",
  element("a", { href: location.pathname }, "Reload the page"),
);

function hideFromOtherUser(hidden) {
  form.hidden = hidden;
  if (!hidden) otherUser.remove();
  else if (!otherUser.isConnected) form.before(otherUser);
}

window.heatlab.notes = { showState, showChecks, showClashes, showStrays, hideFromOtherUser };
