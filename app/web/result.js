// A finished job's estimates, warnings and plot.

import { asFile, call, json, submit } from "./api.js";
import { details, el, fill, lazyDetails, number, problems, select, table, words } from "./dom.js";
import { describeReading } from "./reading.js";

const MOST_GROUPS = 300;
const HEADINGS = { error: "No answer. ", serious: "Serious. ", caution: "", note: "Note. " };
const groupName = (group) => Object.values(group).join(", ");
const interval = ({ lower, upper }) => (lower == null && upper == null ? "–" : `${number(lower)} to ${number(upper)}`);

// What the reader was doing, so that a refit comes back to the same place.
const last = { sets: 0, fit: "", focus: null, job: null };

export function resultView(entry, job, signal) {
  const { fits, options, comparisons, reading } = job.result;
  if (last.job !== "refit") Object.assign(last, { sets: 0, fit: "", focus: null });
  last.job = job.id;
  const [numbers, picture] = [el("section"), el("section")];
  const picker = fits.length > 1 && select({ onchange: show },
    [["", "All groups"], ...fits.slice(0, MOST_GROUPS).map(({ group }, at) => [at, groupName(group)])], last.fit);

  function show() {
    last.fit = picker ? picker.value : "";
    const shown = last.fit === "" ? fits.slice(0, MOST_GROUPS) : [fits[last.fit]];
    fill(numbers, el("h2", {}, "Estimates"), estimates(entry, shown, options.confidence),
      last.fit === "" && fits.length > MOST_GROUPS && el("p", { class: "hint" }, `The first ${MOST_GROUPS} of ${fits.length} groups. The CSV has them all.`),
      shown.length === 1 && shown[0].diagnostics.reason && el("p", {}, `Prefer ${shown[0].diagnostics.preferred}. ${shown[0].diagnostics.reason}`),
      shown.length > 1 && comparisons.map(comparison), warnings(shown),
      reading.rows_used > 0 && details("How the table was read", describeReading(reading), reading.tows && describeReading(reading.tows)),
      shown.length === 1 && !shown[0].error && lazyDetails("Diagnostics and tables", () => workings(shown[0])));
    fill(picture, el("h2", {}, shown.length > 1 ? "By group" : "Plot"), plot(entry, job, shown.length === 1, signal));
  }

  show();
  return [picker && el("label", { class: "row" }, "Show", picker), el("div", { class: "result" }, numbers, picture)];
}

function estimates(entry, fits, confidence) {
  const grouped = fits.length > 1;
  const rows = fits.flatMap((fit) => Object.entries(fit.estimates).map(([name, each], at) => [
    ...(grouped ? [at ? "" : groupName(fit.group)] : []),
    el("strong", {}, words(name)), number(each.value), interval(each), number(each.se), each.unit === "dimensionless" ? "" : each.unit,
  ]));
  const header = [...(grouped ? [Object.keys(fits[0].group).join(", ")] : []), "", "Value", `${+(100 * confidence).toFixed(3)}% interval`, "SE", "Unit"];
  // A meaning may stand for a run of estimates, such as "Z1, Z2, ..." or "cv_50".
  const present = (names) => /\d|\.\.\./.test(names) || names.split(", ").some((name) => fits.some((fit) => name in fit.estimates));
  return [
    table("Estimates", header, rows, (at) => at > header.length - 5 && at < header.length - 1),
    details("What these mean", el("ul", {}, Object.entries(entry.estimates).filter(([names]) => present(names))
      .map(([names, meaning]) => el("li", {}, el("strong", {}, words(names)), `: ${meaning}`)))),
  ];
}

function comparison({ estimate, groups, p_value: p, pairs }) {
  const verdict = p < 0.05 ? `${estimate} differs between the ${groups} groups` : `The ${groups} groups show no clear difference in ${estimate}`;
  const rows = pairs.map((pair) => [`${groupName(pair.second)} − ${groupName(pair.first)}`, number(pair.difference), interval(pair), pair.p_value < 0.001 ? "< 0.001" : number(pair.p_value)]);
  return [el("p", {}, `${verdict} (p ${p < 0.001 ? "< 0.001" : `= ${p.toPrecision(2)}`}).`),
    rows.length > 0 && details(`Differences in ${estimate}`, table("Differences", ["Pair", "Difference", "Interval", "p"], rows, Boolean))];
}

