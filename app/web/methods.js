// Choosing a method: the one that is recommended, and the others by family.

import { attempt, button, details, el, problems } from "./dom.js";
import { under } from "./format.js";
import { run } from "./form.js";
import { optionsForm } from "./options.js";

// One button, and above it whatever the table cannot tell.
export function recommendation(entry, advice, request, adjust) {
  const options = optionsForm(entry, request, advice.asks);
  const faults = el("div");
  async function current() {
    const { files, ...chosen } = await options.values();
    return { files: { ...request.files, ...files }, fields: { ...request.fields, ...chosen } };
  }
  const each = advice.group_by.length ? `, for each ${advice.group_by.join(" and ")}` : "";
  const go = attempt(faults, async () => run(entry, await current(), options));
  return el("form", { class: "card recommended", "aria-label": "Recommended method", onsubmit: go },
    el("p", { class: "eyebrow" }, "Recommended"), el("h2", {}, entry.title + each), el("p", {}, advice.reason),
    options.asked(), faults,
    el("div", { class: "row" }, el("button", { class: "primary" }, "Get the answer"),
      button("Adjust it first", async () => adjust(await current()), "link")));
}

function byFamily(entries, choose) {
  const choice = (entry) => el("li", {}, button([el("strong", {}, entry.title), " ", el("span", { class: "hint" }, entry.purpose)], () => choose(entry), "choice"));
  return under(entries, ({ family }) => family).map(([family, members]) => [el("h3", {}, family), el("ul", { class: "choices" }, members.map(choice))]);
}

export function methodList(entries, preview, choose) {
  const all = [...entries.values()];
  const suited = preview ? preview.suited.slice(1).map((id) => entries.get(id)) : all.filter((entry) => !Object.keys(entry.column_labels).length);
  const others = all.filter((entry) => !suited.includes(entry) && entry.id !== preview?.recommended?.estimator);
  if (preview && !preview.recommended) {
    const lost = new Error("Choose a method below, and its form will ask which column is which. If the table looks wrong, change how the file is read.");
    return [problems(lost), el("h2", {}, "Methods"), byFamily(others, choose)];
  }
  if (!preview) {
    const choice = (entry) => button(entry.title, () => choose(entry));
    return [el("h2", {}, "Methods that need no table"), el("div", { class: "row" }, suited.map(choice)),
      details(`The ${others.length} methods that read a table`, byFamily(others, choose))];
  }
  return [el("h2", {}, "Other methods"), byFamily(suited, choose),
    details(`${others.length} methods that do not suit this table`, byFamily(others, choose))];
}
