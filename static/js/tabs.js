// On a narrow screen a row of tabs scrolls sideways. This brings the current or focused tab to its middle.

function centre(tab) {
  const row = tab.closest(".tabs");
  row.scrollLeft = tab.offsetLeft - (row.clientWidth - tab.offsetWidth) / 2;
}

document.querySelectorAll(".tabs [aria-current]").forEach(centre);
document.addEventListener("focusin", ({ target }) => target.matches(".tabs :focus-visible") && centre(target));