function warnings(fits) {
  const said = new Map();
  for (const fit of fits) {
    const error = fit.error && { severity: "error", message: fit.error.message };
    for (const { severity = "caution", message } of [...(error ? [error] : []), ...fit.warnings]) {
      said.set(message, { severity, groups: [...said.get(message)?.groups ?? [], groupName(fit.group)] });
    }
  }
  const rank = ([, { severity }]) => Object.keys(HEADINGS).indexOf(severity);
  const items = [...said].sort((a, b) => rank(a) - rank(b)).map(([message, { severity, groups }]) => el("li", { class: severity },
    HEADINGS[severity] && el("strong", {}, HEADINGS[severity]),
    groups.length < fits.length && el("strong", {}, `${groups.slice(0, 6).join("; ")}${groups.length > 6 ? "; …" : ""}: `), message));
  const list = (some) => el("ul", { class: "warnings", "aria-label": "Warnings" }, some);
  return [items.length > 0 && list(items.slice(0, 5)), items.length > 5 && details(`${items.length - 5} more warnings`, list(items.slice(5)))];
}

function workings({ diagnostics, tables }) {
  const parts = Object.entries(tables).filter(([, rows]) => rows.length).map(([name, rows]) => [
    el("h3", {}, words(name)), table(words(name), Object.keys(rows[0]).map(words), rows.slice(0, 500).map((row) => Object.values(row).map(number))),
  ]);
  return [table("Diagnostics", ["Diagnostic", "Value"], Object.entries(diagnostics).map(([name, value]) => [words(name), number(value)])), parts];
}

function plot(entry, job, single, signal) {
  const [figure, faults] = [el("figure", {}, el("p", { class: "hint" }, "Drawing…")), el("div")];
  const settable = single ? entry.range_options : [];

  async function refit(value) {
    try {
      const { data, ...fields } = await json(`v1/jobs/${job.id}/request`);
      fields.options[settable[last.sets]] = value;
      Object.assign(last, { job: "refit", focus: value });
      await submit(entry.id, { file: asFile(data) }, fields);
    } catch (error) {
      last.job = job.id;
      fill(faults, problems(error));
    }
  }

  async function draw() {
    const query = new URLSearchParams({ width: Math.min(Math.max(Math.round(figure.clientWidth), 280), 2000), ...(last.fit !== "" && { fit: last.fit }) });
    const text = await (await call(`v1/jobs/${job.id}/plot.svg?${query}`, { signal })).text();
    const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    svg.setAttribute("role", "group");
    svg.setAttribute("aria-label", `Plot: ${entry.title}`);
    fill(figure, svg);
    for (const point of svg.querySelectorAll('[id^="point_"]')) {
      const value = Number(point.id.slice(6));
      const name = `Refit from or to ${words(settable[0]).split(" ")[1]} ${number(value)}`;
      for (const pair of Object.entries({ class: "point", tabindex: 0, role: "button", "aria-label": name })) point.setAttribute(...pair);
      point.addEventListener("click", () => refit(value));
      point.addEventListener("keydown", (event) => {
        if (event.key === "Enter" || event.key === " ") { event.preventDefault(); refit(value); }
      });
      if (value === last.focus) point.focus();
    }
  }

  setTimeout(() => draw().catch((error) => signal.aborted || fill(figure, problems(error))));
  const choice = (name, at) => el("label", {},
    el("input", { type: "radio", name: "sets", checked: at === last.sets, onchange: () => { last.sets = at; } }), ` ${words(name)}`);
  const everyGroup = job.result.fits.length > 1 ? " every group" : "";
  return [settable.length > 0 && el("fieldset", {}, el("legend", { class: "hint" }, `Click a point to refit${everyGroup}. It becomes the:`),
    el("div", { class: "row" }, settable.map(choice))), faults, figure];
}
