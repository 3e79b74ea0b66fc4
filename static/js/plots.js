// A graph is drawn when it is first asked for. Until it comes, or if it fails, its place says so.

function show(figure, image, state, ...parts) {
  figure.querySelector(".plot-state")?.remove();
  figure.dataset.plot = state;
  if (!parts.length) return;
  const note = Object.assign(document.createElement("p"), { className: "plot-state" });
  note.append(...parts);
  image.after(note);
}

for (const image of document.querySelectorAll(".plots img")) {
  const figure = image.closest("figure");
  const again = Object.assign(document.createElement("button"), { type: "button", className: "btn btn-quiet btn-sm" });
  const waiting = () => show(figure, image, "waiting", "Drawing the graph…");
  const failed = () => show(figure, image, "failed", "The graph did not load.", again);
  again.textContent = "Try again";
  again.addEventListener("click", () => {
    waiting();
    image.src = image.getAttribute("src");
  });
  image.addEventListener("load", () => show(figure, image, "drawn"));
  image.addEventListener("error", failed);
  // decode() tells a broken image from a drawing that merely has no size of its own.
  if (image.complete) image.decode().catch(failed);
  else waiting();
}
