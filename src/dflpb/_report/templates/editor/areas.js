// The editor's part for departments of unequal area. A place is a rectangle, and its y runs up.
function makeKind(data, tables) {
  const rules = areaRules(data);
  const [snapping, swap] = [areaSnapping(data, rules), areaSwaps(data, rules)];
  const { frame, slack } = data;
  const scale = frame[2] / data.floor[0];
  const differs = (a, b) => a !== b && difference(a, b) > slack;
  const only = (i, r) => ({ places: [[i, r]] });
  const short = new Intl.NumberFormat("en-US", { maximumFractionDigits: data.decimals }).format;

  const norm =
    data.metric === "straight-line"
      ? (dx, dy) => Math.sqrt(dx * dx + dy * dy)
      : (dx, dy) => Math.abs(dx) + Math.abs(dy);
  const way = (a, b) => norm(middle(a, 0) - middle(b, 0), middle(a, 1) - middle(b, 1));

  // One side as given, and the other as the area then demands.
  function withSide(t, i, r, axis, side) {
    return withNumber(withNumber(r, axis + 2, side), 3 - axis, data.areas[t][i] / side);
  }

  // The nearest length of a side that keeps the limits on the shape.
  function allowedSide(t, i, side) {
    const [area, aspect] = [data.areas[t][i], data.max_aspect[t][i] ?? 1e4];
    const least = Math.max(Math.sqrt(area / aspect), data.min_side[t][i]);
    return clamp(side, least, area / least);
  }

  // The rectangle that a department has in period t, as it would be in period s.
  function grown(s, i, r, t) {
    const factor = Math.sqrt(data.areas[s][i] / data.areas[t][i]);
    if (factor === 1) return r;
    return factor ? inside([r[0], r[1], r[2] * factor, r[3] * factor], rules.floor) : NO_PLACE;
  }

  function stretched(t, layout, i, handle, by, reach) {
    const [r, axis, high] = [layout[i], handle % 2, handle >> 1];
    const from = high ? farEdge(r, axis) : r[axis];
    const edge = snapping.edge(layout, i, axis, high, from + by[axis], reach);
    const side = allowedSide(t, i, high ? edge - r[axis] : farEdge(r, axis) - edge);
    const start = withNumber(r, axis, high ? r[axis] : farEdge(r, axis) - side);
    return only(i, inside(withSide(t, i, start, axis, side), rules.floor));
  }

  return {
    differs,
    swap,
    faults: rules.faults,
    clash: (a, b) => isPlaced(a) && isPlaced(b) && rules.tooClose(a, b),
    detail: (r) => `${short(r[2])} × ${short(r[3])}${data.unit}`,

    handling(t, layout) {
      const [x, y] = AXES.map((axis) => Float64Array.from(layout, (r) => middle(r, axis)));
      return carrying(tables.flow[t], (i, k) => norm(x[i] - x[k], y[i] - y[k]));
    },

    box(r) {
      const top = frame[1] + frame[3] - farEdge(r, 1) * scale;
      return isPlaced(r) ? [frame[0] + r[0] * scale, top, r[2] * scale, r[3] * scale] : null;
    },

    moveCost(t, i, from, to) {
      const carried = data.rate && isPlaced(from) && isPlaced(to);
      return data.shift_cost[t][i] + (carried ? data.rate[t][i] * way(from, to) : 0);
    },

    put(s, layout, i, r, t) {
      layout[i] = grown(s, i, r, t);
    },

    // A handle is an edge: 0 and 1 are the low ones in x and y, and 2 and 3 the high ones.
    drag(t, layout, i, { by: [dx, dy], reach, handle, free, homes }) {
      const [r, by] = [layout[i], [dx / scale, -dy / scale]];
      const near = free ? 0 : reach / scale;
      if (handle !== null) return stretched(t, layout, i, handle, by, near);
      const held = [r[0] + by[0], r[1] + by[1], r[2], r[3]];
      const centre = around(inside(held, rules.floor), [0, 0]);
      const under = layout.findIndex((other, k) => k !== i && overhang(centre, other) < 0);
      const left = overhang(centre, r) > 0;
      if (under >= 0 && left && !free) return { ...swap(t, layout, i, under), jumps: true };
      return only(i, snapping.dropped(layout, i, held, near, homes));
    },

    step: (t, layout, i, [dx, dy], far) =>
      only(i, snapping.stepped(layout, i, dx ? 0 : 1, dx || -dy, far)),

    hold(t, i, r) {
      const forms = data.areas.map((_, s) => grown(s, i, r, t));
      const breaks = (form, s) => [...rules.alone(s, i, form)].some(([rule]) => rule !== "pin");
      if (forms.some((form, s) => isPlaced(form) && breaks(form, s))) return null;
      const largest = forms.reduce((a, b) => (b[2] > a[2] ? b : a));
      if (data.pins.some((pin, k) => k !== i && this.clash(pin, largest))) return null;
      const grows = forms.some((form) => isPlaced(form) && differs(form, largest));
      const value = largest.map((number) => Number(number.toPrecision(11))).join(",");
      return { flag: grows ? "--zone" : "--pin", value, place: largest };
    },

    shaping: {
      mayReshape: (i) => !rules.isRigid(i),
      turn: (t, r, i) => only(i, inside(around(r, [r[3], r[2]]), rules.floor)),
      widen(t, r, i, factor) {
        const width = allowedSide(t, i, r[2] * factor);
        return only(i, inside(around(r, [width, data.areas[t][i] / width]), rules.floor));
      },
      // One of the four numbers, as typed. It may break any rule but that of the area.
      set(t, r, i, k, value) {
        if (k < 2) return only(i, withNumber(r, k, value));
        return value > slack ? only(i, withSide(t, i, r, k - 2, value)) : null;
      },
    },
  };
}
