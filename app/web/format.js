// Numbers and names as people read them.

export function number(value) {
  if (value == null) return "–";
  if (typeof value !== "number") return typeof value === "object" ? JSON.stringify(value) : String(value);
  if (Number.isInteger(value) && Math.abs(value) < 1e9) return String(value);
  const size = Math.abs(value);
  if (size >= 1e12 || size < 1e-4) return value.toExponential(2);
  if (size >= 1e4) return value.toLocaleString("en", { maximumSignificantDigits: 4 });
  return size >= 99.95 ? value.toFixed(1) : value.toPrecision(3);
}

function percent(fraction) {
  if (fraction >= 0.9995 && fraction < 1) return "> 99.9%";
  const places = (fraction >= 0.995 && fraction < 1) || (fraction > 0 && fraction < 0.0995) ? 1 : 0;
  return `${(100 * fraction).toFixed(places)}%`;
}

const dying = (rate) => percent(-Math.expm1(-Math.max(rate, 0)));

// By a headline's shown_as.
export const FORMS = {
  number,
  percent,
  percent_dying: dying,
  percent_dying_as_age_doubles: (beta) => dying(beta * Math.LN2),
};

export const interval = ({ lower, upper }, shown = number) =>
  (lower == null || upper == null ? "–" : `${shown(lower)} to ${shown(upper)}`);

export const words = (name) => name.replaceAll("_", " ");

export const groupName = (group) => Object.values(group).join(", ");

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

export const moment = (time) => new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });

export const withoutUnit = (label) => label.replace(/ \(.*\)$/, "");

export const levelOf = (confidence) => `${+(100 * confidence).toFixed(3)}%`;

// Pairs of a heading and its items, in the order in which each heading first comes.
export function under(items, headingOf) {
  const found = new Map();
  for (const item of items) found.set(headingOf(item), [...found.get(headingOf(item)) ?? [], item]);
  return [...found];
}
