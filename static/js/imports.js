// Says that a file is being read, since a long log takes a while.
const form = document.querySelector("form.upload");
if (form) {
  const status = form.querySelector("[role=status]");
  const resting = status.textContent;
  form.addEventListener("submit", () => {
    status.textContent = "Reading it. A long log takes a few seconds.";
  });
  window.addEventListener("pageshow", () => (status.textContent = resting));
}
