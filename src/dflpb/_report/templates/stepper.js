// Shows one period at a time. Without this script, and in print, all are shown.
const floorSection = document.getElementById("floor");
const stepper = document.querySelector(".stepper");
const tabs = [...stepper.querySelectorAll("[role=tab]")];
const panels = tabs.map((tab) => document.getElementById(tab.getAttribute("aria-controls")));
const previous = document.getElementById("previous");
const next = document.getElementById("next");
let current = 0;

// The index of the period on show; -1 for today.
const shownPeriod = () => current - (panels[0].id === "today" ? 1 : 0);

function show(index) {
  const hadFocus = tabs.includes(document.activeElement);
  current = Math.max(0, Math.min(index, tabs.length - 1));
  tabs.forEach((tab, k) => {
    tab.setAttribute("aria-selected", k === current);
    tab.tabIndex = k === current ? 0 : -1;
    panels[k].classList.toggle("away", k !== current);
  });
  // Not `disabled`, which would take the focus and the arrow keys with it.
  previous.setAttribute("aria-disabled", current === 0);
  next.setAttribute("aria-disabled", current === tabs.length - 1);
  if (hadFocus) tabs[current].focus();
  floorSection.dispatchEvent(new Event("step"));
}

tabs.forEach((tab, k) => tab.addEventListener("click", () => show(k)));
previous.addEventListener("click", () => show(current - 1));
next.addEventListener("click", () => show(current + 1));
document.addEventListener("keydown", (event) => {
  if (event.altKey || event.ctrlKey || event.metaKey || event.shiftKey) return;
  if (event.defaultPrevented || event.target.closest("#editor input, select")) return;
  const targets = { ArrowLeft: current - 1, ArrowRight: current + 1 };
  if (stepper.contains(event.target)) Object.assign(targets, { Home: 0, End: tabs.length - 1 });
  if (!(event.key in targets)) return;
  event.preventDefault();
  show(targets[event.key]);
});
floorSection.classList.add("stepping");
stepper.hidden = tabs.length < 2;
show(panels.findIndex((panel) => panel.classList.contains("period")));
