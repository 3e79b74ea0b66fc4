// In a student's working, Enter goes on to the next step, as it does on the sheet. In the last, it saves the draft.

const boxes = [...document.querySelectorAll(".ask input")];
boxes.slice(0, -1).forEach((box, index) => {
  box.enterKeyHint = "next";
  box.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    boxes[index + 1].focus();
  });
});
