// Says that a file is being made, from the click on its link until it arrives. A page cannot see a download begin, so
// this sets a cookie, and the server clears it as it sends the file: see heatlab_site/web/downloads.py.

const COOKIE = "awaiting_file";
const LONGEST_S = 180;
const FILE = /\.(pdf|zip)$|[?&]format=(pdf|xlsx)\b|^\/documents\/\d+\/$/;

const status = document.body.appendChild(document.createElement("p"));
status.className = "file-status";
status.setAttribute("aria-live", "polite");
let watch;

function stop() {
  clearInterval(watch);
  status.textContent = "";
}

function start() {
  stop();
  document.cookie = `${COOKIE}=1; path=/; max-age=${LONGEST_S}; samesite=lax`;
  status.textContent = "Preparing the file. A long one can take a minute.";
  watch = setInterval(() => document.cookie.includes(`${COOKIE}=1`) || stop(), 250);
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (link && !event.defaultPrevented && FILE.test(link.pathname + link.search)) start();
});
document.addEventListener("submit", ({ target }) => target.matches("[data-gives-file]") && start());
document.addEventListener("keydown", ({ key }) => key === "Escape" && stop());
window.addEventListener("pagehide", stop);
