// Steps 1 and 2: the data, and the method.

import { asFile, catalog, json, post } from "./api.js";
import { details, el, field, fill, lazyDetails, problems, select, table } from "./dom.js";
import { describeReading } from "./reading.js";
import { schemaForm } from "./schema-form.js";
import { settingsForm } from "./settings.js";

export async function newJob(page, rerunId) {
  const entries = await catalog();
  const source = { file: null, read: () => ({}) };
  const [seen, methods, settings] = [el("div", { "aria-live": "polite" }), el("section"), el("section")];
  let preview = null;
  let turn = 0;

  const choose = (entry, request) => fill(settings, settingsForm(entry, source, preview, request));

  function offer(chosen) {
    const choice = (entry) => el("label", { class: "choice" },
      el("input", { type: "radio", name: "estimator", value: entry.id, checked: entry === chosen, onchange: () => choose(entry) }),
      el("strong", {}, entry.title), el("span", { class: "hint" }, entry.purpose));
    const suits = (entry) => entry === chosen || (preview ? preview.estimators.includes(entry.id) : !entry.example.data);
    const grid = (some) => el("div", { class: "fields" }, some.map(choice));
    fill(methods, el("h2", {}, "2. Choose a method"), el("fieldset", {},
      el("legend", { class: "hint" }, !preview ? "These need no table. Give one above to see the methods that suit it."
        : entries.some(suits) ? "These suit your table’s columns." : "No method knows these headers. Choose one below, and say which column is which."),
      grid(entries.filter(suits)), details("Other methods", grid(entries.filter((entry) => !suits(entry))))));
  }

  async function use(file, chosen, request) {
    const mine = ++turn;
    source.file = file;
    fill(settings);
    fill(methods);
    fill(seen, file && el("p", {}, "Reading…"));
    try {
      const found = file && await post("v1/preview", source, { read: source.read() });
      if (mine !== turn) return;
      preview = found;
      fill(seen, preview && [describeReading(preview.reading), table("Your table’s first rows", preview.columns, preview.rows.slice(0, 6))]);
      offer(chosen);
      if (chosen) choose(chosen, request);
    } catch (error) {
      if (mine !== turn) return;
      fill(seen, problems(error));
    }
  }

  const useRequest = (entry, request) => use(asFile(request.data), entry, request);
  const picker = el("input", { type: "file", onchange: () => picker.files[0] && use(picker.files[0]) });
  const pasted = el("textarea", { rows: 3, spellcheck: "false", onchange: () => pasted.value.trim() && use(new Blob([pasted.value])) });
  pasted.addEventListener("paste", () => setTimeout(() => { pasted.blur(); pasted.focus(); }));
  const example = select({}, [["", "Choose…"], ...entries.map(({ id, title }) => [id, title])]);
  example.addEventListener("change", () => {
    const entry = entries.find(({ id }) => id === example.value);
    if (entry) useRequest(entry, entry.example);
  });
  const drop = el("div", {
    class: "drop fields",
    ondragover: (event) => { event.preventDefault(); drop.classList.add("over"); },
    ondragleave: () => drop.classList.remove("over"),
    ondrop: (event) => {
      drop.classList.remove("over");
      if (!event.dataTransfer.files.length) return;
      event.preventDefault();
      picker.files = event.dataTransfer.files;
      use(picker.files[0]);
    },
  },
  field("Drop a file here, or choose one", picker, "CSV or other text, Excel, OpenDocument or Lowestoft."),
  field("Paste from a spreadsheet", pasted, "Include the row of headers."),
  field("Try an example", example));

  const readSettings = lazyDetails("Change how the file is read", async () => {
    const form = schemaForm((await json("openapi.json")).components.schemas.ReadOptions);
    source.read = form.values;
    form.node.addEventListener("change", () => {
      const chosen = methods.querySelector(":checked")?.value;
      use(source.file, entries.find(({ id }) => id === chosen));
    });
    return form.node;
  });

  fill(page, el("h1", {}, rerunId ? "Rerun with changes" : "Estimate mortality"), el("h2", {}, "1. Give your data"), drop, seen, readSettings, methods, settings);
  offer();
  if (rerunId) {
    const [job, request] = await Promise.all([json(`v1/jobs/${rerunId}`), json(`v1/jobs/${rerunId}/request`)]);
    await useRequest(entries.find(({ id }) => id === job.estimator), request);
  }
}
