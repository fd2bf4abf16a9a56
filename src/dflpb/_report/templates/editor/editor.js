// The editor's state: the plan so far, the selected department, and a change not yet let go of.
class Editor {
  constructor(data) {
    // The large tables are in the page once, as the problem's download.
    const tables = JSON.parse(atob(byId("problem").getAttribute("href").split(",")[1]));
    this.data = data;
    this.kind = makeKind(data, tables);
    this.edits = new Edits(this.kind, data.plan);
    this.board = new Board(data, this.kind, tables);
    this.solver = assess(data, this.kind, data.plan);
    this.selected = -1;
  }

  get t() {
    return Math.max(0, shownPeriod());
  }

  get layout() {
    return this.edits.now.plan[this.t];
  }

  // Whether a department has a place in the period on show.
  has(i) {
    return i >= 0 && Boolean(this.kind.box(this.layout[i]));
  }

  select(i) {
    this.selected = i;
    this.refresh();
  }

  after(change) {
    return this.edits.after(change, this.t, byId("onward")?.checked ?? true);
  }

  apply(change) {
    if (change) this.edits.keep(this.after(change));
    this.refresh();
  }

  // `hand` is the box that follows the pointer, where the department itself does not.
  preview(change, hand) {
    this.draw(this.after(change).plan, hand);
  }

  draw(plan, hand) {
    const { t, selected } = this;
    const found = assess(this.data, this.kind, plan);
    const { faults, periods } = found;
    this.board.draw({ t, layout: plan[t], period: periods[t], faults, selected, hand });
    showFigures(this.data, found, this.solver, t);
    return found;
  }

  refresh() {
    const found = this.draw(this.edits.now.plan);
    listFaults(this.data, found.faults);
    showCommand(this.data, this.kind, this.edits.now, found);
    showTools(this);
  }
}
