// Dragging, with a mouse, a pen or a finger.
const DRAG_PIXELS = 4; // a shorter way is a click
const SNAP_PIXELS = 7;

const pointIn = (svg, event) =>
  new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());

// Follows the pointer that went down on a department in `svg`. `begin` gives the editor.
function followDrag(down, svg, i, handle, begin) {
  const start = pointIn(svg, down);
  const listening = new AbortController();
  const listen = (type, act) => addEventListener(type, act, { signal: listening.signal });
  let editor = null;
  let change = null;

  function end(kept) {
    listening.abort();
    editor?.apply(kept ? change : null);
  }

  listen("pointermove", (event) => {
    const way = Math.hypot(event.clientX - down.clientX, event.clientY - down.clientY);
    if (event.pointerId !== down.pointerId || (!editor && way < DRAG_PIXELS)) return;
    editor ??= begin();
    if (!editor.has(i)) return;
    const { t, layout, kind, board, data } = editor;
    const now = pointIn(board.svg, event);
    const by = [now.x - start.x, now.y - start.y];
    const homes = [editor.edits.now.plan[t - 1] ?? data.today ?? layout, data.plan[t], layout];
    const how = { by, handle, reach: SNAP_PIXELS * board.unit, free: event.shiftKey };
    change = kind.drag(t, layout, i, { ...how, homes: homes.map((one) => one[i]) });
    const [x, y, ...size] = kind.box(layout[i]);
    editor.preview(change, change.jumps ? [x + by[0], y + by[1], ...size] : null);
  });
  listen("pointerup", (event) => event.pointerId === down.pointerId && end(true));
  listen("pointercancel", () => end(false));
  listen("keydown", (event) => event.key === "Escape" && end(false));
}

function listenToPointer(editor) {
  const { svg, pieces } = editor.board;
  const grabbed = (event, point = event) =>
    event.target.dataset.handle ? editor.selected : editor.board.pieceAt(event.target, point);
  svg.addEventListener("pointerdown", (event) => {
    if (event.button || !event.isPrimary) return;
    const [i, handle] = [grabbed(event), event.target.dataset.handle];
    if (i < 0) return editor.select(-1);
    event.preventDefault();
    svg.setPointerCapture(event.pointerId); // a handle is drawn anew as it moves
    pieces[i].focus({ preventScroll: true });
    editor.select(i);
    followDrag(event, svg, i, handle ? Number(handle) : null, () => editor);
  });
  // A finger on a department drags it. Anywhere else it scrolls the page.
  const hold = (event) => grabbed(event, event.touches[0]) >= 0 && event.preventDefault();
  svg.addEventListener("touchstart", hold, { passive: false });
}
