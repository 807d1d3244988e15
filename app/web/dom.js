// Building the page. Text is only ever added as text, never parsed as markup.

export function el(tag, attributes = {}, ...children) {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  return fill(node, ...children);
}

export function fill(node, ...children) {
  node.replaceChildren(...children.flat(Infinity).filter((child) => child !== false && child != null));
  return node;
}

let fields = 0;

export function field(label, input, hint) {
  input.id = `field-${++fields}`;
  if (hint) input.setAttribute("aria-describedby", `${input.id}-hint`);
  return el("div", { class: "field" }, el("label", { for: input.id }, label), input,
    hint && el("span", { class: "hint", id: `${input.id}-hint` }, hint));
}

// Each choice is [value, text].
export function select(attributes, choices, chosen = "") {
  const options = choices.map(([value, text]) => el("option", { value, selected: String(value) === String(chosen) }, text));
  return el("select", attributes, options);
}

export function table(caption, header, rows, numeric = () => false) {
  const cells = (tag, row) => el("tr", {}, row.map((cell, at) => el(tag, { class: numeric(at) && "number" }, cell ?? "")));
  return el("div", { class: "scroll", tabindex: 0, role: "region", "aria-label": caption },
    el("table", {}, el("thead", {}, cells("th", header)), el("tbody", {}, rows.map((row) => cells("td", row)))));
}

export function details(summary, ...children) {
  return el("details", {}, el("summary", {}, summary), children);
}

// A section whose content is fetched or built only when it is first opened.
export function lazyDetails(summary, build) {
  const body = el("div");
  const node = details(summary, body);
  node.addEventListener("toggle", async () => {
    try { fill(body, await build()); } catch (error) { fill(body, problems(error)); }
  }, { once: true });
  return node;
}

export function problems(error) {
  const faults = error.problems ?? [{ message: error.message, mend: "" }];
  return el("div", { role: "alert" }, el("ul", { class: "problems" }, faults.map(({ message, mend }) => el("li", {}, `${message} ${mend}`))));
}

export function number(value) {
  if (value == null) return "–";
  if (typeof value !== "number") return typeof value === "object" ? JSON.stringify(value) : String(value);
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  const size = Math.abs(value);
  return size >= 1e7 || size < 1e-4 ? value.toExponential(2) : size >= 100 ? value.toFixed(1) : value.toPrecision(3);
}

export const words = (name) => name.replaceAll("_", " ");
