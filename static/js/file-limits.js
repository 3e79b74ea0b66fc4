// Refuses an oversized file as it is chosen, so that the rest of its form is kept. The server would refuse it too.
function refusalOf(input) {
  const file = input.files[0];
  const { mostBytes, tooLarge, pdfMostBytes, pdfTooLarge } = input.dataset;
  if (file?.type === "application/pdf" && file.size > Number(pdfMostBytes)) return pdfTooLarge;
  return file?.size > Number(mostBytes) ? tooLarge : "";
}

document.addEventListener("change", ({ target: input }) => {
  if (!input.matches("input[type=file][data-most-bytes]")) return;
  const id = `${input.id}-too-large`;
  const refusal = refusalOf(input);
  document.getElementById(id)?.remove();
  if (!refusal) return;
  const notice = Object.assign(document.createElement("p"), { id, className: "notice error mt-2", textContent: refusal });
  notice.setAttribute("role", "alert");
  input.after(notice);
  input.value = "";
});
