// A click on a department follows it through the periods.
floorSection.addEventListener("click", (event) => {
  const clicked = event.target.closest(".panel [data-department]");
  if (!clicked) return;
  const chosen = clicked.classList.contains("followed") ? null : clicked.dataset.department;
  for (const mark of document.querySelectorAll(".panel [data-department]")) {
    mark.classList.toggle("followed", mark.dataset.department === chosen);
  }
});
