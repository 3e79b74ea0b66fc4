// Lets a form be sent once while its answer is awaited. No button is disabled, since that would drop its name from
// the form. A download or a stopped load leaves the page in place, so the guard also lifts by itself.

const GUARD_MS = 4000;
const sent = new Map(); // each guarded form's timer

function lift(form) {
  clearTimeout(sent.get(form));
  sent.delete(form);
  form.removeAttribute("aria-busy");
}

// On the window, so that it runs after any script that sends the form in its own way.
window.addEventListener("submit", (event) => {
  const form = event.target;
  if (event.defaultPrevented || form.getAttribute("method") !== "post") return;
  if (sent.has(form)) return event.preventDefault();
  sent.set(form, setTimeout(lift, GUARD_MS, form));
  form.setAttribute("aria-busy", "true");
});
window.addEventListener("input", ({ target }) => sent.has(target.form) && lift(target.form));
window.addEventListener("pageshow", () => [...sent.keys()].forEach(lift));
