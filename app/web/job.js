// One job: its progress, then its result.

import { apiKey, call, catalog, json } from "./api.js";
import { el, fill, lazyDetails, problems } from "./dom.js";
import { resultView } from "./result.js";
import { snippets } from "./snippets.js";

export async function showJob(page, id, signal) {
  const url = `v1/jobs/${id}`;
  const pending = ({ status }) => status === "queued" || status === "running";
  let job = await json(url, { signal });
  const entry = (await catalog()).find((each) => each.id === job.estimator);
  const [body, faults] = [el("div"), el("div")];
  const attempt = (action) => (event) => action(event).catch((error) => fill(faults, problems(error)));
  document.title = `${job.label ?? entry.title} · fishmort`;
  fill(page, el("h1", {}, entry.title), el("p", { class: "hint" }, job.label && `${job.label} · `, new Date(job.created_at).toLocaleString()), faults, body);

  if (pending(job)) {
    const [bar, status] = [el("progress", { "aria-label": "Progress" }), el("p", { role: "status" })];
    const cancel = el("button", { onclick: attempt(() => call(`${url}/cancel`, { method: "POST" })) }, "Cancel");
    fill(body, status, el("div", { class: "row" }, bar, cancel));
    while (pending(job)) {
      fill(status, job.status === "queued" ? "Waiting for a worker…" : "Running…");
      if (job.progress) bar.value = job.progress;
      try {
        job = await json(url, { signal, headers: { Prefer: "wait=1" } });
        fill(faults);
      } catch (error) {
        if (signal.aborted || error.status < 500) throw error;
        fill(faults, problems(error));
        await new Promise((resolve) => setTimeout(resolve, 2000));
      }
    }
  }

  // A plain link cannot carry the API key, so with one the file is fetched first.
  const download = (name, text, query = "") => el("a", {
    class: "button", href: `${url}/${name}${query}`, download: `fishmort-${id.slice(0, 8)}-${name}`,
    onclick: attempt(async (event) => {
      if (!apiKey()) return;
      event.preventDefault();
      const { href, download: file } = event.currentTarget;
      const copy = URL.createObjectURL(await (await call(href)).blob());
      el("a", { href: copy, download: file }).click();
      setTimeout(() => URL.revokeObjectURL(copy), 60000);
    }),
  }, text);

  const answered = job.result?.fits.some((fit) => !fit.error);  // as a job that met its fail_on has
  fill(body,
    job.status === "cancelled" && el("p", { role: "status" }, "This job was cancelled."),
    job.error && problems(job.error),
    answered && resultView(entry, job, signal),
    el("div", { class: "row" },
      el("a", { class: "button", href: `#/rerun/${id}` }, "Rerun with changes"),
      answered && [download("result.csv", "Download CSV", "?bom=true"), download("plot.svg", "Download plot"), download("report.html", "Download report")]),
    lazyDetails("This request as curl, Python and R", async () => snippets(job, await json(`${url}/request`))));
}
