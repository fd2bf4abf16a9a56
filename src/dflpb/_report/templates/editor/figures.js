// The edited plan's figures, beside the solver's.
const MOST_FAULTS = 200;

function showFigures(data, mine, solver, t) {
  const say = (id, text, tone = "") => {
    if (byId(id)) Object.assign(byId(id), { textContent: text }).dataset.tone = tone;
  };
  const change = mine.cost - solver.cost;
  const same = Math.abs(change) <= 1e-11 * Math.abs(solver.cost);
  const share = solver.cost ? ` (${Math.abs((100 * change) / solver.cost).toFixed(1)}%)` : "";
  const compared = `${amount(Math.abs(change))} ${change > 0 ? "more" : "less"}${share} than`;
  const tone = same ? "" : change > 0 ? "bad" : mine.faults.length ? "" : "good";
  say("edited-cost", amount(mine.cost), tone);
  say("edited-change", `${same ? "The same as" : compared} the solver's ${amount(solver.cost)}`);

  const period = mine.periods[t];
  const over = (s) => mine.faults.some((fault) => fault.rule === "budget" && fault.t === s);
  const limit = data.budget ? `Of ${amount(period.available)}. ` : "";
  say("edited-title", data.titles[t]);
  say("edited-when", data.titles[t]);
  say("edited-spend", amount(period.spend), over(t) ? "bad" : "");
  say("edited-limit", `${limit}The solver's is ${amount(solver.periods[t].spend)}`);

  const first = mine.faults.find((fault) => fault.t === t) ?? mine.faults[0];
  say("edited-rules", first ? `${mine.faults.length} broken` : "All kept", first ? "bad" : "good");
  say("edited-fault", first ? inWords(data, first) : "This plan could be used");

  [...(byId("edited-periods")?.tBodies[0].rows ?? [])].forEach((row, s) => {
    const [ours, theirs] = [mine.periods[s], solver.periods[s]];
    const values = [ours.handling, theirs.handling, ours.spend, theirs.spend, ours.available];
    [...row.cells].slice(1).forEach((cell, k) => (cell.textContent = amount(values[k])));
    row.cells[3].dataset.tone = over(s) ? "bad" : "";
  });
}

function inWords(data, fault) {
  return (data.titles.length > 1 ? `${isolated(data.titles[fault.t])}: ` : "") + fault.text;
}

// Not during a drag, in which the page must keep its height.
function listFaults(data, faults) {
  const item = (fault) =>
    html("li", inWords(data, fault), { "data-rule": fault.rule, "data-period": fault.t });
  const items = faults.slice(0, MOST_FAULTS).map(item);
  if (faults.length > MOST_FAULTS) items.push(html("li", "dflpb check lists the rest"));
  byId("faults").replaceChildren(...items);
  byId("faults").parentElement.hidden = !faults.length;
}
