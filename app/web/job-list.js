// Past jobs, newest first.

import { catalog, json } from "./api.js";
import { el, field, fill, problems, select, table } from "./dom.js";

export async function listJobs(page, signal) {
  const titles = new Map((await catalog()).map(({ id, title }) => [id, title]));
  const list = el("div", { class: "jobs" });
  const filters = {
    estimator: select({}, [["", "any"], ...titles]),
    status: select({}, [["", "any"], ...["queued", "running", "succeeded", "failed", "cancelled"].map((word) => [word, word])]),
    label: el("input", { type: "search" }),
  };

  async function load(earlier = [], cursor = "") {
    const query = [...Object.entries(filters).map(([name, input]) => [name, input.value]), ["cursor", cursor]].filter(([, value]) => value);
    try {
      const found = await json(`v1/jobs?${new URLSearchParams(query)}`, { signal });
      const jobs = [...earlier, ...found.jobs];
      const rows = jobs.map((job) => [el("a", { href: `#/jobs/${job.id}` }, titles.get(job.estimator)), job.label, job.status, new Date(job.created_at).toLocaleString()]);
      fill(list, rows.length ? table("Jobs", ["Method", "Name", "Status", "Created"], rows) : el("p", {}, "No jobs."),
        found.next_cursor && el("div", { class: "row" }, el("button", { onclick: () => load(jobs, found.next_cursor) }, "Show older jobs")));
      if (cursor) list.querySelectorAll("a")[earlier.length]?.focus();
    } catch (error) {
      fill(list, problems(error));
    }
  }

  fill(page, el("h1", {}, "Past jobs"),
    el("div", { class: "fields", onchange: () => load() }, field("Method", filters.estimator), field("Status", filters.status), field("Exact name", filters.label)), list);
  await load();
}
