// Puts today's floor beside that of the period on show.
const besideButton = document.getElementById("beside");

function placeToday() {
  floorSection.querySelector(".before")?.remove();
  const wanted = besideButton.getAttribute("aria-pressed") === "true";
  floorSection.classList.toggle("paired", wanted && shownPeriod() >= 0);
  if (!floorSection.classList.contains("paired")) return;
  const today = document.querySelector("#today .floor").cloneNode(true);
  today.classList.add("before");
  panels[current].querySelector(".floors").prepend(today);
}

besideButton.hidden = false;
besideButton.addEventListener("click", () => {
  besideButton.setAttribute("aria-pressed", besideButton.getAttribute("aria-pressed") !== "true");
  if (shownPeriod() < 0) show(1);
  placeToday();
});
floorSection.addEventListener("step", placeToday);
