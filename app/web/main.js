// Which view the address asks for.

import { el, fill, problems } from "./dom.js";
import { listJobs } from "./job-list.js";
import { showJob } from "./job.js";
import { newJob } from "./new-job.js";

let leaving = null;

async function route() {
  const first = leaving === null;
  leaving?.abort();
  const { signal } = (leaving = new AbortController());
  const [, view, id] = location.hash.match(/^#\/(jobs|rerun)(?:\/([\w-]+))?$/) ?? [];
  const page = el("div");
  document.title = "fishmort";
  fill(document.querySelector("main"), page);
  // After a change of view, the keyboard and screen readers start from its heading.
  if (!first) {
    const watcher = new MutationObserver(() => {
      watcher.disconnect();
      page.querySelector("h1")?.setAttribute("tabindex", -1);
      page.querySelector("h1")?.focus();
    });
    watcher.observe(page, { childList: true });
  }
  try {
    if (view === "jobs") await (id ? showJob(page, id, signal) : listJobs(page, signal));
    else await newJob(page, id);
  } catch (error) {
    if (!signal.aborted) fill(page, el("h1", {}, "That did not work"), problems(error));
  }
}

addEventListener("hashchange", route);
route();
