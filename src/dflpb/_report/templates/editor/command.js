// The edited plan as a file, and the command that solves again around the edits.
const PLAN_FILE = "edited-plan.json";

function planFile(data, plan) {
  const { format, departments, locations } = data;
  const text = JSON.stringify({ format, departments, locations, plan });
  return `data:application/json;charset=utf-8,${encodeURIComponent(text)}`;
}

// One word for a POSIX shell, whatever it holds. What would not show is spelt out in bytes.
function shellWord(text) {
  if (/^[\w.,=+-]+$/.test(text)) return text;
  const octal = (byte) => `\\${byte.toString(8)}`;
  const spelt = (marks) => `'$'${[...new TextEncoder().encode(marks)].map(octal).join("")}''`;
  return `'${text.replaceAll("'", "'\\''").replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]+/gu, spelt)}'`;
}

// The departments that the user placed, but for those that cannot be held there throughout.
function holds(data, kind, { plan, chosen }) {
  const [held, loose] = [[], []];
  for (const [i, t] of chosen.filter(([i, t]) => kind.differs(plan[t][i], data.plan[t][i]))) {
    const hold = kind.hold(t, i, plan[t][i]);
    const isFree = hold && !held.some((other) => kind.clash(other.place, hold.place));
    if (isFree) held.push({ ...hold, i });
    else loose.push(i);
  }
  return [held.reverse(), loose];
}

// By how much the budget falls short of the moves that the pins force at the start.
function shortfall(data, kind, held) {
  if (!data.today) return 0;
  const forced = new Map();
  for (const { i, place } of held.filter(({ i }) => kind.box(data.plan[0][i]))) {
    data.today.forEach((own, k) => {
      if (k !== i && kind.clash(own, place) && !forced.has(k)) forced.set(k, data.today[i]);
    });
    forced.set(i, place);
  }
  const moves = [...forced].filter(([i, place]) => kind.differs(data.today[i], place));
  const spend = sum(moves.map(([i, place]) => kind.moveCost(0, i, data.today[i], place)));
  const spends = data.least_spend.map((least, t) => least + (t ? 0 : spend));
  return Math.max(0, ...overspend(data, spends));
}

function showCommand(data, kind, state, found) {
  const [held, loose] = holds(data, kind, state);
  const words = ["dflpb", "solve", "problem.json"];
  for (const { i, flag, value } of held) {
    const pair = `${data.departments[i]}=${value}`;
    words.push(...(pair.startsWith("-") ? [`${flag}=${pair}`] : [flag, pair]));
  }
  const stays = ({ i, place }) =>
    state.plan.every((one) => !kind.box(one[i]) || !kind.differs(one[i], place));
  const names = (list) => list.map((i) => isolated(data.labels[i])).join(", ");
  const notes = [];
  if (!held.every(stays)) notes.push("A pin holds in every period, from the first.");
  const grows = held.filter(({ flag }) => flag === "--zone").map(({ i }) => i);
  if (grows.length) notes.push(`Held by a zone, since the area changes: ${names(grows)}.`);
  if (loose.length) {
    notes.push(`Not pinned, since a rule or a later edit forbids that place: ${names(loose)}.`);
  }
  if (held.length && found.faults.some(({ who }) => who.length > 1)) {
    notes.push("Others must make way. On a full floor, the solver may find no room for them.");
  }
  if (!found.faults.length && held.every(stays)) {
    words.push("--start", PLAN_FILE);
  } else if (shortfall(data, kind, held) > 0) {
    const more = Math.ceil(shortfall(data, kind, held));
    words.push("--budget", data.budget.map((given, t) => given + (t ? 0 : more)).join(","));
    notes.push(`The first budget is raised by ${amount(more)}, for the moves that the pins force.`);
  }
  byId("again").textContent = [...words, "--report", "new-plan.html"].map(shellWord).join(" ");
  byId("again-notes").textContent = notes.join(" ");
  byId("edited-plan").href = planFile(data, state.plan);
}
