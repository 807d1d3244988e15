// A job's request as code to paste elsewhere.

import { apiKey } from "./api.js";
import { el } from "./dom.js";

const MOST_ROWS = 200;

function python(value) {
  if (value === null) return "None";
  if (typeof value === "boolean") return value ? "True" : "False";
  if (Array.isArray(value)) return `[${value.map(python).join(", ")}]`;
  if (typeof value !== "object") return JSON.stringify(value);
  return `{${Object.entries(value).map(([name, item]) => `${JSON.stringify(name)}: ${python(item)}`).join(", ")}}`;
}

export function snippets(job, { data, ...fields }) {
  const url = new URL(`v1/estimators/${job.estimator}/jobs`, location.href).href;
  const request = { ...fields, options: Object.fromEntries(Object.entries(fields.options).filter(([, value]) => value !== null)), data };
  const lines = (write) => `{\n${Object.entries(request).map(([name, value]) => `  "${name}": ${write(value)}`).join(",\n")}\n}`;
  const inline = data.length <= MOST_ROWS;
  const text = lines(JSON.stringify);
  const auth = apiKey() ? ' -H "Authorization: Bearer $FISHMORT_API_KEY"' : "";
  const saved = `curl '${new URL(`v1/jobs/${job.id}/request`, location.href).href}'${auth} -o request.json\n`;
  const code = {
    curl: `${inline ? "" : saved}curl '${url}'${auth} -H 'Content-Type: application/json' -H 'Prefer: wait=60' `
      + (inline ? `--data-binary @- <<'JSON'\n${text}\nJSON` : "--data-binary @request.json"),
    Python: `import json, os\nimport httpx\n\nrequest = ${inline ? lines(python) : 'json.load(open("request.json", "rb"))'}\n`
      + `headers = {"Prefer": "wait=60"${apiKey() ? ', "Authorization": "Bearer " + os.environ["FISHMORT_API_KEY"]' : ""}}\n`
      + `job = httpx.post("${url}", json=request, headers=headers, timeout=90).json()\nprint(json.dumps(job))`,
    R: `library(httr2)\n\nbody <- ${inline ? `'${text.replace(/[\\']/g, "\\$&")}'` : 'paste(readLines("request.json", warn = FALSE), collapse = "")'}\n`
      + `job <- request("${url}") |>\n  req_headers(Prefer = "wait=60") |>\n`
      + (apiKey() ? '  req_auth_bearer_token(Sys.getenv("FISHMORT_API_KEY")) |>\n' : "")
      + '  req_body_raw(body, "application/json") |>\n  req_perform() |>\n  resp_body_json()',
  };
  return Object.entries(code).map(([language, source]) => [el("h3", {}, language), el("pre", { tabindex: 0, role: "region", "aria-label": language }, source)]);
}
