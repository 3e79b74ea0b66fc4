// Adds and removes photos without leaving the page, so that readings typed beside them stay.
const panel = document.getElementById("photos");
const status = document.getElementById("photo-status");
const PATIENCE_MS = 5 * 60 * 1000;
let busy = false;

function say(level, text) {
  status.replaceChildren(Object.assign(document.createElement("p"), { className: `notice ${level}`, textContent: text }));
}

function showForms() {
  for (const form of panel.querySelectorAll("form")) form.hidden = false;
}

// Logging in again, in another tab, changes the token.
function bodyOf(form) {
  const body = new FormData(form);
  const token = document.cookie.match(/(?:^|; )csrftoken=([^;]+)/);
  if (token) body.set("csrfmiddlewaretoken", token[1]);
  return body;
}

// The server answers with the photos page, from which the list and the message are taken.
async function send(form) {
  const signal = AbortSignal.timeout?.(PATIENCE_MS);
  const response = await fetch(form.action, { method: "POST", body: bodyOf(form), signal });
  const page = new DOMParser().parseFromString(await response.text(), "text/html");
  const list = page.getElementById("photo-list");
  if (!list) return say("error", failure(response, page));
  document.getElementById("photo-list").replaceWith(list);
  showForms();
  status.replaceChildren(...page.querySelectorAll("main > .notice"));
  if (!form.isConnected) document.getElementById("photos-heading").focus();
  else if (response.ok) form.elements.photo.value = form.elements.caption.value = "";
}

function failure(response, page) {
  if (response.status === 403 || page.querySelector("[type=password]")) {
    return "You have been logged out. Log in again in another tab, then try again here.";
  }
  if (response.status === 413) return "The server takes no file this large. Send a smaller copy of the picture.";
  if (response.status === 507) return "The server’s disk is full, so that was not saved. Tell the in-charge.";
  if (response.status === 503) return "The server cannot reach its database, so that was not saved. Try again in a while.";
  return "The server could not do that. Try again in a moment.";
}

panel.addEventListener("submit", async (event) => {
  event.preventDefault();
  if (busy) return;
  const form = event.target;
  const file = form.elements.photo?.files[0];
  busy = true;
  say("info", file ? "Sending the photo…" : "Removing the photo…");
  try {
    await send(form);
  } catch {
    say("error", "The server could not be reached. Try again when you are connected.");
  } finally {
    busy = false;
  }
});

document.getElementById("photo-link")?.remove();
showForms();
