// A plan's costs and broken rules, as `dflpb check` finds them.
function assess(data, kind, plan) {
  const periods = plan.map((layout, t) => {
    const before = t ? plan[t - 1] : (data.today ?? layout);
    const moved = layout.map((place, i) => kind.differs(before[i], place));
    const paid = layout.map((place, i) => (moved[i] ? kind.moveCost(t, i, before[i], place) : 0));
    return { before, moved, handling: kind.handling(t, layout), spend: sum(paid) };
  });
  const faults = [];
  const excess = overspend(data, periods.map((period) => period.spend));
  let left = 0;
  periods.forEach((period, t) => {
    faults.push(...kind.faults(t, plan[t]).map((fault) => ({ ...fault, t })));
    if (!data.budget) return;
    period.available = left + data.budget[t];
    left = data.carry_over ? period.available - period.spend : 0;
    if (excess[t] > 0) {
      const moves = data.carry_over && t ? "The moves up to here" : "The moves";
      const text = `${moves} are ${amount(period.spend - period.available)} over the budget`;
      faults.push({ rule: "budget", who: [], text, t });
    }
  });
  const cost = sum(periods.map((period, t) => data.weight[t] * (period.handling + period.spend)));
  return { periods, faults, cost };
}

// By how much these spends, one a period, pass each period's limit.
function overspend(data, spends) {
  let spent = 0;
  return spends.map((spend, t) => {
    spent = data.carry_over ? spent + spend : spend;
    return data.limit ? spent - data.limit[t] : 0;
  });
}

// The sum over all ordered pairs of flow times distance(i, k).
function carrying(flow, distance) {
  let total = 0;
  flow.forEach((row, i) => {
    for (let k = 0; k < row.length; k++) if (row[k]) total += row[k] * distance(i, k);
  });
  return total;
}
