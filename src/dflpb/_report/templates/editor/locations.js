// The editor's part for departments on locations. A place is the number of a location.
function makeKind(data, tables) {
  const { centres, tile, allowed } = data;
  const { flow, distance, handling, rearrangement } = tables;
  const mayStand = (i, j) => !allowed || allowed[i][j];
  const onlyPlace = (i) => (allowed && sum(allowed[i]) === 1 ? allowed[i].indexOf(true) : -1);
  const where = (j) => isolated(data.location_labels[j]);

  function moveTo(layout, i, j) {
    const other = layout.indexOf(j);
    return { places: other < 0 || other === i ? [[i, j]] : [[i, j], [other, layout[i]]] };
  }

  function nearest(price) {
    const prices = centres.map(price);
    return prices.indexOf(Math.min(...prices));
  }

  return {
    differs: (a, b) => a !== b,
    clash: (a, b) => a === b,
    detail: (j) => data.location_labels[j],
    box: (j) => [centres[j][0] - tile[0] / 2, centres[j][1] - tile[1] / 2, ...tile],

    handling(t, layout) {
      if (flow) return carrying(flow[t], (i, k) => distance[layout[i]][layout[k]]);
      return sum(layout.map((j, i) => sum(layout.map((l, k) => handling[t][i][j][k][l]))));
    },

    moveCost(t, i, from, to) {
      if (rearrangement) return rearrangement[t][i][from][to];
      return data.shift_cost[t][i] + (data.rate ? data.rate[t][i] * distance[from][to] : 0);
    },

    faults: (t, layout) =>
      layout.flatMap((j, i) => {
        if (mayStand(i, j)) return [];
        const pin = onlyPlace(i) < 0 ? "" : `; it is pinned to ${where(onlyPlace(i))}`;
        const text = `${isolated(data.labels[i])} is not allowed at ${where(j)}${pin}`;
        return [{ rule: "allowed", who: [i], text }];
      }),

    // Whoever stands there takes the place that this one leaves.
    put(t, layout, i, j) {
      for (const [k, place] of moveTo(layout, i, j).places) layout[k] = place;
    },

    swap: (t, layout, i, k) => moveTo(layout, i, layout[k]),

    drag(t, layout, i, { by }) {
      const [u, v] = centres[layout[i]];
      const target = nearest(([x, y]) => Math.hypot(x - u - by[0], y - v - by[1]));
      return { ...moveTo(layout, i, target), jumps: true };
    },

    step(t, layout, i, [dx, dy]) {
      const [u, v] = centres[layout[i]];
      const target = nearest(([x, y]) => {
        const ahead = (x - u) * dx + (y - v) * dy;
        if (ahead > 0) return ahead + 9 * Math.abs((x - u) * dy - (y - v) * dx);
        return x === u && y === v ? Number.MAX_VALUE : Infinity;
      });
      return moveTo(layout, i, target);
    },

    // The option that holds a department there, or null if the problem's own rules forbid that.
    hold(t, i, j) {
      if (!mayStand(i, j) || data.labels.some((_, k) => k !== i && onlyPlace(k) === j)) return null;
      return { flag: "--pin", value: data.locations[j], place: j };
    },
  };
}
