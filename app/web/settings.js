// Step 3: which column is which, the groups and the options; then run.

import { asFile, post, submit } from "./api.js";
import { details, el, field, fill, problems, select, table, words } from "./dom.js";
import { describeReading } from "./reading.js";
import { schemaForm } from "./schema-form.js";

const NONE = "\u0000";

export function settingsForm(entry, source, preview, request = {}) {
  const headers = preview?.columns.filter(Boolean) ?? [];
  const [asRead, faults] = [el("div", { "aria-live": "polite" }), el("div")];
  const options = schemaForm(entry.options_schema, request.options, entry.required_options);
  const label = el("input", { value: request.label ?? "", maxlength: 500, autocomplete: "off" });
  const tables = Object.entries(entry.tables).map(([name, table]) => ({ name, ...table, input: el("input", { type: "file" }) }));

  const mapping = Object.entries(preview ? entry.row_schema.properties : {}).map(([name, { description }]) => {
    const optional = !entry.row_schema.required?.includes(name);
    const choices = [["", "find it by its header"], ...headers.map((header) => [header, header]), ...(optional ? [[NONE, "there is none"]] : [])];
    const input = select({}, choices, request.columns?.[name] === null ? NONE : request.columns?.[name]);
    return { name, input, node: field(`Column for ${words(name)}`, input, description) };
  });
  // A matrix's classes are not columns to group by, but its years are.
  const isClass = (header) => /^\D{0,7}\d/.test(header) && headers.filter((each) => /\d/.test(each)).length > 1;
  const hasYears = headers.some((header) => /^(years?|\d{4})$/i.test(header));
  const byAge = "age" in entry.row_schema.properties && !("year" in entry.row_schema.properties);
  const derived = [headers.some((header) => /^\d{4}$/.test(header)) && "year", hasYears && byAge && "cohort"];
  const groups = [...new Set([...headers.filter((header) => !isClass(header)), ...derived.filter(Boolean), ...(request.group_by ?? [])])]
    .map((header) => el("input", { type: "checkbox", value: header, checked: Boolean(request.group_by?.includes(header)) }));

  function fields() {
    const chosen = mapping.map(({ name, input }) => [name, input.value === NONE ? null : input.value || undefined]);
    return {
      columns: { ...request.columns, ...Object.fromEntries(chosen) },
      group_by: groups.filter((box) => box.checked).map((box) => box.value),
      options: options.values(),
      read: source.read(),
    };
  }
  const files = () => ({ file: source.file, ...Object.fromEntries(tables.map(({ name, input }) => [name, input.files[0] ?? asFile(request[name])])) });

  let turn = 0;
  async function check() {
    const mine = ++turn;
    const shown = await post(`v1/estimators/${entry.id}/preview`, files(), fields()).then(
      (found) => [describeReading(found.reading), details("See the rows as the method gets them", table("Rows as read", found.columns, found.rows))],
      problems);
    if (mine === turn) fill(asRead, shown);
  }

  const run = el("button", { class: "primary" }, "Estimate");
  async function onsubmit(event) {
    event.preventDefault();
    run.disabled = true;
    fill(faults);
    try {
      await submit(entry.id, files(), { ...fields(), label: label.value || null });
    } catch (error) {
      fill(faults, problems(error));
      options.mark(error.problems?.map(({ option }) => option) ?? []);
      run.disabled = false;
      run.focus();
    }
  }

  if (preview) check();
  return el("form", { onsubmit },
    el("h2", {}, `3. Set up: ${entry.title}`),
    details("What this method assumes", el("ul", {}, entry.assumptions.map((line) => el("li", {}, line))),
      el("a", { href: `v1/estimators/${entry.id}/template.csv` }, "Download a table to fill in")),
    preview && el("div", { onchange: check },
      el("div", { class: "fields" }, mapping.map(({ node }) => node),
        tables.filter((each) => !each.is_option).map(({ name, input, meaning }) => field(`Table of all ${name}`, input, `Optional. ${meaning}`))),
      el("fieldset", {}, el("legend", {}, "Fit separately for each"),
        el("div", { class: "row" }, groups.map((box) => el("label", {}, box, ` ${box.value}`))))),
    asRead, options.node, el("div", { class: "fields" }, field("Name for this job", label)), faults, run);
}
