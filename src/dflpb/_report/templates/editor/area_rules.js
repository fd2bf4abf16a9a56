// The rules that rectangles must keep, with the tolerances of src/ext/areas/model/rules.cpp.
function areaRules(data) {
  const { slack, clearance, tolerance } = data;
  const floor = [0, 0, ...data.floor];
  const name = (i) => isolated(data.labels[i]);
  const length = (value) => amount(value) + data.unit;
  const isRigid = (i) => data.sizes[i][0] > 0;
  const tooClose = (a, b) => overlap(a, b) > slack - clearance;
  const confinements = data.labels.map(() => []);
  for (const each of data.confinements) confinements[each[1]].push(each);

  // A region is its bounds, and how far out each edge must reach; null where it need not.
  const miss = (r, [x, y, width, height, left, bottom, right, top]) =>
    Math.max(
      overhang(r, [x, y, width, height]),
      r[0] - (left ?? Infinity),
      r[1] - (bottom ?? Infinity),
      (right ?? -Infinity) - farEdge(r, 0),
      (top ?? -Infinity) - farEdge(r, 1),
    );

  // Pairs of a rule and its words, for each that a rectangle breaks by itself.
  function* alone(t, i, r) {
    if (overhang(r, floor) > slack) yield ["floor", "reaches beyond the walls"];
    if (isRigid(i)) {
      const [a, b] = data.sizes[i];
      const is = (sides) => difference(r.slice(2), sides) <= slack;
      if (!is([a, b]) && !(data.rotate[i] && is([b, a]))) {
        yield ["size", is([b, a]) ? "may not be turned" : `must be ${amount(a)} × ${length(b)}`];
      }
    } else {
      const [area, aspect, side] = [data.areas, data.max_aspect, data.min_side].map((v) => v[t][i]);
      const [short, long] = [Math.min(r[2], r[3]), Math.max(r[2], r[3])];
      if (Math.abs(short * long - area) > tolerance * area) {
        yield ["area", `must have an area of ${amount(area)}`];
      }
      if (aspect !== null && long > short * aspect * (1 + tolerance)) {
        yield ["aspect", `is more than ${amount(aspect)} times as long as wide`];
      }
      if (short < side - slack) yield ["side", `is narrower than ${length(side)}`];
    }
    for (const [rule, , regions, words] of confinements[i]) {
      if (regions.every((region) => miss(r, region) > slack)) yield [rule, words];
    }
    for (const obstacle of data.obstacles) {
      if (overlap(r, obstacle) > slack) yield ["obstacle", "stands on an obstacle"];
    }
  }

  function faults(t, layout) {
    const found = [];
    layout.forEach((r, i) => {
      if (!isPlaced(r)) return;
      for (const [rule, words] of alone(t, i, r)) {
        found.push({ rule, who: [i], text: `${name(i)} ${words}` });
      }
      const [left, right] = [r[0] - clearance, farEdge(r, 0) + clearance];
      for (let k = 0; k < i; k++) {
        const other = layout[k];
        if (other[0] > right || other[0] + other[2] < left) continue; // most pairs, and quickly
        if (!isPlaced(other) || !tooClose(r, other)) continue;
        const [rule, words] =
          overlap(r, other) > slack
            ? ["overlap", "overlap"]
            : ["clearance", `are less than ${length(clearance)} apart`];
        found.push({ rule, who: [k, i], text: `${name(k)} and ${name(i)} ${words}` });
      }
    });
    for (const [rule, i, k, gap] of data.spacings) {
      const [a, b] = [layout[i], layout[k]];
      if (!isPlaced(a) || !isPlaced(b) || overlap(a, b) + gap <= slack) continue;
      const text = `${name(i)} and ${name(k)} are less than ${length(gap)} apart`;
      found.push({ rule, who: [i, k], text });
    }
    return found;
  }

  return { floor, isRigid, tooClose, alone, faults };
}
