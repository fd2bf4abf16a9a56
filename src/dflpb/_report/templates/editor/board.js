// Draws the layout that is being edited on the empty floor.
const LEAST_PIXELS = 8;
const LEAST_GRIP = 28; // pixels
const MOST_FLOWS = 8;

class Board {
  constructor(data, kind, tables) {
    Object.assign(this, { data, kind, tables, svg: document.querySelector("#editor svg") });
    const layer = (name) => this.svg.appendChild(shape("g", { class: name }));
    const [pieces, flows, names, marks] = ["pieces", "flows", "names", "marks"].map(layer);
    Object.assign(this, { flows, marks, drawn: [], key: byId("editor-key").children });
    this.pieces = data.labels.map((name, i) => {
      const attributes = { fill: data.colours[i], tabindex: 0, role: "button", "data-piece": i };
      const piece = pieces.appendChild(shape("rect", attributes));
      piece.appendChild(shape("title")).textContent = name;
      return piece;
    });
    this.names = data.colours.map((stroke) => names.appendChild(shape("g", { stroke })));
  }

  // How many of the picture's units make a pixel.
  get unit() {
    return this.svg.viewBox.baseVal.width / (this.svg.clientWidth || 1);
  }

  // The department under a point of the screen, or else one too thin to hit that is close to it.
  pieceAt(target, { clientX: x, clientY: y }) {
    if (target.dataset.piece) return Number(target.dataset.piece);
    return this.pieces.findIndex((piece) => {
      const box = piece.getBoundingClientRect();
      const near = (value, start, length) =>
        Math.abs(value - start - length / 2) <= Math.max(length, LEAST_GRIP) / 2;
      return box.width && near(x, box.x, box.width) && near(y, box.y, box.height);
    });
  }

  // `hand` is a box that follows the pointer, where the department itself jumps.
  draw({ t, layout, period, faults, selected, hand }) {
    const unit = this.unit;
    const boxes = layout.map(this.kind.box);
    const broken = new Set(faults.flatMap((fault) => (fault.t === t ? fault.who : [])));
    boxes.forEach((box, i) => {
      const piece = this.pieces[i];
      piece.classList.toggle("moved", period.moved[i]);
      piece.classList.toggle("broken", broken.has(i));
      const detail = box && this.kind.detail(layout[i]);
      const state = `${box} ${detail} ${unit}`;
      if (this.drawn[i] === state) return;
      this.drawn[i] = state;
      piece.style.display = box ? "" : "none";
      piece.ariaLabel = `${this.data.labels[i]}, ${detail}`;
      if (box) withAttributes(piece, sides(box));
      this.label(i, box, detail, LEAST_PIXELS * unit);
    });
    const box = boxes[selected];
    this.flows.replaceChildren(...(box ? this.flowLines(t, selected, boxes) : []));
    const origin = box && period.moved[selected] && this.kind.box(period.before[selected]);
    const outlines = { origin, selected: box, hand };
    this.marks.replaceChildren(
      ...Object.keys(outlines)
        .filter((name) => outlines[name])
        .map((name) => shape("rect", { class: name, ...sides(outlines[name]) })),
      ...(box && this.kind.shaping?.mayReshape(selected) ? handles(box, unit) : []),
    );
  }

  label(i, box, detail, least) {
    const group = this.names[i];
    group.replaceChildren();
    this.key[i].hidden = true;
    if (!box) return;
    const largest = Math.max(15, 1.1 * least);
    const fits = [0, 1].flatMap((turned) =>
      this.data.wrappings[i].map(([lines, length]) => {
        const [width, height] = [box[2 + turned] - 5, box[3 - turned] - 5];
        const size = Math.min(width / length, height / lines.length / 1.2, largest);
        return { lines, size, turned, width, height, merit: size * (turned ? 0.7 : 1) };
      }),
    );
    const best = fits.filter((fit) => fit.size >= least).sort((a, b) => b.merit - a.merit)[0];
    const rows = best ? best.lines.map((line) => [line, best.size]) : [[i + 1, 1.1 * least]];
    const small = Math.max(least, 10);
    const spare = best ? best.height - 1.2 * best.size * rows.length : 0;
    if (spare >= 1.2 * small && 0.56 * small * detail.length <= best.width) {
      rows.push([detail, small, "detail"]);
    }
    let y = -0.6 * sum(rows.map(([, size]) => size));
    for (const [text, size, role = ""] of rows) {
      const line = shape("text", { y: y + 0.95 * size, "font-size": size, class: role });
      group.appendChild(line).textContent = text;
      y += 1.2 * size;
    }
    const angle = best?.turned ? -90 : 0;
    group.setAttribute("transform", `translate(${centreOf(box)}) rotate(${angle})`);
    this.key[i].hidden = Boolean(best);
  }

  // The selected department's heaviest flows, which show where it is drawn to.
  flowLines(t, i, boxes) {
    const flow = this.tables.flow?.[t] ?? [];
    const partners = flow.map((row, k) => [k, k === i ? 0 : row[i] + flow[i][k]]);
    const heaviest = partners.filter(([k, both]) => both > 0 && boxes[k]);
    heaviest.sort((a, b) => b[1] - a[1]);
    return heaviest.slice(0, MOST_FLOWS).map(([k, both]) => {
      const d = `M${centreOf(boxes[i])}L${centreOf(boxes[k])}`;
      return shape("path", { d, "stroke-width": 1 + (5 * both) / heaviest[0][1] });
    });
  }
}

const sides = ([x, y, width, height]) => ({ x, y, width, height });
const centreOf = ([x, y, width, height]) => [x + width / 2, y + height / 2];

// Just outside the left, bottom, right and top edges, so that they never cover a small department.
function handles(box, unit) {
  if (Math.min(box[2], box[3]) < 10 * unit) return []; // they would hide it; the fields remain
  const [x, y] = centreOf(box);
  const r = (matchMedia("(pointer: coarse)").matches ? 10 : 6) * unit;
  const [dx, dy] = [box[2] / 2 + 0.8 * r, box[3] / 2 + 0.8 * r];
  const spots = [[x - dx, y], [x, y + dy], [x + dx, y], [x, y - dy]];
  return spots.map(([cx, cy], k) => shape("circle", { cx, cy, r, "data-handle": k }));
}
