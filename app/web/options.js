// An estimator's options and further tables: those that matter first, and the rest.

import { control, holdsATable, tableOption } from "./controls.js";
import { tableInput } from "./data-input.js";
import { el, grid, reveal } from "./dom.js";
import { withEarlier } from "./earlier.js";

function namedTable(name, table, { files, fields }) {
  const columns = table.row_schema ? ` Columns: ${Object.keys(table.row_schema.properties).join(", ")}.` : "";
  const given = files[name] ?? (table.is_option ? fields.options?.[name] : null);
  return { ...tableInput({ name, label: table.label, hint: table.meaning + columns, given }), isTable: true };
}

function option(entry, name, schema, fields) {
  const label = entry.option_labels[name];
  if (holdsATable(schema)) return { ...tableOption(name, schema, entry.options_schema.$defs, label, fields.options?.[name]), isTable: true };
  const made = control(name, schema, label, fields.options?.[name]);
  if (made.isPlain) return made;
  if (entry.required_options.includes(name)) {
    made.input.setAttribute("aria-required", "true");
    made.node.querySelector("label").append(el("span", { class: "tag", "aria-hidden": "true" }, "required"));
  }
  const source = withEarlier(made, label, entry.given_by[name], fields.sources?.[name]);
  return { ...made, source, isSet: () => made.isSet() || source() !== null };
}

// The labels name the usual unit of time, so they follow a change of it.
function followTimeUnit(entry, controls) {
  const unit = controls.find(({ name }) => name === "time_unit");
  const usual = entry.options_schema.properties.time_unit?.default;
  const relabel = () => {
    const pattern = new RegExp(`\\b${usual}(?=s?\\))`);
    for (const { name, node } of controls.filter((each) => pattern.test(entry.option_labels[each.name]))) {
      node.querySelector("label").firstChild.data = entry.option_labels[name].replace(pattern, () => unit.value() ?? usual);
    }
  };
  unit?.input.addEventListener("input", relabel);
  if (unit?.isSet()) relabel();
}

// `first` names those to show at once. So is any that the request has set.
export function optionsForm(entry, request, first) {
  const controls = [
    ...Object.entries(entry.options_schema.properties).filter(([name]) => !entry.tables[name]?.is_option)
      .map(([name, schema]) => option(entry, name, schema, request.fields)),
    ...Object.entries(entry.tables).map(([name, table]) => namedTable(name, table, request)),
  ];
  followTimeUnit(entry, controls);
  const asked = [...new Set(first)].flatMap((name) => controls.filter((each) => each.name === name));
  const others = controls.filter((each) => !asked.includes(each));
  const isMinor = ({ name }) => ["confidence", "resamples", "seed"].includes(name);
  const rest = others.filter((each) => !each.isSet()).sort((a, b) => isMinor(a) - isMinor(b));

  return {
    asked: () => grid(asked),
    first: () => grid([...asked, ...others.filter((each) => each.isSet())]),
    rest: () => grid(rest.filter((each) => !each.isTable)),
    tables: () => grid(rest.filter((each) => each.isTable)),

    async values() {
      const found = { options: {}, sources: {}, files: {} };
      for (const each of controls) {
        const value = await each.value();
        if (value !== null) found[value instanceof Blob ? "files" : "options"][each.name] = value;
        if (each.source?.()) found.sources[each.name] = each.source();
      }
      return found;
    },

    // Goes to the first of these.
    mark(names, invalid = true) {
      for (const { name, input } of controls) input.setAttribute("aria-invalid", invalid && names.includes(name));
      const marked = controls.find(({ name, input }) => names.includes(name) && input.isConnected);
      if (marked) reveal(marked.input);
    },
  };
}
