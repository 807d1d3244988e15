// A form from a JSON Schema. An empty field is left out, so that it takes its default.

import { details, el, field, select, words } from "./dom.js";

const SELDOM = new Set([
  "confidence", "resamples", "seed", "time_unit", "size_unit", "age_step", "plus_group", "length_plus_group",
  "sample_size", "bias_correction", "overdispersion", "start_age", "start_size", "k_se", "linf_se", "k_linf_correlation",
]);

function control(name, schema, value) {
  const kinds = (schema.anyOf ?? [schema]).filter((kind) => kind.type !== "null");
  const [kind] = kinds;
  const fallback = schema.default == null || schema.default.length === 0 ? "" : String(schema.default);
  const shown = value == null || JSON.stringify(value) === JSON.stringify(schema.default) ? "" : value;
  if (kinds.length === 1 && (kind.enum || kind.type === "boolean")) {
    const choices = kind.enum?.map((word) => [word, word.trim() || JSON.stringify(word)]) ?? [["true", "yes"], ["false", "no"]];
    const usual = choices.find(([word]) => word === fallback)?.[1] ?? "automatic";
    const input = select({ name }, [["", usual], ...choices.filter(([word]) => word !== fallback)], shown);
    return { input, read: (text) => (kind.enum ? text : text === "true") };
  }
  if (kind.type === "object" || kind.items?.type === "array" || kind.items?.$ref) {
    const input = el("textarea", { name, rows: 2, spellcheck: "false", placeholder: "as JSON" }, shown && JSON.stringify(shown));
    return { input, read: (text) => { try { return JSON.parse(text); } catch { return text; } } };
  }
  const input = el("input", { name, value: String(shown), placeholder: fallback, autocomplete: "off" });
  const numeric = kinds.some(({ type }) => type === "number" || type === "integer");
  const choices = kind.items?.enum ? ` From: ${kind.items.enum.join(", ")}.` : "";
  return {
    input,
    hint: kind.type === "array" ? `${choices} Put commas between them.` : "",
    read: (text) => (numeric && Number.isFinite(Number(text)) ? Number(text) : text),
  };
}

export function schemaForm(schema, values = {}, required = []) {
  const controls = Object.entries(schema.properties).map(([name, property]) => {
    const { input, read, hint = "" } = control(name, property, values[name]);
    const label = words(name) + (required.includes(name) ? " (required)" : "");
    return { name, input, read, node: field(label, input, (property.description ?? "") + hint) };
  });
  controls.sort((a, b) => required.includes(b.name) - required.includes(a.name));
  const grid = (seldom) => controls.filter(({ name, input }) => (SELDOM.has(name) && !input.value) === seldom).map(({ node }) => node);
  return {
    node: el("div", {}, el("div", { class: "fields" }, grid(false)),
      grid(true).length > 0 && details("More options", el("div", { class: "fields" }, grid(true)))),
    values: () => Object.fromEntries(
      controls.filter(({ input }) => input.value.trim() || (input.tagName === "SELECT" && input.value))
        .map(({ name, input, read }) => [name, read(input.tagName === "SELECT" ? input.value : input.value.trim())])),
    mark(names) {
      for (const { name, input } of controls) {
        input.setAttribute("aria-invalid", names.includes(name));
        if (names.includes(name)) input.closest("details")?.setAttribute("open", "");
      }
    },
  };
}
