// The edited plan and those before it. A plan is never changed in place.
class Edits {
  constructor(kind, plan) {
    this.kind = kind;
    this.states = [{ plan, chosen: [] }];
  }

  // `chosen` has [department, period] for each one that the user placed, the latest first.
  get now() {
    return this.states.at(-1);
  }

  // The state after a change, which has `places`, pairs of a department and its new place, and
  // may have `pushed`, more such pairs for those that only make way.
  after(change, t, onward) {
    const plan = this.now.plan.map((layout, s) => {
      if (s < t || (s > t && !onward)) return layout;
      const copy = [...layout];
      for (const [i, place] of [...change.places, ...(change.pushed ?? [])]) {
        this.kind.put(s, copy, i, place, t);
      }
      return copy;
    });
    const placed = change.places.map(([i]) => i);
    const earlier = this.now.chosen.filter(([i]) => !placed.includes(i));
    return { plan, chosen: [...placed.map((i) => [i, t]), ...earlier] };
  }

  keep(state) {
    if (!this.same(state.plan, this.now.plan)) this.states.push(state);
  }

  same(a, b) {
    return a.every((layout, t) => layout.every((place, i) => !this.kind.differs(place, b[t][i])));
  }

  undo() {
    if (this.states.length > 1) this.states.pop();
  }

  reset() {
    this.keep(this.states[0]);
  }
}
