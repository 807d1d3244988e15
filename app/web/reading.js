// How a table was read, in words.

import { el } from "./dom.js";
import { words } from "./format.js";

const DELIMITERS = { ",": "commas", ";": "semicolons", "\t": "tabs", " ": "spaces", "|": "bars" };

export function describeReading(reading) {
  const form = [
    reading.sheet ? `sheet “${reading.sheet}”` : { json: "rows", lowestoft: "a Lowestoft file" }[reading.format] ?? "text",
    reading.delimiter && `with ${DELIMITERS[reading.delimiter]} between cells`,
    reading.decimal === "," && "and decimal commas",
    reading.layout === "no-header" && "with no header",
    reading.across && `and ${reading.across} across the top`,
  ];
  const used = Object.entries(reading.columns).map(([name, header]) => `${words(name)} from “${header}”`);
  const skipped = reading.skipped.map(({ reason, column, count, rows }) =>
    `Skipped (${words(reason)}${column ? ` in “${column}”` : ""}): row ${rows.slice(0, 10).join(", ")}${count > 10 ? `, ${count} in all` : ""}.`);
  const lines = [
    `Read as ${form.filter(Boolean).join(" ")}${reading.header_row ? `; the header is row ${reading.header_row}` : ""}.`,
    used.length > 0 && `${reading.rows_used} rows used: ${used.join(", ")}.`,
    ...skipped,
    ...reading.notes,
  ];
  return el("div", { class: "hint" }, lines.filter(Boolean).map((line) => el("p", {}, line)));
}
