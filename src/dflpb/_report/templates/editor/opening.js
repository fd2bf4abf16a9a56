// Opens and closes the editor, which is only set up when it is first wanted.
const tryButton = byId("try");
const isEditing = () => tryButton.getAttribute("aria-pressed") === "true";
let editor = null;

function showEditor() {
  const open = isEditing() && shownPeriod() >= 0;
  byId("editor").hidden = !open;
  floorSection.classList.toggle("editing", open);
  if (!open) return;
  if (!editor) {
    editor = new Editor(EDITOR_DATA);
    byId("edited-problem").href = byId("problem").href;
    listenToPointer(editor);
    listenToTools(editor);
  }
  editor.refresh();
}

function setEditing(wanted) {
  tryButton.setAttribute("aria-pressed", wanted);
  tryButton.textContent = wanted ? "Show the solver's plan" : "Try a change";
  if (shownPeriod() < 0) show(1);
  showEditor();
}

tryButton.hidden = false;
tryButton.addEventListener("click", () => setEditing(!isEditing()));
floorSection.addEventListener("step", showEditor);
addEventListener("resize", showEditor);

// Dragging a department of the solver's plan opens it too. A finger there scrolls the page.
floorSection.addEventListener("pointerdown", (event) => {
  const grabbed = event.target.closest(".period .floor:not(.before) svg [data-department]");
  if (!grabbed || event.button || event.pointerType === "touch") return;
  const i = Number(grabbed.dataset.department);
  followDrag(event, grabbed.closest("svg"), i, null, () => {
    setEditing(true);
    editor.board.pieces[i].focus({ preventScroll: true });
    return editor;
  });
});
