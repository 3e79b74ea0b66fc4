// On any page: send the readings that this user left unsent on other sheets, and say what became of them.

const { Draft, element, button } = window.heatlab;

function announce(level, ...parts) {
  const notice = element("div", { className: `notice ${level}` }, ...parts);
  notice.setAttribute("role", "status");
  document.getElementById("main").prepend(notice);
  return notice;
}

function showStranded(draft, link, why) {
  const edits = draft.edits;
  const items = Object.values(edits).map((edit) => element("li", {}, `${edit.label}: ${edit.now || "blank"}`));
  const notice = announce(
    "warning",
    "What you typed for ", link, ` is not saved, because ${why}`,
    element("ul", { className: "mb-2" }, ...items),
    button("Discard it", () => {
      draft.discard(Object.keys(edits));
      notice.remove();
    }),
  );
}

async function sendWaiting(draft) {
  const { title, page } = draft.read();
  const link = element("a", { href: page }, title);
  let reply = await draft.send();
  if (reply.state === "open" && draft.hasUnsent) reply = await draft.send();
  if (reply.cells && !Object.keys(draft.edits).length) {
    announce("success", "The readings that were waiting in this browser for ", link, " are now saved.");
  } else if (reply.state === "open") {
    announce("warning", "Someone else typed in the same cells as you. Open ", link, " to choose between the values.");
  } else if (reply.state === "changed") {
    announce("warning", "The in-charge has changed the sheet that you were typing in. Open ", link, " to save what you typed.");
  } else if (reply.state === "locked") {
    showStranded(draft, link, "the readings were submitted and locked first. The in-charge can send them back.");
  } else if (reply.state === "gone" || reply.state === "refused") {
    showStranded(draft, link, "that sheet has changed, or is no longer yours to fill.");
  }
}

const here = document.getElementById("sheet")?.dataset.sync;
const sendAll = () => Draft.all().filter((draft) => draft.url !== here && Object.keys(draft.edits).length).forEach(sendWaiting);
sendAll();
window.addEventListener("online", sendAll);
