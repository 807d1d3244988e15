// A job's plot. Where its points can bound the fit, each is a button that refits.

import { call } from "./api.js";
import { busy, el, fill, problems } from "./dom.js";
import { number, withoutUnit, words } from "./format.js";
import { rerun } from "./requests.js";

// What the reader was doing, so that a refit comes back to the same place.
let refitting = null;

export function plotView(entry, job, { fit, refits, everyGroup }, signal) {
  const [figure, faults] = [el("figure", {}, busy("Drawing…")), el("div")];
  const settable = refits ? entry.range_options : [];
  const { focus = null, sets: before = 0 } = refitting ?? {};
  let sets = before;
  refitting = null;

  async function refit(value) {
    refitting = { sets, focus: value };
    await rerun(entry, job.id, { options: { [settable[sets]]: value } }).catch((error) => {
      refitting = null;
      fill(faults, problems(error));
    });
  }

  function asButton(point) {
    const value = Number(point.id.slice("point_".length));
    const name = `Refit from or to ${words(settable[0]).split(" ")[1]} ${number(value)}`;
    for (const pair of Object.entries({ class: "point", tabindex: 0, role: "button", "aria-label": name })) point.setAttribute(...pair);
    point.addEventListener("click", () => refit(value));
    point.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      refit(value);
    });
    if (value === focus) point.focus();
  }

  async function draw(room) {
    const query = new URLSearchParams({ width: Math.min(Math.max(Math.round(room), 280), 2000), ...(fit && { fit }) });
    const text = await (await call(`v1/jobs/${job.id}/plot.svg?${query}`, { signal })).text();
    const svg = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    svg.setAttribute("role", "group");
    svg.setAttribute("aria-label", `Plot: ${entry.title}`);
    fill(figure, svg);
    const points = settable.length ? svg.querySelectorAll('[id^="point_"]') : [];
    points.forEach(asButton);
    chooser.hidden = !points.length;
  }

  // It is drawn to fit, so not before it has a place on the page.
  const watcher = new ResizeObserver(() => {
    if (!figure.clientWidth) return;
    watcher.disconnect();
    draw(figure.clientWidth).catch((error) => signal.aborted || fill(figure, problems(error)));
  });
  watcher.observe(figure);

  const choice = (name, at) => el("label", { class: "pill" },
    el("input", { type: "radio", name: "sets", checked: at === sets, onchange: () => { sets = at; } }), withoutUnit(entry.option_labels[name]));
  const chooser = el("fieldset", { hidden: true }, el("legend", { class: "hint" }, `Choose a point in the plot to refit${everyGroup ? " every group" : ""}. It becomes the:`),
    el("div", { class: "row" }, settable.map(choice)));
  return [el("h2", {}, "Plot"), figure, chooser, faults];
}
