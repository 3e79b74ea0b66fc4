// The account's menu lies over the page, so it closes on Escape, or when a click or the focus goes elsewhere.

const menu = document.querySelector(".account");

for (const type of ["click", "focusin"]) {
  document.addEventListener(type, ({ target }) => {
    if (!menu.contains(target)) menu.open = false;
  });
}
menu.addEventListener("keydown", ({ key }) => {
  if (key !== "Escape") return;
  menu.open = false;
  menu.querySelector("summary").focus();
});
