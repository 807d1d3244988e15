// A request as the page holds it: { files, fields }, where files has the main table as `file`, and any named ones.

import { json, post } from "./api.js";

const MOST_KEPT = 10;

// A stored job has only the columns that it used, so recent requests are kept as they were sent.
const sent = new Map();

const asFile = (rows) => (rows?.length ? new Blob([JSON.stringify(rows)]) : null);

// Those of these columns that the estimator takes.
export const columnsFor = (entry, columns) => Object.fromEntries(Object.entries(columns ?? {}).filter(([name]) => name in entry.column_labels));

// From a request in JSON, such as an example.
export function requestFrom(entry, { data, ...fields }) {
  const files = { file: asFile(data) };
  for (const name of Object.keys(entry.tables)) {
    files[name] = asFile(fields[name]);
    delete fields[name];
  }
  return { files, fields };
}

export async function requestOf(entry, jobId) {
  if (!sent.has(jobId)) return requestFrom(entry, await json(`v1/jobs/${jobId}/request`));
  return { files: { ...sent.get(jobId).files }, fields: structuredClone(sent.get(jobId).fields) };
}

export async function submit(entry, request) {
  const job = await post(`v1/estimators/${entry.id}/jobs`, request.files, request.fields);
  sent.set(job.id, request);
  if (sent.size > MOST_KEPT) sent.delete(sent.keys().next().value);
  location.hash = `#/jobs/${job.id}`;
}

// Runs a job again with a change, which has the form of a warning's mend.
export async function rerun(entry, jobId, { group_by: groups = [], options = {}, columns = {} }) {
  const { files, fields } = await requestOf(entry, jobId);
  fields.group_by = [...new Set([...fields.group_by ?? [], ...groups])];
  fields.options = { ...fields.options, ...options };
  fields.columns = { ...fields.columns, ...columns };
  for (const name of Object.keys(options)) delete fields.sources?.[name];
  await submit(entry, { files, fields });
}

// The request for one of a summary's next steps. `group` is that of the fit it starts from.
export async function requestForStep(entry, job, step, target, group) {
  const sources = Object.entries(step.takes).map(([option, estimate]) => [option, { job: job.id, estimate, group }]);
  const fields = { options: step.options, sources: Object.fromEntries(sources), label: job.label };
  if (!step.same_table) return { files: {}, fields };
  let own;
  if (Object.keys(group).length) {
    const stored = await json(`v1/jobs/${job.id}/request`);
    const inGroup = (row) => Object.entries(group).every(([name, label]) => String(row[name]) === String(label));
    own = requestFrom(entry, { ...stored, data: stored.data.filter(inGroup) });
  } else {
    own = await requestOf(entry, job.id);
  }
  return { files: { file: own.files.file }, fields: { ...fields, columns: columnsFor(target, own.fields.columns), read: own.fields.read } };
}
