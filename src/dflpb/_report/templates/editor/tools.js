// The buttons, the fields and the keys.
const STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const WIDER = 1.1;
const placeFields = () => [...document.querySelectorAll("#editor [data-number]")];

function showTools(editor) {
  const { selected, edits, kind, data } = editor;
  const here = editor.has(selected);
  const enable = (id, on) => byId(id)?.setAttribute("aria-disabled", !on);
  for (const list of [byId("department"), byId("partner")]) {
    for (const option of [...list.options].slice(1)) option.disabled = !editor.has(+option.value);
  }
  byId("department").value = here ? selected : -1;
  const partner = Number(byId("partner").value);
  enable("swap", here && editor.has(partner) && partner !== selected);
  enable("turn", here);
  enable("undo", edits.states.length > 1);
  enable("reset", !edits.same(edits.now.plan, data.plan));
  placeFields().forEach((field, k) => {
    field.disabled = !here || (k >= 2 && !kind.shaping.mayReshape(selected));
    field.value = here ? Number(editor.layout[selected][k].toFixed(data.decimals + 1)) : "";
  });
}

function listenToTools(editor) {
  const { kind, edits, board } = editor;
  const shaped = (how, ...rest) =>
    kind.shaping?.[how](editor.t, editor.layout[editor.selected], editor.selected, ...rest);
  const actions = {
    swap: () => kind.swap(editor.t, editor.layout, editor.selected, Number(byId("partner").value)),
    turn: () => shaped("turn"),
    undo: () => edits.undo(),
    reset: () => edits.reset(),
  };
  for (const [id, act] of Object.entries(actions)) {
    const button = byId(id);
    button?.addEventListener("click", () => button.ariaDisabled !== "true" && editor.apply(act()));
  }
  byId("department").addEventListener("change", (event) => editor.select(+event.target.value));
  byId("partner").addEventListener("change", () => showTools(editor));
  placeFields().forEach((field, k) =>
    field.addEventListener("change", () => {
      editor.apply(Number.isFinite(field.valueAsNumber) && shaped("set", k, field.valueAsNumber));
    }),
  );

  board.pieces.forEach((piece, i) => piece.addEventListener("focus", () => editor.select(i)));
  board.svg.addEventListener("keydown", (event) => {
    const { t, layout, selected } = editor;
    if (event.altKey || event.ctrlKey || event.metaKey || !editor.has(selected)) return;
    const [letter, step] = [event.key.toLowerCase(), STEPS[event.key]];
    const factor = kind.shaping?.mayReshape(selected) && { w: WIDER, n: 1 / WIDER }[letter];
    let change = factor ? shaped("widen", factor) : letter === "t" && shaped("turn");
    if (step) change = kind.step(t, layout, selected, step, event.shiftKey);
    if (!change) return;
    event.preventDefault();
    editor.apply(change);
  });
  document.addEventListener("keydown", (event) => {
    const undoes = (event.ctrlKey || event.metaKey) && event.key.toLowerCase() === "z";
    if (!undoes || event.shiftKey || byId("editor").hidden) return;
    event.preventDefault();
    editor.apply(edits.undo());
  });
}
