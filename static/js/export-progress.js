// Keeps the progress of a batch's ZIP up to date, and shows the whole page afresh once it ends, stalls or goes on.
const PAUSE = 3000;

const stateOf = (root) => root.querySelector("#export")?.dataset.running;

async function refresh() {
  try {
    const response = await fetch(location.href, { cache: "no-store" });
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (response.ok && stateOf(page) !== stateOf(document)) return location.reload();
    document.querySelector("#progress").value = page.querySelector("#progress").value;
    const [shown, latest] = [document, page].map((root) => root.querySelector("[for=progress]"));
    if (shown.textContent !== latest.textContent) shown.textContent = latest.textContent;
  } catch {
    // The server is out of reach for now; the next try may find it.
  }
  setTimeout(refresh, PAUSE);
}

setTimeout(refresh, PAUSE);
