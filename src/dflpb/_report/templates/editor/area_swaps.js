// Two departments of unequal size trade places, with as little overlap as a few tries find.
function areaSwaps(data, rules) {
  // In a row of one depth, those between the two close up, and nothing overlaps.
  function inRow(layout, i, k, axis) {
    const [first, last] = layout[i][axis] < layout[k][axis] ? [i, k] : [k, i];
    const [a, b] = [layout[first], layout[last]];
    const level = (r) => [1 - axis, 3 - axis].every((n) => Math.abs(r[n] - a[n]) <= data.slack);
    const start = farEdge(a, axis);
    const span = withNumber(withNumber(a, axis, start), axis + 2, b[axis] - start);
    const between = [...layout.keys()].filter((n) => overlap(layout[n], span) > data.slack);
    const shift = b[axis + 2] - a[axis + 2];
    if (!level(b) || !between.every((n) => level(layout[n]))) return null;
    const moved = (n, by) => [n, withNumber(layout[n], axis, layout[n][axis] + by)];
    const places = [moved(first, farEdge(b, axis) - start), moved(last, a[axis] - b[axis])];
    return {
      places: first === i ? places : places.reverse(),
      pushed: Math.abs(shift) > data.slack ? between.map((n) => moved(n, shift)) : [],
    };
  }

  // Department i in each of its likely shapes, at the middle and at each corner of `spot`.
  function* tries(i, own, spot) {
    const area = own[2] * own[3];
    const shapes = [[own[2], own[3]], [own[3], own[2]]];
    if (!rules.isRigid(i)) {
      const widths = [Math.sqrt((area * spot[2]) / spot[3]), spot[2], area / spot[3]];
      shapes.push(...widths.map((width) => [width, area / width]));
    }
    for (const sides of shapes) {
      yield around(spot, sides);
      for (const x of [spot[0], farEdge(spot, 0) - sides[0]]) {
        for (const y of [spot[1], farEdge(spot, 1) - sides[1]]) yield [x, y, ...sides];
      }
    }
  }

  function fitted(t, i, own, spot, others) {
    const covered = (r, other, gap) =>
      Math.max(0, shared(r, other, 0) + gap) * Math.max(0, shared(r, other, 1) + gap);
    let [best, least] = [null, Infinity];
    for (const tried of tries(i, own, spot)) {
      const r = inside(tried, rules.floor);
      const broken = [...rules.alone(t, i, r)].filter(([rule]) => rule !== "obstacle").length;
      const hidden = sum(others.map((other) => covered(r, other, data.clearance)));
      const blocked = sum(data.obstacles.map((obstacle) => covered(r, obstacle, 0)));
      const trouble = broken + (hidden + blocked) / (own[2] * own[3]);
      if (trouble < least - 1e-9) [best, least] = [r, trouble];
    }
    return best;
  }

  return function swap(t, layout, i, k) {
    const others = layout.filter((r, n) => n !== i && n !== k && isPlaced(r));
    const mine = fitted(t, i, layout[i], layout[k], others);
    const theirs = fitted(t, k, layout[k], layout[i], [...others, mine]);
    const fits = ![mine, theirs].some((r) => others.some((other) => rules.tooClose(r, other)));
    const plain = { places: [[i, mine], [k, theirs]] };
    if (fits && !rules.tooClose(mine, theirs)) return plain;
    return inRow(layout, i, k, 0) ?? inRow(layout, i, k, 1) ?? plain;
  };
}
