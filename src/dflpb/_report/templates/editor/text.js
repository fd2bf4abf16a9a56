// Numbers and names as the rest of the page writes them. Names only ever become text nodes.
const byId = (id) => document.getElementById(id);
const sum = (values) => values.reduce((total, value) => total + value, 0);

// So that a name from right to left leaves its sentence alone.
const isolated = (name) => `\u2068${name}\u2069`;

const TWO_DECIMALS = new Intl.NumberFormat("en-US", {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
});

function amount(value) {
  if (value && Math.abs(value) < 1) return String(Number(value.toPrecision(4)));
  return TWO_DECIMALS.format(value + 0).replace(/\.00$/, "");
}

function html(tag, text, attributes = {}) {
  const made = document.createElement(tag);
  made.textContent = text;
  return withAttributes(made, attributes);
}

function shape(tag, attributes = {}) {
  return withAttributes(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes);
}

function withAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}
