// Rectangles as [x, y, width, height]. An axis is 0 for x and 1 for y.
const AXES = [0, 1];
const NO_PLACE = [0, 0, 0, 0];
const isPlaced = (r) => r[2] > 0;
const farEdge = (r, axis) => r[axis] + r[axis + 2];
const middle = (r, axis) => r[axis] + r[axis + 2] / 2;
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const shared = (a, b, axis) =>
  Math.min(farEdge(a, axis), farEdge(b, axis)) - Math.max(a[axis], b[axis]);

// How deep one reaches into the other. If negative, they are that far apart in x or in y.
const overlap = (a, b) => Math.min(shared(a, b, 0), shared(a, b, 1));

// How far `inner` sticks out of `outer`.
const overhang = (inner, outer) =>
  Math.max(
    outer[0] - inner[0],
    outer[1] - inner[1],
    farEdge(inner, 0) - farEdge(outer, 0),
    farEdge(inner, 1) - farEdge(outer, 1),
  );

const difference = (a, b) => Math.max(...a.map((value, k) => Math.abs(value - b[k])));
const around = (r, sides) => [...AXES.map((k) => middle(r, k) - sides[k] / 2), ...sides];

// Shifted as little as brings it inside.
const inside = (r, outer) => [
  ...AXES.map((k) => clamp(r[k], outer[k], farEdge(outer, k) - r[k + 2])),
  r[2],
  r[3],
];

function withNumber(r, k, value) {
  return r.map((old, at) => (at === k ? value : old));
}
