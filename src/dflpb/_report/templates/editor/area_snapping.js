// Where a dragged rectangle or edge comes to rest: against a neighbour, else on a round number.
function areaSnapping(data, rules) {
  const grain = 10 ** Math.floor(Math.log10(Math.max(...data.floor) / 100));
  const rounded = (value) => Number((Math.round(value / grain) * grain).toPrecision(12));

  // Where a low edge and where a high edge of `r` would touch something, along an axis.
  function stops(layout, i, r, axis, reach) {
    const rooms = [rules.floor, data.zones[i]].filter(isPlaced);
    const [low, high] = [rooms.map((room) => room[axis]), rooms.map((room) => farEdge(room, axis))];
    const others = layout.filter((other, k) => k !== i && isPlaced(other));
    for (const [list, gap] of [[others, data.clearance], [data.obstacles, 0]]) {
      for (const other of list.filter((one) => shared(one, r, 1 - axis) > -gap - reach)) {
        low.push(farEdge(other, axis) + gap, other[axis]);
        high.push(other[axis] - gap, farEdge(other, axis));
      }
    }
    return [low, high];
  }

  function corners(layout, i, r, axis, reach) {
    const [low, high] = stops(layout, i, r, axis, reach);
    return [...low, ...high.map((edge) => edge - r[axis + 2])];
  }

  function closest(value, choices, reach) {
    const near = choices.filter((choice) => Math.abs(choice - value) <= reach);
    return near.sort((a, b) => Math.abs(a - value) - Math.abs(b - value))[0] ?? rounded(value);
  }

  return {
    // `homes` are places where the department has stood, to which it returns exactly.
    dropped(layout, i, r, reach, homes) {
      const corner = AXES.map((k) => closest(r[k], corners(layout, i, r, k, reach), reach));
      const home = homes.find((one) => difference(one, r) <= reach);
      return home ?? inside([...corner, r[2], r[3]], rules.floor);
    },

    edge: (layout, i, axis, high, value, reach) =>
      closest(value, stops(layout, i, layout[i], axis, reach)[high], reach),

    // One step of the keyboard, which ends early where the rectangle touches something.
    stepped(layout, i, axis, sign, far) {
      const r = layout[i];
      const way = grain * (far ? 20 : 5) * (Math.max(...data.floor) / grain < 250 ? 0.4 : 1);
      const ways = corners(layout, i, r, axis, 0).map((corner) => (corner - r[axis]) * sign);
      const step = Math.min(way, ...ways.filter((one) => one > data.slack));
      return inside(withNumber(r, axis, r[axis] + sign * step), rules.floor);
    },
  };
}
