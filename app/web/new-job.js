// From a table to a job: the data, what it is, and the method.

import { catalog, json, post } from "./api.js";
import { control } from "./controls.js";
import { dropZone } from "./data-input.js";
import { busy, button, details, el, field, fill, lazyDetails, problems, select, table } from "./dom.js";
import { methodForm } from "./form.js";
import { under } from "./format.js";
import { methodList, recommendation } from "./methods.js";
import { describeReading } from "./reading.js";
import { columnsFor, requestForStep, requestFrom, requestOf } from "./requests.js";

const READ_LABELS = {
  encoding: "Text encoding",
  delimiter: "Mark between cells",
  decimal: "Decimal mark",
  sheet: "Sheet",
  header_row: "Row of the headers",
  across: "What runs across the top",
  missing: "Codes for a missing value",
  empty_is_zero: "An empty cell means none caught",
  plus_group: "A class such as 8+ is a plus group",
  class_labels: "Length classes are named by their",
  inp_groups: "Groups in a MARK file",
};

async function readForm(given, changed) {
  const { properties } = (await json("openapi.json")).components.schemas.ReadOptions;
  const controls = Object.entries(properties).map(([name, schema]) => control(name, schema, READ_LABELS[name] ?? name, given?.[name]));
  const values = () => Object.fromEntries(controls.filter((each) => each.isSet()).map((each) => [each.name, each.value()]));
  return el("div", { class: "fields", onchange: () => changed(values()) }, controls.map(({ node }) => node));
}

function examplePicker(entries, use) {
  const option = ({ id, title }) => el("option", { value: id }, title);
  const list = select({}, [["", "Choose a method…"]]);
  list.append(...under(entries.values(), ({ family }) => family).map(([label, members]) => el("optgroup", { label }, members.map(option))));
  list.addEventListener("change", () => list.value && use(entries.get(list.value)));
  return el("div", { class: "example" }, field("Try an example", list));
}

// `start` may hold a method (`entry`), its `request`, and the options to ask for (`asks`).
async function workbench(page, signal, title, lead, start = {}) {
  const entries = await catalog();
  const [seen, reading, step] = [el("div", { "aria-live": "polite" }), el("div", { class: "folds" }), el("section")];
  const [sample, readFold] = [el("div"), el("div")];
  let [file, read, preview, open, turn] = [null, {}, null, null, 0];

  const requestFor = (entry) => {
    const advice = preview?.recommended;
    const isAdvised = advice?.estimator === entry.id;
    const fields = { columns: columnsFor(entry, advice?.columns), options: isAdvised ? advice.options : {}, read, label: file?.name?.slice(0, 500) };
    fields.group_by = preview?.suited.includes(entry.id) ? advice.group_by : [];
    return { files: { file }, fields };
  };

  function showForm(entry, request, asks = []) {
    const form = methodForm(entry, request, preview, asks);
    open = { entry, form, asks };
    fill(step, button("← Choose another method", () => { showMethods(); step.querySelector("button").focus(); }, "link"), form.node);
    return form;
  }

  function showMethods() {
    open = null;
    const choose = (entry, request = requestFor(entry), asks = []) => showForm(entry, request, asks).node.querySelector("h2").focus();
    const advice = preview?.recommended;
    const entry = entries.get(advice?.estimator);
    fill(step, advice && recommendation(entry, advice, requestFor(entry), (request) => choose(entry, request, advice.asks)), methodList(entries, preview, choose));
  }

  // Whether it is still the latest, and could be read.
  async function look() {
    const mine = ++turn;
    page.classList.toggle("has-table", Boolean(file));
    preview = null;
    fill(seen, file && busy(`Reading ${file.name ?? "the table"}…`));
    fill(step);
    fill(sample);
    const found = file && await post("v1/preview", { file }, { read }).catch((error) => error);
    if (mine !== turn) return false;
    if (found instanceof Error) {
      fill(seen, el("h2", {}, `${file.name ?? "The table"} could not be read`), problems(found));
      return false;
    }
    preview = found;
    fill(seen, found && [el("p", { class: "eyebrow" }, file.name ?? "Your table"), el("p", { class: "statement" }, found.summary)]);
    fill(sample, found && details("See its first rows", describeReading(found.reading), table("Your table’s first rows", found.columns, found.rows.slice(0, 8))));
    return true;
  }

  // An open form stays, with its options. Its columns and groups hold only for the same file.
  async function reread(sameFile) {
    const kept = open && { ...open, request: await open.form.current() };
    if (!await look()) return;
    if (!kept) return showMethods();
    const { columns, group_by: groups, label } = sameFile ? kept.request.fields : requestFor(kept.entry).fields;
    showForm(kept.entry, { files: { ...kept.request.files, file }, fields: { ...kept.request.fields, columns, group_by: groups, label, read } }, kept.asks);
  }

  function take(table, settings = {}) {
    [file, read] = [table ?? null, settings];
    fill(readFold, file && lazyDetails("Change how the file is read", () => readForm(read, (values) => { read = values; reread(true); })));
  }

  async function begin(entry, request, asks = []) {
    take(request.files.file, request.fields.read);
    open = null;
    return await look() ? showForm(entry, request, asks) : null;
  }

  async function example(entry) {
    if (await begin(entry, requestFrom(entry, { ...entry.example, label: "Example" }))) open.isExample = true;
  }

  // Figures that were meant for an example, or for another table, must not pass to this one.
  function dropped(table) {
    if (!start.entry && (file || open?.isExample)) open = null;
    take(table);
    reread(false);
  }

  fill(reading, sample, readFold);
  fill(page, el("h1", {}, title), el("p", { class: "lead" }, lead),
    dropZone(dropped, signal), !start.entry && examplePicker(entries, example), seen, reading, step);
  document.title = `${title} · fishmort`;
  if (!start.entry) return showMethods();
  page.classList.add("has-method");
  return begin(start.entry, start.request, start.asks);
}

export function newJob(page, signal) {
  const lead = "Give a table of ages, lengths, tags, eggs or larvae. You will be told what it is, and which method suits it.";
  return workbench(page, signal, "How fast do your fish die?", lead);
}

async function jobAndEntry(id) {
  const job = await json(`v1/jobs/${id}?result=false`);
  return [job, (await catalog()).get(job.estimator)];
}

export async function rerunJob(page, signal, id, option) {
  const [, entry] = await jobAndEntry(id);
  const start = { entry, request: await requestOf(entry, id), asks: option ? [option] : [] };
  const form = await workbench(page, signal, "Change and run again", "The earlier result stays in Past jobs.", start);
  if (option) form?.focus(option);
}

export async function nextStep(page, signal, id, fit, estimator) {
  const [job, entry] = await jobAndEntry(id);
  const [summary, { fits }] = await Promise.all([json(`v1/jobs/${id}/summary?fit=${fit}`), json(`v1/jobs/${id}/fits?tables=false&limit=1&offset=${fit}`)]);
  const step = summary.next_steps.find((each) => each.estimator === estimator);
  if (!step) throw new Error("That result has no such next step.");
  const target = (await catalog()).get(estimator);
  const request = await requestForStep(entry, job, step, target, fits[0].group);
  await workbench(page, signal, step.title, step.reason, { entry: target, request, asks: [...Object.keys(step.takes), ...step.asks] });
}
